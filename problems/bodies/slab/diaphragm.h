#pragma once

#include <socle/problems/bodies/slab/plan.h>

#include <array>
#include <vector>

namespace socle::slab {

/// The motion of a slab in its own plane, which is rigid: ux, uy and rz of the plan's origin.
class Diaphragm {
 public:
  /// Holds it if the slab has a hinged, clamped or sprung edge, a support, soil or piles.
  Diaphragm(const Plan& plan, System& system);

  [[nodiscard]] bool is_held() const { return !links_.empty(); }
  [[nodiscard]] std::array<LinearForm, 3> motion_at(const Vec2& at) const;

  /// Of fx, fy and mz about the plan's origin.
  void add_load(const Vec3& load, Vector& forces) const { forces.segment<3>(first_) += load; }
  [[nodiscard]] Wrench wrench(const Vec3& load) const;
  [[nodiscard]] Wrench hold(const Vector& x) const;

  void add_rigid_motions(RigidMotions& motions) const;

 private:
  const Plan& plan_;
  const System& system_;
  int first_;
  std::vector<int> links_;
};

}  // namespace socle::slab
