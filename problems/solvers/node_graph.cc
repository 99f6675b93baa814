#include <socle/problems/solvers/node_graph.h>
#include <socle/problems/solvers/phases.h>
#include <socle/problems/solvers/sparsity.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace socle {
namespace {

/// Unknowns that lie in the same blocks have the same neighbours through them.
Neighbours neighbours_in(const PieceEntries& entries, int size) {
  Neighbours neighbours(size);
  for (std::uint64_t number = size; const PieceEntries::Block& block : entries.blocks) {
    const std::uint64_t hash = Neighbours::hash(++number);
    for (const int unknown : block.unknowns)
      if (unknown >= 0) neighbours.hashes[unknown] += hash;
  }
  for (int unknown = 0; unknown < size; ++unknown)
    if (neighbours.hashes[unknown] == 0) neighbours.add(unknown, unknown);
  for (const auto& [row, column, value] : entries.singles)
    if (row != column) neighbours.add(row, column);
  return neighbours;
}

std::vector<int> node_of_each_unknown(const NodeGraph& graph) {
  std::vector<int> node_of;
  for (int node = 0; node < graph.size(); ++node) node_of.insert(node_of.end(), graph.nodes[node].size, node);
  return node_of;
}

/// `pairs(add)` must call `add(a, b)` for each edge, in either order and any number of times. It is called twice.
template <class Pairs>
void set_edges(const Pairs& pairs, NodeGraph& graph) {
  std::vector<std::size_t> ends(graph.size() + 1);
  pairs([&ends](int a, int b) { ++ends[std::min(a, b) + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<int> all(ends.back());
  pairs([&](int a, int b) { all[ends[std::min(a, b)]++] = std::max(a, b); });

  std::vector<int> seen_from(graph.size(), -1);
  graph.starts = {0};
  std::size_t k = 0;
  for (int node = 0; node < graph.size(); ++node) {
    graph.neighbours.push_back(seen_from[node] = node);
    for (; k < ends[node]; ++k)
      if (std::exchange(seen_from[all[k]], node) != node) graph.neighbours.push_back(all[k]);
    std::sort(graph.neighbours.begin() + graph.starts.back(), graph.neighbours.end());
    graph.starts.push_back(static_cast<int>(graph.neighbours.size()));
  }
}

/// Adds entries to a matrix with a dense block for each edge of a graph.
class BlockAssembler {
 public:
  explicit BlockAssembler(const NodeGraph& graph) : graph_(graph), node_of_(node_of_each_unknown(graph)) {
    shifts_.reserve(graph.neighbours.size());
    matrix_.starts.reserve(node_of_.size() + 1);
    for (int node = 0; node < graph.size(); ++node) {
      int length = 0;
      for (int k = graph.starts[node]; k < graph.starts[node + 1]; ++k) {
        shifts_.push_back(length - graph.nodes[graph.neighbours[k]].first);
        length += graph.nodes[graph.neighbours[k]].size;
      }
      for (int i = 0; i < graph.nodes[node].size; ++i) matrix_.starts.push_back(matrix_.starts.back() + length);
    }
    matrix_.values.resize(matrix_.starts.back());
    matrix_.columns.reserve(matrix_.starts.back());
    std::vector<int> row;
    for (int node = 0; node < graph.size(); ++node) {
      row.clear();
      for (int k = graph.starts[node]; k < graph.starts[node + 1]; ++k)
        for (int i = 0; i < graph.nodes[graph.neighbours[k]].size; ++i)
          row.push_back(graph.nodes[graph.neighbours[k]].first + i);
      for (int i = 0; i < graph.nodes[node].size; ++i)
        matrix_.columns.insert(matrix_.columns.end(), row.begin(), row.end());
    }
  }

  void add(const MatrixEntries::Entry& entry) {
    if (const int* shift = shift_between(node_of_[entry.row], node_of_[entry.column]))
      at(entry.row, entry.column, *shift) += entry.value;
  }

  void add(const PieceEntries::Block& block) {
    const std::vector<int>& unknowns = block.unknowns;
    runs_.clear();
    for (int i = 0; i < std::ssize(unknowns); ++i) {
      if (unknowns[i] < 0) continue;
      if (runs_.empty() || runs_.back().end != i || runs_.back().node != node_of_[unknowns[i]])
        runs_.push_back({node_of_[unknowns[i]], i});
      runs_.back().end = i + 1;
    }
    for (auto columns = runs_.begin(); columns != runs_.end(); ++columns)
      for (auto rows = runs_.begin(); rows <= columns; ++rows) {
        const int* shift = shift_between(rows->node, columns->node);
        for (std::ptrdiff_t j = columns->begin; shift != nullptr && j < columns->end; ++j)
          for (std::ptrdiff_t i = rows->begin; i < rows->end && i <= j; ++i)
            at(unknowns[i], unknowns[j], *shift) += block.factor * block.upper[j * (j + 1) / 2 + i];
      }
  }

  [[nodiscard]] std::optional<SparseRows> finish() && {
    return fits_ ? std::optional(std::move(matrix_)) : std::nullopt;
  }

 private:
  /// From a column of the later node to its place in a row of the earlier. Null if the entries are not wanted, or have
  /// no place.
  [[nodiscard]] const int* shift_between(int a, int b) {
    if (graph_.nodes[a].is_border && graph_.nodes[b].is_border) return nullptr;
    const int* begin = graph_.neighbours.data();
    const int* end = begin + graph_.starts[std::min(a, b) + 1];
    const int* found = std::lower_bound(begin + graph_.starts[std::min(a, b)], end, std::max(a, b));
    fits_ = fits_ && found != end && *found == std::max(a, b);
    return fits_ ? &shifts_[found - begin] : nullptr;
  }
  [[nodiscard]] double& at(int i, int j, int shift) {
    return matrix_.values[matrix_.starts[std::min(i, j)] + (shift + std::max(i, j))];
  }

  /// Of a block's unknowns, those in a row that belong to one node.
  struct Run {
    int node, begin, end;
  };

  const NodeGraph& graph_;
  std::vector<int> node_of_;
  std::vector<int> shifts_;  ///< for each edge
  std::vector<Run> runs_;
  SparseRows matrix_;
  bool fits_ = true;
};

}  // namespace

NodeGraph NodeGraph::of(const PieceEntries& entries, const std::vector<bool>& is_border) {
  Neighbours around = neighbours_in(entries, static_cast<int>(is_border.size()));
  for (std::size_t unknown = 0; unknown < is_border.size(); ++unknown)
    around.hashes[unknown] = 2 * around.hashes[unknown] + (is_border[unknown] ? 1 : 0);
  const std::vector<int> firsts = around.runs();
  NodeGraph graph;
  for (std::size_t i = 0; i + 1 < firsts.size(); ++i)
    graph.nodes.push_back({firsts[i], firsts[i + 1] - firsts[i], is_border[firsts[i]]});

  const std::vector<int> node_of = node_of_each_unknown(graph);
  const auto pairs = [&](const auto& add) {
    const auto add_unless_border = [&](int a, int b) {
      if (!graph.nodes[a].is_border || !graph.nodes[b].is_border) add(a, b);
    };
    for (const auto& [row, column, value] : entries.singles) add_unless_border(node_of[row], node_of[column]);
    std::vector<int> clique;
    for (const PieceEntries::Block& block : entries.blocks) {
      clique.clear();
      for (const int unknown : block.unknowns) {
        if (unknown < 0 || (!clique.empty() && clique.back() == node_of[unknown])) continue;
        for (const int other : clique) add_unless_border(other, node_of[unknown]);
        clique.push_back(node_of[unknown]);
      }
    }
  };
  set_edges(pairs, graph);
  return graph;
}

NodeGraph NodeGraph::reordered(const std::vector<int>& order) const {
  NodeGraph graph;
  std::vector<int> places(size());
  for (int count = 0; const int node : order) {
    places[node] = graph.size();
    graph.nodes.push_back({count, nodes[node].size, nodes[node].is_border});
    count += nodes[node].size;
  }
  const auto pairs = [&](const auto& add) {
    for (int node = 0; node < size(); ++node)
      for (int k = starts[node] + 1; k < starts[node + 1]; ++k) add(places[node], places[neighbours[k]]);
  };
  set_edges(pairs, graph);
  return graph;
}

std::optional<SparseRows> NodeGraph::assemble(const PieceEntries& entries) const {
  const Phase phase("assemble");
  BlockAssembler assembler(*this);
  for (const PieceEntries::Block& block : entries.blocks) assembler.add(block);
  for (const MatrixEntries::Entry& entry : entries.singles) assembler.add(entry);
  return std::move(assembler).finish();
}

}  // namespace socle
