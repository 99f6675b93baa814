#pragma once

#include <socle/problems/solvers/sparse_factors.h>
#include <socle/problems/solvers/system.h>

#include <vector>

namespace socle {

/// This rank's share of the rows and columns of the Lagrange multipliers.
void add_constraints(const System& system, const Communicator& communicator, MatrixEntries& matrix);

/// Solves the equations of a System, whose matrix includes `add_constraints`. Fixed unknowns never reach the
/// factorisation: their values and reactions follow by substitution. All is collective.
class DirectSolver {
 public:
  /// This many columns are substituted in the time of a few single ones. More would only take memory.
  static constexpr Eigen::Index side_by_side = 24;

  DirectSolver(const System& system, const Communicator& communicator);

  void factorise(const MatrixSum& sum);
  /// Frees the factors and their ordering.
  void release() { factors_.reset(); }

  /// The number of independent motions that the constraints allow and in which the stiffness is negative.
  [[nodiscard]] int unstable_modes() const { return factors_.value().negative_pivots() - forces_; }

  /// Whether a few substitutions take much less time than a factorisation, although they run at a tenth of its speed.
  [[nodiscard]] bool is_dear_to_factorise() const { return factors_ && factors_->cost_in_substitutions() > 80; }

  [[nodiscard]] Matrix solve(const Matrix& right_sides);

 private:
  struct Fixing {
    int unknown, reaction;
    double coefficient;
  };
  /// The part of the matrix that touches a fixed unknown, times x.
  [[nodiscard]] Matrix fixed_product(const Matrix& x) const;

  Communicator communicator_;
  std::vector<Fixing> fixings_;
  std::vector<int> equation_of_;  ///< -1 for an unknown that is left out
  std::vector<int> unknown_of_;
  int forces_;
  double pivot_threshold_;
  MatrixEntries fixed_entries_;
  std::optional<SparseFactors> factors_;
};

}  // namespace socle
