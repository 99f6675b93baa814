#pragma once

#include <socle/problems/model/connections.h>

#include <array>

namespace socle::model {

inline constexpr std::array<int, 3> plane_dofs{0, 1, 5};  ///< ux, uy and rz

/// What may hold a slab in its plane.
struct PlaneHolds {
  bool is_given = false;     ///< it has `in_plane`, or is elastic
  bool on_ground = false;    ///< on soil or piles in smooth contact, which hold its mean motion
  bool is_bonded = false;    ///< to soil or piles, which yield
  bool is_hinged = false;    ///< it has a hinged or clamped edge
  bool is_propped = false;   ///< it has a hinged, clamped or sprung edge, or a support
  bool has_springs = false;  ///< in its plane, on a support or an edge

  /// Without `in_plane`, what holds a slab up holds all its motion in its plane, whichever dofs the supports list.
  /// Only a support or a sprung edge gives way to springs or to bonded ground.
  [[nodiscard]] bool is_held_whole() const {
    return !is_given && (on_ground || is_hinged || (is_propped && !has_springs && !is_bonded));
  }
};

[[nodiscard]] PlaneHolds plane_holds(const Model& model, const Connections& connections, int slab);

}  // namespace socle::model
