#include <socle/elements/soil/layers.h>
#include <socle/verification/checks/raft_settlement.h>
#include <socle/verification/closed_forms/settlement.h>

#include <algorithm>
#include <cmath>

namespace socle::checks {

double raft_settlement(const model::Model& model, int slab, const std::map<int, double>& forces) {
  const model::Soil& soil = model.soils[*model.slabs[slab].soil];
  const Region own = model.slabs[slab].region();
  if (soil.is_winkler()) return forces.at(slab) / own.area() / soil.k;
  hand::SoilLayers layers;
  for (const soil::Layer& layer : soil::strata_below(soil.strata, std::max(0.0, soil.z - model.slabs[slab].z)))
    layers.push_back({layer.elastic.E, layer.elastic.nu, layer.thickness});
  const hand::Layering layering = soil.approximate ? hand::Layering::rule : hand::Layering::exact;
  double settlement = 0;
  for (const auto& [other, force] : forces) {
    if (model.slabs[other].soil != model.slabs[slab].soil) continue;
    const Region region = model.slabs[other].region();
    const Vec2 box = region.bounds().high - region.bounds().low;
    const Vec2 sides = box * std::sqrt(region.area() / box.prod());
    const Vec2 at = other == slab ? Vec2(0.37 * sides) : Vec2(own.centroid() - region.centroid());
    settlement +=
        force / region.area() * hand::rectangle_settlement(layers, layering, sides.x(), sides.y(), at.x(), at.y());
  }
  return settlement;
}

}  // namespace socle::checks
