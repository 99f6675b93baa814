#pragma once

#include <socle/elements/soil/octave_table.h>
#include <socle/elements/soil/strata.h>
#include <socle/elements/soil/tensor.h>

namespace socle::soil {

enum class Layering {
  exact,
  approximate  ///< each layer shortens as it would in a half-space of its own material
};

/// The depth at which the ground's displacement is read, and that of the force. One on an interface must be the very
/// sum of the thicknesses above it.
struct Depths {
  double displacement = 0;
  double force = 0;
};

/// The settlement of a level plane of the ground at the distance r from a unit force, by default on the surface:
///
///     w(r) = strength / r + remainder(r),    on the surface, strength = (1 - nu^2) / (pi E) of the top layer
///
/// The remainder is smooth, is tabulated once, and vanishes on the surface of a half-space. Between two depths there is
/// only the remainder.
class Surface {
 public:
  explicit Surface(const Elastic& half_space) : Surface(Strata{{half_space}}) {}
  explicit Surface(const Strata& strata, Layering layering = Layering::exact);
  Surface(const Strata& strata, const Depths& depths);

  [[nodiscard]] double settlement(double r) const {
    return (strength_ != 0 ? strength_ / r : 0) + (is_layered() ? remainder(r * r) : 0);
  }
  /// At the centre of a circle under unit pressure.
  [[nodiscard]] double circle_settlement(double radius) const;

  [[nodiscard]] double strength() const { return strength_; }
  /// Whether there is a remainder.
  [[nodiscard]] bool is_layered() const { return !remainder_.empty(); }
  /// The remainder is as smooth as 1 / r seen from this height.
  [[nodiscard]] double smooth_length() const { return smooth_length_; }
  /// Only if layered.
  [[nodiscard]] double remainder(double r_squared) const { return remainder_(r_squared); }

 private:
  double strength_ = 0;
  double smooth_length_ = 0;
  OctaveTable<double> remainder_;
};

/// The same in three directions, for each of the Parts.
class BondedSurface {
 public:
  explicit BondedSurface(const Strata& strata, const Depths& depths = {});

  /// Displacement i under a unit force j, `apart` from it in plan. Both have z up.
  [[nodiscard]] Mat3 displacement(const Vec2& apart) const {
    const double r_squared = apart.squaredNorm();
    const double inverse = r_squared > 0 ? 1 / std::sqrt(r_squared) : 0;
    return tensor_of(is_layered() ? Parts(inverse * strengths_ + remainder_(r_squared)) : inverse * strengths_,
                     inverse * apart);
  }

  [[nodiscard]] const Parts& strengths() const { return strengths_; }
  [[nodiscard]] bool is_layered() const { return !remainder_.empty(); }
  [[nodiscard]] double smooth_length() const { return smooth_length_; }
  /// Only if layered.
  [[nodiscard]] Mat3 remainder(const Vec2& apart) const {
    return tensor_of(remainder_(apart.squaredNorm()), apart.normalized());
  }

 private:
  Parts strengths_;
  double smooth_length_ = 0;
  OctaveTable<Parts> remainder_;
};

}  // namespace socle::soil
