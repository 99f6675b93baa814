#pragma once

#include <socle/meshes/triangle_mesh.h>
#include <socle/problems/components/component.h>

#include <map>
#include <vector>

namespace socle::shell {

/// Shells that are alike, and what they will be built from.
struct MeshOrder {
  Setting setting;
  std::vector<int> alike;
};

/// The ranks mesh the finite-element shells in turn, and give each other the meshes, as Setting holds them. Collective.
[[nodiscard]] std::map<int, TriangleMesh> mesh_in_turns(const std::vector<MeshOrder>& orders,
                                                        const Communicator& communicator);

}  // namespace socle::shell
