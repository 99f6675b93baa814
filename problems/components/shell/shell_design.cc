// The part of Shell that gives punching forces and the resultants across cuts.
#include <socle/problems/components/shell/masses.h>
#include <socle/problems/components/shell/punching.h>
#include <socle/problems/components/shell/section_cut.h>
#include <socle/problems/components/shell/shell.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace socle::shell {

void Shell::add_pad(std::string name, const Vec2& at, Shape outline, std::function<Motion(const Vector&)> force) {
  Pad pad{std::move(name), plan_.local(at), std::move(outline), {}, std::move(force)};
  for (Edge& edge : pad.outline.edges) edge = plan_.local(edge);
  if (!pad.outline.edges.empty()) pad.region = intersection(Region(pad.outline), plan_.region, plan_.reach);
  pads_.push_back(std::move(pad));
}

void Shell::add_pads() {
  std::map<int, int> places_seen;
  for (const Column& column : columns_.all()) {
    const int place_index = places_seen[column.support]++;
    const model::Support& support = plan_.setting.model.supports[column.support];
    if (column.constraints.empty()) continue;
    const Vec2 place(column.place.x(), column.place.y());
    const Shape outline = support.columns.empty() ? Shape{} : support.columns[place_index].shape(place);
    add_pad(support.name, place, outline, [this, &column, place](const Vector& x) {
      return resultant_of(columns_.force(column, x), column.at - plan_.local(place));
    });
  }
  const auto imported = [](int first) { return [first](const Vector& x) -> Motion { return x.segment<3>(first); }; };
  for (int i = 0; const model::Footprint& footprint : plan_.connections.footprints)
    add_pad(setting_.model.members[footprint.member].name, footprint.at, footprint.outline,
            imported(footprint_forces(i++)));
  for (int i = 0; const model::PileHead& head : plan_.connections.piles) {
    const model::PileGroup& group = setting_.model.piles[head.group];
    add_pad(group.name, head.at, Shape::circle(head.at, group.sizes[head.pile].diameter / 2),
            imported(pile_forces(i++)));
  }
}

FreeBody Shell::free_body(const Solution& solution) const {
  std::optional<Masses> inertia;
  if (!solution.inertia.empty()) inertia.emplace(plan_, loads_, solution.inertia);
  return {plan_, loads_, pads_, solution, [this, &solution, inertia](const Vec2& at) {
            const double deflection =
                solution.soil_pressure && !inertia ? 0 : jet_at(solution, at, junction_at(plan_, at), 0)[0];
            const double pressure = soil_pressure(solution, at, deflection);
            return (std::isfinite(pressure) ? pressure : 0) + (inertia ? inertia->per_area(at) * deflection : 0);
          }};
}

SectionCuts Shell::section_cuts(const Solution& solution, const Singularities& singular,
                                const FreeBody& statics) const {
  return {plan_,
          landmarks_,
          loads_,
          pads_,
          singular,
          statics,
          [this, &solution](const Vec2& at, const Junction& junction, int sector) {
            return quantities_of(jet_at(solution, at, junction, sector), junction.rays[sector].rigidity,
                                 plan_.plate.material.nu);
          }};
}

ShellComponent::BendingSection Shell::bending_across(const Solution& solution, const Edge& line) const {
  const Singularities singular = singularities(solution, scales(solution).bends);
  const FreeBody statics = free_body(solution);
  const auto [resultant, has_shear] = section_cuts(solution, singular, statics).across(plan_.local(line));
  return {plan_.wrench(resultant), has_shear};
}

void Shell::add_design_values(const Solution& solution, const Singularities& singular, const Scales& scale,
                              Snapshot& snapshot) const {
  const std::vector<model::Cut>& cuts = plan_.setting.model.cuts;
  const bool has_cuts = !plan_.is_wall() && std::ranges::count(cuts, plan_.body, &model::Cut::on) > 0;
  if (pads_.empty() && !has_cuts) return;
  const FreeBody statics = free_body(solution);
  const double largest_shear = scale.of(qx) / shear_looseness;
  if (!pads_.empty() && !solution.is_mode)
    add_punching_records(plan_, pads_, statics, solution.x, 0.1 * largest_shear, snapshot.records);
  if (!has_cuts) return;

  SectionCuts sections = section_cuts(solution, singular, statics);
  for (const model::Cut& cut : cuts)
    if (cut.on == plan_.body) sections.report(cut, {scale.of(mx), largest_shear}, snapshot);
}

}  // namespace socle::shell
