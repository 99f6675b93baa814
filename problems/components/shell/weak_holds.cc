#include <fmt/format.h>
#include <socle/problems/components/shell/weak_holds.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/in_plane.h>

#include <algorithm>
#include <cmath>

namespace socle::shell {
namespace {

bool takes_care_of(const Plan& plan, const model::Support& support, int dof) {
  return support.stiffness[dof] > 0 && (plan.is_wall() || std::ranges::count(model::plane_dofs, dof) > 0);
}

std::optional<Settlement> settlement_of(const model::Support& support, double move) {
  if (move == 0) return {};
  return Settlement{*support.move_case, move, support.line};
}

Vec6 force_along(const Vec3& direction) { return (Vec6() << direction, Vec3::Zero()).finished(); }

Edge in_frame(const Plan& plan, const Edge& local) {
  return {local.from + plan.origin, local.to + plan.origin, local.bulge};
}

/// The stretch of the boundary round a point of it.
std::optional<Edge> edge_round(const Plan& plan, const Vec2& at, double width) {
  std::optional<Edge> found;
  for (const Edge& edge : plan.region.edges) {
    if (edge.distance(at) > 2 * plan.reach) continue;
    // At a corner, the edge that is more nearly level.
    const double t = edge.nearest(at);
    if (found && std::abs(found->tangent(0.5).x()) >= std::abs(edge.tangent(t).x())) continue;
    const double half = width / 2 / edge.length();
    found = edge.part(std::max(0.0, t - half), std::min(1.0, t + half));
  }
  return found;
}

}  // namespace

std::vector<Bearing> bearings_of(const Plan& plan) {
  std::vector<Bearing> bearings;
  if (!plan.plate.is_elastic) return bearings;
  for (const int index : plan.supports()) {
    const model::Support& support = plan.setting.model.supports[index];
    for (std::size_t i = 0; i < support.places.size(); ++i) {
      if (!plan.holds(support.places[i])) continue;
      Bearing& bearing = bearings.emplace_back(Bearing{index, support.places[i].at, plan.place(support.places[i].at)});
      if (std::ranges::none_of(std::array{0, 1, 2, 3, 4, 5},
                               [&](int dof) { return takes_care_of(plan, support, dof); }))
        continue;
      if (plan.is_wall() && support.width) bearing.edge = edge_round(plan, bearing.at, *support.width);
      if (bearing.edge) continue;
      const Shape shape = support.columns.empty()
                              ? Shape::circle(bearing.at, support.width.value_or(plan.plate.thickness) / 2)
                              : support.columns[i].shape(bearing.at);
      bearing.region = intersection(Region(shape), plan.region, plan.reach);
      if (!plan.is_wall() && !support.columns.empty()) bearing.at = bearing.region.centroid();
    }
  }
  return bearings;
}

WeakHolds::WeakHolds(const Plan& plan, ShellComponent& shell, Membrane& membrane, System& system)
    : plan_(plan), system_(system), bearings_(bearings_of(plan)) {
  for (const Line& line : plan.lines())
    if (line.in_plane.k_n + line.in_plane.k_t > 0) hold_edge(line, membrane, system);
  for (const int support : plan.supports())
    for (const Edge& path : plan.setting.model.supports[support].along)
      for (const Edge& part : plan.parts_of(path)) hold_line(support, part, shell, membrane, system);
  for (int bearing = 0; bearing < std::ssize(bearings_); ++bearing) hold_bearing(bearing, shell, system);
  if (plan.is_wall()) return;

  const model::PlaneHolds holds = model::plane_holds(plan.setting.model, plan.setting.connections, plan.body.index);
  if (holds.is_propped && !holds.on_ground && !holds.is_bonded)
    hold_forces_ = system.add_unknowns(3, Unknown::imported);
  for (int i = 0; i < 3 && holds.on_ground; ++i) {
    const double lever = i < 2 ? 1 : plan.region.radius_of_gyration();
    holds_.push_back({system.constrain(membrane.mean_motion()[i],
                                       lever * lever * mortar_stiffness(plan.plate, LineMotion::along, 0)),
                      LineAction::at(plan.frame, plan.region.centroid(), model::plane_dofs[i])});
  }
}

void WeakHolds::hold_moments(std::vector<LinearForm> moments, const LineAction& unit, double stiffness, LineMotion like,
                             const Owner& owner, const std::optional<Settlement>& settlement, System& system) {
  for (int order = 0; order < std::ssize(moments); ++order) {
    const double of_moment =
        std::min(stiffness * unit.part.length() * (2 * order + 1), 100 * mortar_stiffness(plan_.plate, like, order));
    const auto density = [order, of_unit = unit.density](double t) {
      return Vec6(legendre_shape(order, t) * of_unit(t));
    };
    holds_.push_back({system.constrain(std::move(moments[order]), of_moment, order == 0 ? settlement : std::nullopt),
                      {unit.frame, unit.part, density},
                      owner});
  }
}

void WeakHolds::hold_edge(const Line& line, const Membrane& membrane, System& system) {
  const std::vector<double> stations = membrane.stations_along(line.path, false);
  for (std::size_t i = 0; i + 1 < stations.size(); ++i) {
    const Edge part = line.path.part(stations[i], stations[i + 1]);
    // A line has one node more than its parts have of their own.
    const int terms = membrane.hold_terms() + (i == (stations.size() - 1) / 2 ? 1 : 0);
    for (const LineMotion motion : {LineMotion::along, LineMotion::across}) {
      const bool is_along = motion == LineMotion::along;
      const auto direction = [&](double t) { return is_along ? part.tangent(t) : left_of(part.tangent(t)); };
      if (const double stiffness = is_along ? line.in_plane.k_t : line.in_plane.k_n; stiffness > 0)
        hold_moments(membrane.moments_along(part, direction, terms), LineAction::of(plan_.frame, part, motion, 0),
                     stiffness, motion, {}, {}, system);
    }
  }
}

void WeakHolds::hold_line(int support, const Edge& path, ShellComponent& shell, const Membrane& membrane,
                          System& system) {
  const model::Support& given = plan_.setting.model.supports[support];
  const std::vector<double> stations = membrane.stations_along(path, plan_.is_wall());
  const int terms = plan_.is_wall() ? shell.line_terms() : membrane.hold_terms();
  for (std::size_t i = 0; i + 1 < stations.size(); ++i) {
    const Edge part = path.part(stations[i], stations[i + 1]);
    for (int dof = 0; dof < 3; ++dof) {
      if (!takes_care_of(plan_, given, dof)) continue;
      const Vec3 local = plan_.frame.axes.row(dof);
      std::vector<LinearForm> moments = membrane.moments_along(
          part, [&](double) { return Vec2(local.head<2>()); }, terms);
      if (local.z() != 0)
        for (int order = 0;
             const LinearForm& normal : shell.moments_along(in_frame(plan_, part), LineMotion::normal, terms))
          moments[order++].add(normal, local.z());
      hold_moments(std::move(moments), {plan_.frame, part, [dof](double) { return force_along(Vec3::Unit(dof)); }},
                   given.stiffness[dof], LineMotion::along, {support}, settlement_of(given, given.move[dof]), system);
    }
    hold_line_rotation(support, part, shell, system);
  }
}

/// Rotations about an axis across the line are held in the mean over each part, and that about the line itself in full.
void WeakHolds::hold_line_rotation(int support, const Edge& part, ShellComponent& shell, System& system) {
  const model::Support& given = plan_.setting.model.supports[support];
  const Vec3 tangent = plan_.frame.direction(part.tangent(0.5));
  for (int dof = 3; dof < 6; ++dof) {
    if (!takes_care_of(plan_, given, dof)) continue;
    const std::optional<Settlement> settlement = settlement_of(given, given.move[dof]);
    const Edge path = in_frame(plan_, part);
    std::vector<LinearForm> moments;
    if (!part.is_arc() && std::abs(tangent[dof - 3]) > 1 - least_kink * least_kink) {
      for (const LinearForm& twist : shell.moments_along(path, LineMotion::twist, shell.line_terms()))
        moments.push_back(LinearForm().add(twist, tangent[dof - 3]));
    } else {
      moments.push_back(mix(shell.footprint_motion(path, path.point(0.5)), 3, plan_.frame.axes.row(dof - 3)));
    }
    hold_moments(std::move(moments), {plan_.frame, part, [dof](double) { return Vec6(Vec6::Unit(dof)); }},
                 given.stiffness[dof], LineMotion::twist, {support}, settlement, system);
  }
}

void WeakHolds::hold_bearing(int bearing, ShellComponent& shell, System& system) {
  const auto& [support, place, at, region, edge] = bearings_[bearing];
  if (region.empty() && !edge) return;
  const model::Support& given = plan_.setting.model.supports[support];
  Region footprint = region;
  for (Edge& side : footprint.edges) side = in_frame(plan_, side);
  const std::array<LinearForm, 6> motion = edge ? shell.footprint_motion(in_frame(plan_, *edge), at + plan_.origin)
                                                : shell.footprint_motion(footprint, at + plan_.origin);
  for (int dof = 0; dof < 6; ++dof)
    if (takes_care_of(plan_, given, dof))
      holds_.push_back({system.constrain(mix(motion, dof - dof % 3, plan_.frame.axes.row(dof % 3)),
                                         given.stiffness[dof], settlement_of(given, given.move[dof])),
                        {plan_.frame, {at, at}, [dof](double) { return Vec6(Vec6::Unit(dof)); }},
                        {support, bearing}});
}

Wrench WeakHolds::above(const Vector& x, double z) const {
  Wrench sum;
  for (const Hold& hold : holds_) sum += hold.action.above(z).times(system_.force(hold.constraint, x));
  return sum;
}

std::vector<Wrench> WeakHolds::report(const Vector& x, double load, Snapshot& snapshot) const {
  const std::vector<model::Support>& supports = plan_.setting.model.supports;
  std::vector<Wrench> of_bearings;
  for (const Bearing& bearing : bearings_) of_bearings.push_back({bearing.place});
  for (const auto& [constraint, action, owner] : holds_) {
    const Wrench wrench = action.total().times(system_.force(constraint, x));
    load = std::max(load, wrench.force.norm());
    (owner.bearing >= 0
         ? of_bearings[owner.bearing]
         : snapshot.reactions[owner.support < 0 ? plan_.plate.name : supports[owner.support].name].total) += wrench;
  }
  if (hold_forces_ && !x.segment<3>(*hold_forces_).isZero(0)) {
    const Vec3 forces = x.segment<3>(*hold_forces_).cwiseProduct(Vec3(1, 1, plan_.region.radius_of_gyration()));
    Wrench wrench = plan_.plane_wrench(forces);
    wrench.at = plan_.global(plan_.region.centroid());
    snapshot.reactions[plan_.plate.name].total += wrench;
    warn_of_loose_hold(plan_, forces, load, snapshot);
  }

  for (std::size_t i = 0; i < bearings_.size(); ++i) {
    const model::Support& support = supports[bearings_[i].support];
    if (support.columns.empty() && !support.width && of_bearings[i].force.norm() > 1e-3 * load)
      snapshot.warnings.push_back(
          fmt::format("support \"{}\" is a true point, which has no stiffness in an elastic plane, so it bears on a "
                      "disc as wide as {} "
                      "is thick; give it a {}",
                      support.name, plan_.title(), plan_.is_wall() ? "width" : "size or a diameter"));
    if (!plan_.is_wall()) continue;
    Reaction& reaction = snapshot.reactions[support.name];
    if (plan_.is_single(support)) reaction.total.at = bearings_[i].place;
    reaction.total += of_bearings[i];
    if (support.listed) reaction.parts["each"].push_back({bearings_[i].place, of_bearings[i]});
  }
  return of_bearings;
}

}  // namespace socle::shell
