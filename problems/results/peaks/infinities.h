#pragma once

#include <socle/problems/results/peaks/quantities.h>
#include <socle/problems/results/peaks/superposition.h>

#include <array>

namespace socle::peaks {

/// Which results of a sheet grow without limit in one state, upward or downward, and where a search must not go.
class Infinities {
 public:
  /// `factors` are those of the superposition's fields. The domain and the outlook must outlive it.
  Infinities(const Domain& domain, const field::Outlook& outlook, Superposition& fields, const Vector& factors,
             double tolerance);

  struct Growth {
    double strength = 0;  ///< by about how much it grows when the distance is halved; 0 if it stays finite
    Vec2 at = Vec2::Zero();
  };
  /// The strongest. `sign` is 1 for the greatest value, and -1 for the least.
  [[nodiscard]] const Growth& growth(const Quantity& quantity, int sign) const {
    return growths_[quantity.entry][sign > 0 ? 0 : 1];
  }

  /// Within this distance of a singularity, no discretisation resolves the field.
  [[nodiscard]] static double core_of(const field::Singularity& singularity) { return singularity.radius / 2; }
  /// One that lies within `cores` times that distance of a point; null if there is none.
  [[nodiscard]] const field::Singularity* near(const Vec2& point, field::Kind kind, double cores = 1) const;

 private:
  void include(const std::vector<field::State>& growth, const field::Singularity& singularity, field::Kinds kinds,
               double tolerance);
  void include_rim(const Vector& at_seeds);

  const Domain& domain_;
  const field::Outlook& outlook_;
  BoxIndex index_;
  std::array<std::array<Growth, 2>, Derived::RowsAtCompileTime> growths_;
};

}  // namespace socle::peaks
