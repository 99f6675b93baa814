#include <fmt/format.h>
#include <socle/elements/plate/hct_basis.h>
#include <socle/meshes/gmsh_mesher.h>
#include <socle/problems/components/shell/fe/fitted_mesh.h>
#include <socle/problems/components/shell/fe/grading.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::shell {
namespace {

int max_cells(const Plan& plan) {
  // A large mesh has half a vertex and one and a half sides for each cell.
  const int degree = degree_of(plan);
  return 2 * plan.setting.model.limit(max_plate_unknowns) /
         (3 + 3 * plate::hct_dofs_per_edge(degree) + 2 * plate::hct_interior_dofs(degree));
}

void check_count(const Plan& plan, double cells) {
  if (cells <= max_cells(plan)) return;
  const model::Mesh& mesh = plan.setting.model.mesh;
  const std::string excess =
      fmt::format("{} would need about {:.3g} triangles; the limit is {} at degree {}{}", plan.title(), cells,
                  max_cells(plan), degree_of(plan), model::limits::how_to_raise);
  if (mesh.size) throw InputError(mesh.line, fmt::format("size = {:g} is too small: {}", *mesh.size, excess));
  throw TooLarge(excess);
}

PlanarGraph graph_with(const Plan& plan, const Details& details) {
  PlanarGraph graph(plan.reach);
  for (int i = 0; i < std::ssize(plan.lines()); ++i) graph.add(plan.lines()[i].path, i);
  // Which details are followed must not change from level to level.
  const std::optional<double>& size = plan.setting.model.mesh.size;
  const double least_gap = std::max({plan.span / 2000, 20 * plan.reach, size.value_or(0) / 8});
  const auto add = [&](const Edge& path) {
    graph.add_if_clear(path, std::max(least_gap, std::min(path.length(), plan.span) / 40));
  };
  for (const Vec2& point : details.points) graph.add_if_clear(point, least_gap);
  for (const Vec2& point : details.nodes) graph.add_if_clear(point, least_gap);
  for (const Region& region : details.footprints) std::ranges::for_each(region.edges, add);
  std::ranges::for_each(details.strips, add);
  for (const Region& region : details.patches) std::ranges::for_each(region.edges, add);
  return graph;
}

double even_cells(const Plan& plan) {
  return plan.region.area() / (std::numbers::sqrt3 / 4 * std::pow(largest_size(plan), 2));
}

/// Many cells of one size come far faster from quartering a coarser mesh than from Gmsh. None if the plan has details
/// that this would divide too finely, or into slender cells.
std::optional<TriangleMesh> quartered_mesh(const Plan& plan, const PlanarGraph& graph) {
  const int rounds = static_cast<int>(std::floor(std::log2(even_cells(plan) / 1500) / 2));
  if (rounds < 1) return {};
  const double size = std::ldexp(largest_size(plan), rounds);
  for (const PlanarGraph::Segment& segment : graph.segments())
    if (size * std::abs(segment.path.curvature()) > 0.3) return {};
  TriangleMesh mesh = triangulate(graph, static_cast<int>(plan.region.edges.size()), SizeField(size, 1));
  if (std::ldexp(mesh.size(), 2 * rounds) > 1.15 * even_cells(plan)) return {};
  for (int cell = 0; cell < mesh.size(); ++cell) {
    const auto [a, b, c] = mesh.corners(cell);
    if (cross(Vec2(b - a), Vec2(c - a)) < 0.3 * std::pow(mesh.diameter(cell), 2)) return {};
  }
  for (int round = 0; round < rounds; ++round) quarter(mesh);
  return mesh;
}

TriangleMesh generated_mesh(const Plan& plan, const std::vector<Landmark>& landmarks, const Details& details) {
  check_count(plan, even_cells(plan));
  const auto mesh_on = [&](const PlanarGraph& graph) {
    const SizeField sizes = element_sizes(plan, landmarks, details, graph);
    double sides = 0;
    for (const PlanarGraph::Segment& segment : graph.segments())
      for (const double t : {0.2, 0.5, 0.8}) sides += segment.path.length() / 3 / sizes(segment.path.point(t));
    check_count(plan, 2 * sides);
    std::optional<TriangleMesh> even = sizes.is_uniform() ? quartered_mesh(plan, graph) : std::nullopt;
    return even ? std::move(*even) : triangulate(graph, static_cast<int>(plan.region.edges.size()), sizes);
  };
  try {
    return mesh_on(graph_with(plan, details));
  } catch (const MeshError&) {
    return mesh_on(plan.graph());
  }
}

/// The user's triangles are first bisected to the sizes of the first level. Each level then quarters them all, so that
/// no two levels can agree by having the same cells.
TriangleMesh users_mesh(const Plan& plan, const std::vector<Landmark>& landmarks, const Details& details) {
  TriangleMesh mesh = fitted_mesh(plan);
  if (const std::optional<double> size = plan.setting.model.mesh.size) {
    check_count(plan, plan.region.area() / (*size * *size / 2));
    bisect(
        mesh, [&](int cell) { return mesh.diameter(cell) > *size; }, max_cells(plan));
    return mesh;
  }
  Setting first_level = plan.setting;
  first_level.level = 0;
  const SizeField sizes = element_sizes(Plan(first_level, plan.index), landmarks, details, plan.graph());
  const auto too_large = [&](int cell) {
    const auto [a, b, c] = mesh.corners(cell);
    return mesh.diameter(cell) > 1.5 * std::min({sizes(a), sizes(b), sizes(c), sizes(mesh.centroid(cell))});
  };
  bisect(mesh, too_large, max_cells(plan));
  tame_arcs(mesh);
  check_count(plan, std::ldexp(mesh.size(), 2 * plan.setting.level));
  for (int level = 0; level < plan.setting.level; ++level) quarter(mesh);
  return mesh;
}

void grade_tips(const Plan& plan, const SizeField& sizes, TriangleMesh& mesh) {
  std::vector<double> at_vertices;
  const auto too_large = [&](int cell) {
    while (at_vertices.size() < mesh.vertices.size()) at_vertices.push_back(sizes(mesh.vertices[at_vertices.size()]));
    const auto [a, b, c] = mesh.cells[cell];
    return mesh.diameter(cell) > std::min({at_vertices[a], at_vertices[b], at_vertices[c]});
  };
  bisect(mesh, too_large, max_cells(plan));
}

}  // namespace

double fineness(const Plan& plan) {
  if (plan.setting.model.mesh.size) return 1;
  // Moments converge with the size to the power of degree - 1.
  const int order = degree_of(plan) - 1;
  const double first = std::pow(plan.setting.model.mesh.tolerance / 1e-3, 0.85 / order) * std::pow(0.6, 4 - order);
  // Frequencies converge twice as fast, and need no fine mesh round the columns.
  const double for_modes = plan.setting.vibration != nullptr ? 1.4 : 1;
  return std::clamp(for_modes * first, 0.2, 1.4) * std::pow(order > 2 ? 0.65 : 0.55, plan.setting.level);
}

TriangleMesh mesh_slab(const Plan& plan, const std::vector<int>& alike, const std::vector<Landmark>& landmarks,
                       const Loads& loads, const Columns& columns) {
  const Details details(plan, alike, loads, columns);
  TriangleMesh mesh;
  try {
    mesh = plan.plate.mesh ? users_mesh(plan, landmarks, details) : generated_mesh(plan, landmarks, details);
  } catch (const MeshError& error) {
    throw InputError(plan.plate.line,
                     plan.plate.mesh
                         ? fmt::format("mesh: {} cannot use \"{}\": {}", plan.title(), *plan.plate.mesh, error.what())
                         : fmt::format("{} cannot be meshed: {}", plan.title(), error.what()));
  }
  tame_arcs(mesh);
  if (!plan.setting.model.mesh.size) grade_tips(plan, tip_sizes(plan, landmarks, details), mesh);
  tame_arcs(mesh);
  check_count(plan, mesh.size());
  sort_by_place(mesh);
  return mesh;
}

}  // namespace socle::shell
