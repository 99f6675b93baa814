#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace socle {

/// Items 0, 1, ... that are merged into sets. A set is known by its lowest item.
class DisjointSets {
 public:
  explicit DisjointSets(int count = 0) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

  int add() { return parent_.emplace_back(static_cast<int>(parent_.size())); }

  int find(int item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }

  void merge(int a, int b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<int> parent_;
};

}  // namespace socle
