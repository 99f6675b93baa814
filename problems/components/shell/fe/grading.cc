#include <socle/problems/components/shell/fe/grading.h>
#include <socle/problems/components/shell/line_reactions.h>

#include <socle/problems/components/shell/plane_corners.h>
#include <socle/problems/components/shell/weak_holds.h>
#include <socle/problems/model/flanges.h>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace socle::shell {
namespace {

/// The size of the largest triangles over the plan's span, and their growth with distance, at a fineness of 1.
constexpr double coarsest = 0.6;
constexpr double growth = 0.7;
/// The same for a slab that is joined to walls. The small errors of each floor add up in the sway and the twist of a
/// tall building, and floors are cheap, since they repeat.
constexpr double coarsest_between_walls = 0.35;
/// The angle of arc that one side may span.
constexpr double widest_arc = 0.53;

/// The relative error from a singular corner of a wall or membrane whose elements are as large as its clearance. Much
/// of their flexibility lies elsewhere, so it is less than that of a slab's bending.
constexpr double mild_error = 0.005;
/// The same for the bending of a wall, which carries still less.
constexpr double wall_bending_error = 0.001;

double width_of(const Region& region) {
  double perimeter = 0;
  for (const Edge& edge : region.edges) perimeter += edge.length();
  return 4 * region.area() / perimeter;
}

/// The distance over which the soil damps a disturbance.
double elastic_length(const Plan& plan) {
  if (plan.soil() == nullptr) return std::numeric_limits<double>::infinity();
  if (plan.is_on_winkler_soil()) return std::pow(plan.least_rigidity() / plan.soil()->k, 0.25);
  // On a continuum a limp slab follows the soil's smooth surface, and the layer at its edge carries next to nothing.
  return std::max(std::cbrt(2 * plan.least_rigidity() / plan.soil()->strata.front().elastic.E), plan.span / 30);
}

/// To the nearest of the points that lies elsewhere.
double distance_to_others(const Plan& plan, const Vec2& at, const std::vector<Vec2>& points) {
  double nearest = plan.span;
  for (const Vec2& point : points)
    if (const double distance = (point - at).norm(); distance > 2 * plan.reach) nearest = std::min(nearest, distance);
  return nearest;
}

/// Sizes that keep the triangles between two neighbouring lines in shape. A very narrow gap gets slender ones.
void add_gap_sizes(const Plan& plan, const PlanarGraph& graph, const PlanarGraph::Segment& segment, const Edge& part,
                   SizeField& sizes) {
  const bool is_graded = !plan.setting.model.mesh.size;
  const double width = graph.width_at(segment, part.point(0.5), part.length() + 2 * plan.span);
  double size = sizes.largest();
  if (is_graded && !segment.tags.empty()) size = std::max(1.2 * fineness(plan) * width, sizes.largest() / 16);
  if (part.is_arc()) size = std::min(size, std::sqrt(width / std::abs(part.curvature())));
  if (part.length() <= std::max({size, width, 100 * plan.reach}) * 1.5) {
    sizes.add(part, size);
    return;
  }
  add_gap_sizes(plan, graph, segment, part.part(0, 0.5), sizes);
  add_gap_sizes(plan, graph, segment, part.part(0.5, 1), sizes);
}

void add_line_sizes(const Plan& plan, const std::vector<Landmark>& landmarks, SizeField& sizes) {
  const double fine = fineness(plan);
  for (const Line& line : plan.lines()) {
    sizes.add(line.path, 2 * fine * elastic_length(plan));
    if (line.kind == Line::Kind::rib) sizes.add(line.path, fine * line.path.length() / 4);
    if (line.kind == Line::Kind::joint) sizes.add(line.path, fine * line.path.length() / (plan.is_wall() ? 4 : 6));
    if (line.is_boundary() && plan.soil() != nullptr && !plan.is_on_winkler_soil())
      sizes.add(line.path, sizes.largest() / 2);
  }
  for (const Landmark& landmark : landmarks) {
    const double length = std::min(landmark.clearance, 2 * elastic_length(plan));
    sizes.add(landmark.at, fine * length * (landmark.behaviour.has_infinite_moments() && !plan.is_wall() ? 0.25 : 1));
  }
}

void add_detail_sizes(const Plan& plan, const Details& details, const PlanarGraph& graph, SizeField& sizes) {
  const double fine = fineness(plan);
  const double damped = 2 * elastic_length(plan);
  for (const auto* regions : {&details.footprints, &details.patches})
    for (const Region& region : *regions)
      for (const Edge& edge : region.edges)
        sizes.add(edge, fine * std::min(damped, std::max(width_of(region), edge.length() / 8)));
  for (const Region& pile : details.distant_piles) sizes.add(pile.bounds().center(), 3 * fine * width_of(pile));
  for (const Edge& strip : details.strips) sizes.add(strip, fine * std::min(damped, strip.length() / 2));
  for (const Vec2& point : details.points)
    sizes.add(point, 0.15 * fine * std::max(graph.clearance(point, std::min(damped, plan.span)), plan.span / 300));
}

void add_probe_sizes(const Plan& plan, const std::vector<Landmark>& landmarks, const Details& details,
                     SizeField& sizes) {
  std::vector<Vec2> rough = details.points;
  for (const Edge& strip : details.strips) rough.insert(rough.end(), {strip.from, strip.to});
  for (const Landmark& landmark : landmarks)
    if (landmark.behaviour.least_exponent() < 2 || landmark.plane_exponent < 1) rough.push_back(landmark.at);
  std::vector<double> wanted;
  for (const Vec2& probe : details.probes) {
    const double distance = std::max(distance_to_others(plan, probe, rough), plan.span / 1000);
    // At a raft's edge the soil pressure is infinite.
    const bool on_rim = plan.soil() != nullptr && !plan.is_on_winkler_soil() &&
                        plan.region.boundary_distance(probe) < 0.1 * sizes(probe);
    // The forces of a joint step from part to part, which shows in the stresses next to it.
    const auto is_near = [&](const Edge& joint) { return plan.local(joint).distance(probe) < 0.3 * sizes(probe); };
    const std::vector<Edge>& joints = plan.connections.joints;
    const double share = on_rim ? 0.18 : std::ranges::any_of(joints, is_near) ? 0.15 : joints.empty() ? 0.45 : 0.3;
    wanted.push_back(std::min(share * sizes(probe), 0.3 * fineness(plan) * distance));
  }
  for (std::size_t i = 0; i < wanted.size(); ++i) sizes.add(details.probes[i], wanted[i]);
}

/// A stiff spring acts as a rigid line beyond this distance, so its corners are singular down to it.
double spring_layer(const Plan& plan, const Landmark& landmark) {
  double layer = std::numeric_limits<double>::infinity();
  for (const int line : landmark.lines)
    for (const Restraint& restraint : plan.lines()[line].restraints) {
      if (restraint.is_rigid()) continue;
      const double ratio = plan.least_rigidity() / restraint.stiffness;
      layer = std::min(layer, restraint.dof == Restraint::deflection ? std::cbrt(ratio) : ratio);
    }
  return layer;
}

/// Where a wall settles, smaller triangles would lose more to rounding than they gain.
double least_size(const Plan& plan, const Landmark& landmark) {
  const bool settles = std::ranges::any_of(landmark.lines, [&plan](int index) {
    const Line& line = plan.lines()[index];
    return line.holds_deflection() && line.restraints.front().settlement;
  });
  return plan.span * (settles ? 3e-3 : 1e-5);
}

/// The size over some length at which an error of `error` (size / length)^power meets the tolerance, and then
/// quarters at each level.
double shrinkage(const Plan& plan, double error, double power) {
  const double first =
      std::min(plan.is_wall() ? 0.5 : 0.25, std::pow(plan.setting.model.mesh.tolerance / error, 1 / power));
  return first * std::pow(std::min(0.65, std::pow(0.25, 1 / power)), plan.setting.level);
}

bool is_among(const Plan& plan, const Vec2& at, const std::vector<Vec2>& points) {
  return std::ranges::any_of(points, [&](const Vec2& point) { return (point - at).norm() <= 2 * plan.reach; });
}

bool is_singular_landmark(const Plan& plan, const std::vector<Landmark>& landmarks, const Vec2& at) {
  return std::ranges::any_of(landmarks, [&](const Landmark& landmark) {
    return (landmark.at - at).norm() <= 2 * plan.reach &&
           (landmark.behaviour.has_infinite_shear() || landmark.plane_exponent < 1);
  });
}

double tip_size(const Plan& plan, const Landmark& landmark, const Details& details) {
  const std::vector<Vec2>& probes = details.probes;
  const double length =
      std::min({landmark.clearance, 2 * elastic_length(plan), distance_to_others(plan, landmark.at, probes)});
  const auto size_for = [&](double error, double power) { return length * shrinkage(plan, error, power); };
  double size = plan.span;
  const double exponent = landmark.behaviour.least_exponent();
  // The corner's own modes are added to the elements at its tip, unless they are known only roughly.
  if (exponent < 2)
    size = size_for(plan.is_wall() ? wall_bending_error : 0.03,
                    2 * std::max(exponent, landmark.junction.exact ? 0.6 : 0.5));
  if (is_among(plan, landmark.at, probes) && exponent > 1 && exponent < 2 && landmark.behaviour.admits_moments)
    size = std::min(size, size_for(0.1, std::max(exponent - 1, 0.5)));
  if (landmark.plane_exponent < 1) {
    // Energy converges with twice the exponent, and the force across a cut through the tip with just that.
    const double power = std::max(landmark.plane_exponent, 0.5);
    const auto passes = [&](const Edge& cut) { return cut.distance(landmark.at) <= 2 * plan.reach; };
    size = std::min(size, std::ranges::any_of(details.plane_cuts, passes) ? size_for(0.05, power)
                                                                          : size_for(mild_error, 2 * power));
  }
  if (parts_reactions(plan, landmark)) size = std::min(size, size_for(0.02, parted_exponent));
  if (const std::optional<SharedPoint> shared = shared_point(plan, landmark))
    size = std::min(size, shared->radius > 0 ? fineness(plan) * shared->radius / 3 : size_for(0.02, 2));
  if (const double layer = spring_layer(plan, landmark); layer < length)
    size = std::min(size, std::max(fineness(plan) * layer, size_for(0.3, 1)));
  return std::max(size, least_size(plan, landmark));
}

void add_plane_details(const Plan& plan, const std::vector<int>& alike, const Loads& loads, Details& details) {
  const model::Model& model = plan.setting.model;
  for (const Loads::PlanePoint& load : loads.plane_points) details.points.push_back(load.at);
  for (const Loads::PlaneStrip& load : loads.plane_strips) details.strips.push_back(load.path);
  for (const Loads::PlanePatch& load : loads.plane_patches)
    if (load.region) details.patches.push_back(*load.region);
  const auto add_edge = [&details](const Edge& edge) {
    details.strips.push_back(edge);
    details.points.insert(details.points.end(), {edge.from, edge.to});
  };
  for (const model::EdgeFootprint& footprint : plan.connections.edge_footprints) add_edge(plan.local(footprint.path));
  for (const Bearing& bearing : bearings_of(plan)) {
    if (bearing.edge) add_edge(*bearing.edge);
    if (!bearing.region.empty() && plan.is_wall()) details.footprints.push_back(bearing.region);
  }
  for (const model::Cut& cut : model.cuts)
    if (cut.on == plan.body && plan.is_wall()) details.plane_cuts.push_back(plan.local(cut.along.front()));
  for (const model::Probe& probe : model.probes)
    if (const auto flange = model::flange_at(model, plan.setting.connections, probe.place);
        flange && std::ranges::binary_search(alike, flange->shell))
      details.plane_cuts.push_back(plan.local(flange->line));
}

/// A probe next to a joint is no better than the forces that the other shell can pass there.
void add_probes_across_joints(const Plan& plan, const std::vector<int>& alike, Details& details) {
  const model::Connections& all = plan.setting.connections;
  for (const model::LineJoint& joint : all.line_joints) {
    if (!std::ranges::binary_search(alike, joint.shell) && joint.hub != plan.index) continue;
    const bool is_hub = joint.hub == plan.index;
    const model::Shell& other = all.shells[is_hub ? joint.shell : joint.hub];
    const Edge& there = is_hub ? joint.path : joint.on_hub;
    for (const model::Probe& probe : plan.setting.model.probes) {
      const Vec2 at = other.frame.in_plane(probe.place.at);
      if (probe.place.body == other.body && other.contains(probe.place.at, 2 * plan.reach) &&
          there.distance(at) < there.length() / 20)
        details.probes.push_back(plan.local((is_hub ? joint.on_hub : joint.path).point(there.nearest(at))));
    }
  }
}

/// Between its nodes, a rib with next to no torsional stiffness twists wildly under the small torques that tie it.
void add_nodes_for_limp_ribs(const Plan& plan, const std::vector<int>& alike, Details& details) {
  const model::Model& model = plan.setting.model;
  for (const model::Probe& probe : model.probes)
    for (const int shell : probe.place.body.kind == model::BodyKind::member ? alike : std::vector<int>()) {
      const model::Shell& slab = plan.setting.connections.shells[shell];
      const model::Member& member = model.members[probe.place.body.index];
      const double stiffness = member.material.shear_modulus() * member.sections.properties_at(probe.place.fraction).J;
      if (std::ranges::count(slab.ribs, probe.place.body.index, &model::Rib::member) > 0 &&
          stiffness < 1e-2 * plan.least_rigidity() * plan.span && slab.contains(probe.place.at, plan.reach))
        details.nodes.push_back(plan.place(probe.place.at));
    }
}

}  // namespace

Details::Details(const Plan& plan, const std::vector<int>& alike, const Loads& loads, const Columns& columns) {
  for (const model::Probe& probe : plan.setting.model.probes) {
    const model::Place& place = probe.place;
    if (plan.holds(place) ||
        (place.body.kind == model::BodyKind::slab && std::ranges::binary_search(alike, place.body.index)))
      probes.push_back(plan.place(place.at));
  }
  add_probes_across_joints(plan, alike, *this);
  add_nodes_for_limp_ribs(plan, alike, *this);
  for (Focus focus : plan.setting.foci ? *plan.setting.foci : std::vector<Focus>()) {
    focus.size = std::max(focus.size * std::pow(0.65, plan.setting.level - focus.level), 1e-5 * plan.span);
    if (std::ranges::binary_search(alike, focus.shell)) foci.push_back(focus);
  }
  if (plan.plate.is_elastic) add_plane_details(plan, alike, loads, *this);
  for (const Column& column : columns.all())
    if (column.region.empty())
      points.push_back(column.at);
    else
      footprints.push_back(column.region);
  for (const model::Footprint& footprint : plan.connections.footprints)
    footprints.push_back(plan.local(footprint.region));
  for (const model::PileHead& pile : plan.connections.piles) {
    const auto is_near = [&](const Vec2& probe) {
      return (probe - plan.local(pile.at)).norm() < 3 * width_of(pile.region);
    };
    (std::ranges::any_of(probes, is_near) ? footprints : distant_piles).push_back(plan.local(pile.region));
  }
  for (const Loads::Point& load : loads.points) points.push_back(load.at);
  for (const model::Analysis& analysis : plan.setting.model.analyses)
    if (analysis.influence)
      if (const model::Place& source = plan.setting.model.probes[analysis.influence->probe].place; plan.holds(source))
        points.push_back(plan.place(source.at));
  for (const Loads::Strip& load : loads.strips) strips.push_back(load.path);
  for (const Loads::Patch& load : loads.patches)
    if (load.region) patches.push_back(*load.region);
}

bool takes_focus(const Plan& plan, const std::vector<Landmark>& landmarks, const Vec2& at) {
  if (plan.soil() != nullptr && !plan.is_on_winkler_soil()) return plan.region.boundary_distance(at) >= plan.span / 20;
  return std::ranges::none_of(landmarks, [&](const Landmark& landmark) {
    return (landmark.at - at).norm() < landmark.clearance / 50 && parts_reactions(plan, landmark);
  });
}

double largest_size(const Plan& plan) {
  if (plan.setting.model.mesh.size) return std::min(*plan.setting.model.mesh.size, plan.region.bounds().diagonal());
  // The edge of the contact area may lie anywhere.
  const double lengths = plan.soil() != nullptr && !plan.soil()->tension ? 2 : 8;
  const double share = plan.is_wall() || plan.connections.joints.empty() ? coarsest : coarsest_between_walls;
  return fineness(plan) * std::min(share * plan.span, lengths * elastic_length(plan));
}

SizeField element_sizes(const Plan& plan, const std::vector<Landmark>& landmarks, const Details& details,
                        const PlanarGraph& graph) {
  const double fine = std::min(1.0, fineness(plan));
  SizeField sizes(largest_size(plan), growth * fine);
  for (const PlanarGraph::Segment& segment : graph.segments()) {
    if (segment.path.is_arc()) sizes.add(segment.path, fine * widest_arc / std::abs(segment.path.curvature()));
    sizes.add(segment.path, 2 * segment.path.length());
    add_gap_sizes(plan, graph, segment, segment.path, sizes);
  }
  if (plan.setting.model.mesh.size) return sizes;
  add_line_sizes(plan, landmarks, sizes);
  add_detail_sizes(plan, details, graph, sizes);
  add_probe_sizes(plan, landmarks, details, sizes);
  // Toward a singular point, the steeper grading of the tips will do.
  for (const Focus& focus : details.foci)
    if (takes_focus(plan, landmarks, focus.at) && !is_among(plan, focus.at, details.points) &&
        !is_singular_landmark(plan, landmarks, focus.at))
      sizes.add(focus.at, std::max(0.8 * focus.size, sizes.largest() / 200));
  return sizes;
}

SizeField tip_sizes(const Plan& plan, const std::vector<Landmark>& landmarks, const Details& details) {
  SizeField sizes(plan.region.bounds().diagonal(), std::max(0.8, 2 * fineness(plan)));
  for (const Landmark& landmark : landmarks) sizes.add(landmark.at, tip_size(plan, landmark, details));
  for (const Focus& focus : details.foci)
    if (takes_focus(plan, landmarks, focus.at)) sizes.add(focus.at, 1.3 * focus.size);
  // The slope under a point force converges only in proportion to the size.
  for (const Vec2& point : details.points)
    if (is_among(plan, point, details.probes))
      sizes.add(point, std::max(1e-5 * plan.span,
                                shrinkage(plan, 0.03, 1) *
                                    plan.graph().clearance(point, std::min(plan.span, 2 * elastic_length(plan)))));
  return sizes;
}

void add_halving_foci(const Plan& plan, const Triangles& triangles, const std::vector<Vec2>& singular,
                      const Vec2& center, double radius, std::vector<Focus>& foci) {
  const TriangleMesh& mesh = triangles.mesh();
  const auto add = [&](const Vec2& at, double share) {
    if (plan.region.contains(at, 2 * plan.reach))
      foci.push_back({plan.index, at, share * mesh.diameter(triangles.spots_at(at).front().cell), plan.setting.level});
  };
  add(center, 0.5);
  const std::size_t before = foci.size();
  for (const Vec2& point : singular)
    if ((point - center).norm() < 1.3 * radius) add(point, 0.125);
  const int round_the_rim = radius > 0 && foci.size() == before ? 8 : 0;
  for (int i = 0; i < round_the_rim; ++i) add(center + radius * Ray{i * std::numbers::pi / 4}.direction(), 0.5);
}

}  // namespace socle::shell
