#include <fmt/format.h>
#include <socle/problems/components/ground/winkler_ground.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace socle::ground {

WinklerGround::WinklerGround(const Setting& setting, int index) : GroundBase(setting, index) {
  for (const model::PileGroup& group : setting.model.piles)
    if (group.soil == index)
      throw InputError(group.line,
                       fmt::format("soil: \"{}\" is a Winkler soil, which has no depth to hold piles", soil_.name));
  for (const BareLoad& load : loads_)
    if (const std::optional<int> slab = slab_over(load))
      throw InputError(
          load.given.line,
          fmt::format("over: this pressure on Winkler soil \"{}\" reaches under slab \"{}\"; keep it to the "
                      "bare ground, and put the rest on the slab",
                      soil_.name, setting.model.slabs[*slab].name));
  for (const Vec2& at : gauged_points())
    for (const auto& [slab, region, is_buried] : footings_)
      if (region.contains(at, setting.model.reach()))
        covered_[{at.x(), at.y()}] = {slab, at, system_.add_unknowns(soil_.is_bonded ? 3 : 1, Unknown::imported),
                                      soil_.is_bonded};
}

std::vector<GroundComponent::CoveredPoint> WinklerGround::covered_points() const {
  std::vector<CoveredPoint> points;
  points.reserve(covered_.size());
  for (const auto& [at, point] : covered_) points.push_back(point);
  return points;
}

Vec3 WinklerGround::displacement_at(const Solution& solution, const Vec2& at) const {
  Vec2 sway = Vec2::Zero();
  double under_slab = 0;
  if (const auto slab = covered_.find({at.x(), at.y()}); slab != covered_.end()) {
    const bool lets_go = !soil_.tension && !solution.influence && !solution.is_mode;
    const double deflection = solution.x[slab->second.deflection];
    under_slab = lets_go ? std::min(deflection, 0.0) : deflection;
    if (soil_.is_bonded) sway = solution.x.segment<2>(slab->second.deflection + 1);
  }
  // On the edge of a load the surface jumps, and the side that moves more counts. So look all round the point.
  const double reach = setting_.model.reach();
  const bool on_edge =
      std::ranges::any_of(loads_, [&](const BareLoad& load) { return load.region.boundary_distance(at) <= reach; });
  double largest = under_slab;
  for (int turn = 0; turn < (on_edge ? 72 : 1); ++turn) {
    const double angle = std::numbers::pi * (turn + 0.5) / 36;
    const Vec2 beside = at + (on_edge ? 4 * reach : 0) * Vec2(std::cos(angle), std::sin(angle));
    double uz = 0;
    for (const BareLoad& load : loads_)
      if (load.factor(solution.loading) != 0 && load.region.contains(beside, 0))
        uz -= load.factor(solution.loading) * load.given.pressure({beside.x(), beside.y(), soil_.z}) / soil_.k;
    if (std::abs(uz) > std::abs(largest)) largest = uz;
  }
  return {sway.x(), sway.y(), largest};
}

void WinklerGround::add_displacement_form(const Vec2& at, const Vec3& weights, Vector& forces) const {
  const auto slab = covered_.find({at.x(), at.y()});
  if (slab == covered_.end()) return;
  forces[slab->second.deflection] += weights.z();
  if (soil_.is_bonded) forces.segment<2>(slab->second.deflection + 1) += weights.head<2>();
}

Vec3 WinklerGround::direct_displacement(const Vec2& at, const Vec2& force) const {
  return {0, 0, at == force && !covered_.contains({at.x(), at.y()}) ? -std::numeric_limits<double>::infinity() : 0};
}

}  // namespace socle::ground
