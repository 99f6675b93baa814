#include <socle/elements/common/gauss.h>
#include <socle/problems/components/shell/free_body.h>

#include <algorithm>
#include <cmath>

namespace socle::shell {
namespace {

Resultant force_at(double upward, const Vec2& at) { return resultant_of(Motion(upward, 0, 0), at); }

}  // namespace

FreeBody::FreeBody(const Plan& plan, const Loads& loads, const std::vector<Pad>& pads, const Solution& solution,
                   std::function<double(const Vec2&)> soil_pressure)
    : plan_(plan), loads_(loads), pads_(pads), solution_(solution), soil_pressure_(std::move(soil_pressure)) {
  for (const Pad& pad : pads) pad_index_.add(pad.region.empty() ? Box{pad.at, pad.at} : pad.region.bounds());
}

bool FreeBody::is_within(const Region& region, const Vec2& point) const {
  return region.contains(point, 0) && region.boundary_distance(point) > 2 * plan_.reach;
}

std::vector<Edge> FreeBody::parts_within(const Region& region, const Edge& path) const {
  std::vector<Edge> parts = split(path, region.edges, plan_.reach);
  std::erase_if(parts, [&](const Edge& part) { return !is_within(region, part.point(0.5)); });
  return parts;
}

/// By fans from the centroid. On the edge of a raft the pressure grows as the inverse root of the distance, which a
/// change of variable takes away.
Resultant FreeBody::integral(const Region& region, int order, const std::function<double(const Vec2&)>& upward) const {
  Resultant sum = Resultant::Zero();
  if (region.empty() || region.area() <= plan_.reach * plan_.reach) return sum;
  const Vec2 apex = region.centroid();
  const bool is_clear = plan_.region.boundary_distance(apex) > region.bounds().diagonal();
  for (const Edge& edge : region.edges) {
    const bool on_rim = !is_clear && plan_.region.boundary_distance(edge.point(0.5)) <= plan_.reach;
    for (const GaussPoint& along : gauss(order + (edge.is_arc() ? 1 : 0))) {
      const Vec2 ray = edge.point(along.at) - apex;
      const double width = along.weight * edge.length() * cross(ray, edge.tangent(along.at));
      for (const GaussPoint& out : gauss(order + (on_rim ? 2 : 0))) {
        const double s = on_rim ? out.at * (2 - out.at) : out.at;
        const Vec2 at = apex + s * ray;
        if (is_clear || plan_.region.contains(at, 0))
          sum += force_at(width * s * out.weight * (on_rim ? 2 - 2 * out.at : 1) * upward(at), at);
      }
    }
  }
  return sum;
}

/// A pad's force is a uniform pressure. Its moment works on the mean slope, and so is a line force round its rim.
Resultant FreeBody::of_pad(const Pad& pad, const Region& region) const {
  const Motion force = pad.force(solution_.x);
  if (pad.region.empty()) return is_within(region, pad.at) ? resultant_of(force, pad.at) : Resultant::Zero();
  const Region shared = intersection(pad.region, region, plan_.reach);
  if (shared.empty() || shared.area() <= plan_.reach * plan_.reach) return Resultant::Zero();
  const double area = pad.region.area();
  const Motion central = resultant_of(force, pad.at - pad.region.centroid());
  Resultant sum = force_at(force[0] * shared.area() / area, shared.centroid());
  for (const Edge& edge : pad.region.edges)
    for (const Edge& part : parts_within(region, edge))
      for (const auto& [t, weight] : gauss(6))
        sum += force_at(weight * part.length() / area * cross(Vec2(central[1], central[2]), part.tangent(t)),
                        part.point(t));
  return sum;
}

Resultant FreeBody::of_loads(const Region& region, const Region& on_slab) const {
  const Box box = region.bounds();
  const int order = 3 + plan_.setting.level;
  const model::Loading& factors = solution_.loading;
  Resultant sum = Resultant::Zero();
  for (const Loads::Point& load : loads_.points)
    if (factors[load.load_case] != 0 && overlap(box, {load.at, load.at}) && is_within(region, load.at))
      sum += factors[load.load_case] * resultant_of(load.force, load.at);
  for (const Loads::Strip& strip : loads_.strips) {
    if (factors[strip.load_case] == 0 || !overlap(box, box_round(strip.path))) continue;
    for (const Edge& part : parts_within(region, strip.path))
      for (const auto& [t, weight] : gauss(order))
        sum +=
            force_at(factors[strip.load_case] * weight * part.length() * strip.intensity(plan_.global(part.point(t))),
                     part.point(t));
  }
  for (const Loads::Patch& patch : loads_.patches) {
    const double factor = factors[patch.load_case] * patch.factor;
    if (factor == 0 || (patch.region && !overlap(box, patch.region->bounds()))) continue;
    const Region loaded = patch.region ? intersection(on_slab, *patch.region, plan_.reach) : on_slab;
    const auto intensity = [&](const Vec2& at) { return factor * patch.expression(plan_.global(at)); };
    if (!patch.expression.is_constant())
      sum += integral(loaded, order, intensity);
    else if (!loaded.empty() && loaded.area() > plan_.reach * plan_.reach)
      sum += force_at(intensity(box.center()) * loaded.area(), loaded.centroid());
  }
  return sum;
}

/// The pressure of springs costs more to find than that of a continuum, but is as smooth as the deflection.
int FreeBody::soil_order(const Region& region) const {
  const int level = plan_.setting.level;
  if (!plan_.is_on_winkler_soil()) return 3 + level;
  const double lengths = region.bounds().diagonal() / std::pow(plan_.least_rigidity() / plan_.soil()->k, 0.25);
  return 2 + static_cast<int>(std::min(lengths, 12.0)) + (lengths > 2 || !plan_.soil()->tension ? level : 0);
}

Resultant FreeBody::within(const Shape& shape) const {
  const Region region(shape);
  const Region on_slab = intersection(region, plan_.region, plan_.reach);
  Resultant sum = of_loads(region, on_slab);
  for (const int pad : pad_index_.meeting(region.bounds())) sum += of_pad(pads_[pad], region);
  if (plan_.soil() != nullptr || !solution_.inertia.empty())
    sum += integral(on_slab, soil_order(region), soil_pressure_);
  return sum;
}

bool FreeBody::has_line_support(const Shape& shape) const {
  const Region region(shape);
  const Box box = region.bounds();
  return std::ranges::any_of(plan_.lines(), [&](const Line& line) {
    const bool carries =
        line.is_backed() || (!line.restraints.empty() && line.restraints.front().dof == Restraint::deflection);
    return carries && overlap(box, box_round(line.path)) && !parts_within(region, line.path).empty();
  });
}

}  // namespace socle::shell
