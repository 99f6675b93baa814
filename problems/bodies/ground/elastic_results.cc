// The part of ElasticGround that reads a solution.
#include <fmt/format.h>
#include <socle/problems/bodies/ground/elastic_ground.h>
#include <socle/problems/bodies/ground/sizes.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace socle::ground {

double ElasticGround::uz_at(const Solution& solution, const Vec2& at, bool rough) const {
  const Vector q = amounts(solution);
  double settlement = rough ? continuum_.rough_settlement(at, q) : continuum_.settlements(at).dot(q);
  for (const BareLoad& load : loads_)
    for (std::size_t i = 0; load.factor(solution.loading) != 0 && i < load.cells.size(); ++i)
      settlement += load.factor(solution.loading) *
                    soil::settlements(continuum_.surface(), load.cells[i], at).dot(load.pressures[i]);
  return -settlement;
}

void ElasticGround::add_uz_form(const Vec2& at, double factor, Vector& forces) const {
  forces.segment(first_, continuum_.shapes()) -= factor * continuum_.settlements(at);
}

double ElasticGround::direct_uz(const Vec2& at, const Vec2& force) const {
  return -continuum_.surface().settlement((at - force).norm());
}

Slab::SoilPressure ElasticGround::pressure_under(const Raft& raft) const {
  const auto at = [this, &raft](const Solution& solution, const Vec2& point) {
    double pressure = 0;
    for (const auto& [shape, value] : raft.pressure_form(point).terms)
      if (!is_released(solution.contact, shape)) pressure += value * solution.x[first_ + shape];
    return pressure != 0 && raft.is_on_edge(point) ? std::numeric_limits<double>::infinity() : pressure;
  };
  // The contract allows soil pressure ten times the tolerance.
  const auto scale = [this, &raft](const Solution& solution) { return 10 * raft.largest_pressure(amounts(solution)); };
  const auto form = [this, &raft](const Vec2& point) {
    if (raft.is_on_edge(point))
      throw NoAnswer(
          fmt::format("the soil pressure at {} is infinite, as on any edge of a raft on elastic ground, and "
                      "so is its influence surface",
                      to_text(point)));
    LinearForm pressure = raft.pressure_form(point);
    for (LinearForm::Term& term : pressure.terms) term.unknown += first_;
    return pressure;
  };
  const auto tension = [this, &raft](const Solution& solution) { return raft.largest_tension(amounts(solution)); };
  return {at, scale, form, tension};
}

void ElasticGround::read_probes(const Solution& solution, bool with_scales, std::vector<Values>& probes) const {
  GroundBase::read_probes(solution, with_scales, probes);
  piles_.read_probes(solution, probes);
}

void ElasticGround::report(const Raft& raft, const Solution& solution, Snapshot& snapshot) const {
  const model::Slab& slab = setting_.model.slabs[raft.slab()];
  const Vector q = amounts(solution);
  const Wrench contact = raft.resultant(q);
  snapshot.reactions[soil_.name].total += contact;

  double area = 0;
  double volume = 0;
  for (int shape = raft.shapes().begin; shape < raft.shapes().end; ++shape) {
    area += raft.area(shape);
    volume -= raft.work(shape)(solution.x);
  }
  const double force = contact.force.z();
  Values& values = snapshot.records.emplace_back(Record{"slabs/" + slab.name}).values;
  values.add("soil_force", force);
  values.add("mean_pressure", force / area);
  values.add("mean_settlement", volume / area);
  // Under a pure moment both means are rounding.
  const double negligible = 1e-6 * raft.largest_pressure(q) * area;
  if (std::abs(force) > negligible && volume != 0) values.add("subgrade_modulus", force / volume);
  if (!soil_.tension) values.add("contact_area", raft.contact_area(q));
  if (const std::optional<double> on_piles = piles_.force_under(raft.slab(), solution)) {
    values.add("pile_force", *on_piles);
    if (std::abs(force + *on_piles) > negligible) values.add("raft_share", force / (force + *on_piles));
  }

  for (const model::Probe& probe : setting_.model.probes)
    if (!probe.hidden && probe.place.body == model::BodyRef{model::BodyKind::slab, raft.slab()} &&
        std::isinf(pressure_under(raft).at(solution, probe.place.at.head<2>())))
      snapshot.warnings.push_back(fmt::format(
          "probe \"{}\": soil_pressure has no finite value on the edge of a raft on elastic ground", probe.name));
}

void ElasticGround::report(const Solution& solution, Snapshot& snapshot) const {
  GroundBase::report(solution, snapshot);
  if (!solution.influence)
    for (const Raft& raft : rafts_) report(raft, solution, snapshot);
  piles_.report(solution, snapshot);
  snapshot.warnings.insert(snapshot.warnings.end(), doubts_.begin(), doubts_.end());
}

void ElasticGround::draw(const Solution& solution, Picture& picture) const {
  GroundBase::draw(solution, picture);
  piles_.draw(solution, picture);
}

std::vector<std::string> ElasticGround::doubts() const {
  std::vector<std::string> found;
  std::vector<double> radii;
  for (const auto& [slab, region] : footings_) {
    radii.push_back(breadth_of(region));
    if (std::ranges::any_of(setting_.model.slabs[slab].edges, &model::SlabEdge::symmetry))
      found.push_back(
          fmt::format("slab \"{}\" has a symmetry edge, but soil \"{}\" is not mirrored there, so the rest "
                      "of the raft does not settle it: model the whole raft",
                      setting_.model.slabs[slab].name, soil_.name));
  }
  for (const BareLoad& load : loads_) {
    radii.push_back(breadth_of(load.region));
    if (const std::optional<int> slab = slab_over(load))
      found.push_back(
          fmt::format("the pressure on soil \"{}\" in line {} reaches under slab \"{}\", and there acts "
                      "on the soil, not on the slab",
                      soil_.name, load.given.line, setting_.model.slabs[*slab].name));
  }
  if (!soil_.approximate) return found;
  const soil::Surface exact(soil_.strata);
  double worst = 0;
  for (const double radius : radii) {
    const double error = continuum_.surface().circle_settlement(radius) / exact.circle_settlement(radius) - 1;
    if (std::abs(error) > std::abs(worst)) worst = error;
  }
  if (std::abs(worst) > 0.15)
    found.push_back(
        fmt::format("soil \"{}\": the approximate layer rule gives about {:.0f} % too {} settlement here{}; use "
                    "layering = \"exact\"",
                    soil_.name, 100 * std::abs(worst), worst > 0 ? "much" : "little",
                    worst > 0 ? ", as it does for a stiff layer over a soft one" : ""));
  return found;
}

}  // namespace socle::ground
