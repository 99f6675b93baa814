#include <socle/problems/model/errors.h>
#include <socle/verification/checks/core_column.h>
#include <socle/verification/checks/member_column.h>
#include <socle/verification/checks/tower_frequency.h>

#include <algorithm>
#include <numeric>

namespace socle::checks {
namespace {

std::vector<model::ColumnCheck> towers_of(const model::Model& model) {
  std::vector<model::ColumnCheck> towers;
  for (const model::ColumnCheck& check : model.checks)
    if (std::ranges::none_of(
            towers, [&](const auto& known) { return known.members == check.members && known.walls == check.walls; }))
      towers.push_back(check);
  if (!towers.empty() || (model.walls.empty() && model.members.empty()) ||
      std::ranges::any_of(model.members, &model::Member::is_bar))
    return towers;
  std::vector<int>& all = model.walls.empty() ? towers.emplace_back().members : towers.emplace_back().walls;
  all.resize(model.walls.empty() ? model.members.size() : model.walls.size());
  std::iota(all.begin(), all.end(), 0);
  if (model.walls.empty())
    std::ranges::sort(all, {}, [&model](int member) { return model.members[member].axis.point(0.5).z(); });
  return towers;
}

/// From the supports, or else as a check has measured it.
std::optional<double> base_spring_of(const BendingPlane& plane, const model::ColumnCheck& tower,
                                     const Results& results) {
  if (plane.base_spring > 0) return plane.base_spring;
  for (const CheckResult& check : results.analyses[tower.analysis].checks)
    if (const Value* spring = check.model.find("base_spring");
        check.name == tower.name && spring != nullptr && spring->value > 0)
      return spring->value;
  return {};
}

std::optional<int> mode_along(const std::vector<NaturalMode>& modes, const Vec3& direction) {
  const auto share = [&direction](const NaturalMode& mode) {
    return mode.effective_mass.find("x")->value * direction.x() * direction.x() +
           mode.effective_mass.find("y")->value * direction.y() * direction.y();
  };
  const auto best = std::ranges::max_element(modes, {}, share);
  return share(*best) > 0.1 ? std::optional(static_cast<int>(best - modes.begin())) : std::nullopt;
}

void add_tower(const model::Model& model, const model::ColumnCheck& tower, const Column& column, const Results& results,
               std::vector<TowerFrequency>& all) {
  const std::vector<BendingPlane> planes = column.planes();
  if (std::ranges::any_of(planes, [](const BendingPlane& plane) { return std::abs(plane.direction.z()) > 1e-6; }))
    return;
  for (int i = 0; i < std::ssize(model.analyses); ++i) {
    if (model.analyses[i].type != model::AnalysisType::modal || results.analyses[i].modes.empty()) continue;
    for (const BendingPlane& plane : planes) {
      hand::Cantilever cantilever = column.cantilever(model.analyses[i].mass, plane.direction);
      const std::optional<double> spring = base_spring_of(plane, tower, results);
      cantilever.base_spring = spring.value_or(model::rigid);
      all.push_back({i, plane.direction, spring, hand::frequency_bounds(cantilever, model.analyses[i].g),
                     mode_along(results.analyses[i].modes, plane.direction)});
    }
  }
}

}  // namespace

std::vector<TowerFrequency> tower_frequencies(const model::Model& model, const model::Connections& connections,
                                              const Results& results) {
  std::vector<TowerFrequency> all;
  if (std::ranges::none_of(model.analyses, &model::Analysis::is_dynamic)) return all;
  for (const model::ColumnCheck& tower : towers_of(model)) try {
      add_tower(model, tower, *(tower.walls.empty() ? member_column : core_column)(model, connections, tower), results,
                all);
    } catch (const NotAColumn&) {
      // Most models are no tower.
    } catch (const std::invalid_argument&) {
      // Nor is one whose mass lies elsewhere.
    }
  return all;
}

}  // namespace socle::checks
