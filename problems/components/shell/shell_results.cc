// The part of Shell that reads a solution: probes, their scales and warnings.
#include <fmt/format.h>
#include <socle/problems/components/shell/free_edge.h>
#include <socle/problems/components/shell/shell.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace socle::shell {
namespace {

constexpr double looser = shear_looseness;

}  // namespace

Singularities Shell::singularities(const Solution& solution, bool bends) const {
  const Wrench load = applied(solution.loading);
  double force = std::abs(load.force.dot(plan_.frame.normal())) +
                 cross(load.moment, plan_.frame.normal()).norm() / plan_.region.bounds().diagonal();
  for (const Column& column : columns_.all()) force = std::max(force, std::abs(columns_.force(column, solution.x)[0]));
  const double negligible = 0.01 * plan_.setting.model.mesh.tolerance * force;
  return {plan_, landmarks_, loads_, columns_, solution, negligible, bends};
}

Shell::Scales Shell::scales(const Solution& solution) const {
  const auto is_same = [&solution](const Solution& last) {
    return !last.influence && !solution.influence && last.is_mode == solution.is_mode &&
           last.theory == solution.theory && last.loading == solution.loading && last.contact == solution.contact &&
           last.x == solution.x;
  };
  // Measuring is collective, so the ranks must agree.
  if (plan_.setting.communicator.max(measured_ && is_same(measured_->first) ? 0 : 1) > 0)
    measured_.emplace(solution, measure(solution));
  return measured_->second;
}

Shell::Scales Shell::measure(const Solution& solution) const {
  const Singularities singular = singularities(solution, true);
  std::array<double, 6> largest{};
  for (const auto& [at, jet, rigidity, cell] : samples(solution)) {
    if (plan_.is_stiffened(rigidity)) continue;
    const std::array<double, 4> sizes = sizes_of(jet, rigidity, plan_.plate.material.nu);
    for (int kind = 0; kind < 4; ++kind)
      if (sizes[kind] > largest[kind] && singular.is_clear(at, static_cast<Kind>(kind))) largest[kind] = sizes[kind];
    const double pressure = solution.soil_pressure ? 0 : soil_pressure(solution, at, jet[0]);
    largest[4] = std::max(largest[4], std::abs(pressure));
    largest[5] = std::max(largest[5], -pressure);
  }
  plan_.setting.communicator.max(largest);
  const auto [deflection, rotation, moment, shear, winkler_pressure, tension] = largest;

  Scales scale{.pressure = solution.soil_pressure ? solution.soil_pressure->scale : looser * winkler_pressure,
               .tension = solution.soil_pressure ? solution.soil_pressure->tension : tension};
  const double length = plan_.region.bounds().diagonal() / 2;
  const auto [sway, membrane] = largest_in_plane(solution);
  // Where a load is held at every point at which it acts, the motion in the plane is pure rounding.
  const Vec3 load = applied(solution.loading).force;
  const Vec3 normal = plan_.frame.normal();
  const double push = (load - load.dot(normal) * normal).norm();
  scale.sway = std::max({deflection, sway, 1e-6 * push / (plan_.plate.material.E * plan_.plate.thickness)});
  // A slab that only moves as a rigid body has moments of pure rounding. A stiff raft has real ones, which are far
  // below its rigidity times its settlement, but not below what its soil pressure would cause.
  double least_moment = 1e-4 * plan_.least_rigidity() * std::max(deflection, 1e-6 * scale.sway) / (length * length);
  if (scale.pressure > 0) least_moment = std::min(least_moment, 1e-5 * scale.pressure * plan_.span * plan_.span);
  const double force = std::abs(load.dot(normal));
  if (force > 0) least_moment = std::min(least_moment, 1e-4 * force);
  // Bending stresses of a hundredth of the membrane's are nothing to refine for, and the other way round.
  const double thickness = plan_.plate.thickness;
  least_moment = std::max({least_moment, 1e-8 * force, 1e-2 * membrane * thickness / 6});
  scale.membrane = std::max(
      {membrane, 1e-2 * 6 * moment / thickness, 1e-6 * plan_.plate.material.E * thickness * scale.sway / length});
  // Where a temperature deforms it freely, its forces are pure rounding too.
  const auto [stretch, curvature] = plan_.heating.under(solution.loading);
  scale.membrane = std::max(scale.membrane, 1e-2 * plan_.plate.material.E * thickness * std::abs(stretch));
  least_moment = std::max({least_moment, 1e-2 * plan_.least_rigidity() * std::abs(curvature),
                           1e-5 * plan_.plate.material.E * thickness * thickness * std::abs(stretch)});
  // A bonded continuum turns a share of any sway into bending, and of its error too.
  const bool is_dragged = solution.soil_pressure && plan_.soil() != nullptr && plan_.soil()->is_bonded;
  if (is_dragged)
    least_moment = std::max(least_moment, 1e-3 * plan_.soil()->strata.front().elastic.E * sway * plan_.span);
  scale.bends = moment > 1e-2 * least_moment;

  // Where it is held against one, so are its displacements.
  const double least_deflection = std::max({1e-6 * scale.sway, is_dragged ? 0.1 * sway : 0,
                                            1e-12 * force * length * length / plan_.least_rigidity(),
                                            1e-3 * std::abs(curvature) * plan_.span * plan_.span});
  scale.sway = std::max({scale.sway, least_deflection, 1e-3 * std::abs(stretch) * plan_.span});
  scale.of_kind[0] = std::max(plan_.is_wall() ? scale.sway : deflection, least_deflection);
  scale.of_kind[1] = std::max(rotation, 3e-2 * scale.of_kind[0] / length);
  scale.turn = std::max(scale.of_kind[1], scale.sway / length);
  if (membrane_) scale.turn = std::max(scale.turn, membrane / (plan_.plate.material.E * thickness));
  scale.of_kind[2] = std::max(moment, least_moment);
  scale.of_kind[3] = looser * std::max(shear, scale.of_kind[2] / length);
  return scale;
}

double Shell::soil_pressure(const Solution& solution, const Vec2& at, double deflection) const {
  if (solution.soil_pressure) return solution.soil_pressure->at(at + plan_.origin);
  if (!plan_.is_on_winkler_soil()) return 0;
  const bool lifts = !plan_.soil()->tension && deflection > 0 && !solution.influence && !solution.is_mode;
  return lifts ? 0 : -plan_.soil()->k * deflection;
}

std::vector<int> Shell::sectors_to_read(const Vec2& at, const Junction& junction) const {
  std::vector<int> sectors;
  for (int sector = 0; sector < junction.size(); ++sector)
    if (junction.rays[sector].rigidity > 0) sectors.push_back(sector);
  const auto is_rigid = [&](int sector) {
    const Ray middle{junction.rays[sector].angle + junction.opening(sector) / 2};
    return plan_.is_in_rigid_joint(at + 8 * plan_.reach * middle.direction());
  };
  if (!std::ranges::all_of(sectors, is_rigid)) std::erase_if(sectors, is_rigid);
  return sectors;
}

Quantities Shell::quantities_at(const Solution& solution, const Vec2& at, const Limits& limits) const {
  std::vector<Edge> loaded_lines;
  for (const Loads::Strip& strip : loads_.strips) loaded_lines.push_back(strip.path);
  const Junction junction = junction_at(plan_, at, loaded_lines);
  std::optional<Quantities> result;
  for (const int sector : sectors_to_read(at, junction)) {
    Jet jet = jet_at(solution, at, junction, sector);
    if (const std::optional<Edge> edge = free_raft_edge(plan_, loads_, at))
      jet = obeying_free_edge(jet, *edge, at, plan_.plate.material.nu);
    if (limits.moments_vanish) jet.segment<3>(plate::d_xx).setZero();
    if (limits.shear_vanishes) jet.tail<4>().setZero();
    const Quantities side = quantities_of(jet, junction.rays[sector].rigidity, plan_.plate.material.nu);
    if (!result) result = side;
    for (int i = mx; i <= my_top; ++i)
      (*result)[i] = larger_side((*result)[i], side[i], looser * plan_.setting.model.mesh.tolerance);
    if ((*result)[m1] == side[m1]) (*result)[m1_angle] = side[m1_angle];
  }
  for (int i = uz; i <= m1_angle; ++i)
    if (limits.is_infinite(kind_of(static_cast<Quantity>(i)))) (*result)[i] = std::numeric_limits<double>::infinity();
  return *result;
}

/// An influence surface is infinite everywhere if its source is infinite under any load.
Limits Shell::influence_limits(const Solution& solution, const Vec2& at, const Singularities& singular) const {
  const model::Place& source = plan_.setting.model.probes[solution.influence->probe].place;
  const std::optional<Quantity> quantity = quantity_named(solution.influence->quantity);
  if (plan_.holds(source) && quantity && kind_of(*quantity) >= Kind::moment) {
    Solution unloaded = solution;
    unloaded.influence.reset();
    const Limits at_source = singularities(unloaded, true).at(plan_.place(source.at));
    if (at_source.is_infinite(kind_of(*quantity))) return {Kind::deflection, "its source is at a singular point"};
  }
  const Limits limits = singular.at(at);
  return limits.is_infinite(Kind::deflection) ? limits : Limits{};
}

Values Shell::probe_values(const Solution& solution, const Vec2& at, const Singularities& singular,
                           const Scales& scale) const {
  Values values;
  if (solution.influence) {
    const double upward = plan_.is_wall() ? plane_state_at(solution, at)[1]
                                          : quantities_at(solution, at, influence_limits(solution, at, singular))[uz];
    values.add("influence", -upward, scale.of(uz));
    return values;
  }
  const Quantities bending = quantities_at(solution, at, singular.at(at));
  PlaneState state = plane_state_at(solution, at);
  const PlaneSingularities in_plane = plane_singularities(solution);
  if (const PlaneSingularities::Point* point = in_plane.at(at))
    state.tail(point->moves_without_limit ? 6 : 4).setConstant(std::numeric_limits<double>::infinity());
  if (plan_.is_wall()) return wall_values(bending, state, scale);
  const auto add_in_plane = [&](std::string_view name, int entry, double largest) {
    values.add(name, state[entry],
               std::isfinite(state[entry]) && largest > 0 ? std::max(largest, std::abs(state[entry])) : 0);
  };
  const auto add = [&](std::initializer_list<Quantity> quantities) {
    for (const Quantity quantity : quantities) {
      const double value = bending[quantity];
      const bool counts = scale.of(quantity) > 0 && std::isfinite(value);
      const double own = (kind_of(quantity) == Kind::shear ? looser : 1) * std::abs(value);
      values.add(quantity_names[quantity], value, counts ? std::max(scale.of(quantity), own) : 0);
    }
  };
  add_in_plane("ux", 0, scale.sway);
  add_in_plane("uy", 1, scale.sway);
  add({uz, rx, ry});
  add_in_plane("rz", 2, scale.turn);
  add({mx, my, mxy, m1, m2, m1_angle, qx, qy, mx_bottom, my_bottom, mx_top, my_top});
  for (int entry = 3; const char* name : {"nx", "ny", "nxy"})
    if (membrane_) add_in_plane(name, entry++, scale.membrane);
  if (plan_.plate.soil) values.add("soil_pressure", soil_pressure(solution, at, bending[uz]), scale.pressure);
  return values;
}

void Shell::read_probes(const Solution& solution, bool with_scales, std::vector<Values>& probes) const {
  const std::vector<int>& own = plan_.probes();
  if (own.empty()) return;
  const Scales scale = with_scales ? scales(solution) : Scales{};
  const Singularities singular = singularities(solution, scale.bends);
  for (const int probe : own)
    probes[probe] = probe_values(solution, plan_.place(plan_.setting.model.probes[probe].place.at), singular, scale);
}

std::vector<Values> Shell::values_at(const Solution& solution, const std::vector<Vec2>& points) const {
  const Scales scale = scales(solution);
  const Singularities singular = singularities(solution, scale.bends);
  std::vector<Values> values;
  values.reserve(points.size());
  for (const Vec2& at : points)
    values.push_back(probe_values(solution, plan_.place(geometry().frame.global(at)), singular, scale));
  return values;
}

void Shell::warn_of_theory(const Solution& solution, const Scales& scale, Snapshot& snapshot) const {
  if (plan_.soil() != nullptr && plan_.soil()->tension && scale.tension > 0.03 * scale.pressure / looser)
    snapshot.warnings.push_back(fmt::format(
        "soil \"{}\" pulls on {} with up to {:.3g}; {}", plan_.soil()->name, plan_.title(), scale.tension,
        plan_.soil()->is_bonded ? "a real slab would lift off, which needs smooth contact and tension = false"
                                : "tension = false lets the slab lift off"));
  if (solution.theory != Theory::linear && membrane_ && scale.of(rx) > 0.3)
    snapshot.warnings.push_back(fmt::format(
        "{} has slopes of {:.2g}, too steep for a theory whose curvatures are linear", plan_.title(), scale.of(rx)));
  if (solution.theory == Theory::nonlinear && membrane_) return;
  // Each bounds the part of the deflection that is no rigid motion: a sine wave has the height slope^2 / curvature.
  const double curvature = scale.of(mx) / plan_.least_rigidity();
  const double sag =
      std::min({scale.of(uz), scale.of(rx) * scale.of(rx) / curvature, curvature * plan_.span * plan_.span});
  if (scale.bends && sag > plan_.plate.thickness / 2)
    snapshot.warnings.push_back(fmt::format(
        "{} bends by about {:.2g} times its thickness, too far for linear plate theory, which leaves out "
        "the membrane forces{}",
        plan_.title(), sag / plan_.plate.thickness,
        membrane_ ? R"(; use type = "nonlinear")" : R"(; use membrane = "elastic" and type = "nonlinear")"));
}

void Shell::add_warnings(const Solution& solution, const Singularities& singular, Snapshot& snapshot) const {
  constexpr std::array<std::string_view, 4> what{"the influence has", "rotations, moments and shear forces have",
                                                 "moments and shear forces have", "shear forces have"};
  for (const int index : plan_.probes()) {
    const model::Probe& probe = plan_.setting.model.probes[index];
    if (probe.hidden) continue;
    const Vec2 at = plan_.place(probe.place.at);
    const Limits limits = solution.influence ? influence_limits(solution, at, singular) : singular.at(at);
    if (!solution.influence && plan_.is_in_rigid_joint(at) && plan_.lines_through(at).empty())
      snapshot.warnings.push_back(fmt::format(
          "probe \"{}\" lies in a rigid joint, where forces in the slab have no meaning; move it to the face or beyond",
          probe.name));
    if (limits.is_infinite(plan_.is_wall() ? Kind::moment : Kind::shear))
      snapshot.warnings.push_back(fmt::format("probe \"{}\": {} no finite value in thin-plate theory, since {}",
                                              probe.name, what[static_cast<int>(limits.infinite_from)], limits.cause));
    if (!solution.influence || solution.influence->probe != index) continue;
    const Junction junction = junction_at(plan_, at);
    const std::optional<Quantity> quantity = quantity_named(solution.influence->quantity);
    if (quantity && kind_of(*quantity) >= Kind::moment &&
        std::ranges::count_if(junction.rays, [](const Ray& ray) { return ray.rigidity > 0; }) > 1)
      snapshot.warnings.push_back(
          fmt::format("probe \"{}\" lies on a line across which {} may jump; the influence surface is that of one "
                      "side, the thickest",
                      probe.name, solution.influence->quantity));
  }
}

}  // namespace socle::shell
