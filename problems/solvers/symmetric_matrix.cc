#include <socle/problems/solvers/symmetric_matrix.h>

namespace socle {
namespace {

/// Adds the products of a triangle and of its transpose, in one pass. x and y have a column for each unknown.
template <class Rows>
void add_both_products(const SparseRows& triangle, const Rows& x, Rows& y) {
  using Column = Eigen::Matrix<double, Rows::RowsAtCompileTime, 1>;
  for (int row = 0; row < triangle.size(); ++row) {
    const Column own = x.col(row);
    Column sum = Column::Zero();
    for (std::size_t k = triangle.starts[row]; k < triangle.starts[row + 1]; ++k) {
      sum += triangle.values[k] * x.col(triangle.columns[k]);
      y.col(triangle.columns[k]) += triangle.values[k] * own;
    }
    y.col(row) += sum;
  }
}

/// Takes `width` columns at a time from `first` on, as long as there are so many. Returns the first that is left.
template <int width>
Eigen::Index add_products(const SparseRows& triangle, const Matrix& x, Eigen::Index first, Matrix& y) {
  using Rows = Eigen::Matrix<double, width, Eigen::Dynamic>;
  for (; first + width <= x.cols(); first += width) {
    Rows sum = y.middleCols<width>(first).transpose();
    add_both_products(triangle, Rows(x.middleCols<width>(first).transpose()), sum);
    y.middleCols<width>(first) = sum.transpose();
  }
  return first;
}

}  // namespace

SymmetricMatrix::SymmetricMatrix(int size, MatrixEntries entries) : diagonal_(Vector::Zero(size)) {
  SparseRows upper = SparseRows::of(size, [&entries](const auto& add) {
    for (const auto& [row, column, value] : entries.entries) add(row, column, value);
  });
  entries = {};
  upper.merge_repeats();
  upper.for_each([this](int row, int column, double value) {
    if (row == column) diagonal_[row] = value;
  });
  upper_ = std::make_shared<const SparseRows>(std::move(upper));
}

void SymmetricMatrix::add_product(const Vector& x, Vector& y, double factor) const { y += factor * product(x); }

Matrix SymmetricMatrix::product(const Matrix& x) const {
  Matrix sum = -(diagonal_.asDiagonal() * x);
  if (!upper_->values.empty()) add_products<1>(*upper_, x, add_products<4>(*upper_, x, 0, sum), sum);
  return sum;
}

}  // namespace socle
