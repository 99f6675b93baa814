#pragma once

#include <socle/meshes/planar_graph.h>
#include <socle/meshes/size_field.h>
#include <socle/meshes/triangle_mesh.h>

#include <string>

/// All calls to Gmsh. Both functions give the same mesh on every rank, and throw MeshError.
namespace socle {

/// Triangles that have the graph's vertices among theirs and follow its segments. The segments whose first tag is
/// below `boundary_tags` enclose the region, with the inside on their left.
[[nodiscard]] TriangleMesh triangulate(const PlanarGraph& graph, int boundary_tags, const SizeField& size);

/// The triangles of a Gmsh .msh file in plan, by their corners.
[[nodiscard]] TriangleMesh read_triangles(const std::string& file);

}  // namespace socle
