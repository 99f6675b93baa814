#include <socle/problems/analyses/refinement.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace socle {
namespace {

/// Dense blocks and iterations take far more than their unknowns.
double work_on(const Component& component) {
  const double unknowns = component.system().size();
  if (!component.has_linear_part()) return 10 * unknowns;
  return unknowns + 30.0 * (component.inner_unknowns() + component.far_field_unknowns().size());
}

}  // namespace

std::vector<double> work_by_group(const Structure& structure) {
  std::vector<double> work;
  std::set<const void*> counted;
  for (const auto& [component, group] : structure.components()) {
    work.resize(std::max<std::size_t>(work.size(), group + 1));
    work[group] += work_on(*component) * (counted.insert(component->stiffness_identity()).second ? 1 : 0.1);
  }
  return work;
}

bool is_small(const std::vector<double>& work) { return std::accumulate(work.begin(), work.end(), 0.0) < 1e5; }

void Refinement::raise(const std::set<int>& groups) {
  for (const int group : groups) ++levels_[group];
}

void Refinement::refine() {
  for (int group = 0; group < std::ssize(levels_); ++group) levels_[group] += held_.contains(group) ? 0 : 1;
}

std::vector<int> Refinement::one_back(const std::set<int>& groups) const {
  std::vector<int> levels = levels_;
  for (const int group : groups) --levels[group];
  return levels;
}

std::vector<std::set<int>> Refinement::candidates(const Structure& structure, const std::set<int>& limiting) const {
  std::map<model::BodyKind, std::pair<std::set<int>, double>> by_kind;
  const std::vector<double> work = work_by_group(structure);
  const double total = std::accumulate(work.begin(), work.end(), 0.0);
  for (const auto& [component, group] : structure.components()) {
    if (held_.contains(group) || limiting.contains(group) || !component->refines()) continue;
    auto& [groups, sum] = by_kind[groups_[group].kind];
    if (groups.insert(group).second) sum += work[group];
  }
  // The further solve is cheap where it can use substructures again.
  const double least = (structure.problem().has_substructures() ? 0.1 : 0.3) * total;
  std::vector<std::set<int>> sets;
  for (const auto& [kind, found] : by_kind)
    if (found.second >= least) sets.push_back(found.first);
  return sets;
}

bool Refinement::leaves_any(const Structure& structure, const std::set<int>& groups) const {
  return std::ranges::any_of(structure.components(), [&](const Structure::GroupedComponent& one) {
    return one.component->refines() && !held_.contains(one.group) && !groups.contains(one.group);
  });
}

}  // namespace socle
