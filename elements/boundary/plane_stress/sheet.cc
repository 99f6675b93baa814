#include <socle/elements/boundary/plane_stress/sheet.h>

#include <cmath>
#include <numbers>

namespace socle::plane_stress {
namespace {

/// 1 / (2 pi shear (k + 1))
double kelvin_factor(const Sheet& sheet) { return (1 + sheet.nu) / (8 * std::numbers::pi * sheet.shear); }

}  // namespace

Mat2 Sheet::displacement_kernel(const Vec2& r) const {
  const double square = r.squaredNorm();
  Mat2 kernel = r * r.transpose() / square;
  kernel.diagonal().array() -= kolosov() / 2 * std::log(square / (length * length));
  return kelvin_factor(*this) * kernel;
}

Mat2 Sheet::traction_kernel(const Vec2& r, const Vec2& normal) const {
  const double inverse = 1 / r.squaredNorm();
  const double across = r.dot(normal);
  const double twist = cross(r, normal);
  const Mat2 kernel =
      2 * (1 + nu) * across * inverse * r * r.transpose() + (1 - nu) * Mat2{{across, -twist}, {twist, across}};
  return -inverse / (4 * std::numbers::pi) * kernel;
}

State Sheet::under_force(const Vec2& r, const Vec2& force) const {
  const Vec2 s = r / r.squaredNorm();
  const double along = s.dot(force);
  Mat2 by_r = s * force.transpose() - (kolosov() * force + 2 * along * r) * s.transpose();
  by_r.diagonal().array() += along;
  return {displacement_kernel(r) * force, -kelvin_factor(*this) * by_r};
}

State Sheet::under_dipole(const Vec2& r, const Mat2& dipole) const {
  const double inverse = 1 / r.squaredNorm();
  const Vec2 s = inverse * r;
  const Vec2 both = (dipole + dipole.transpose()) * s;
  Mat2 a = dipole.transpose() - kolosov() * dipole;
  a.diagonal().array() += dipole.trace() - r.dot(both);
  const Vec2 u = a * s;
  const Mat2 by_r = inverse * a - 2 * u * s.transpose() - 2 * s * (both - r.dot(both) * s).transpose();
  return {kelvin_factor(*this) * u, -kelvin_factor(*this) * by_r};
}

State Sheet::under(const Source& source, const Vec2& x) const {
  State state = under_force(source.at - x, source.force);
  return state += under_dipole(source.at - x, source.dipole);
}

State Sheet::under_weight(double weight, const Vec2& x) const {
  const double strain = weight * x.y() * (1 - nu) / (2 * shear);
  return {Vec2(0, strain * x.y() / 2), Mat2{{0, 0}, {0, strain}}};
}

Mat2 Sheet::stress(const Mat2& gradient) const {
  Mat2 result = gradient + gradient.transpose();
  result.diagonal().array() += 2 * nu / (1 - nu) * gradient.trace();
  return shear * result;
}

Mat2 Sheet::edge_gradient(const Vec2& tangent, const Vec2& slope, const Vec2& traction) const {
  const Vec2 normal = -left_of(tangent);
  const double stretch = (1 - nu) / (2 * shear) * traction.dot(normal) - nu * slope.dot(tangent);
  const double slide = traction.dot(tangent) / shear - slope.dot(normal);
  return slope * tangent.transpose() + (stretch * normal + slide * tangent) * normal.transpose();
}

PrincipalStresses principal(const Mat2& stress) {
  const double mean = stress.trace() / 2;
  const double half = (stress(0, 0) - stress(1, 1)) / 2;
  const double radius = std::hypot(half, stress(0, 1));
  // Rounding must not flip an upright direction between pi/2 and -pi/2.
  const double shear = std::abs(stress(0, 1)) <= 1e-9 * radius ? 0 : stress(0, 1);
  return {mean + radius, mean - radius, std::atan2(shear, half) / 2};
}

}  // namespace socle::plane_stress
