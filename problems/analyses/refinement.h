#pragma once

#include <socle/problems/assembly/structure.h>

#include <set>
#include <vector>

namespace socle {

/// Roughly, in the work that one unknown of a slab takes. A copy of a floor costs only its results.
[[nodiscard]] std::vector<double> work_by_group(const Structure& structure);

/// Whether all of some work takes no more than a few seconds.
[[nodiscard]] bool is_small(const std::vector<double>& work);

/// The level of each group of components, and which of them are held at theirs.
class Refinement {
 public:
  explicit Refinement(const std::vector<Group>& groups) : groups_(groups), levels_(groups.size()) {}

  [[nodiscard]] const std::vector<int>& levels() const { return levels_; }
  /// Raises the level of each group that is not held.
  void refine();
  /// Raises the level of some, held or not.
  void raise(const std::set<int>& groups);
  [[nodiscard]] bool holds(int group) const { return held_.contains(group); }
  void hold(const std::set<int>& groups) { held_.insert(groups.begin(), groups.end()); }
  void release() { held_.clear(); }

  /// The levels with these groups as they were before their last refinement.
  [[nodiscard]] std::vector<int> one_back(const std::set<int>& groups) const;

  /// Sets of groups that might be held: for each kind, those that are not `limiting`, if they are enough of the work to
  /// be worth a further solve.
  [[nodiscard]] std::vector<std::set<int>> candidates(const Structure& structure, const std::set<int>& limiting) const;
  /// Whether something would still be refined with these groups held too.
  [[nodiscard]] bool leaves_any(const Structure& structure, const std::set<int>& groups) const;

 private:
  const std::vector<Group>& groups_;
  std::vector<int> levels_;
  std::set<int> held_;
};

}  // namespace socle
