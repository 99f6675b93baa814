#include <gtest/gtest.h>
#include <socle/problems/solvers/symmetric_matrix.h>

#include <array>

namespace socle {
namespace {

/// Two element matrices that overlap, one with its unknowns out of order, and single entries. The reference is the
/// dense matrix.
struct MixedEntries {
  static constexpr int size = 7;

  MixedEntries() {
    add_element({4, 0, 2});
    add_element({2, 3, 4, 6});
    for (const auto [i, j] : {std::array{5, 1}, {1, 5}, {5, 5}, {0, 2}}) {
      entries.add(i, j, 3.0 + i);
      dense(i, j) += 3.0 + i;
      if (i != j) dense(j, i) += 3.0 + i;
    }
  }
  void add_element(const std::vector<int>& unknowns) {
    const Matrix block = Matrix::NullaryExpr(std::ssize(unknowns), std::ssize(unknowns),
                                             [](Eigen::Index i, Eigen::Index j) { return 1.0 + i * j + i + j; });
    entries.add(unknowns, block);
    dense(unknowns, unknowns) += block;
  }

  MatrixEntries entries;
  Matrix dense = Matrix::Zero(size, size);
};

Matrix dense_matrix_of(const MatrixEntries& entries, int size) {
  Matrix dense = Matrix::Zero(size, size);
  entries.add_product(Matrix::Identity(size, size), dense);
  return dense;
}

TEST(MatrixEntries, BlocksAndSinglesMultiplyAsTheDenseMatrixDoes) {
  const auto [entries, dense] = MixedEntries();
  EXPECT_EQ(dense_matrix_of(entries, MixedEntries::size), dense);
  const SymmetricMatrix matrix(MixedEntries::size, entries);
  EXPECT_EQ(matrix.diagonal(), dense.diagonal());
  for (int count = 1; count <= 7; ++count) {
    const Matrix x = dense.leftCols(count).array() - 2;
    EXPECT_EQ(matrix.product(x), dense * x) << count;
  }
}

TEST(MatrixEntries, RenumberingHandsOverWhatLeaves) {
  auto [entries, dense] = MixedEntries();
  const std::vector<int> kept{6, 5, 4, 3, 0};
  const std::vector<int> numbers{4, -1, -1, 3, 2, 1, 0};
  MatrixEntries taken;
  entries.renumber([&numbers](int unknown) { return numbers[unknown]; },
                   [&taken](int row, int column, double value) { taken.add(row, column, value); });
  const Matrix rest = dense(kept, kept);
  EXPECT_EQ(dense_matrix_of(entries, 5), rest);
  EXPECT_EQ(SymmetricMatrix(5, entries).product(rest), rest * rest);
  EXPECT_EQ(SymmetricMatrix(5, entries).product(rest.col(1)), rest * rest.col(1));
  dense(kept, kept).setZero();
  EXPECT_EQ(dense_matrix_of(taken, MixedEntries::size), dense);
}

TEST(MatrixEntries, AnotherMatrixIsAppendedWhereItsUnknownsBegin) {
  auto [entries, dense] = MixedEntries();
  MatrixEntries negative = entries;
  negative.negate();
  entries.append(negative, 2);
  Matrix expected = Matrix::Zero(9, 9);
  expected.topLeftCorner(7, 7) += dense;
  expected.bottomRightCorner(7, 7) -= dense;
  EXPECT_EQ(dense_matrix_of(entries, 9), expected);
}

TEST(LinearForm, CompressingAddsRepeatsAndDropsZeros) {
  for (const int stride : {1, 100}) {
    LinearForm form;
    for (const auto [unknown, value] : {std::array{2, 1}, {3, 5}, {1, 2}, {3, -5}, {2, 3}, {1, 1}})
      form.add(unknown * stride, value);
    EXPECT_EQ(form.compress(), LinearForm::of(stride, 3).add(2 * stride, 4));
  }
}

}  // namespace
}  // namespace socle
