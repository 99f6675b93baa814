#pragma once

#include <socle/problems/solvers/communicator.h>
#include <socle/problems/solvers/partial_cholesky.h>
#include <socle/problems/solvers/sparse_share.h>

#include <memory>
#include <vector>

namespace socle {

/// Non-overlapping domain decomposition of a symmetric matrix that is the sum of the ranks' shares. A rank's interior
/// are the unknowns that have a positive diagonal entry in its share and none in any other. It orders, factorises and
/// substitutes each connected piece of those on its own. All other unknowns are the interface: those between the ranks,
/// all multipliers, and pieces that are small or have a long border. All is collective.
class Subdomains {
 public:
  using Outcome = PartialCholesky::Outcome;

  /// For these entries, and for others that lie within their pattern. Connected pieces of fewer than `least_piece`
  /// unknowns stay in the interface.
  Subdomains(const SparseShare& entries, int least_piece, const Communicator& communicator);

  [[nodiscard]] int interface_size() const { return static_cast<int>(interface_.size()); }
  [[nodiscard]] bool is_all_interface() const { return interface_.size() == owners_.size(); }

  /// Factorises all interiors. The outcome is the same on every rank, and is `outside_graph` also where a diagonal
  /// entry has become positive or has ceased to be.
  [[nodiscard]] Outcome eliminate(const SparseShare& entries);
  /// This rank's share of the Schur complement on the interface, once those entries are eliminated. Not collective.
  [[nodiscard]] Triplets schur_complement(const SparseShare& entries) const;

  /// Replaces each column by its solution. `solve_interface` must do the same with the Schur complement.
  void solve(Matrix& columns, const std::function<void(Matrix&)>& solve_interface) const;

  /// Of all the interiors' factorisations.
  [[nodiscard]] double operations() const { return operations_; }
  [[nodiscard]] double entries() const { return entries_; }

 private:
  struct Piece {
    std::unique_ptr<PartialCholesky> cholesky;
    std::vector<int> unknowns;      ///< with its border, in the order of elimination
    std::vector<int> on_interface;  ///< for each, its number there, or -1
  };

  void claim_unknowns(const SparseShare& entries);
  /// Gives the small ones to the interface.
  [[nodiscard]] std::vector<PieceEntries> large_pieces(PieceEntries interior, int least_piece);
  /// Gives it to the interface instead if its border is long. `numbers` is room for one for each unknown, all -1.
  void add_piece(PieceEntries entries, std::vector<int>& numbers);
  /// An unknown that any rank has given to the interface goes there on all.
  void agree();

  Communicator communicator_;
  Eigen::Array<bool, Eigen::Dynamic, 1> is_positive_;  ///< the diagonal of this rank's share
  std::vector<int> owners_;                            ///< of each unknown: a rank, or negative for the interface
  std::vector<int> interface_;                         ///< its unknowns
  std::vector<Piece> pieces_;                          ///< this rank's
  double operations_ = 0, entries_ = 0;
};

}  // namespace socle
