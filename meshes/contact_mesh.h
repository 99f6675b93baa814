#pragma once

#include <socle/elements/soil/cell.h>
#include <socle/meshes/planar_graph.h>
#include <socle/meshes/region.h>
#include <socle/meshes/size_field.h>
#include <socle/meshes/triangle_mesh.h>

#include <vector>

/// Meshes for the pressure on the ground. They have straight sides, and owe nothing to the mesh of a slab.
namespace socle {

/// A size field about a point of the site. Gmsh meshes round that point, so the distance from the origin plays no part.
class SiteSizes {
 public:
  SiteSizes(const Box& site, double largest, double growth) : origin_(site.center()), local_(largest, growth) {}

  void add(const Vec2& point, double size) { local_.add(Vec2(point - origin_), size); }
  void add(const Edge& path, double size) { local_.add(local(path), size); }

  [[nodiscard]] Edge local(const Edge& path) const { return {path.from - origin_, path.to - origin_, path.bulge}; }
  [[nodiscard]] const SizeField& local() const { return local_; }
  /// Meshes a graph of local edges, whose boundary has the tag 0.
  [[nodiscard]] TriangleMesh triangulate(const PlanarGraph& graph) const;

 private:
  Vec2 origin_;
  SizeField local_;
};

/// Triangles on what the regions leave of a box, for pictures.
[[nodiscard]] TriangleMesh triangles_around(const Box& box, const std::vector<Region>& regions, const SiteSizes& size);

/// Triangles on a region in one piece. Each arc becomes a polygon that encloses the same area, which leaves an error
/// of third order in place of second. Throws MeshError.
[[nodiscard]] TriangleMesh contact_triangles(const Region& region, const SiteSizes& size);

/// Draws the boundary in by about a third of a triangle and fills the gap with `count` strips, each reaching `ratio`
/// times as far from the edge as the next one inward. They resolve a pressure that grows as 1 / sqrt(distance) at the
/// cost of few cells, which follow the old ones.
void add_edge_strips(TriangleMesh& mesh, int count, double ratio);

/// The cells of a continuous pressure, with their shapes numbered from `first`.
[[nodiscard]] std::vector<soil::Cell> continuous_cells(const TriangleMesh& mesh, int first = 0);

}  // namespace socle
