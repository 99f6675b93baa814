#include <fmt/format.h>
#include <socle/elements/plate/bending_law.h>
#include <socle/elements/soil/layers.h>
#include <socle/elements/soil/spreading.h>
#include <socle/meshes/contact_mesh.h>
#include <socle/problems/components/ground/sizes.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>

namespace socle::ground {
namespace {

/// Cells grow by this much of the distance from a place that needs small ones.
constexpr double cell_growth = 0.5;

/// Of the thinnest part.
double spreading_length(const model::Model& model, const model::Slab& slab) {
  const model::Soil& soil = model.soils[*slab.soil];
  double thickness = slab.thickness;
  for (const model::Zone& zone : slab.zones) thickness = std::min(thickness, zone.thickness);
  const double rigidity = plate::flexural_rigidity(slab.material.E, slab.material.nu, thickness);
  return soil::spreading_length(soil::strata_below(soil.strata, depth_in(model, soil, slab.z)), rigidity, thickness);
}

/// Under a stiff footing the pressure is smooth but at the edges, which have their strips, so few cells will do. A few
/// footings are cheap even with more, which may spare them a level.
bool starts_coarse(const model::Model& model, const model::Slab& slab) {
  const model::Soil& soil = model.soils[*slab.soil];
  return soil.tension && !model.mesh.size && std::ranges::count(model.slabs, slab.soil, &model::Slab::soil) > 3 &&
         spreading_length(model, slab) > breadth_of(slab.region());
}

double chord_length(const Edge& arc, double sagitta) { return std::sqrt(8 * sagitta / std::abs(arc.curvature())); }

/// Divides arcs so that the polygon strays from them by about `sagitta`.
void follow_arcs(const Region& region, double sagitta, SiteSizes& size) {
  for (const Edge& edge : region.edges)
    if (edge.is_arc()) size.add(edge, chord_length(edge, sagitta));
}

/// The pressure is most singular at corners that point outward.
void refine_corners(const Region& region, double reach, double edge_size, double shrink, SiteSizes& size) {
  for (const Edge& before : region.edges)
    for (const Edge& after : region.edges) {
      if ((before.to - after.from).norm() > reach) continue;
      const double turn =
          std::atan2(cross(before.tangent(1), after.tangent(0)), before.tangent(1).dot(after.tangent(0)));
      if (std::abs(turn) > 0.4) size.add(after.from, edge_size * (turn > 0 ? shrink : std::sqrt(shrink)));
    }
}

/// Wherever a force enters the slab, the pressure varies over the spreading length.
void refine_under_forces(const Setting& setting, int index, double near_point, double near_line, SiteSizes& size) {
  const model::Model& model = setting.model;
  const model::BodyRef body{model::BodyKind::slab, index};
  const auto add_lines = [&](const std::vector<Edge>& edges) {
    for (const Edge& edge : edges) size.add(edge, std::clamp(edge.length(), near_point, near_line));
  };
  for (const model::Footprint& footprint : setting.connections.shells[index].footprints) {
    size.add(footprint.at, near_point);
    add_lines(footprint.region.edges);
  }
  for (const model::Rib& rib : setting.connections.shells[index].ribs) {
    add_lines({rib.path});
    for (const Vec2& end : {rib.path.from, rib.path.to}) size.add(end, near_point);
  }
  for (const Edge& joint : setting.connections.shells[index].joints) {
    add_lines({joint});
    for (const Vec2& end : {joint.from, joint.to}) size.add(end, near_point);
  }
  for (const model::PointLoad& load : model.point_loads)
    if (load.place.body == body) size.add(Vec2(load.place.at.head<2>()), near_point);
  for (const model::LineLoad& load : model.line_loads)
    if (load.on == body) add_lines(load.along);
  for (const model::PressureLoad& load : model.pressure_loads)
    if (load.on == body && load.over) add_lines(load.over->edges);
  for (const model::Support& support : model.supports) {
    if (support.on != body) continue;
    add_lines(support.along);
    for (const model::Place& place : support.places) size.add(Vec2(place.at.head<2>()), near_point);
  }
  for (const model::Zone& zone : model.slabs[index].zones) add_lines(zone.outline.edges);
}

SiteSizes raft_sizes(const Setting& setting, int index, const Region& region) {
  const model::Model& model = setting.model;
  const model::Slab& slab = model.slabs[index];
  const double breadth = breadth_of(region);
  const double fine = fineness(setting);
  const bool may_lift = !model.soils[*slab.soil].tension;
  const bool is_coarse = starts_coarse(model, slab);
  // The nodes of a quadratic cell are half its size apart.
  const double largest = std::min((is_coarse ? 1.4 : 0.5) * breadth * fine, 2 * model.mesh.size.value_or(breadth));
  // Where a slab lifts off, the pressure ends as sqrt(distance) along a line that may lie anywhere.
  SiteSizes size(region.bounds(), largest, (may_lift ? 0.15 : cell_growth) * std::sqrt(fine));
  const double sagitta = 0.004 * breadth * fine * fine;
  follow_arcs(region, sagitta, size);
  if (model.mesh.size) {
    refine_corners(region, model.reach(), largest, 0.5, size);
    return size;
  }

  const double spread = fine * std::max(spreading_length(model, slab), breadth / 100);
  const double along_edge = std::min(largest, 2 * spread);
  for (const Edge& edge : region.edges) size.add(edge, along_edge);
  refine_corners(region, model.reach(), along_edge, (is_coarse ? 0.5 : 0.25) * fine, size);
  refine_under_forces(setting, index, (may_lift ? 0.35 : 0.6) * spread, spread, size);
  for (const model::Probe& probe : model.probes) {
    if (probe.place.body != model::BodyRef{model::BodyKind::slab, index}) continue;
    const Vec2 at = probe.place.at.head<2>();
    const double from_edge = region.boundary_distance(at);
    const double wanted = std::min(0.6 * spread, largest * 0.7);
    double on_edge = wanted * 0.4;
    // The singular pressure on a polygon shakes the shear along the arc that it stands for, by the square of its sides.
    for (const Edge& edge : region.edges)
      if (edge.is_arc() && edge.distance(at) <= model.reach())
        on_edge = std::min(on_edge, 0.2 * chord_length(edge, sagitta));
    size.add(at, from_edge <= model.reach() ? on_edge : std::clamp(0.7 * fine * from_edge, wanted / 100, wanted));
  }
  for (const model::PileGroup& group : model.piles)
    for (std::size_t i = 0; i < group.at.size(); ++i)
      if (group.soil == *slab.soil) size.add(group.at[i], std::min(1.2 * group.sizes[i].diameter * fine, spread));
  return size;
}

}  // namespace

double breadth_of(const Region& region) {
  double perimeter = 0;
  for (const Edge& edge : region.edges) perimeter += edge.length();
  return 2 * region.area() / perimeter;
}

TriangleMesh raft_mesh(const Setting& setting, int slab) {
  const Region region = setting.model.slabs[slab].region();
  try {
    TriangleMesh mesh = contact_triangles(region, raft_sizes(setting, slab, region));
    // The error is in proportion to the width of the outermost strip. Below 1e-4 of its length, integrals lose digits.
    const int level = setting.level - (starts_coarse(setting.model, setting.model.slabs[slab]) ? 1 : 0);
    const int strips = 3 + level / 2;
    const double outermost = std::max(0.03 * std::pow(2.2, -level), 5e-4);
    add_edge_strips(mesh, strips, std::pow(outermost, 1.0 / (strips - 1)));
    return mesh;
  } catch (const MeshError& error) {
    throw InputError(setting.model.slabs[slab].line, fmt::format("the contact area of slab \"{}\" cannot be meshed: {}",
                                                                 setting.model.slabs[slab].name, error.what()));
  }
}

TriangleMesh load_mesh(const Setting& setting, const model::PressureLoad& load) {
  const model::Model& model = setting.model;
  const Region region(*load.over);
  const double breadth = breadth_of(region);
  const double fine = fineness(setting);
  // A uniform pressure on a polygon is integrated exactly, whatever the cells.
  const double varying = std::min(0.4 * breadth * fine, 2 * model.mesh.size.value_or(breadth));
  SiteSizes size(region.bounds(), load.pressure.is_constant() ? region.bounds().diagonal() : varying, cell_growth);
  const double sagitta = 0.002 * breadth * fine * fine;
  follow_arcs(region, sagitta, size);
  for (const model::Probe& probe : model.probes)
    for (const Edge& edge : region.edges) {
      if (!edge.is_arc() || probe.place.body != load.on) continue;
      const Vec2 at = probe.place.at.head<2>();
      const double least = fine * std::sqrt(sagitta / std::abs(edge.curvature())) / 4;
      size.add(edge.point(edge.nearest(at)), std::max(0.4 * fine * edge.distance(at), least));
    }
  try {
    return contact_triangles(region, size);
  } catch (const MeshError& error) {
    throw InputError(load.line, fmt::format("over: the shape cannot be meshed: {}", error.what()));
  }
}

double depth_in(const model::Model& model, const model::Soil& soil, double z) {
  double plane = 0;
  for (const soil::Layer& layer : soil.strata) {
    if (std::abs(soil.z - z - plane) <= model.reach()) return plane;
    plane += layer.thickness;
  }
  return soil.z - z;
}

}  // namespace socle::ground
