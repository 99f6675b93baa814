#include <socle/problems/components/shell/masses.h>

namespace socle::shell {

// Downward is against the normal of a slab, and against the y of a wall's plan.
Masses::Masses(const Plan& plan, const Loads& loads, const model::Loading& factors) : reach(plan.reach) {
  const auto add_patch = [&](const Loads::Patch& patch, double upward) {
    const double factor = -factors[patch.load_case] * patch.factor * upward;
    if (factor != 0 && !patch.region && patch.expression.is_constant())
      uniform += factor * patch.expression(Vec3::Zero());
    else if (factor != 0)
      patches.push_back({patch.region ? &*patch.region : nullptr, [&plan, &patch, factor](const Vec2& at) {
                           return factor * patch.expression(plan.global(at));
                         }});
  };
  const auto add_point = [&](int load_case, const Vec2& at, double upward) {
    if (factors[load_case] * upward != 0) points.push_back({at, -factors[load_case] * upward});
  };
  if (plan.is_wall()) {
    for (const Loads::PlanePatch& patch : loads.plane_patches) add_patch(patch, patch.direction.y());
    for (const Loads::PlanePoint& load : loads.plane_points) add_point(load.load_case, load.at, load.force.y());
    for (const Loads::PlaneStrip& strip : loads.plane_strips)
      if (const double factor = factors[strip.load_case]; factor != 0)
        strips.push_back(
            {strip.path, [&plan, &strip, factor](double t) { return -factor * strip.force_at(plan, t).y(); }});
    return;
  }
  for (const Loads::Patch& patch : loads.patches) add_patch(patch, 1);
  for (const Loads::Point& load : loads.points) add_point(load.load_case, load.at, load.force[0]);
  for (const Loads::Strip& strip : loads.strips)
    if (const double factor = factors[strip.load_case]; factor != 0)
      strips.push_back({strip.path, [&plan, &strip, factor](double t) {
                          return -factor * strip.intensity(plan.global(strip.path.point(t)));
                        }});
}

double Masses::per_area(const Vec2& at) const {
  double sum = uniform;
  for (const Patch& patch : patches)
    if (patch.region == nullptr || patch.region->contains(at, 0)) sum += patch.density(at);
  return sum;
}

double Masses::per_length(const Vec2& at) const {
  double sum = 0;
  for (const Strip& strip : strips)
    if (strip.path.distance(at) <= reach) sum += strip.density(strip.path.nearest(at));
  return sum;
}

double Masses::concentrated(const Vec2& at) const {
  double sum = 0;
  for (const Point& point : points)
    if ((point.at - at).norm() <= reach) sum += point.mass;
  return sum;
}

}  // namespace socle::shell
