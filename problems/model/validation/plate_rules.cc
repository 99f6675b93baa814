#include <fmt/format.h>
#include <socle/meshes/triangle_mesh.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/validation/subject.h>

#include <socle/meshes/connected_parts.h>
#include <algorithm>
#include <cmath>

namespace socle::model {
namespace {

Finding loops_fault(const Shape& outline, const std::vector<Shape>& holes, Notches rule, double reach) {
  if (const Fault fault = shape_fault(outline, reach)) return KeyFault{"outline", *fault};
  for (std::size_t i = 0; i < holes.size(); ++i)
    if (const Fault fault = shape_fault(holes[i], reach))
      return KeyFault{"holes", fmt::format("in hole {}, {}", i + 1, *fault), i};
  if (const Fault fault = holes_fault(outline, holes, rule, reach)) return KeyFault{"holes", *fault};
  return {};
}

std::array<double, 2> springs_of(const SlabEdge& edge) { return {edge.k, edge.k_phi}; }
std::array<double, 2> springs_of(const WallEdge& edge) { return {edge.k_n, edge.k_t}; }

template <class Plate, class Hold>
void validate_holds(const Subject& subject, std::string_view key, const Plate& plate, const std::vector<Hold>& holds) {
  subject.length(key, holds.size(), plate.outline.edges.size(), "edge of the outline");
  for (std::size_t i = 0; i < holds.size(); ++i) {
    for (const double stiffness : springs_of(holds[i])) subject.number(key, stiffness, ranges::stiffness);
    if (i > 0 && (plate.outline.is_circle || plate.edges[i].continues) &&
        springs_of(holds[i]) != springs_of(holds[i - 1]))
      subject.refuse(key, fmt::format("edge {} is one curve with edge {}, so it must be held alike", i + 1, i));
  }
}

/// What slabs and walls have in common.
template <class Plate>
void validate_plate(const Model& model, const Subject& subject, const Plate& plate) {
  validate_shape(model, subject, "outline", plate.outline);
  subject.check("holes", count_fault(plate.holes.size(), model.limit(limits::holes), "holes"));
  for (std::size_t i = 0; i < plate.holes.size(); ++i)
    validate_shape(model, subject, fmt::format("hole {}", i + 1), plate.holes[i]);
  validate_holds(subject, "edges", plate, plate.edges);
  subject.number("thickness", plate.thickness, ranges::positive);
  if (plate.averaging) subject.number("averaging", *plate.averaging, ranges::positive);
  subject.material(plate.material);
}

/// Whether they fit the slab is tested where they are bent to its lines.
void validate_triangles(const Subject& subject, const TriangleMesh& mesh) {
  subject.require(!mesh.cells.empty(), "triangles", "there are none");
  for (const Vec2& vertex : mesh.vertices) subject.finite("triangles", vertex);
  for (int cell = 0; cell < mesh.size(); ++cell) {
    for (const int vertex : mesh.cells[cell]) subject.index("triangles", vertex, mesh.vertices.size(), "vertex");
    const auto [a, b, c] = mesh.corners(cell);
    subject.require(cross(Vec2(b - a), Vec2(c - a)) > 0, "triangles", "each must have an area, and turn anticlockwise");
  }
}

void validate_symmetry(const Subject& subject, std::string_view key, const std::vector<SlabEdge>& edges) {
  for (const SlabEdge& edge : edges)
    subject.require(!edge.symmetry || (edge.k == 0 && edge.k_phi == rigid), key,
                    "a symmetry edge has k = 0 and a rigid k_phi");
}

void validate_wall(const Model& model, const Subject& subject, const Wall& wall) {
  validate_plate(model, subject, wall);
  subject.number("y", wall.y, ranges::any);
  subject.index("method", static_cast<int>(wall.method), 2, "method");
  if (!wall.is_shell()) {
    subject.require(wall.out_of_plane.empty(), "out_of_plane", "has a meaning only for a wall with a plan");
    return;
  }
  subject.require(wall.y == 0, "y", "has no meaning for a wall with a plan");
  subject.check("plan", count_fault(wall.plan.size(), model.limit(limits::corners), "corners"));
  for (const Vec2& corner : wall.plan)
    for (const double coordinate : corner) subject.number("plan", coordinate, ranges::any);
  subject.require(wall.plan.size() > 1, "plan", "needs at least two points");
  validate_holds(subject, "out_of_plane", wall, wall.out_of_plane);
  validate_symmetry(subject, "out_of_plane", wall.out_of_plane);
}

/// A slab is one body in its plane, so its notches must leave it in one piece.
Fault parted_fault(const Slab& slab, double reach) {
  if (std::ranges::none_of(slab.holes, [&](const Shape& hole) { return meet(slab.outline, hole, reach); })) return {};
  try {
    const std::size_t parts = connected_parts(slab.region(), reach).size();
    if (parts == 1) return {};
    return fmt::format("they cut the slab into {} pieces; give each a [[slab]] of its own", parts);
  } catch (const MeshError& error) {
    return fmt::format("they cannot be cut out of the outline: {}", error.what());
  }
}

void validate_slab(const Model& model, const Subject& subject, const Slab& slab) {
  validate_plate(model, subject, slab);
  subject.number("z", slab.z, ranges::any);
  validate_symmetry(subject, "edges", slab.edges);
  if (!slab.in_plane.empty()) validate_holds(subject, "in_plane", slab, slab.in_plane);
  subject.check("zones", count_fault(slab.zones.size(), model.limit(limits::holes), "zones"));
  for (std::size_t i = 0; i < slab.zones.size(); ++i) {
    validate_shape(model, subject, fmt::format("zone {}", i + 1), slab.zones[i].outline);
    subject.number(fmt::format("zone {}, thickness", i + 1), slab.zones[i].thickness, ranges::positive);
  }
  subject.index("method", static_cast<int>(slab.method), 2, "method");
  if (slab.soil) subject.index("soil", *slab.soil, model.soils.size(), "soil");
  if (slab.punching) subject.number("punching", *slab.punching, ranges::positive);
  if (slab.mesh) subject.check("mesh", own_mesh_fault(slab.method));
  // A cross-check by boundary elements leaves the triangles in place.
  if (slab.method == Method::be) return;
  subject.require(slab.mesh.has_value() == (slab.triangles != nullptr), "mesh",
                  "a mesh of the user's own needs both a name in `mesh` and its `triangles`");
  if (slab.triangles) validate_triangles(subject, *slab.triangles);
}

}  // namespace

Fault own_mesh_fault(Method method) {
  if (method != Method::be) return {};
  return "has no meaning for method = \"be\", which needs no triangles";
}

Finding slab_fault(const Model& model, const Slab& slab) {
  const double reach = model.reach();
  if (Finding fault = loops_fault(slab.outline, slab.holes, Notches::allowed, reach)) return fault;
  if (const Fault fault = parted_fault(slab, reach)) return KeyFault{"holes", *fault};
  std::vector<Shape> zones;
  for (const Zone& zone : slab.zones) {
    if (const Fault fault = shape_fault(zone.outline, reach))
      return KeyFault{"zones", fmt::format("in zone {}, {}", zones.size() + 1, *fault), zones.size()};
    zones.push_back(zone.outline);
  }
  if (const Fault fault = zones_fault(slab.outline, {slab.outline, slab.holes}, zones, reach))
    return KeyFault{"zones", *fault};
  if (!slab.soil) return {};
  return founding_fault(model.soils[*slab.soil], slab, reach);
}

Finding wall_fault(const Model& model, const Wall& wall) {
  if (!wall.is_shell()) return loops_fault(wall.outline, wall.holes, Notches::refused, model.reach());
  if (const Fault fault = plan_fault(wall.plan, model.reach())) return KeyFault{"plan", *fault};
  if (Finding fault = loops_fault(wall.outline, wall.holes, Notches::allowed, model.reach())) return fault;
  return elevation_fault(wall, model.reach());
}

void refuse_overlapping_plates(const Model& model, const Locator& locator, BodyKind kind, const Refuse& refuse) {
  const bool of_slabs = kind == BodyKind::slab;
  const auto region = [&](int i) -> const Region& { return locator.region({kind, i}); };
  std::vector<Bounds> boxes;
  std::vector<int> flat;
  for (int i = 0; i < (of_slabs ? std::ssize(model.slabs) : std::ssize(model.walls)); ++i) {
    if (is_shell_wall(model, {kind, i})) continue;
    flat.push_back(i);
    boxes.emplace_back().include(region(i).bounds(), of_slabs ? model.slabs[i].z : model.walls[i].y);
  }
  if (!of_slabs) refuse_overlapping_panels(model, locator, refuse);
  for_near_pairs(boxes, model.reach(), [&](int first, int second) {
    const int i = flat[first];
    const int j = flat[second];
    if (const std::optional<Vec2> at = overlap(region(i), region(j), model.reach()))
      refuse(j, fmt::format("it overlaps {} at {}", body_title(model, {kind, i}), to_text(*at)));
  });
}

void validate_plate_values(const Model& model, UniqueNames& bodies) {
  for (const Slab& slab : model.slabs) {
    const Subject subject("slab", slab.name, slab.line);
    bodies.add_copy(subject, model.slabs, slab);
    validate_slab(model, subject, slab);
  }
  for (const Wall& wall : model.walls) {
    const Subject subject("wall", wall.name, wall.line);
    bodies.add_copy(subject, model.walls, wall);
    validate_wall(model, subject, wall);
  }
}

}  // namespace socle::model
