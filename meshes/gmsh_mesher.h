#pragma once

#include <socle/meshes/planar_graph.h>
#include <socle/meshes/size_field.h>
#include <socle/meshes/triangle_mesh.h>

/// All calls to Gmsh. They give the same mesh on every rank, or throw MeshError.
namespace socle {

/// Triangles that have the graph's vertices among theirs and follow its segments. The segments whose first tag is
/// below `boundary_tags` enclose the region, with the inside on their left.
[[nodiscard]] TriangleMesh triangulate(const PlanarGraph& graph, int boundary_tags, const SizeField& size);

}  // namespace socle
