#pragma once

#include <socle/elements/beam/theory.h>
#include <socle/elements/common/vectors.h>

namespace socle::beam {

/// A straight bar between two pins. Its state is `apart`: the displacement of its second end less that of its first.
///
/// With the force N = stiffness (elongation - free elongation), the forces that hold it are N times `direction` on the
/// second end, and the opposite on the first. Their derivative by `apart` is the sum of the two stiffnesses.
class Bar {
 public:
  /// `stiffness` is E A / L.
  Bar(const Vec3& from, const Vec3& to, double stiffness);

  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] const Vec3& axis() const { return axis_; }
  [[nodiscard]] double stiffness() const { return stiffness_; }

  /// l - L in the nonlinear theory, and otherwise the part of `apart` along the axis.
  [[nodiscard]] double elongation(Theory theory, const Vec3& apart) const;
  /// The axis, turned as far as the theory follows.
  [[nodiscard]] Vec3 direction(Theory theory, const Vec3& apart) const;

  [[nodiscard]] Mat3 material_stiffness(Theory theory, const Vec3& apart) const;
  [[nodiscard]] Mat3 geometric_stiffness(Theory theory, const Vec3& apart, double force) const;

 private:
  double length_;
  Vec3 axis_;
  double stiffness_;
};

}  // namespace socle::beam
