#include <gtest/gtest.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/krylov.h>
#include <socle/problems/solvers/substructure.h>
#include <socle/problems/solvers/symmetric_eigen.h>

#include <Eigen/LU>
#include <cmath>

namespace socle {
namespace {

// One small positive eigenvalue beyond negative ones that crowd toward 0, as of a strut among hangers.
TEST(Distributed, AnEigenvalueThatIsNotFoundIsNoAnswer) {
  constexpr int size = 2000;
  Vector values = -1e8 * Vector::LinSpaced(size, 1, 0).cwiseAbs2();
  values[0] = -1e9;
  values[size - 1] = 1 / 0.88;
  const Operator map = [&values](const Matrix& x) -> Matrix { return values.asDiagonal() * x; };
  EXPECT_FALSE(leading_subspace(map, size, 1, 1, Leading::by_value, 1e-7, Communicator()).has_value());
  const std::optional<Matrix> largest = leading_subspace(map, size, 1, 1, Leading::by_magnitude, 1e-7, Communicator());
  ASSERT_TRUE(largest.has_value());
  EXPECT_NEAR(std::abs((*largest)(0, 0)), 1, 1e-6);
}

TEST(Distributed, GmresThatDoesNotConvergeGivesNoSolution) {
  // A cyclic shift makes no progress until the basis spans everything.
  const Operator shift = [](const Matrix& x) {
    Matrix y(x.rows(), x.cols());
    y << x.bottomRows(1), x.topRows(x.rows() - 1);
    return y;
  };
  EXPECT_TRUE(gmres(shift, Vector::Unit(50, 0), Vector::Constant(1, 1e-8), Communicator()).has_value());
  EXPECT_FALSE(gmres(shift, Vector::Unit(400, 0), Vector::Constant(1, 1e-8), Communicator()).has_value());
}

TEST(SymmetricEigenpairs, RefuseWhatIsNotFinite) {
  EXPECT_THROW(static_cast<void>(symmetric_eigenpairs(Matrix::Constant(2, 2, std::nan("")))), NoAnswer);
}

/// Springs in a row, each on a support whose flexibility has a far field.
struct Bed {
  static constexpr int count = 40;
  System system{1};
  MatrixEntries entries;
  Matrix whole = Matrix::Zero(2 * count, 2 * count);
  Matrix far =
      Matrix::NullaryExpr(count, count, [](auto i, auto j) { return i == j ? 0 : -1 / (1.0 + std::abs(i - j)); });
  FarField field{{}, [this](const Matrix& x) -> Matrix { return far * x; }};

  explicit Bed(double spring) {
    system.add_unknowns(count, Unknown::displacement);
    system.add_unknowns(count, Unknown::force);
    MatrixEntries all;
    for (int i = 0; i < count; ++i) {
      if (i > 0) all.add(std::array{i - 1, i}, spring * Eigen::Matrix2d{{1, -1}, {-1, 1}});
      all.add(i, count + i, -1);
      all.add(count + i, count + i, -1);
      field.unknowns.push_back(count + i);
    }
    all.add_product(Matrix::Identity(2 * count, 2 * count), whole);
    whole.bottomRightCorner(count, count) += far;
    if (Communicator().is_first()) entries = all;
  }
};

TEST(Distributed, ASubstructureHasTheFlexibilityOfTheWholeMatrix) {
  const Bed bed(3);
  const std::vector columns{LinearForm::of(0), LinearForm::of(17), LinearForm::of(17, 2), LinearForm::of(50)};
  const Substructure condensed(bed.system, bed.entries, bed.field, columns, 1e-3, Communicator());
  Matrix loads = Matrix::Zero(2 * Bed::count, 4);
  for (int k = 0; k < 4; ++k) columns[k].add_to(loads.col(k), 1);
  const Matrix exact = bed.whole.partialPivLu().solve(loads);
  EXPECT_LT((condensed.responses(Matrix::Identity(4, 4)) - exact).norm(), 1e-4 * exact.norm());
  EXPECT_LT((condensed.flexibility() - loads.transpose() * exact).norm(), 1e-8 * exact.norm());
}

TEST(Distributed, ASubstructureMustBeStableAndItsIterationConverge) {
  const Bed unstable(-3);
  EXPECT_THROW(Substructure(unstable.system, unstable.entries, {}, {LinearForm::of(0)}, 1e-3, Communicator()),
               NoAnswer);
  Bed indefinite(3);
  indefinite.far *= -10;
  EXPECT_THROW(
      Substructure(indefinite.system, indefinite.entries, indefinite.field, {LinearForm::of(0)}, 1e-3, Communicator()),
      NoAnswer);
}

}  // namespace
}  // namespace socle
