#pragma once

#include <socle/problems/bodies/ground/ground_base.h>
#include <socle/problems/bodies/slab/slab.h>

#include <map>
#include <utility>

namespace socle::ground {

/// A bed of independent springs. Each slab holds those beneath it, so this body has no unknowns: bare ground sinks by
/// its pressure over the modulus, and the ground under a slab follows the slab.
class WinklerGround : public GroundBase {
 public:
  WinklerGround(const Setting& setting, int index, const std::vector<Slab*>& slabs);

  void add_stiffness(const Contact& /*contact*/, MatrixEntries& /*matrix*/) const override {}
  void add_loads(const model::Loading& /*loading*/, const Contact& /*contact*/, Vector& /*forces*/) const override {}
  void add_rigid_motions(RigidMotions& /*motions*/) const override {}

 private:
  [[nodiscard]] double uz_at(const Solution& solution, const Vec2& at, bool rough) const override;
  void add_uz_form(const Vec2& at, double factor, Vector& forces) const override;
  [[nodiscard]] double direct_uz(const Vec2& at, const Vec2& force) const override;

  std::map<std::pair<double, double>, LinearForm> covered_;  ///< the slab's deflection at each gauged point under one
};

}  // namespace socle::ground
