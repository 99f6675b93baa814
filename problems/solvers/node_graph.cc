#include <socle/problems/solvers/node_graph.h>

#include <tuple>

namespace socle {

std::vector<int> NodeGraph::add_nodes(Neighbours neighbours, const std::vector<int>& kinds) {
  const std::vector<std::uint64_t> hashes = std::move(neighbours.hashes);
  std::vector<int> node_of(kinds.size(), -1);
  for (int i = 0; i < std::ssize(kinds); ++i) {
    if (hashes[i] == 0) continue;
    if (i == 0 || hashes[i] != hashes[i - 1] || kinds[i] != kinds[i - 1]) nodes.push_back({i, 0});
    ++nodes.back().size;
    node_of[i] = size() - 1;
  }
  return node_of;
}

void NodeGraph::add_edges(const std::vector<std::pair<int, int>>& pairs) {
  edges = SparseRows::of(size(), [&](const auto& add) {
    for (int node = 0; node < size(); ++node) add(node, node, 0);
    for (const auto& [a, b] : pairs) add(a, b, 0);
  });
  edges.merge_repeats();
}

NodeGraph NodeGraph::round(const std::vector<bool>& is_chosen) const {
  std::vector<std::pair<int, int>> pairs;
  std::vector<int> numbers(size(), -1);
  edges.for_each([&](int a, int b, double /*value*/) {
    if (!is_chosen[a] && !is_chosen[b]) return;
    pairs.emplace_back(a, b);
    numbers[a] = numbers[b] = 0;
  });
  NodeGraph part;
  for (int node = 0; node < size(); ++node) {
    if (numbers[node] < 0) continue;
    numbers[node] = part.size();
    part.nodes.push_back(nodes[node]);
  }
  for (auto& [a, b] : pairs) std::tie(a, b) = std::pair(numbers[a], numbers[b]);
  part.add_edges(pairs);
  return part;
}

SparseRows NodeGraph::skeleton(const std::vector<int>& order) const {
  std::vector<int> starts(size());
  int count = 0;
  for (const int node : order) starts[node] = std::exchange(count, count + nodes[node].size);
  return SparseRows::of(count, [&](const auto& add) {
    edges.for_each([&](int a, int b, double /*value*/) {
      if (starts[a] > starts[b]) std::swap(a, b);
      for (int i = 0; i < nodes[b].size; ++i) add(starts[a], starts[b] + i, 0);
    });
  });
}

}  // namespace socle
