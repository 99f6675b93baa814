#include <socle/problems/model/pile_levels.h>

#include <algorithm>

namespace socle::model {

std::optional<int> slab_on_pile(const Model& model, int soil, const Vec2& at) {
  std::optional<int> lowest;
  for (int index = 0; index < std::ssize(model.slabs); ++index) {
    const Slab& slab = model.slabs[index];
    if (lowest && slab.z >= model.slabs[*lowest].z) continue;
    const Region outline(slab.outline);
    const Box bounds = outline.bounds();
    const double reach = std::max(model.reach(), 1e-9 * bounds.diagonal());
    if (slab.z < model.soils[soil].z - reach && slab.soil.value_or(soil) != soil) continue;
    const auto is_near = [&](const Box& box) { return (box.low - at).cwiseMax(at - box.high).maxCoeff() <= reach; };
    const auto is_in = [&](const Shape& hole) {
      const Region region(hole);
      return is_near(region.bounds()) && region.contains(at, 0) && region.boundary_distance(at) > reach;
    };
    if (is_near(bounds) && outline.contains(at, reach) && std::ranges::none_of(slab.holes, is_in)) lowest = index;
  }
  return lowest;
}

PileLevels pile_levels(const Model& model, int soil, const Vec2& at) {
  const double surface = model.soils[soil].z;
  const bool is_bonded = model.soils[soil].is_bonded;
  if (!is_bonded && std::ranges::none_of(model.slabs, [surface](const Slab& slab) { return slab.z < surface; }))
    return {surface, surface};
  const std::optional<int> slab = slab_on_pile(model, soil, at);
  const double z = slab ? model.slabs[*slab].z : surface;
  return {std::min(z, surface), is_bonded ? z : std::min(z, surface)};
}

}  // namespace socle::model
