#include <socle/problems/components/shell/singularities.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::shell {
namespace {

constexpr std::string_view under_moment = "a point moment acts there";
constexpr std::string_view under_force = "a point force or point support acts there";

}  // namespace

Singularities::Singularities(const Plan& plan, const std::vector<Landmark>& landmarks, const Loads& loads,
                             const Columns& columns, const Solution& solution, double negligible, bool bends)
    : plan_(plan) {
  for (const Landmark& landmark : landmarks) place_at(landmark.at).landmark = &landmark;
  add_actions(loads, columns, solution);
  for (Place& place : places_) place.limits = limits_at(place, negligible, bends);
  if (solution.influence) {
    const model::Place& source = plan.setting.model.probes[solution.influence->probe].place;
    const std::optional<Quantity> quantity = quantity_named(solution.influence->quantity);
    if (plan.holds(source) && quantity && kind_of(*quantity) >= Kind::moment)
      place_at(plan.place(source.at)).limits = {Kind::deflection, "it is the source of the influence surface"};
  }
  set_radii();
}

Singularities::Place& Singularities::place_at(const Vec2& at) {
  const std::vector<int> known = index_.meeting({at, at});
  if (!known.empty()) return places_[known.front()];
  index_.add(box_round(at, 2 * plan_.reach));
  return places_.emplace_back(Place{at});
}

void Singularities::add_line_ends(const Edge& path, double at_start, double at_end) {
  const auto add = [this](const Vec2& at, const Vec2& direction, double intensity) {
    const Junction junction = junction_at(plan_, at);
    // A rigid line along it takes the force straight away.
    for (const Ray& ray : junction.rays)
      if (ray.holds_deflection && (ray.direction() - direction).norm() < least_kink) return;
    Place& place = place_at(at);
    place.line_ends += intensity * direction;
    place.line_size += std::abs(intensity);
  };
  add(path.from, path.tangent(0), at_start);
  add(path.to, -path.tangent(1), at_end);
}

void Singularities::add_actions(const Loads& loads, const Columns& columns, const Solution& solution) {
  const auto factor = [&](int load_case) { return solution.loading.empty() ? 0 : solution.loading[load_case]; };
  for (const Loads::Point& load : loads.points)
    if (factor(load.load_case) != 0) place_at(load.at).force += factor(load.load_case) * load.force;
  for (const Column& column : columns.all())
    if (column.region.empty()) place_at(column.at).force += columns.force(column, solution.x);
  for (const auto& [load_case, path, intensity] : loads.strips)
    if (factor(load_case) != 0)
      add_line_ends(path, factor(load_case) * intensity(plan_.global(path.point(1e-12))),
                    factor(load_case) * intensity(plan_.global(path.point(1 - 1e-12))));
  for (const Line& line : plan_.lines())
    for (const Restraint& restraint : line.restraints)
      if (restraint.dof == Restraint::deflection && !restraint.is_rigid() && line.kind == Line::Kind::wall)
        for (const Vec2& end : {line.path.from, line.path.to})
          if (!junction_at(plan_, end).holds_deflection())
            add_line_ends(line.path, end == line.path.from ? restraint.stiffness * plan_.reach : 0,
                          end == line.path.to ? restraint.stiffness * plan_.reach : 0);
}

Limits Singularities::limits_at(const Place& place, double negligible, bool bends) const {
  const Junction junction = place.landmark != nullptr ? place.landmark->junction : junction_at(plan_, place.at);
  const Vec2 moment = place.force.tail<2>();
  if (junction.free_part(moment).norm() > least_kink * moment.norm()) return {Kind::rotation, under_moment};
  if (std::abs(place.force[0]) > negligible && !junction.holds_deflection() && !junction.is_free_corner())
    return {Kind::moment, under_force};
  if (!bends) return {};

  Limits limits;
  if (place.landmark != nullptr) {
    const CornerBehaviour& corner = place.landmark->behaviour;
    const std::string_view cause = "it is a singular corner, or the end of a wall or rib";
    if (corner.has_infinite_moments()) return {Kind::moment, cause};
    // Ribs that meet twist at different rates, so the slab's moments between them depend on the direction.
    const bool ribs_meet =
        !junction.exact && std::abs(junction.opening(0) - std::numbers::pi) + (junction.size() - 2) > least_kink;
    if (corner.has_infinite_shear() || ribs_meet) limits = {Kind::shear, cause};
    // The only constant moment that fits a free corner is the twist under a force there.
    const bool is_idle = junction.size() == 2 && junction.is_free_corner() && place.force[0] == 0;
    limits.moments_vanish = (!corner.admits_moments || is_idle) && junction.exact && junction.plain;
    limits.shear_vanishes = !corner.modes.empty() && !corner.has_infinite_shear();
  }
  // A line force that stops or turns makes the shear logarithmic, unless an edge of symmetry mirrors it straight on.
  const Vec2 ends = junction.holds_deflection() ? place.line_ends : junction.free_part(place.line_ends);
  if (ends.norm() > least_kink * place.line_size) {
    limits.infinite_from = Kind::shear;
    limits.cause = "a line load or an elastic wall ends or turns there";
  }
  return limits;
}

void Singularities::set_radii() {
  for (Place& place : places_) {
    place.radius = plan_.span / 8;
    if (place.limits.is_infinite(Kind::shear) && !place.limits.is_infinite(Kind::deflection))
      for (const int other : index_.meeting(box_round(place.at, 3 * place.radius)))
        if (&places_[other] != &place && places_[other].limits.is_infinite(Kind::shear))
          place.radius = std::clamp((places_[other].at - place.at).norm() / 3, plan_.span / 100, place.radius);
    surroundings_.add(box_round(place.at, place.radius));
  }
}

Limits Singularities::at(const Vec2& point) const {
  const std::vector<int> known = index_.meeting({point, point});
  return known.empty() ? Limits{} : places_[known.front()].limits;
}

void Singularities::list(std::vector<field::Singularity>& all) const {
  for (const Place& place : places_) {
    if (!place.limits.is_infinite(Kind::shear)) continue;
    field::Singularity& one = all.emplace_back(field::Singularity{place.at, place.radius});
    one.kinds.set(field::shear).set(field::moment, place.limits.is_infinite(Kind::moment));
    one.is_load = place.limits.cause == under_force || place.limits.cause == under_moment;
    const bool is_at_corner = place.landmark != nullptr && place.landmark->behaviour.has_infinite_moments();
    const Junction junction = junction_at(plan_, place.at);
    const bool is_inside = std::ranges::all_of(junction.rays, [](const Ray& ray) { return ray.rigidity > 0; });
    const bool is_on_edge =
        !is_inside && junction.size() == 2 && std::abs(junction.opening(0) - std::numbers::pi) < least_kink;
    if (!one.is_load || is_at_corner || (!is_inside && !is_on_edge)) continue;
    // Under a force, the moments grow as its logarithm in all directions, but on a free edge only along that.
    one.known = one.kinds;
    const Vec2 along = junction.rays[0].direction();
    const bool is_free = is_on_edge && !junction.rays[0].holds_slope;
    const Vec3 tensor = is_free ? Vec3(along.x() * along.x(), along.y() * along.y(), along.prod()) : Vec3(1, 1, 0);
    const double size = 0.1 * (std::abs(place.force[0]) + place.force.tail<2>().norm() / place.radius);
    for (const double sign : {1, -1}) {
      field::State& state = one.growth.emplace_back(field::State::Zero());
      state.segment<2>(field::qx).setConstant(sign * size / place.radius);
      state.segment<3>(field::mx) =
          place.limits.cause == under_moment ? Vec3(sign * size * Vec3(2, 2, 1)) : Vec3(-0.1 * place.force[0] * tensor);
    }
  }
}

bool Singularities::is_clear(const Vec2& point, Kind kind) const {
  return std::ranges::none_of(surroundings_.meeting({point, point}), [&](int index) {
    const Place& place = places_[index];
    const bool is_rough = place.limits.is_infinite(kind) || (kind == Kind::shear && place.limits.shear_vanishes);
    return is_rough && (point - place.at).norm() < place.radius;
  });
}

}  // namespace socle::shell
