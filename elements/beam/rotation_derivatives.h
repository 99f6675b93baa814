#pragma once

#include <socle/elements/common/vectors.h>

#include <array>

/// Functions of finite rotations with their derivatives, by automatic differentiation.
namespace socle::beam {

/// A vector function of n variables, to second order.
template <int n>
struct Expansion {
  Vec3 value;
  Eigen::Matrix<double, 3, n> jacobian;
  std::array<Eigen::Matrix<double, n, n>, 3> hessians;

  /// The Hessian of  weights . function.
  [[nodiscard]] Eigen::Matrix<double, n, n> hessian(const Vec3& weights) const {
    return weights[0] * hessians[0] + weights[1] * hessians[1] + weights[2] * hessians[2];
  }
};

/// Two rotations, split into the one midway between them and their difference. The variables are (first, second).
struct Corotation {
  Mat3 mean_change;       ///< R - I of the mean rotation R
  Expansion<6> relative;  ///< log(R1^T R2), the shorter way round
  Expansion<6> turn;      ///< omega in R exp(omega): how the mean moves on from here
};

[[nodiscard]] Corotation corotate(const Vec3& first, const Vec3& second);

/// log(R(first) R(second)), as a function of (first, second).
[[nodiscard]] Expansion<6> compose(const Vec3& first, const Vec3& second);

/// R(theta) v, as a function of (theta, v).
[[nodiscard]] Expansion<6> rotate(const Vec3& theta, const Vec3& v);

/// The derivative of  T(theta)^T moment  by theta, for a moment about fixed axes. It is not symmetric, because such a
/// moment has no potential.
[[nodiscard]] Mat3 conjugate_moment_rate(const Vec3& theta, const Vec3& moment);

}  // namespace socle::beam
