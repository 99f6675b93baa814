#include <socle/elements/boundary/plane_stress/wedge.h>
#include <socle/problems/components/shell/plane_corners.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace socle::shell {
namespace {

/// What is held along a ray.
struct RayHold {
  bool along = false, across = false;

  [[nodiscard]] plane_stress::WedgeFace face(double angle) const {
    const Vec2 tangent = Ray{angle}.direction();
    return {int{along} + int{across}, along ? tangent : left_of(tangent)};
  }
};

RayHold hold_on(const Plan& plan, const Landmark& landmark, const Ray& ray) {
  RayHold hold;
  for (const int index : landmark.lines) {
    const Line& line = plan.lines()[index];
    if (std::ranges::none_of(directions_from(line.path, landmark.at, 2 * plan.reach),
                             [&](const Vec2& direction) { return (direction - ray.direction()).norm() < least_kink; }))
      continue;
    hold.along |= line.is_backed() || line.in_plane.k_t == model::rigid;
    hold.across |= line.in_plane.k_n == model::rigid;
    for (int axis = 0; axis < 2 && line.kind == Line::Kind::wall; ++axis) {
      if (plan.setting.model.supports[line.owner].stiffness[axis] != model::rigid) continue;
      hold.along |= std::abs(ray.direction()[axis]) > least_kink;
      hold.across |= std::abs(ray.direction()[1 - axis]) > least_kink;
    }
  }
  return hold;
}

double known_wedge_exponent(double poisson, double angle, const RayHold& first, const RayHold& second) {
  static std::map<std::array<double, 4>, double> known;
  const auto code = [](const RayHold& hold) { return (hold.along ? 2.0 : 0.0) + (hold.across ? 1.0 : 0.0); };
  const auto [entry, is_new] = known.try_emplace({poisson, std::round(1e8 * angle), code(first), code(second)});
  if (is_new) entry->second = plane_stress::wedge_exponent({.nu = poisson}, angle, first.face(0), second.face(angle));
  return entry->second;
}

/// A bound for the corners of a step in thickness, which are milder than those of a hole or a rigid inclusion.
double step_exponent(const Junction& junction) {
  double least = model::rigid;
  double most = 0;
  for (const Ray& ray : junction.rays) {
    if (ray.rigidity > 0) least = std::min(least, ray.rigidity);
    most = std::max(most, ray.rigidity);
  }
  if (most == least || (junction.size() == 2 && std::abs(junction.opening(0) - std::numbers::pi) < least_kink))
    return 1;
  return most > 100 * least ? 0.6 : 0.8;
}

}  // namespace

double plane_exponent(const Plan& plan, const Landmark& landmark) {
  const Junction& junction = landmark.junction;
  const int count = junction.size();
  std::vector<std::pair<int, RayHold>> faces;
  for (int i = 0; i < count; ++i) {
    const RayHold hold = hold_on(plan, landmark, junction.rays[i]);
    if (hold.along || hold.across || junction.rays[i].rigidity == 0 ||
        junction.rays[(i + count - 1) % count].rigidity == 0)
      faces.emplace_back(i, hold);
  }
  double least = step_exponent(junction);
  for (std::size_t i = 0; i < faces.size(); ++i) {
    const auto& [first, first_hold] = faces[i];
    const auto& [second, second_hold] = faces[(i + 1) % faces.size()];
    if (junction.rays[first].rigidity == 0) continue;
    const double angle =
        junction.rays[second].angle - junction.rays[first].angle + (second <= first ? 2 * std::numbers::pi : 0);
    least = std::min(least, known_wedge_exponent(plan.plate.material.nu, angle, first_hold, second_hold));
  }
  return least > 1 - 10 * least_kink ? 1 : least;
}

bool parts_reactions(const Plan& plan, const Landmark& landmark) {
  const auto is_held = [&plan](int line) {
    return plan.lines()[line].in_plane.k_n + plan.lines()[line].in_plane.k_t > 0;
  };
  const auto is_another_wall = [&](const model::Shell& other) {
    return other.is_wall() && other.plate.name != plan.plate.name &&
           other.contains(plan.global(landmark.at), 2 * plan.reach);
  };
  return plan.is_wall() && std::ranges::any_of(landmark.lines, is_held) &&
         std::ranges::any_of(plan.setting.connections.shells, is_another_wall);
}

PlaneSingularities::PlaneSingularities(const Plan& plan, const std::vector<Landmark>& landmarks, const Loads& loads,
                                       const model::Loading& loading)
    : reach_(plan.reach) {
  if (!plan.plate.is_elastic) return;
  const double radius = plan.span / 8;
  const auto acts = [&loading](int load_case) { return !loading.empty() && loading[load_case] != 0; };
  for (const Loads::PlanePoint& load : loads.plane_points)
    if (acts(load.load_case))
      add({load.at, radius, "a point load acts there in the plane", true, loading[load.load_case] * load.force});
  for (const Landmark& landmark : landmarks)
    if (landmark.plane_exponent < 1)
      add({landmark.at, std::clamp(landmark.clearance / 3, radius / 12, radius),
           "it is a singular corner, or the end of a wall or rib"});
  // The stress is logarithmic where a line force ends inside, or a shear ends on a straight edge.
  for (const Loads::PlaneStrip& strip : loads.plane_strips)
    for (const double t : {0.0, 1.0}) {
      const Vec2 end = strip.path.point(t);
      const auto goes_on = [&](const Loads::PlaneStrip& other) {
        return acts(other.load_case) && ((t == 0 ? other.path.to : other.path.from) - end).norm() <= 2 * reach_;
      };
      if (!acts(strip.load_case) || std::ranges::any_of(loads.plane_strips, goes_on)) continue;
      const Vec2 force = strip.force_at(plan, std::clamp(t, 1e-12, 1 - 1e-12));
      const bool shears = std::abs(force.dot(strip.path.tangent(t))) > least_kink * force.norm();
      if (shears || (!force.isZero(0) && plan.region.boundary_distance(strip.path.point(0.5)) > 2 * reach_))
        add({end, radius / 4, "a line load ends there"});
    }
}

void PlaneSingularities::add(const Point& point) {
  points_.push_back(point);
  index_.add(box_round(point.at, point.radius));
}

const PlaneSingularities::Point* PlaneSingularities::at(const Vec2& point) const {
  const Point* found = nullptr;
  for (const int near : index_.meeting({point, point}))
    if ((points_[near].at - point).norm() <= 2 * reach_ && (found == nullptr || points_[near].moves_without_limit))
      found = &points_[near];
  return found;
}

void PlaneSingularities::list(std::vector<field::Singularity>& all) const {
  for (const Point& point : points_) {
    if (point.moves_without_limit)
      all.push_back(field::load_in_plane(point.at, point.radius, point.force.head<2>(), point.force[2] != 0));
    else
      all.push_back({point.at, point.radius, field::Kinds().set(field::membrane)});
  }
}

bool PlaneSingularities::is_clear(const Vec2& point) const {
  return std::ranges::none_of(index_.meeting({point, point}),
                              [&](int near) { return (points_[near].at - point).norm() < points_[near].radius; });
}

}  // namespace socle::shell
