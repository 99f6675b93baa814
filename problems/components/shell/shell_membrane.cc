// The part of Shell that reads the action in its plane.
#include <fmt/format.h>
#include <socle/elements/boundary/plane_stress/sheet.h>
#include <socle/problems/components/shell/fe/grading.h>
#include <socle/problems/components/shell/shell.h>

#include <algorithm>
#include <cmath>

namespace socle::shell {
namespace {

plane_stress::PrincipalStresses principal_forces(const PlaneState& state) {
  return plane_stress::principal(plane_stress::Mat2{{state[3], state[5]}, {state[5], state[4]}});
}

/// A vector in the axes of a frame, as a global component. An infinite entry spoils only those that it has a part in.
double global_component(const PlaneFrame& frame, const Vec3& local, int axis) {
  double sum = 0;
  for (int i = 0; i < 3; ++i)
    if (frame.axes(axis, i) != 0) sum += frame.axes(axis, i) * local[i];
  return std::isfinite(sum) ? sum : model::rigid;
}

}  // namespace

std::array<double, 2> Shell::largest_in_plane(const Solution& solution) const {
  if (diaphragm_) {
    const PlaneState middle = diaphragm_->state_at(solution, Vec2::Zero(), {}, 0);
    return {middle.head<2>().norm() + plan_.region.bounds().diagonal() / 2 * std::abs(middle[2]), 0};
  }
  const PlaneSingularities singular = plane_singularities(solution);
  std::array<double, 2> largest{};
  for (const auto& [at, state] : membrane_->samples(solution)) {
    const auto [first, second, angle] = principal_forces(state);
    const std::array<double, 2> sizes{state.head<2>().norm(), std::max(first, -second)};
    if ((sizes[0] <= largest[0] && sizes[1] <= largest[1]) || !singular.is_clear(at)) continue;
    largest = {std::max(largest[0], sizes[0]), std::max(largest[1], sizes[1])};
  }
  plan_.setting.communicator.max(largest);
  return largest;
}

PlaneState Shell::plane_state_at(const Solution& solution, const Vec2& at) const {
  if (diaphragm_) return diaphragm_->state_at(solution, at, {}, 0);
  std::vector<Edge> loaded_lines;
  for (const Loads::PlaneStrip& strip : loads_.plane_strips) loaded_lines.push_back(strip.path);
  const Junction junction = junction_at(plan_, at, loaded_lines);
  std::optional<PlaneState> result;
  for (const int sector : sectors_to_read(at, junction)) {
    const PlaneState side = membrane_->state_at(solution, at, junction, sector);
    if (!result) result = side;
    for (int i = 2; i < 6; ++i)
      (*result)[i] = larger_side((*result)[i], side[i], shear_looseness * plan_.setting.model.mesh.tolerance);
  }
  return *result;
}

Values Shell::wall_values(const Quantities& bending, const PlaneState& state, const Scales& scale) const {
  Values values;
  const auto add = [&values](std::string_view name, double value, double largest) {
    values.add(name, value, std::isfinite(value) && largest > 0 ? std::max(largest, std::abs(value)) : 0);
  };
  const Vec3 displacement(state[0], state[1], bending[uz]);
  const Vec3 rotation(bending[rx], bending[ry], state[2]);
  for (int dof = 0; dof < 6; ++dof)
    add(model::dof_names[dof], global_component(plan_.frame, dof < 3 ? displacement : rotation, dof % 3),
        dof < 3 ? scale.sway : scale.turn);
  const double thickness = plan_.plate.thickness;
  const auto [first, second, angle] = principal_forces(state);
  const std::array forces{state[3], state[4], state[5], first, second};
  for (int i = 0; const char* name : {"sx", "sz", "sxz", "s1", "s2"})
    add(name, std::isfinite(state[3]) ? forces[i++] / thickness : model::rigid, scale.membrane / thickness);
  for (int i = mx; const char* name : {"mx", "mz", "mxz"}) add(name, bending[i++], scale.of(mx));
  return values;
}

void Shell::add_plane_warnings(const Solution& solution, Snapshot& snapshot) const {
  const PlaneSingularities singular = plane_singularities(solution);
  for (const int index : plan_.probes()) {
    const model::Probe& probe = setting_.model.probes[index];
    if (const PlaneSingularities::Point* point = singular.at(plan_.place(probe.place.at));
        point != nullptr && !probe.hidden)
      snapshot.warnings.push_back(
          fmt::format("probe \"{}\": {} in the plane have no finite value, since {}", probe.name,
                      point->moves_without_limit ? "motions and stresses" : "stresses and the turn", point->cause));
  }
}

ShellComponent::Sway Shell::sway(const Solution& solution) const {
  const auto& [u, v, turn] = in_plane().mean_motion();
  return {{u(solution.x), v(solution.x), turn(solution.x)}, scales(solution).sway};
}

Vec6 Shell::motions_at(const Solution& solution, const Vec2& at) const {
  const Quantities bending = quantities_at(solution, at - plan_.origin, {});
  const PlaneState state = plane_state_at(solution, at - plan_.origin);
  Vec6 motions;
  motions << plan_.frame.axes * Vec3(state[0], state[1], bending[uz]),
      plan_.frame.axes * Vec3(bending[rx], bending[ry], state[2]);
  return motions;
}

std::vector<ShellComponent::Section> Shell::sections_along(const Solution& solution, const Edge& line) const {
  const double scale = scales(solution).membrane;
  std::vector<Edge> breaks;
  for (const Line& other : plan_.lines()) breaks.push_back(other.path);
  const Vec2 aside = -4 * plan_.reach * left_of(line.tangent(0));
  std::vector<Section> sections;
  for (const Edge& piece : split(plan_.local(line), breaks, plan_.reach)) {
    const Vec2 beside = piece.point(0.5) + aside;
    if (piece.length() <= 4 * plan_.reach || !plan_.region.contains(beside, 0)) continue;
    Vec3 forces = membrane_->forces_across(solution, piece);
    forces[2] += cross(plan_.origin, Vec2(forces.head<2>()));
    sections.push_back({{piece.from + plan_.origin, piece.to + plan_.origin},
                        forces,
                        plan_.plate.material.E * plan_.thickness_at(beside) * piece.length(),
                        scale});
  }
  return sections;
}

void Shell::add_level_forces(const Solution& solution, const std::vector<Level>& levels,
                             std::vector<Wrench>& sums) const {
  if (!plan_.is_wall()) return;
  LineReactions reactions(plan_, landmarks_);
  add_line_reactions(solution, reactions);
  std::vector<double> heights;
  std::vector<std::size_t> with_moments;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (!levels[i].cuts(plan_.body)) continue;
    const double level = levels[i].z - plan_.frame.origin.z();
    sums[i] += loads_above(plan_, loads_, solution.loading, level);
    sums[i] += plan_.wrench(reactions.above(level, largest_size(plan_)));
    sums[i] += holds_->above(solution.x, levels[i].z);
    if (!levels[i].needs_moments) continue;
    heights.push_back(level);
    with_moments.push_back(i);
  }
  for (std::size_t k = 0; const Wrench& moment : deformation_moments(solution, heights))
    sums[with_moments[k++]] += moment;
  if (solution.inertia.empty()) return;
  heights.clear();
  for (const Level& level : levels) heights.push_back(level.z - plan_.frame.origin.z());
  for (std::size_t i = 0; Wrench & inertia : inertia_above(solution, heights)) {
    setting_.communicator.sum(std::span(inertia.force.data(), 3));
    setting_.communicator.sum(std::span(inertia.moment.data(), 3));
    if (levels[i].cuts(plan_.body)) sums[i] += inertia;
    ++i;
  }
}

}  // namespace socle::shell
