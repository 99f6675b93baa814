// The part of SlabBase that gives punching forces and the resultants across cuts.
#include <socle/problems/bodies/slab/punching.h>
#include <socle/problems/bodies/slab/section_cut.h>
#include <socle/problems/bodies/slab/slab_base.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace socle::slab {

void SlabBase::bear(Bearing bearing) {
  Pad pad{std::move(bearing.name), plan_.local(bearing.at), std::move(bearing.outline), {}, std::move(bearing.force)};
  for (Edge& edge : pad.outline.edges) edge = plan_.local(edge);
  if (!pad.outline.edges.empty()) pad.region = intersection(Region(pad.outline), plan_.region, plan_.reach);
  pads_.push_back(std::move(pad));
}

void SlabBase::bear_columns() {
  std::map<int, int> places_seen;
  for (const Column& column : columns_.all()) {
    const int place_index = places_seen[column.support]++;
    const model::Support& support = plan_.setting.model.supports[column.support];
    if (column.links.empty()) continue;
    const Vec2 place(column.place.x(), column.place.y());
    const Shape outline = support.columns.empty() ? Shape{} : support.columns[place_index].shape(place);
    bear({support.name, place, outline, [this, &column, place](const Vector& x) {
            return resultant_of(columns_.force(column, x), column.at - plan_.local(place));
          }});
  }
}

void SlabBase::add_design_values(const Solution& solution, const Singularities& singular, const Scales& scale,
                                 Snapshot& snapshot) const {
  const std::vector<model::Cut>& cuts = plan_.setting.model.cuts;
  const bool has_cuts = std::ranges::count(cuts, plan_.body, &model::Cut::on) > 0;
  if (pads_.empty() && !has_cuts) return;
  const FreeBody statics(plan_, loads_, pads_, solution, [&](const Vec2& at) {
    const double deflection = continuum_ ? 0 : jet_at(solution, at, junction_at(plan_, at), 0)[0];
    const double pressure = soil_pressure(solution, at, deflection);
    return std::isfinite(pressure) ? pressure : 0;
  });
  const double largest_shear = scale.of(qx) / shear_looseness;
  if (!pads_.empty())
    for (Record& record : punching_records(plan_, pads_, statics, solution.x, 0.1 * largest_shear))
      snapshot.records.push_back(std::move(record));
  if (!has_cuts) return;

  SectionCuts sections(plan_, landmarks_, loads_, pads_, singular, statics,
                       [&](const Vec2& at, const Junction& junction, int sector) {
                         return quantities_of(jet_at(solution, at, junction, sector), junction.rays[sector].rigidity,
                                              plan_.slab.material.nu);
                       });
  for (const model::Cut& cut : cuts)
    if (cut.on == plan_.body) sections.report(cut, {scale.of(mx), largest_shear}, snapshot);
}

}  // namespace socle::slab
