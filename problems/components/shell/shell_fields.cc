// The part of Shell that offers its results at every point.
#include <socle/problems/components/shell/shell.h>

#include <algorithm>

namespace socle::shell {
namespace {

/// A member that ends on a wall's edge, or a support there, loads it with a traction that starts and stops abruptly.
std::vector<Vec2> ends_of_edge_bearings(const Plan& plan) {
  std::vector<Edge> edges;
  edges.reserve(plan.connections.edge_footprints.size());
  for (const model::EdgeFootprint& footprint : plan.connections.edge_footprints)
    edges.push_back(plan.local(footprint.path));
  for (const Bearing& bearing : plan.plate.is_elastic ? bearings_of(plan) : std::vector<Bearing>())
    if (bearing.edge) edges.push_back(*bearing.edge);
  std::vector<Vec2> ends;
  for (const Edge& edge : edges) ends.insert(ends.end(), {edge.from, edge.to});
  return ends;
}

/// Where shells are joined, the end of their joint is a corner in space, whose exponents no single shell knows.
bool ends_a_joint(const Plan& plan, const Landmark& landmark) {
  return std::ranges::any_of(landmark.lines,
                             [&plan](int line) { return plan.lines()[line].kind == Line::Kind::joint; });
}

/// The moments are finite, but reach their limit so slowly that elements give only noise there.
bool is_nearly_singular(const Landmark& landmark) {
  return landmark.junction.exact && !landmark.behaviour.has_infinite_moments() &&
         landmark.behaviour.least_exponent() < 1.4;
}

void add_loaded_places(const Plan& plan, const Loads& loads, field::Sheet& sheet) {
  for (const Loads::Strip& load : loads.strips) sheet.strips.push_back(load.path);
  for (const Loads::Patch& load : loads.patches)
    if (load.region) sheet.patches.push_back(*load.region);
  if (!plan.plate.is_elastic) return;
  for (const Loads::PlaneStrip& load : loads.plane_strips) sheet.strips.push_back(load.path);
  for (const Loads::PlanePatch& load : loads.plane_patches)
    if (load.region) sheet.patches.push_back(*load.region);
}

}  // namespace

std::vector<Vec2> Shell::singular_points() const {
  std::vector<Vec2> points = ends_of_edge_bearings(plan_);
  for (const Landmark& landmark : landmarks_)
    if (landmark.behaviour.has_infinite_moments() || landmark.plane_exponent < 1 || ends_a_joint(plan_, landmark) ||
        (landmark.behaviour.has_infinite_shear() && !plan_.is_wall()))
      points.push_back(landmark.at);
  for (const Column& column : columns_.all())
    if (column.region.empty()) points.push_back(column.at);
  for (const Loads::Point& load : loads_.points) points.push_back(load.at);
  for (const Loads::PlanePoint& load : loads_.plane_points)
    if (plan_.plate.is_elastic) points.push_back(load.at);
  // Several load cases may have a force at one place.
  std::ranges::sort(points, {}, [](const Vec2& at) { return std::pair(at.x(), at.y()); });
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

std::optional<field::Outlook> Shell::outlook(const Solution& solution) const {
  const Scales scale = scales(solution);
  const double per_thickness = plan_.is_wall() ? 1 / plan_.plate.thickness : 1;
  field::Outlook outlook{
      {scale.sway, scale.of(uz), scale.of(mx), scale.of(qx), per_thickness * scale.membrane, scale.pressure}};
  outlook.is_local = plan_.plate.method == model::Method::fe;
  singularities(solution, scale.bends).list(outlook.singularities);
  plane_singularities(solution).list(outlook.singularities);
  for (const Landmark& landmark : landmarks_) {
    const double radius = std::clamp(landmark.clearance / 3, plan_.span / 100, plan_.span / 8);
    const field::Kinds moments = field::Kinds().set(field::moment);
    if (ends_a_joint(plan_, landmark))
      outlook.singularities.push_back({landmark.at, (plan_.is_wall() ? 2 : 1) * radius,
                                       field::Kinds(moments).set(field::shear).set(field::membrane)});
    else if (is_nearly_singular(landmark) && scale.bends)
      outlook.singularities.push_back({landmark.at, radius, moments, moments});
  }
  for (const Vec2& end : ends_of_edge_bearings(plan_))
    outlook.singularities.push_back(
        {end, std::min(plan_.plate.thickness, plan_.span / 8), field::Kinds().set(field::membrane)});
  return outlook;
}

field::Sheet Shell::field_sheet() const {
  const model::Slab& plate = plan_.plate;
  field::Sheet sheet{.body = plan_.body,
                     .frame = plan_.frame,
                     .region = plan_.region,
                     .poisson = plate.material.nu,
                     .thickness = plate.thickness,
                     .averaging = plate.averaging.value_or(2 * plate.thickness),
                     .level = setting_.level};
  sheet.kinds.set().set(field::membrane, plate.is_elastic).set(field::soil_pressure, plate.soil.has_value());
  for (const int probe : plan_.probes())
    sheet.probes.emplace_back(probe, plan_.place(setting_.model.probes[probe].place.at));
  for (const model::RigidJoint& joint : plan_.connections.rigid_joints)
    sheet.rigid_joints.push_back(plan_.local(joint.region));
  for (const PlanarGraph::Segment& segment : plan_.graph().segments()) sheet.lines.push_back(segment.path);
  sheet.points = singular_points();
  for (const Column& column : columns_.all())
    if (!column.region.empty()) sheet.patches.push_back(column.region);
  for (const model::Footprint& footprint : plan_.connections.footprints)
    sheet.patches.push_back(plan_.local(footprint.region));
  for (const model::PileHead& pile : plan_.connections.piles) sheet.patches.push_back(plan_.local(pile.region));
  add_loaded_places(plan_, loads_, sheet);
  if (plate.soil && !plan_.is_on_winkler_soil()) sheet.rim = plan_.span / 20;
  describe_method(sheet);
  return sheet;
}

field::PlaneField Shell::plane_field(const Solution& solution) const {
  field::PlaneField result{.has_quadratic_forces = membrane_ && solution.theory == Theory::nonlinear,
                           .free = plan_.heating.under(solution.loading)};
  result.at = [this, &solution, bending = bending_field(solution), in_plane = in_plane().plane_field(solution)](
                  const field::Spot& spot, unsigned parts) {
    field::Reading reading;
    const bool wants_pressure = (parts & field::contact) != 0;
    if ((parts & field::bending) != 0 || (wants_pressure && plan_.is_on_winkler_soil())) {
      const Sample sample = bending(spot, (parts & field::roughly) != 0);
      const Quantities values = linear_quantities(sample.jet, sample.rigidity, plan_.plate.material.nu);
      reading.state[field::w] = values[uz];
      std::copy(&values[mx], &values[qy + 1], &reading.state[field::mx]);
      reading.slope = sample.jet.segment<2>(1);
      reading.rigidity = sample.rigidity;
    }
    if ((parts & field::plane) != 0) in_plane(spot, reading);
    if (wants_pressure)
      reading.state[field::pressure] = solution.soil_pressure
                                           ? solution.soil_pressure->of_elements(spot.at + plan_.origin)
                                           : soil_pressure(solution, spot.at, reading.state[field::w]);
    return reading;
  };
  if (solution.soil_pressure)
    result.pressure_on_disc = [this, &solution](const Vec2& center, double radius) {
      return solution.soil_pressure->on_disc(center + plan_.origin, radius);
    };
  return result;
}

}  // namespace socle::shell
