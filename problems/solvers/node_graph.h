#pragma once

#include <socle/problems/solvers/piece_entries.h>
#include <socle/problems/solvers/sparse_rows.h>

#include <optional>
#include <vector>

namespace socle {

/// The graph of a symmetric matrix with an interior and a border, which has one vertex for each run of unknowns that
/// have the same neighbours. Ordering and symbolic factorisation take a fraction of the time on it.
struct NodeGraph {
  struct Node {
    int first, size;
    bool is_border;
  };
  std::vector<Node> nodes;  ///< in ascending order
  /// The upper triangle in compressed rows, each in ascending order from its diagonal.
  std::vector<int> starts, neighbours;

  /// Without the edges between nodes of the border. `is_border` is for each unknown.
  [[nodiscard]] static NodeGraph of(const PieceEntries& entries, const std::vector<bool>& is_border);

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }

  /// With the nodes in this order, and their unknowns numbered anew.
  [[nodiscard]] NodeGraph reordered(const std::vector<int>& order) const;

  /// The upper triangle of a matrix whose entries lie in this graph; none if they do not. Those between unknowns of the
  /// border are left out. Each row starts at the first column of its node, so a few zeros lie below the diagonal.
  [[nodiscard]] std::optional<SparseRows> assemble(const PieceEntries& entries) const;
};

}  // namespace socle
