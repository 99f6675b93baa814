#pragma once

#include <socle/problems/solvers/communicator.h>
#include <socle/problems/solvers/partial_cholesky.h>
#include <socle/problems/solvers/sparse_share.h>

#include <optional>
#include <vector>

namespace socle {

/// Non-overlapping domain decomposition of a symmetric matrix that is the sum of the ranks' shares. A rank's interior
/// are the unknowns that have a positive diagonal entry in its share and none in any other. It orders, factorises and
/// substitutes those on its own. All other unknowns are the interface: those between the ranks, all multipliers, and
/// pieces that are small or have a long border. All is collective.
class Subdomains {
 public:
  /// For matrices with the pattern of these entries. Connected pieces of fewer than `least_piece` unknowns stay in the
  /// interface.
  Subdomains(const SparseShare& entries, int least_piece, const Communicator& communicator);

  [[nodiscard]] int interface_size() const { return static_cast<int>(interface_.size()); }
  [[nodiscard]] bool is_all_interface() const { return interface_.size() == owners_.size(); }

  /// Returns this rank's share of the Schur complement on the interface. None unless every interior is safely positive
  /// definite.
  [[nodiscard]] std::optional<Triplets> eliminate(const SparseShare& entries);

  /// Replaces each column by its solution. `solve_interface` must do the same with the Schur complement.
  void solve(Matrix& columns, const std::function<void(Matrix&)>& solve_interface) const;

  /// Of all the interiors' factorisations.
  [[nodiscard]] double operations() const { return operations_; }
  [[nodiscard]] double entries() const { return entries_; }

 private:
  class Share;
  void claim_unknowns(const SparseShare& entries);
  /// For each node, whether it lies in this rank's interior.
  [[nodiscard]] std::vector<bool> inner_nodes(const NodeGraph& graph) const;
  void give_to_interface(const NodeGraph::Node& node);
  void keep_large_pieces(const NodeGraph& graph, int least_piece);
  void analyse(const NodeGraph& graph);
  /// An unknown that any rank has given to the interface goes there on all.
  void agree();
  /// This rank's interior with its border, in the order of elimination.
  [[nodiscard]] const std::vector<int>& own() const;

  Communicator communicator_;
  std::vector<int> owners_;        ///< of each unknown: a rank, or negative for the interface
  std::vector<int> interface_;     ///< its unknowns
  std::vector<int> on_interface_;  ///< for each of `own`, its number there, or -1
  std::optional<PartialCholesky> cholesky_;
  double operations_ = 0, entries_ = 0;
};

}  // namespace socle
