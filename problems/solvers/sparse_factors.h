#pragma once

#include <socle/problems/solvers/mumps.h>
#include <socle/problems/solvers/subdomains.h>

#include <optional>

namespace socle {

/// The factors of a sparse symmetric matrix, which may be indefinite. Each rank eliminates its own positive definite
/// interior (Subdomains), and MUMPS takes the interface. By Haynsworth's theorem, all negative pivots are then the
/// interface's. Once an interior has proved indefinite or nearly singular, MUMPS takes the whole. All is collective.
class SparseFactors {
 public:
  /// Smaller pieces are not worth a factorisation of their own.
  static constexpr int usual_least_piece = 1500;

  /// The two in the middle are as for Mumps.
  SparseFactors(const Communicator& communicator, bool likely_definite, double pivot_threshold,
                int least_piece = usual_least_piece);

  /// The interiors keep their ordering while the entries lie within its pattern. Throws NoAnswer if the matrix is
  /// singular.
  void factorise(const SparseShare& entries);

  /// By Sylvester's law, the number of negative eigenvalues.
  [[nodiscard]] int negative_pivots() const { return mumps_.negative_pivots(); }
  /// The number of unknowns that the ranks have eliminated on their own.
  [[nodiscard]] int interior_unknowns() const { return interior_unknowns_; }
  /// The operations of the last factorisation over those of one substitution.
  [[nodiscard]] double cost_in_substitutions() const;

  /// Replaces each column by its solution, on every rank.
  void solve(Matrix& columns);

 private:
  Communicator communicator_;
  int least_piece_;
  Mumps mumps_;
  std::optional<Subdomains> subdomains_;
  bool has_definite_interiors_ = true;
  int interior_unknowns_ = 0;
};

}  // namespace socle
