#include <fmt/format.h>
#include <socle/problems/components/shell/shell.h>
#include <socle/problems/model/errors.h>

#include <socle/problems/components/shell/linear_weights.h>
#include <algorithm>
#include <utility>

namespace socle::shell {

Shell::Shell(const Setting& setting, int index)
    : ShellComponent(setting, index),
      plan_(setting_, index),
      landmarks_(find_landmarks(plan_)),
      loads_(plan_),
      columns_(plan_, system_),
      plane_loads_(plane_resultants(plan_, loads_)) {
  if (!plan_.plate.is_elastic) diaphragm_.emplace(plan_, columns_.all(), plane_loads_, system_);
  first_bearing_ = system_.add_unknowns(
      3 * static_cast<int>(plan_.connections.footprints.size() + plan_.connections.piles.size()), Unknown::imported);
  refuse_analyses();
}

void Shell::refuse_analyses() const {
  const bool is_by_boundary = plan_.plate.method == model::Method::be;
  for (const model::TemperatureLoad& load : setting_.model.temperature_loads)
    if (is_by_boundary && load.on == plan_.body && (plan_.is_wall() ? load.temperature : load.gradient) != 0)
      throw InputError(load.line, fmt::format(R"({}: boundary elements do not take it on {}; use method = "fe")",
                                              plan_.is_wall() ? "temperature" : "gradient", plan_.title()));
  for (const model::Analysis& analysis : setting_.model.analyses) {
    if (analysis.is_dynamic() && is_by_boundary)
      throw InputError(
          analysis.line,
          fmt::format(
              R"(type: analysis "{}" needs the mass of {}, which boundary elements do not give; use method = "fe")",
              analysis.name, plan_.title()));
    if (analysis.follows_deformation() && plan_.plate.is_elastic && is_by_boundary)
      throw InputError(
          analysis.line,
          fmt::format(
              R"(type: analysis "{}" needs the geometric stiffness of {}, which boundary elements do not give; use method = "fe")",
              analysis.name, plan_.title()));
    if (!analysis.influence || setting_.model.probes[analysis.influence->probe].place.body != plan_.body) continue;
    const std::string& name = analysis.influence->quantity;
    if (const auto quantity = quantity_named(name); (quantity && *quantity > qy) || name == "s1" || name == "s2")
      throw InputError(analysis.line, fmt::format("quantity: {} is not linear in the load, so it has no influence "
                                                  "surface; ask for {}",
                                                  name, plan_.is_wall() ? "sx, sz or sxz" : "mx, my or mxy"));
  }
}

void Shell::attach(std::unique_ptr<Membrane> membrane) {
  membrane_ = std::move(membrane);
  columns_.attach(system_, [this](const Column& column) {
    if (column.region.empty()) return motion_at(column.at);
    Region global = column.region;
    for (Edge& edge : global.edges) edge = {edge.from + plan_.origin, edge.to + plan_.origin, edge.bulge};
    return mean_over(global);
  });
  if (membrane_) holds_.emplace(plan_, *this, *membrane_, system_);
  if (!plan_.is_wall()) add_pads();
  for (const Loads::Point& load : loads_.points) {
    const std::array<LinearForm, 3> motion = motion_at(load.at);
    LinearForm& work = point_forces_.emplace_back();
    for (int i = 0; i < 3; ++i) work.add(motion[i], load.force[i]);
  }
}

bool Shell::is_nonlinear() const { return plan_.plate.is_elastic && setting_.follows_deformation(); }

std::vector<Wrench> Shell::deformation_moments(const Solution& solution, const std::vector<double>& levels) const {
  std::vector<Wrench> wrenches(levels.size());
  if (solution.theory == Theory::linear || !is_nonlinear() || levels.empty()) return wrenches;
  for (int i = 0; Vec3 & moment : second_order_moments(solution, levels)) {
    setting_.communicator.sum(std::span(moment.data(), 3));
    wrenches[i++].moment = plan_.frame.axes * moment;
  }
  return wrenches;
}

std::optional<std::vector<int>> Shell::rigid_unknowns() const {
  // A wall's ties change with the levels of its neighbours, so it is not condensed.
  if (plan_.is_wall()) return {};
  std::optional<std::vector<int>> unknowns = plan_.soil() != nullptr ? std::vector<int>() : rigid_bending_unknowns();
  if (unknowns) std::ranges::copy(in_plane().rigid_unknowns(), std::back_inserter(*unknowns));
  return unknowns;
}

void Shell::add_stiffness(const Contact& contact, MatrixEntries& matrix) const {
  add_bending_stiffness(contact, matrix);
  in_plane().add_stiffness(matrix);
}

void Shell::add_loads(const model::Loading& loading, const Contact& contact, Vector& forces) const {
  for (int load_case = 0; load_case < std::ssize(loading); ++load_case) {
    if (loading[load_case] == 0) continue;
    add_spread_loads(load_case, loading[load_case], contact, forces);
    in_plane().add_loads(load_case, loading[load_case], forces);
  }
  if (!plan_.setting.communicator.is_first()) return;
  for (std::size_t i = 0; i < point_forces_.size(); ++i)
    point_forces_[i].add_to(forces, loading[loads_.points[i].load_case]);
}

std::optional<Shell::PointSource> Shell::point_source(const model::ProbeQuantity& source) const {
  const model::Place& place = plan_.setting.model.probes[source.probe].place;
  if (!plan_.holds(place)) return {};
  const Vec2 at = plan_.place(place.at);
  const Junction junction = junction_at(plan_, at);
  const int stiffest =
      std::ranges::max(sectors_to_read(at, junction), {}, [&](int sector) { return junction.rays[sector].rigidity; });
  const Jet weights = linear_weights(plan_, source.quantity, junction.rays[stiffest].rigidity).bending;
  if (weights.isZero(0)) return {};
  return PointSource{at, junction, stiffest, weights};
}

void Shell::add_influence_load(const model::ProbeQuantity& source, Vector& forces) const {
  const model::Place& place = plan_.setting.model.probes[source.probe].place;
  if (!plan_.holds(place) || !plan_.setting.communicator.is_first()) return;
  const Vec2 at = plan_.place(place.at);
  if (const std::optional<PointSource> point = point_source(source))
    form_at(at, point->junction, point->sector, point->weights).add_to(forces, 1);
  const Junction junction = junction_at(plan_, at);
  in_plane()
      .form_at(at, junction, sectors_to_read(at, junction).front(), linear_weights(plan_, source.quantity, 0).in_plane)
      .add_to(forces, 1);
}

void Shell::add_rigid_motions(RigidMotions& motions) const {
  std::ranges::move(plane_motions().rigid.motions, std::back_inserter(motions.motions));
  if (plan_.horizontal_modulus() > 0) std::ranges::copy(in_plane().mean_motion(), std::back_inserter(motions.held));
  const Vec2 middle = plan_.region.centroid();
  int dof = 2;
  for (LinearForm& motion : rigid_motions(middle, plan_.region.bounds().diagonal() / 2, motions.held))
    motions.motions.push_back(
        {std::move(motion), plan_.title(), plan_.global(middle), nearest_global_dof(plan_, dof++)});
}

LinearForm Shell::translation(int axis) const {
  const Vec3 local = plan_.frame.axes.row(axis);
  std::vector<LinearForm> held;
  return mix(in_plane().rigid_motions(), 0, Vec3(local.x(), local.y(), 0))
      .add(rigid_motions(Vec2::Zero(), 1, held)[0], local.z());
}

Wrench Shell::applied(const model::Loading& loading) const {
  Resultant vertical = Resultant::Zero();
  Vec3 in_plane = Vec3::Zero();
  for (int load_case = 0; load_case < std::ssize(loading); ++load_case) {
    vertical += loading[load_case] * spread_resultant(load_case);
    in_plane += loading[load_case] * plane_loads_[load_case].sum;
  }
  for (const Loads::Point& load : loads_.points)
    if (!loading.empty()) vertical += loading[load.load_case] * resultant_of(load.force, load.at);
  Wrench sum = plan_.wrench(vertical);
  return sum += plan_.plane_wrench(in_plane);
}

void Shell::report(const Solution& solution, Snapshot& snapshot) const {
  const Scales scale = scales(solution);
  const Singularities singular = singularities(solution, scale.bends);
  add_warnings(solution, singular, snapshot);
  if (solution.influence) return;

  if (membrane_) add_plane_warnings(solution, snapshot);
  warn_of_theory(solution, scale, snapshot);
  add_design_values(solution, singular, scale, snapshot);
  snapshot.applied += applied(solution.loading);
  snapshot.applied += deformation_moments(solution, {-model::rigid}).front();
  double force = snapshot.applied.force.norm();
  for (int load_case = 0; load_case < std::ssize(solution.loading); ++load_case)
    force += std::abs(solution.loading[load_case]) * plane_loads_[load_case].gross;
  columns_.report(
      solution.x,
      diaphragm_ ? diaphragm_->report(solution.x, force, snapshot) : holds_->report(solution.x, force, snapshot),
      snapshot);
  LineReactions reactions(plan_, landmarks_);
  add_line_reactions(solution, reactions);
  reactions.report(snapshot);
  if (!plan_.is_on_winkler_soil()) return;

  Wrench contact = plan_.wrench(winkler_resultant(solution));
  if (plan_.horizontal_modulus() > 0) {
    const auto& [u, v, turn] = in_plane().mean_motion();
    const Vec2 sway(u(solution.x), v(solution.x));
    const double twist = std::pow(plan_.region.radius_of_gyration(), 2) * turn(solution.x);
    contact += plan_.plane_wrench(-plan_.horizontal_modulus() * plan_.region.area() *
                                  Vec3(sway.x(), sway.y(), twist + cross(plan_.region.centroid(), sway)));
  }
  snapshot.reactions[plan_.soil()->name].total += contact;
  const double pressure = contact.force.z() / plan_.region.area();
  Values& raft = snapshot.records.emplace_back(Record{"slabs/" + plan_.plate.name}).values;
  raft.add("soil_force", contact.force.z());
  raft.add("mean_pressure", pressure);
  raft.add("mean_settlement", pressure / plan_.soil()->k);
  raft.add("subgrade_modulus", plan_.soil()->k);
}

}  // namespace socle::shell
