#include <gtest/gtest.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/dense_solver.h>

#include <cmath>
#include <random>

namespace socle {
namespace {

Matrix seeded_matrix(int rows, int columns) {
  std::mt19937 engine(rows + columns);
  std::uniform_real_distribution<double> uniform(-1, 1);
  return Matrix::NullaryExpr(rows, columns, [&] { return uniform(engine); });
}

DenseSolver factorised(const Matrix& a) {
  const Communicator communicator;
  const auto [begin, end] = communicator.share(static_cast<int>(a.rows()));
  return {communicator, a.middleRows(begin, end - begin), "a test"};
}

TEST(Distributed, DenseSolverRecoversKnownSolutions) {
  for (const int n : {1, 2, 65, 301})
    for (const int count : {1, 70}) {
      const Matrix a = seeded_matrix(n, n);
      const Matrix x = seeded_matrix(n, count);
      const DenseSolver solver = factorised(a);
      EXPECT_LT((solver.solve(a.lazyProduct(x)) - x).norm(), 1e-10 * x.norm()) << n;
      EXPECT_LT((solver.solve_transposed(a.transpose().lazyProduct(x)) - x).norm(), 1e-10 * x.norm()) << n;
    }
}

TEST(Distributed, ADenseMatrixIsMadeSymmetricAndSolvedHoweverItIsShared) {
  const Communicator communicator;
  for (const int n : {1, 2, 64, 65, 130, 131, 450, 451}) {
    const Matrix a = seeded_matrix(n, n);
    const Matrix sum = a + a.transpose();
    const auto [begin, end] = n % 2 == 0 ? DenseSolver::share(communicator, n) : communicator.share(n);
    EXPECT_EQ(communicator.sum(1.0 * (end - begin)), n);
    DenseSolver::Rows rows = a.middleRows(begin, end - begin);
    add_transpose(communicator, rows);
    EXPECT_EQ((rows - sum.middleRows(begin, end - begin)).norm(), 0) << n;
    const Matrix x = seeded_matrix(n, 2);
    EXPECT_LT((DenseSolver(communicator, rows, "a test").solve(sum * x) - x).norm(), 1e-10 * x.norm()) << n;
  }
}

TEST(Distributed, DenseSolverIgnoresUnits) {
  const int n = 100;
  const Vector units = Vector::NullaryExpr(n, [](Eigen::Index i) { return std::pow(1e10, i % 3); });
  const Matrix a = units.asDiagonal() * seeded_matrix(n, n) * units.reverse().asDiagonal();
  const Vector x = units.reverse().cwiseInverse();
  const DenseSolver solver = factorised(a);
  EXPECT_LT(solver.condition(), 1e6);
  EXPECT_LT((solver.solve(a * x).col(0).cwiseQuotient(x) - Vector::Ones(n)).norm(), 1e-9);
}

TEST(Distributed, DenseSolverRefusesSingularMatrices) {
  Matrix a = seeded_matrix(150, 150);
  a.row(140) = a.row(3) / 3 + a.row(70);
  EXPECT_THROW(factorised(a), NoAnswer);
  a.col(9).setZero();
  EXPECT_THROW(factorised(a), NoAnswer);
  a(0, 0) = std::nan("");
  EXPECT_THROW(factorised(a), NoAnswer);
}

}  // namespace
}  // namespace socle
