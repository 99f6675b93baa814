#pragma once

#include <socle/problems/components/ground/ground_base.h>
#include <socle/problems/components/traces.h>

#include <map>
#include <utility>

namespace socle::ground {

/// A bed of independent springs. Each slab holds those beneath it, so this has no unknowns of its own: bare ground
/// sinks by its pressure over the modulus, and the ground under a slab follows the slab.
class WinklerGround : public GroundBase {
 public:
  WinklerGround(const Setting& setting, int index);

  [[nodiscard]] std::vector<CoveredPoint> covered_points() const override;

  void add_stiffness(const Contact& /*contact*/, MatrixEntries& /*matrix*/) const override {}
  void add_rigid_motions(RigidMotions& /*motions*/) const override {}

 private:
  [[nodiscard]] Vec3 displacement_at(const Solution& solution, const Vec2& at) const override;
  void add_displacement_form(const Vec2& at, const Vec3& weights, Vector& forces) const override;
  [[nodiscard]] Vec3 direct_displacement(const Vec2& at, const Vec2& force) const override;

  std::map<std::pair<double, double>, CoveredPoint> covered_;  ///< the gauged points under a slab
};

}  // namespace socle::ground
