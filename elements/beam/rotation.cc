#include <socle/elements/beam/rotation.h>

#include <Eigen/Geometry>
#include <cmath>
#include <numbers>

namespace socle::beam {
namespace {

double sinc(double x) {
  const double s = x * x;
  return s < 1e-3 ? 1 - s * (1.0 / 6 - s * (1.0 / 120 - s * (1.0 / 5040))) : std::sin(x) / x;
}

/// (1 - cos x) / x^2
double versine_ratio(double x) { return sinc(x / 2) * sinc(x / 2) / 2; }

/// (x - sin x) / x^3
double sine_defect(double x) {
  const double s = x * x;
  return s < 1e-2 ? (1 - s / 20 * (1 - s / 42 * (1 - s / 72))) / 6 : (1 - sinc(x)) / s;
}

}  // namespace

Mat3 rotation_change(const Vec3& theta) {
  const double angle = theta.norm();
  const Mat3 turn = skew(theta);
  return sinc(angle) * turn + versine_ratio(angle) * turn * turn;
}

Vec3 rotation_change(const Vec3& theta, const Vec3& v) {
  const double angle = theta.norm();
  const Vec3 turn = cross(theta, v);
  return sinc(angle) * turn + versine_ratio(angle) * cross(theta, turn);
}

Vec3 rotation_vector(const Mat3& rotation) {
  const Eigen::AngleAxisd turn(rotation);
  return turn.angle() * turn.axis();
}

Mat3 spin_matrix(const Vec3& theta) {
  const Mat3 turn = skew(theta);
  return Mat3::Identity() + versine_ratio(theta.norm()) * turn + sine_defect(theta.norm()) * turn * turn;
}

Vec3 moment_from_conjugate(Theory theory, const Vec3& theta, const Vec3& conjugate) {
  const double angle = theta.norm();
  if (angle == 0 || theory == Theory::linear) return conjugate;
  if (theory == Theory::second_order) return conjugate + cross(theta, conjugate) / 2;
  // Along the axis the two agree; across it, T shrinks by sinc(angle / 2) and turns through angle / 2.
  const Vec3 axis = theta / angle;
  const Vec3 along = axis * axis.dot(conjugate);
  const Vec3 across = conjugate - along;
  return along + (std::cos(angle / 2) * across + std::sin(angle / 2) * cross(axis, across)) / sinc(angle / 2);
}

Vec3 nearest_equivalent(const Vec3& theta, const Vec3& near) {
  constexpr double full_turn = 2 * std::numbers::pi;
  if ((theta - near).norm() < full_turn / 4) return theta;
  // So close to no rotation, the axis is rounding noise.
  const Vec3 axis = theta.norm() > 1e-9 ? theta.normalized() : near.normalized();
  return theta + full_turn * std::round(axis.dot(near - theta) / full_turn) * axis;
}

}  // namespace socle::beam
