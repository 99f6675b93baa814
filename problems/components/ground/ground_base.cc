#include <fmt/format.h>
#include <socle/meshes/box_index.h>
#include <socle/problems/components/ground/ground_base.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/pile_levels.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace socle::ground {

GroundBase::Rule GroundBase::rule_for(const Gauge& gauge, int dof) const {
  if (!soil_.is_bonded && (dof < 2 || dof == 5)) return {};
  if (dof < 3) return {{gauge.at, Vec3::Unit(dof)}};
  Rule rule;
  const auto add_slope = [&](int of, int along, double factor) {
    for (const double side : {1, -1})
      rule.emplace_back(gauge.at + side * gauge.step * Vec2::Unit(along),
                        side * factor / (2 * gauge.step) * Vec3::Unit(of));
  };
  if (gauge.step == 0) return rule;
  if (dof == 3) add_slope(2, 1, 1);
  if (dof == 4) add_slope(2, 0, -1);
  for (int axis = 0; axis < 2 && dof == 5; ++axis) add_slope(1 - axis, axis, 0.5 - axis);
  return rule;
}

GroundBase::GroundBase(const Setting& setting, int index)
    : GroundComponent(setting, {model::BodyKind::soil, index}),
      index_(index),
      soil_(setting.model.soils[index]),
      loads_(bare_loads(setting, index)) {
  const model::Model& model = setting.model;
  for (int slab = 0; slab < std::ssize(model.slabs); ++slab)
    if (model.slabs[slab].soil == index)
      footings_.push_back({slab, model.slabs[slab].region(), model.slabs[slab].z < soil_.z - model.reach()});
  const std::vector<Region> regions = loaded_regions();
  const std::vector<Region> on_surface = loaded_regions(false);
  for (int probe = 0; probe < std::ssize(model.probes); ++probe) {
    if (model.probes[probe].place.body != model::BodyRef{model::BodyKind::soil, index}) continue;
    const Vec2 at = model.probes[probe].place.at.head<2>();
    double clear = model.size;
    for (const Footing& footing : footings_)
      if (footing.is_buried) clear = std::min(clear, soil_.z - model.slabs[footing.slab].z);
    for (const Region& region : on_surface) clear = std::min(clear, region.boundary_distance(at));
    gauges_.push_back({probe, at, clear > model.reach() ? clear / 100 : 0});
  }
  for (std::size_t i = 0; !gauges_.empty() && i < regions.size(); i += 1 + regions.size() / 20)
    landmarks_.push_back(regions[i].centroid());
}

std::vector<Region> GroundBase::loaded_regions(bool with_buried) const {
  std::vector<Region> regions;
  for (const Footing& footing : footings_)
    if (with_buried || !footing.is_buried) regions.push_back(footing.region);
  for (const BareLoad& load : loads_) regions.push_back(load.region);
  for (const model::PileGroup& group : setting_.model.piles)
    for (std::size_t i = 0; i < group.at.size(); ++i)
      if (group.soil == index_ && (with_buried || model::pile_levels(setting_.model, index_, group.at[i]).top >=
                                                      soil_.z - setting_.model.reach()))
        regions.emplace_back(Shape::circle(group.at[i], group.sizes[i].diameter / 2));
  return regions;
}

std::vector<Vec2> GroundBase::gauged_points() const {
  std::vector<Vec2> points = landmarks_;
  for (const Gauge& gauge : gauges_)
    for (int dof = 0; dof < 6; ++dof)
      for (const auto& [at, weights] : rule_for(gauge, dof)) points.push_back(at);
  return points;
}

std::optional<Box> GroundBase::site() const {
  const std::vector<Region> regions = loaded_regions();
  if (regions.empty()) return {};
  Box box = regions.front().bounds();
  for (const Region& region : regions) box = merged(box, region.bounds());
  double margin = 0.6 * box.diagonal();
  for (const model::PileGroup& group : setting_.model.piles)
    for (const model::PileSize& size : group.sizes)
      if (group.soil == index_) margin = std::max(margin, size.length);
  return Box{box.low - Vec2::Constant(margin), box.high + Vec2::Constant(margin)};
}

std::optional<int> GroundBase::slab_over(const BareLoad& load) const {
  for (const auto& [slab, region, is_buried] : footings_)
    if (!is_buried && intersection(region, load.region, setting_.model.reach()).area() > 1e-9 * load.region.area())
      return slab;
  return {};
}

GroundBase::Rule GroundBase::source_rule(const model::ProbeQuantity& source) const {
  const auto gauge = std::ranges::find(gauges_, source.probe, &Gauge::probe);
  if (gauge == gauges_.end()) return {};
  const auto dof = std::ranges::find(model::dof_names, source.quantity) - model::dof_names.begin();
  if (gauge->step == 0 && (dof == 3 || dof == 4 || (dof == 5 && soil_.is_bonded)))
    throw InputError(
        setting_.model.probes[source.probe].line,
        fmt::format("probe \"{}\" lies on an edge, where the ground has no slope {} to take the influence of",
                    setting_.model.probes[source.probe].name, source.quantity));
  return rule_for(*gauge, static_cast<int>(dof));
}

void GroundBase::add_influence_load(const model::ProbeQuantity& source, Vector& forces) const {
  for (const auto& [at, weight] : source_rule(source))
    if (setting_.communicator.is_first()) add_displacement_form(at, weight, forces);
}

double GroundBase::influence_at(const Solution& solution, const Gauge& gauge) const {
  double influence = -uz_at(solution, gauge.at);
  const Vec2 source = setting_.model.probes[solution.influence->probe].place.at.head<2>();
  for (const auto& [at, weight] : source_rule(*solution.influence)) {
    if ((source - gauge.at).norm() <= setting_.model.reach() && direct_displacement(source, source).z() != 0)
      return std::numeric_limits<double>::infinity();
    influence += weight.dot(direct_displacement(at, gauge.at));
  }
  return influence;
}

void GroundBase::read_probes(const Solution& solution, bool with_scales, std::vector<Values>& probes) const {
  if (gauges_.empty()) return;
  const Communicator& communicator = setting_.communicator;
  Eigen::Matrix<double, 6, Eigen::Dynamic> dofs = Matrix::Zero(6, std::ssize(gauges_));
  double largest = 0;
  communicator.run_collectively([&] {
    for (int g = communicator.rank(); g < dofs.cols(); g += communicator.size()) {
      if (solution.influence) dofs(2, g) = influence_at(solution, gauges_[g]);
      for (int dof = 0; dof < 6 && !solution.influence; ++dof)
        for (const auto& [at, weight] : rule_for(gauges_[g], dof))
          dofs(dof, g) += weight.dot(displacement_at(solution, at));
      if (std::isfinite(dofs(2, g))) largest = std::max(largest, dofs.col(g).head<3>().lpNorm<Eigen::Infinity>());
    }
    for (std::size_t i = communicator.rank(); with_scales && i < landmarks_.size(); i += communicator.size())
      largest = std::max(largest, displacement_at(solution, landmarks_[i]).lpNorm<Eigen::Infinity>());
  });
  communicator.sum(std::span(dofs.data(), dofs.size()));
  largest = communicator.max(largest);

  for (int g = 0; g < dofs.cols(); ++g) {
    Values& values = probes[gauges_[g].probe];
    if (solution.influence) {
      values.add("influence", dofs(2, g), std::isfinite(dofs(2, g)) ? largest : 0);
      continue;
    }
    if (gauges_[g].step == 0)
      dofs.col(g).segment(3, soil_.is_bonded ? 3 : 2).setConstant(std::numeric_limits<double>::infinity());
    for (int dof = 0; dof < 6; ++dof)
      values.add(model::dof_names[dof], dofs(dof, g), dof == 2 || (dof < 2 && soil_.is_bonded) ? largest : 0);
  }
}

Wrench GroundBase::applied(const model::Loading& loading) const {
  Wrench sum;
  for (const BareLoad& load : loads_) sum += load.resultant.times(load.factor(loading));
  return sum;
}

std::optional<field::Outlook> GroundBase::outlook(const Solution& /*solution*/) const {
  return loads_.empty() ? std::nullopt : std::optional(field::Outlook{});
}

field::Sheet GroundBase::field_sheet() const {
  field::Sheet sheet{
      .body = body(), .frame = {{0, 0, soil_.z}}, .kinds = field::Kinds().set(field::deflection), .is_costly = true};
  Box box = loads_.front().region.bounds();
  for (const BareLoad& load : loads_) {
    box = merged(box, load.region.bounds());
    sheet.patches.push_back(load.region);
  }
  sheet.region = Region(Shape::rectangle(box.center(), box.high - box.low));
  sheet.lines = sheet.region.edges;
  return sheet;
}

field::PlaneField GroundBase::plane_field(const Solution& solution) const {
  return {[this, &solution](const field::Spot& spot, unsigned /*parts*/) {
    field::Reading reading;
    reading.state[field::w] = uz_at(solution, spot.beside);
    return reading;
  }};
}

void GroundBase::report(const Solution& solution, Snapshot& snapshot) const {
  const Wrench load = GroundBase::applied(solution.loading);
  snapshot.applied += load;
  snapshot.reactions[soil_.name].total += load.times(-1);
  for (const Gauge& gauge : gauges_) {
    const std::string& name = setting_.model.probes[gauge.probe].name;
    if (!solution.influence && gauge.step == 0)
      snapshot.warnings.push_back(fmt::format(
          "probe \"{}\" lies on the edge of a load, slab or pile, where the ground's slopes rx and ry have no value",
          name));
    if (solution.influence && !std::isfinite(influence_at(solution, gauge)))
      snapshot.warnings.push_back(
          fmt::format("probe \"{}\": the ground settles without limit under a point force", name));
  }
}

bool GroundBase::refines() const { return std::ranges::any_of(loads_, &BareLoad::is_approximate); }

}  // namespace socle::ground
