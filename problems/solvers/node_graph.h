#pragma once

#include <socle/problems/solvers/sparse_rows.h>
#include <socle/problems/solvers/sparsity.h>

#include <utility>
#include <vector>

namespace socle {

/// The graph of a symmetric matrix, with one vertex for each run of unknowns that have the same neighbours. Ordering
/// and symbolic factorisation take a fraction of the time on it. Unknowns without entries have no vertex.
struct NodeGraph {
  struct Node {
    int first, size;
  };
  std::vector<Node> nodes;  ///< in ascending order
  SparseRows edges;         ///< the upper triangle, with its diagonal

  /// `entries.for_each(visit)` gives those of the upper triangle. The unknowns of a node have the same one of `kinds`.
  template <class Entries>
  [[nodiscard]] static NodeGraph of(const Entries& entries, const std::vector<int>& kinds) {
    NodeGraph graph;
    Neighbours neighbours(static_cast<int>(kinds.size()));
    entries.for_each([&neighbours](int row, int column, double /*value*/) { neighbours.add(row, column); });
    const std::vector<int> node_of = graph.add_nodes(std::move(neighbours), kinds);
    std::vector<std::pair<int, int>> pairs;
    std::vector<int> seen_from(graph.nodes.size(), -1);
    entries.for_each([&](int row, int column, double /*value*/) {
      if (std::exchange(seen_from[node_of[column]], node_of[row]) != node_of[row])
        pairs.emplace_back(node_of[row], node_of[column]);
    });
    graph.add_edges(pairs);
    return graph;
  }

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }

  /// That of the edges which touch one of the chosen nodes.
  [[nodiscard]] NodeGraph round(const std::vector<bool>& is_chosen) const;

  /// The pattern of a far sparser matrix that has the same Cholesky factor, with the unknowns numbered in this order of
  /// the nodes: only the first row of each node has its entries.
  [[nodiscard]] SparseRows skeleton(const std::vector<int>& order) const;

 private:
  /// Returns the node of each unknown.
  std::vector<int> add_nodes(Neighbours neighbours, const std::vector<int>& kinds);
  void add_edges(const std::vector<std::pair<int, int>>& pairs);
};

}  // namespace socle
