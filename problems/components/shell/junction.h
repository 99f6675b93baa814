#pragma once

#include <socle/elements/common/vectors.h>

#include <algorithm>
#include <complex>
#include <vector>

namespace socle::shell {

/// Lines that turn by less than this angle count as smooth.
inline constexpr double least_kink = 1e-4;

/// A line as it leaves a point.
struct Ray {
  double angle = 0;
  bool holds_deflection = false;
  bool holds_slope = false;  ///< across the ray
  double rigidity = 0;       ///< of the sector from here anticlockwise to the next ray; 0 outside the slab

  [[nodiscard]] Vec2 direction() const { return {std::cos(angle), std::sin(angle)}; }
};

/// A point of a slab seen from so close that lines are straight, springs do nothing and ribs are rigid.
struct Junction {
  std::vector<Ray> rays;  ///< at least one, by ascending angle; sector i starts at ray i
  bool exact = true;      ///< false if a ray stands for something else, such as a rib
  bool plain = true;      ///< false if an arc or a rotational spring bends the slab at the point itself

  [[nodiscard]] int size() const { return static_cast<int>(rays.size()); }
  [[nodiscard]] double opening(int sector) const;
  [[nodiscard]] int sector_of(const Vec2& direction) const;
  /// The angle from the start of the sector, negative just before it.
  [[nodiscard]] double angle_in(int sector, const Vec2& direction) const;

  [[nodiscard]] bool holds_deflection() const;
  /// The part of a gradient that the rays allow.
  [[nodiscard]] Vec2 free_part(const Vec2& gradient) const;
  /// A corner between two free edges, which takes a force by twisting alone.
  [[nodiscard]] bool is_free_corner() const;
};

/// A deflection r^(1 + exponent) f(theta) that meets the plate equation and all conditions on the rays without load
/// (Williams). Its moments grow as r^(exponent - 1) and its shear forces as r^(exponent - 2).
struct CornerMode {
  using Complex = std::complex<double>;
  Complex exponent;
  std::vector<Eigen::Vector4cd> start;  ///< f and its first three derivatives at the start of each sector

  [[nodiscard]] Eigen::Vector4cd profile(int sector, double angle) const;
  [[nodiscard]] bool has_shear() const;  ///< false if it is harmonic
};

struct CornerBehaviour {
  /// Those with a real part between 0 and 2 that are no whole number, ascending; one of each conjugate pair.
  std::vector<CornerMode> modes;
  bool admits_moments = true;  ///< false if no constant moments fit the rays
  /// No constant moments fit a temperature gradient there, so those under one grow as a logarithm.
  bool resists_gradient = false;

  [[nodiscard]] double least_exponent() const {
    return std::min(resists_gradient ? 0.99 : 2, modes.empty() ? 2 : modes.front().exponent.real());
  }
  [[nodiscard]] bool has_infinite_moments() const { return least_exponent() < 1; }
  [[nodiscard]] bool has_infinite_shear() const;
};

[[nodiscard]] CornerBehaviour analyse(const Junction& junction, double poisson);

}  // namespace socle::shell
