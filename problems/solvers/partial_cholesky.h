#pragma once

#include <socle/elements/common/vectors.h>
#include <socle/problems/solvers/node_graph.h>
#include <socle/problems/solvers/sparsity.h>

#include <memory>
#include <vector>

namespace socle {

/// Eliminates the interior i of a symmetric matrix on one rank by CHOLMOD's supernodal Cholesky method, and leaves its
/// border b:
///
///     [ K_ii  K_ib ]   [ L_ii  0 ] [ L_ii'  L_bi' ]
///     [ K_bi  0    ] = [ L_bi  I ] [ 0      S     ],      S = -L_bi L_bi'
///
/// CHOLMOD cannot stop part of the way. So it is given a huge multiple h of the identity in place of the 0, and the
/// last block of its factor is then sqrt(h) I + S / sqrt(h), to within rounding, below the diagonal.
///
/// All matrices and vectors are numbered in the order of elimination.
class PartialCholesky {
 public:
  /// An order of the nodes with little fill, and the border last.
  [[nodiscard]] static std::vector<int> order(const NodeGraph& graph);

  /// Prepares for matrices within this graph. It keeps to the `order` of the nodes, but for exchanges that do not
  /// change the fill.
  PartialCholesky(const NodeGraph& graph, const std::vector<int>& order);
  ~PartialCholesky();
  PartialCholesky(const PartialCholesky&) = delete;
  PartialCholesky& operator=(const PartialCholesky&) = delete;

  /// Those of the graph, in the order of elimination.
  [[nodiscard]] const std::vector<int>& unknowns() const { return unknowns_; }

  enum class Outcome {
    factorised,
    refused,       ///< K_ii is not safely positive definite, or there is no room for its factor
    outside_graph  ///< some entry has no place in it
  };
  /// The entries of K_bb are left out.
  [[nodiscard]] Outcome factorise(const PieceEntries& entries);

  /// Adds S, with these numbers for its unknowns.
  void add_schur_complement(const std::vector<int>& numbers, Triplets& matrix) const;

  /// The rows of the interior, f_i, become y = L_ii^-1 f_i. Those of the border must be 0, and become -L_bi y.
  void substitute_forward(Matrix& columns) const;
  /// Given y and the solution on the border, the rows of the interior become the solution there.
  void substitute_backward(Matrix& columns) const;

  [[nodiscard]] double operations() const { return operations_; }
  [[nodiscard]] double entries() const { return entries_; }

 private:
  struct Library;
  /// Calls `visit(column, rows, values)` for each column of the factor, from its diagonal down.
  template <class Visit>
  void for_each_column(const Visit& visit) const;
  void scale_border(Matrix& columns) const;

  std::unique_ptr<Library> library_;
  NodeGraph graph_;  ///< in the order of elimination
  std::vector<int> unknowns_;
  std::vector<bool> is_border_;
  double operations_ = 0, entries_ = 0;
};

}  // namespace socle
