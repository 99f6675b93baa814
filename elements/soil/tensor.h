#pragma once

#include <socle/elements/common/vectors.h>

#include <cstdint>
#include <vector>

/// Ground in three directions. Vectors are global, with z up, while a depth is positive downward.
namespace socle::soil {

/// Smooth contact has only the direction z, and bonded contact has x, y and z.
enum class Bond : std::uint8_t { smooth, bonded };

[[nodiscard]] constexpr int directions_of(Bond bond) { return bond == Bond::bonded ? 3 : 1; }

/// Five functions of the horizontal distance make the displacement i under a unit force j. With a and b for x or y, and
/// the unit vector e from the force toward the displacement:
///
///     G_zz = g_0,    G_ab = g_1 delta_ab + g_2 (2 e_a e_b - delta_ab),    G_az = g_3 e_a,    G_za = g_4 e_a
///
/// Smooth contact needs only the first.
using Parts = Eigen::Matrix<double, 5, 1>;

[[nodiscard]] constexpr int parts_of(Bond bond) { return bond == Bond::bonded ? 5 : 1; }

/// The order of the Bessel function in the transform of each part.
[[nodiscard]] inline std::vector<int> bessel_orders(Bond bond) {
  return bond == Bond::bonded ? std::vector{0, 0, 2, 1, 1} : std::vector{0};
}

[[nodiscard]] inline Mat3 tensor_of(const Parts& g, const Vec2& e) {
  const double straight = g[2] * (e.x() * e.x() - e.y() * e.y());
  const double skew = 2 * g[2] * e.x() * e.y();
  return (Mat3() << g[1] + straight, skew, g[3] * e.x(), skew, g[1] - straight, g[3] * e.y(), g[4] * e.x(),
          g[4] * e.y(), g[0])
      .finished();
}

}  // namespace socle::soil
