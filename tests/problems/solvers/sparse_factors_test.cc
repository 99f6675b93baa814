#include <gtest/gtest.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/sparse_factors.h>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <array>

namespace socle {
namespace {

/// Square nets of springs, whose rows the ranks share. The reference is Eigen's dense algebra on the whole matrix.
class Nets {
 public:
  static constexpr int side = 14;
  static constexpr int nodes = side * side;

  Nets(int count, int multipliers) : whole_(Matrix::Zero(count * nodes + multipliers, count * nodes + multipliers)) {
    for (int node = 0; node < count * nodes; ++node) {
      const bool is_own = communicator_.share(nodes).contains(node % nodes);
      if (node % side + 1 < side) add_spring(node, node + 1, 1 + node % 3, is_own);
      if (node % nodes + side < nodes) add_spring(node, node + side, 2, is_own);
    }
  }

  /// On the last rank, whichever has the nodes.
  void add(int row, int column, double value) {
    add(row, column, value, communicator_.rank() + 1 == communicator_.size());
  }
  void shift(double amount) {
    for (int node = 0; node < nodes; ++node) add(node, node, amount, communicator_.share(nodes).contains(node));
  }

  void expect_solved_by(SparseFactors& factors) const {
    factorise(factors);
    EXPECT_EQ(factors.negative_pivots(), (whole_.selfadjointView<Eigen::Upper>().eigenvalues().array() < 0).count());
    const Matrix loads = Matrix::NullaryExpr(
        whole_.rows(), 3, [](Eigen::Index i, Eigen::Index k) { return std::sin(1.0 * (i + 1) * (k + 1)); });
    const Matrix expected = Matrix(whole_.selfadjointView<Eigen::Upper>()).partialPivLu().solve(loads);
    Matrix x = loads;
    factors.solve(x);
    EXPECT_LT((x - expected).norm(), 1e-9 * expected.norm());
  }
  void factorise(SparseFactors& factors) const {
    const int size = static_cast<int>(whole_.rows());
    std::vector<int> numbers(size);
    std::iota(numbers.begin(), numbers.end(), 0);
    const MatrixSum sum{ScaledMatrix{SymmetricMatrix(size, share_)}};
    factors.factorise({sum, numbers, size});
  }

 private:
  void add(int row, int column, double value, bool is_own) {
    whole_(row, column) += value;
    if (is_own) share_.add(row, column, value);
  }
  void add_spring(int a, int b, double stiffness, bool is_own) {
    whole_(a, a) += stiffness;
    whole_(b, b) += stiffness;
    whole_(a, b) -= stiffness;
    if (is_own) share_.add(std::array{b, a}, stiffness * Matrix{{1, -1}, {-1, 1}});
  }

  Communicator communicator_;
  Matrix whole_;
  MatrixEntries share_;
};

SparseFactors factors_for_small_pieces() { return {Communicator(), false, Mumps::usual_pivot_threshold, 20}; }

TEST(Distributed, EachRankEliminatesItsInteriorAndKeepsTheOrdering) {
  Nets net(1, 0);
  SparseFactors factors = factors_for_small_pieces();
  for (int round = 0; round < 2; ++round) {
    net.shift(0.1);
    net.expect_solved_by(factors);
    EXPECT_GT(factors.interior_unknowns(), Nets::nodes / 2);
    net.expect_solved_by(factors);
  }
}

TEST(Distributed, EntriesOutsideTheKeptOrderingAreNotLost) {
  Nets nets(2, 1);
  // Along one edge, so that these entries of the last rank do not cut the others' interiors into small pieces.
  for (int node = 0; node <= 2 * Nets::nodes; node += Nets::side) nets.add(node, node, node < 2 * Nets::nodes ? 1 : -1);
  SparseFactors factors = factors_for_small_pieces();
  nets.expect_solved_by(factors);
  // Within one piece, between two, from one to the interface, and a diagonal entry that changes its sign.
  for (const auto [row, column] : {std::array{1, 31}, {2, Nets::nodes + 16}, {17, 2 * Nets::nodes}}) {
    nets.add(row, column, 0.05);
    nets.expect_solved_by(factors);
    EXPECT_GT(factors.interior_unknowns(), Nets::nodes) << row;
  }
  nets.add(2 * Nets::nodes, 2 * Nets::nodes, 2);
  nets.expect_solved_by(factors);
  EXPECT_EQ(factors.negative_pivots(), 0);
}

TEST(Distributed, PiecesThatOnlyMultipliersHoldAreEliminatedToo) {
  constexpr int multiplier = 2 * Nets::nodes;
  Nets nets(2, 3);
  for (int node = 0; node < Nets::nodes; node += 9) nets.add(node, multiplier, 0.1);
  for (int k = 1; k <= 2; ++k) {
    nets.add(50 * k, multiplier + k, 1);
    nets.add(Nets::nodes + 70 * k, multiplier + k, -1);
  }
  SparseFactors factors = factors_for_small_pieces();
  nets.expect_solved_by(factors);
  EXPECT_EQ(factors.negative_pivots(), 3);
  EXPECT_GT(factors.interior_unknowns(), Nets::nodes);
}

TEST(Distributed, UnstableModesAreCountedOnTheInterfaceAndInTheInteriors) {
  for (const double shift : {-0.01, -0.2, -3.0}) {
    Nets net(1, 0);
    net.shift(shift);
    SparseFactors factors = factors_for_small_pieces();
    net.expect_solved_by(factors);
    EXPECT_GT(factors.negative_pivots(), 0);
    if (shift == -3) {
      EXPECT_EQ(factors.interior_unknowns(), 0);
    }
  }
}

TEST(Distributed, AnUnknownWithoutAnyStiffnessMakesTheFactorsSingular) {
  Nets net(1, 1);
  net.shift(0.1);
  SparseFactors factors = factors_for_small_pieces();
  EXPECT_THROW(net.factorise(factors), NoAnswer);
}

}  // namespace
}  // namespace socle
