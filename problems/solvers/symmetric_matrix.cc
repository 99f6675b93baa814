#include <socle/problems/solvers/symmetric_matrix.h>

#include <utility>

namespace socle {
namespace {

/// Several vectors side by side: a column for each unknown.
template <int width>
using Interleaved = Eigen::Matrix<double, width, Eigen::Dynamic>;
template <int width>
using InterleavedView = Eigen::Map<const Interleaved<width>>;

/// Adds the products of an upper triangle and of its transpose, in one pass.
template <int width>
void add_both_products(const SparseRows& upper, const InterleavedView<width>& x, Interleaved<width>& y) {
  using Column = Eigen::Matrix<double, width, 1>;
  for (int row = 0; row < upper.size(); ++row) {
    const Column own = x.col(row);
    Column sum = Column::Zero();
    for (std::size_t k = upper.starts[row]; k < upper.starts[row + 1]; ++k) {
      sum += upper.values[k] * x.col(upper.columns[k]);
      if (upper.columns[k] != row) y.col(upper.columns[k]) += upper.values[k] * own;
    }
    y.col(row) += sum;
  }
}

template <int width>
void add_block_products(const std::vector<MatrixEntries::Block>& blocks, const InterleavedView<width>& x,
                        Interleaved<width>& y) {
  using Column = Eigen::Matrix<double, width, 1>;
  std::vector<Column> gathered;
  std::vector<Column> sums;
  for (const auto& [unknowns, upper] : blocks) {
    gathered.resize(std::max(gathered.size(), unknowns.size()));
    sums.resize(gathered.size());
    const double* values = upper.data();
    for (std::size_t j = 0; j < unknowns.size(); values += ++j) {
      const Column own = gathered[j] = unknowns[j] < 0 ? Column::Zero() : Column(x.col(unknowns[j]));
      Column sum = values[j] * own;
      if constexpr (width == 1) {
        const Eigen::Map<const Vector> above(values, static_cast<Eigen::Index>(j));
        sum[0] += above.dot(Eigen::Map<const Vector>(gathered[0].data(), above.size()));
        Eigen::Map<Vector>(sums[0].data(), above.size()) += own[0] * above;
      } else {
        for (std::size_t i = 0; i < j; ++i) {
          sum += values[i] * gathered[i];
          sums[i] += values[i] * own;
        }
      }
      sums[j] = sum;
    }
    for (std::size_t j = 0; j < unknowns.size(); ++j)
      if (unknowns[j] >= 0) y.col(unknowns[j]) += sums[j];
  }
}

template <int width>
Interleaved<width> product_of(const SymmetricMatrix& matrix, const InterleavedView<width>& x) {
  Interleaved<width> y = Interleaved<width>::Zero(width, x.cols());
  add_both_products(matrix.singles(), x, y);
  add_block_products(matrix.blocks(), x, y);
  return y;
}

/// Takes `width` columns at a time from `first` on, and then those that are left.
template <int width>
void multiply_columns(const SymmetricMatrix& matrix, const Matrix& x, Eigen::Index first, Matrix& y) {
  for (; first + width <= x.cols(); first += width) {
    const Interleaved<width> factors = x.middleCols<width>(first).transpose();
    y.middleCols<width>(first) = product_of<width>(matrix, {factors.data(), width, x.rows()}).transpose();
  }
  if constexpr (width > 1) multiply_columns<width - 1>(matrix, x, first, y);
}

}  // namespace

SymmetricMatrix::SymmetricMatrix(int size, MatrixEntries entries) {
  SparseRows singles = SparseRows::of(entries.singles.empty() ? 0 : size, [&entries](const auto& add) {
    for (const auto& [row, column, value] : entries.singles) add(row, column, value);
  });
  entries.singles = std::vector<MatrixEntries::Entry>();
  singles.merge_repeats();
  stored_ = std::make_shared<const Stored>(Stored{std::move(singles), std::move(entries.blocks), size});
}

Vector SymmetricMatrix::diagonal() const {
  Vector diagonal = Vector::Zero(size());
  singles().for_each([&diagonal](int row, int column, double value) {
    if (row == column) diagonal[row] = value;
  });
  for (const auto& [unknowns, upper] : blocks())
    for (std::size_t j = 0; j < unknowns.size(); ++j)
      if (unknowns[j] >= 0) diagonal[unknowns[j]] += upper[j * (j + 3) / 2];
  return diagonal;
}

void SymmetricMatrix::add_product(const Vector& x, Vector& y, double factor) const {
  y += factor * product_of<1>(*this, {x.data(), 1, x.size()}).transpose();
}

Matrix SymmetricMatrix::product(const Matrix& x) const {
  Matrix y(x.rows(), x.cols());
  multiply_columns<4>(*this, x, 0, y);
  return y;
}

}  // namespace socle
