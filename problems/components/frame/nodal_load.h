#pragma once

#include <socle/elements/beam/released_end.h>
#include <socle/problems/components/frame/layout.h>

#include <optional>
#include <vector>

namespace socle::frame {

/// A force and a moment that keep their direction, on a joint or on the released end of a member. Vectors and matrices
/// are in the order of `unknowns`.
class NodalLoad {
 public:
  NodalLoad(const Setting& setting, const Layout& layout, const model::PointLoad& load, double factor);

  [[nodiscard]] int joint() const { return joint_; }
  /// The six of the joint; behind a release, then the six relative ones.
  [[nodiscard]] const std::vector<int>& unknowns() const { return unknowns_; }

  /// The forces that work on the unknowns, in the state x.
  [[nodiscard]] Vector forces(Theory theory, const Vector& x) const;
  /// The load stiffness: minus the derivative of `forces`. Under a moment, that of large rotations is not symmetric.
  [[nodiscard]] Matrix stiffness(Theory theory, const Vector& x) const;
  [[nodiscard]] bool has_stiffness(Theory theory) const;
  /// That of its downward force.
  [[nodiscard]] Matrix mass() const;

 private:
  /// Where the load acts: at x for large rotations, and otherwise at rest.
  [[nodiscard]] beam::ReleasedEnd end(Theory theory, const Vector& x) const;
  /// The load as it works on a displacement and on this rotation vector.
  [[nodiscard]] Vec6 conjugate(const Vec3& rotation) const;

  int joint_;
  std::vector<int> unknowns_;
  Vec3 force_, moment_;
  std::optional<Mat3> release_axes_;
  Vec2 offset_ = Vec2::Zero();
  bool on_rib_end_ = false;  ///< a rib's release is geometrically linear, like the rib
};

}  // namespace socle::frame
