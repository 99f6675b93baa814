#pragma once

#include <socle/elements/beam/element.h>

#include <array>
#include <vector>

namespace socle {

/// The nodes of a stretch of a member from one joint to the next, both included.
struct Chain {
  std::vector<Vec3> points;
  std::array<int, 2> joints;
};

/// The numbering of a frame's dofs. Joint j has the six from 6j; the dofs of any one node are consecutive.
struct MemberMesh {
  std::vector<std::array<int, beam::n_dofs>> cells;  ///< chain by chain
  std::vector<bool> is_rotation;                     ///< for each dof
};

/// Numbers each chain as cells of a deal.II triangulation, then merges the ends at their joints. deal.II 9.4 cannot
/// hold the joined frame itself: it asserts on closed loops.
[[nodiscard]] MemberMesh mesh_members(const std::vector<Chain>& chains, int joints);

}  // namespace socle
