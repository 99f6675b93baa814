// The part of ElasticGround that reads a solution.
#include <fmt/format.h>
#include <socle/problems/components/ground/elastic_ground.h>
#include <socle/problems/components/ground/sizes.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace socle::ground {
namespace {

/// Concrete cast on dense sand holds about this much.
constexpr double sliding_friction = 0.6;

}  // namespace

Vec3 ElasticGround::bare_displacement(const model::Loading& loading, const Vec2& at) const {
  Vec3 sum = Vec3::Zero();
  for (const BareLoad& load : loads_)
    for (std::size_t i = 0; load.factor(loading) != 0 && i < load.cells.size(); ++i)
      sum -= load.factor(loading) * continuum_.displacement(load.cells[i], load.pressures[i], at);
  return sum;
}

Vec3 ElasticGround::displacement_at(const Solution& solution, const Vec2& at) const {
  return bare_displacement(solution.loading, at) - continuum_.displacements(at).transpose() * amounts(solution);
}

Eigen::Matrix3Xd ElasticGround::drawn_displacements(const Solution& solution, const std::vector<Vec2>& points) const {
  Eigen::Matrix3Xd all = -continuum_.rough_displacements(points, amounts(solution));
  for (int i = 0; i < all.cols(); ++i) all.col(i) += bare_displacement(solution.loading, points[i]);
  return all;
}

void ElasticGround::add_displacement_form(const Vec2& at, const Vec3& weights, Vector& forces) const {
  forces.head(continuum_.shapes()) -= continuum_.displacements(at) * weights;
}

Vec3 ElasticGround::direct_displacement(const Vec2& at, const Vec2& force) const {
  return at == force ? Vec3(0, 0, -std::numeric_limits<double>::infinity())
                     : Vec3(-continuum_.tensor(0, 0, at - force).col(2));
}

ContactPressure ElasticGround::pressure_under(const Raft& raft, const Solution& solution) const {
  const auto q = std::make_shared<const Vector>(amounts(solution));
  const auto at = [&raft, q](const Vec2& point) {
    const double pressure = raft.pressure_form(point)(*q);
    return pressure != 0 && raft.is_on_edge(point) ? std::numeric_limits<double>::infinity() : pressure;
  };
  return {at, shear_looseness * raft.largest_pressure(*q), raft.largest_tension(*q),
          [&raft, q](const Vec2& point) { return raft.pressure_form(point)(*q); },
          [&raft, q](const Vec2& center, double radius) { return raft.force_on_disc(*q, center, radius); }};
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
    volume -= solution.x[raft.work(shape)];
  }
  const double force = contact.force.z();
  Values& values = snapshot.records.emplace_back(Record{"slabs/" + slab.name}).values;
  values.add("soil_force", force);
  values.add("mean_pressure", force / area);
  values.add("mean_settlement", volume / area);
  // Under a pure moment both means are rounding.
  const double negligible = 1e-6 * raft.largest_pressure(q) * area;
  if (std::abs(force) > negligible && volume != 0) values.add("subgrade_modulus", force / volume);
  if (const double shear = contact.force.head<2>().norm(); shear > sliding_friction * force && force > 0.1 * shear &&
                                                           !piles_.force_under(raft.slab(), solution) &&
                                                           slab.z >= soil_.z - setting_.model.reach())
    snapshot.warnings.push_back(fmt::format(
        R"(slab "{}" passes a shear of {:.2f} times its vertical force to soil "{}", and may slide, which bonded contact )"
        "does not allow",
        slab.name, shear / force, soil_.name));
  if (!soil_.tension) values.add("contact_area", raft.contact_area(q));
  if (const std::optional<double> on_piles = piles_.force_under(raft.slab(), solution)) {
    values.add("pile_force", *on_piles);
    if (std::abs(force + *on_piles) > negligible) values.add("raft_share", force / (force + *on_piles));
  }

  for (const model::Probe& probe : setting_.model.probes)
    if (!probe.hidden && probe.place.body == model::BodyRef{model::BodyKind::slab, raft.slab()} &&
        std::isinf(pressure_under(raft, solution).at(probe.place.at.head<2>())))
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

Wrench ElasticGround::applied(const model::Loading& loading) const {
  return GroundBase::applied(loading) += piles_.applied(loading);
}

void ElasticGround::visit_stretches(const std::vector<Solution>& solutions, const field::StretchVisitor& visit) const {
  piles_.visit_stretches(solutions, visit);
}

void ElasticGround::draw(const Solution& solution, Picture& picture) const {
  GroundBase::draw(solution, picture);
  piles_.draw(solution, picture);
}

std::vector<std::string> ElasticGround::doubts() const {
  std::vector<std::string> found;
  std::vector<double> radii;
  for (const auto& [slab, region, is_buried] : footings_) {
    radii.push_back(breadth_of(region));
    if (is_buried && !soil_.tension)
      found.push_back(fmt::format(
          R"(slab "{}" lies below the surface of soil "{}", which takes no tension, so it lifts as if the soil above it )"
          "had no weight or strength: give that weight as a load",
          setting_.model.slabs[slab].name, soil_.name));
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
