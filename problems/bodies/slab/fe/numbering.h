#pragma once

#include <socle/meshes/triangle_mesh.h>

#include <vector>

namespace socle::slab {

/// The dofs of FE_HCT on the mesh, numbered from 0: those of each cell in turn, in the order of plate::HctBasis.
[[nodiscard]] std::vector<int> number_dofs(const TriangleMesh& mesh, int degree);

}  // namespace socle::slab
