#pragma once

#include <socle/elements/common/vectors.h>

#include <array>

namespace socle::soil {

/// A triangle of the ground's surface under a quadratic pressure. With the barycentric coordinates a, b and c of its
/// corners, its six shapes are Bernstein's:
///
///     a^2, b^2, c^2, 2 b c, 2 c a, 2 a b
///
/// None is negative, they add up to 1, and each carries a sixth of the area. Cells that share the numbers of their
/// common shapes have a continuous pressure.
struct Cell {
  std::array<Vec2, 3> corners;  ///< anticlockwise
  std::array<int, 6> shapes{};  ///< the numbers of its shapes: at the corners, then on the edges opposite them

  [[nodiscard]] double area() const { return cross(Vec2(corners[1] - corners[0]), Vec2(corners[2] - corners[0])) / 2; }
  [[nodiscard]] Vec3 barycentric(const Vec2& at) const;
  [[nodiscard]] Vec2 point(const Vec3& barycentric) const {
    return corners[0] + barycentric[1] * (corners[1] - corners[0]) + barycentric[2] * (corners[2] - corners[0]);
  }
  [[nodiscard]] Vec6 values(const Vec2& at) const;
};

[[nodiscard]] inline Vec6 bernstein(const Vec3& barycentric) {
  const double a = barycentric[0];
  const double b = barycentric[1];
  const double c = barycentric[2];
  return {a * a, b * b, c * c, 2 * b * c, 2 * c * a, 2 * a * b};
}

/// The integrals of a cell's shapes times 1 / r, in closed form. They lose digits as (distance / width)^3, so they are
/// for points on the cell or near it.
class Potential {
 public:
  explicit Potential(const Cell& cell);
  [[nodiscard]] Vec6 operator()(const Vec2& at) const;
  /// Those of the shapes times (1, cos 2 a, sin 2 a, cos a, sin a) / r, where a is the direction from `at`.
  [[nodiscard]] Eigen::Matrix<double, 6, 5> with_directions(const Vec2& at) const;

 private:
  struct Side;
  /// `moments(side)` has a column for each kernel, with its integrals times 1, s and s^2 along that side.
  template <int kernels, class Moments>
  [[nodiscard]] Eigen::Matrix<double, 6, kernels> integrals(const Vec2& at, const Moments& moments) const;

  std::array<Vec2, 3> corners_;
  std::array<Vec2, 3> tangents_;  ///< of the edge opposite each corner
  Vec3 inverse_heights_;
  Eigen::Matrix<double, 3, 2> gradients_;  ///< of the barycentric coordinates
};

}  // namespace socle::soil
