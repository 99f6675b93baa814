#pragma once

#include <socle/meshes/region.h>
#include <socle/problems/components/ground/continuum.h>

#include <vector>

namespace socle::ground {

/// Elements that lie together in plan.
struct Cluster {
  std::vector<int> elements;
  std::vector<int> shapes;              ///< of those elements, each once; neighbouring clusters share some
  std::vector<std::vector<int>> slots;  ///< for each element, where its shapes stand in `shapes`
  Box box;
  double longest = 0;  ///< the length of its longest element, or what stands for that in a pile
  bool has_piles = false;
  bool has_several_rafts = false;
  std::vector<int> children;  ///< two, or none
};

/// A binary tree, with the root first.
[[nodiscard]] std::vector<Cluster> cluster_tree(const Continuum& continuum);

struct ClusterPair {
  int a = 0;
  int b = 0;
  double gap = 0;
  bool is_far = false;  ///< otherwise both are leaves
};

/// Pairs that together hold each pair of elements once.
[[nodiscard]] std::vector<ClusterPair> cluster_pairs(const std::vector<Cluster>& tree);

}  // namespace socle::ground
