#include <socle/meshes/box_index.h>
#include <socle/problems/components/ground/clusters.h>

#include <algorithm>
#include <numeric>

namespace socle::ground {
namespace {

constexpr std::size_t leaf_shapes = 160;

Cluster cluster_of(const Continuum& continuum, const std::vector<int>& elements) {
  const Vec2 inside = continuum.elements()[elements.front()].center;
  Cluster cluster{.elements = elements, .box = {inside, inside}};
  for (const int index : elements) {
    const Continuum::Element& element = continuum.elements()[index];
    cluster.shapes.insert(cluster.shapes.end(), element.shapes.begin(), element.shapes.end());
    if (element.cell < 0) {
      cluster.box = merged(cluster.box, box_round(element.center, element.radius));
      cluster.longest = std::max({cluster.longest, 6 * element.radius, continuum.piles().nearest() / 1.5});
      cluster.has_piles = true;
      continue;
    }
    // Cells come before piles.
    if (element.body_center != continuum.elements()[elements.front()].body_center) cluster.has_several_rafts = true;
    const soil::PreparedCell& cell = continuum.cell(element);
    for (const Vec2& corner : cell.cell.corners) cluster.box = merged(cluster.box, {corner, corner});
    cluster.longest = std::max(cluster.longest, cell.patch.length());
  }
  std::ranges::sort(cluster.shapes);
  cluster.shapes.erase(std::unique(cluster.shapes.begin(), cluster.shapes.end()), cluster.shapes.end());
  for (const int index : elements) {
    std::vector<int>& slots = cluster.slots.emplace_back();
    for (const int shape : continuum.elements()[index].shapes)
      slots.push_back(static_cast<int>(std::ranges::lower_bound(cluster.shapes, shape) - cluster.shapes.begin()));
  }
  return cluster;
}

void add_pairs(const std::vector<Cluster>& tree, int a, int b, std::vector<ClusterPair>& pairs) {
  const Cluster& one = tree[a];
  const Cluster& other = tree[b];
  const double gap = (one.box.low - other.box.high).cwiseMax(other.box.low - one.box.high).cwiseMax(0).norm();
  // From this far, a fixed rule integrates each cell.
  const bool is_far = gap > 1.5 * std::max(one.longest, other.longest) &&
                      gap > 0.15 * std::min(one.box.diagonal(), other.box.diagonal());
  if (is_far || (one.children.empty() && other.children.empty())) {
    pairs.push_back({a, b, gap, is_far});
  } else if (a == b) {
    add_pairs(tree, one.children[0], one.children[1], pairs);
    for (const int child : one.children) add_pairs(tree, child, child, pairs);
  } else if (other.children.empty() || (!one.children.empty() && one.box.diagonal() >= other.box.diagonal())) {
    for (const int child : one.children) add_pairs(tree, child, b, pairs);
  } else {
    for (const int child : other.children) add_pairs(tree, a, child, pairs);
  }
}

}  // namespace

std::vector<Cluster> cluster_tree(const Continuum& continuum) {
  std::vector<int> all(continuum.elements().size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<Cluster> tree{cluster_of(continuum, all)};
  for (std::size_t parent = 0; parent < tree.size(); ++parent) {
    std::vector<int> elements = tree[parent].elements;
    if (tree[parent].shapes.size() <= leaf_shapes * continuum.directions() || elements.size() == 1) continue;
    // Rafts are parted from each other before any is cut.
    const bool parts_rafts = tree[parent].has_several_rafts;
    const auto center = [&](int index) {
      const Continuum::Element& element = continuum.elements()[index];
      return parts_rafts ? element.body_center : element.center;
    };
    Box centers{center(elements.front()), center(elements.front())};
    for (const int element : elements) centers = merged(centers, {center(element), center(element)});
    int axis = 0;
    (centers.high - centers.low).maxCoeff(&axis);
    const auto middle = std::stable_partition(elements.begin(), elements.end(),
                                              [&](int e) { return center(e)[axis] < centers.center()[axis]; });
    if (middle == elements.begin()) continue;
    tree[parent].children = {static_cast<int>(tree.size()), static_cast<int>(tree.size()) + 1};
    tree.push_back(cluster_of(continuum, {elements.begin(), middle}));
    tree.push_back(cluster_of(continuum, {middle, elements.end()}));
  }
  return tree;
}

std::vector<ClusterPair> cluster_pairs(const std::vector<Cluster>& tree) {
  std::vector<ClusterPair> pairs;
  add_pairs(tree, 0, 0, pairs);
  return pairs;
}

}  // namespace socle::ground
