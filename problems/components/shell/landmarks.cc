#include <socle/problems/components/shell/landmarks.h>

#include <socle/problems/components/shell/plane_corners.h>
#include <algorithm>
#include <cmath>
#include <map>

namespace socle::shell {
namespace {

Ray& ray_along(Junction& junction, const Vec2& direction) {
  for (Ray& ray : junction.rays)
    if ((ray.direction() - direction).norm() < least_kink) return ray;
  return junction.rays.emplace_back(Ray{std::atan2(direction.y(), direction.x())});
}

void add_line(Junction& junction, const Line& line, const Vec2& direction) {
  Ray& ray = ray_along(junction, direction);
  junction.plain &= !line.path.is_arc();
  if (line.is_backed()) {
    ray.holds_deflection = ray.holds_slope = true;
    junction.exact = false;
  }
  for (const Restraint& restraint : line.restraints) {
    if (!restraint.is_rigid()) {
      junction.plain &= restraint.dof == Restraint::deflection;
      continue;
    }
    const Vec2 slope = restraint.weights(direction).tail<2>();
    const bool across = std::abs(cross(direction, slope)) > least_kink;
    const bool along = std::abs(direction.dot(slope)) > least_kink;
    // A skew slope alone is held more loosely than this, which makes no corner seem milder than it is.
    if (across && along && !ray.holds_deflection) junction.exact = false;
    ray.holds_deflection |= along || restraint.dof == Restraint::deflection;
    ray.holds_slope |= across;
  }
}

/// A hinge keeps the slab straight along itself, while it lets it curl across. No other line that leaves at an angle
/// agrees with that, but for one of symmetry at a right angle.
bool resists_gradient(const Junction& junction) {
  for (const Ray& hinge : junction.rays)
    for (const Ray& other : junction.rays) {
      if (!hinge.holds_deflection || hinge.holds_slope) continue;
      const bool is_mirror = other.holds_slope && !other.holds_deflection;
      const bool is_alike = other.holds_deflection && !other.holds_slope;
      const double sine = std::abs(cross(hinge.direction(), other.direction()));
      if (!(is_mirror && sine > 1 - least_kink) && !(is_alike && sine < least_kink)) return true;
    }
  return false;
}

/// Alike for junctions that differ only by a turn, if their first rays correspond.
std::vector<double> signature(const Junction& junction) {
  std::vector<double> key;
  for (int i = 0; i < junction.size(); ++i) {
    const Ray& ray = junction.rays[i];
    key.insert(key.end(), {std::round(1e8 * junction.opening(i)), ray.rigidity,
                           (ray.holds_deflection ? 2.0 : 0.0) + (ray.holds_slope ? 1.0 : 0.0)});
  }
  return key;
}

/// The roots take milliseconds to find, and every floor at every level asks for the same. Junctions must match to the
/// last bit, so that what was asked before, which differs between the ranks, changes nothing.
const CornerBehaviour& behaviour_of(const Junction& junction, double poisson) {
  thread_local std::map<std::vector<double>, CornerBehaviour> known;
  if (known.size() > 2000) known.clear();
  std::vector<double> key = signature(junction);
  for (const Ray& ray : junction.rays) key.push_back(ray.angle);
  key.insert(key.end(), {poisson, junction.exact ? 1.0 : 0.0, junction.plain ? 1.0 : 0.0});
  const auto found = known.find(key);
  return found != known.end() ? found->second : known.emplace(std::move(key), analyse(junction, poisson)).first->second;
}

}  // namespace

std::vector<Vec2> directions_from(const Edge& path, const Vec2& at, double tolerance) {
  std::vector<Vec2> directions;
  if (path.distance(at) > tolerance) return directions;
  const Vec2 tangent = path.tangent(path.nearest(at));
  if ((path.to - at).norm() > tolerance) directions.push_back(tangent);
  if ((path.from - at).norm() > tolerance) directions.emplace_back(-tangent);
  return directions;
}

Junction junction_at(const Plan& plan, const Vec2& at, const std::vector<Edge>& dividers) {
  Junction junction;
  for (const int index : plan.lines_through(at))
    for (const Vec2& direction : directions_from(plan.lines()[index].path, at, 2 * plan.reach))
      add_line(junction, plan.lines()[index], direction);
  for (const Edge& divider : dividers)
    for (const Vec2& direction : directions_from(divider, at, 2 * plan.reach)) ray_along(junction, direction);
  if (junction.rays.empty()) junction.rays.emplace_back();
  std::ranges::sort(junction.rays, {}, &Ray::angle);

  const double step = plan.graph().clearance(at, 100 * plan.reach) / 2;
  for (int sector = 0; sector < junction.size(); ++sector) {
    Ray& ray = junction.rays[sector];
    const Vec2 inside = at + step * Ray{ray.angle + junction.opening(sector) / 2}.direction();
    ray.rigidity = plan.region.contains(inside, 0) ? plan.rigidity_at(inside) : 0;
  }
  // The tip of a cusp has no sector of its own.
  if (std::ranges::all_of(junction.rays, [](const Ray& ray) { return ray.rigidity == 0; }))
    return {{Ray{.rigidity = plan.rigidity_at(at)}}, false, false};
  return junction;
}

std::vector<Landmark> find_landmarks(const Plan& plan) {
  std::vector<Landmark> landmarks;
  std::map<std::vector<double>, CornerBehaviour> known;
  for (const Vec2& at : plan.graph().vertices()) {
    const Junction junction = junction_at(plan, at);
    const auto [entry, is_new] = known.try_emplace(signature(junction));
    if (is_new) entry->second = behaviour_of(junction, plan.plate.material.nu);
    landmarks.push_back({at, plan.lines_through(at), plan.graph().clearance(at, plan.span), junction, entry->second});
    landmarks.back().behaviour.resists_gradient = plan.heating.bends() && resists_gradient(junction);
    if (plan.plate.is_elastic) landmarks.back().plane_exponent = plane_exponent(plan, landmarks.back());
  }
  return landmarks;
}

}  // namespace socle::shell
