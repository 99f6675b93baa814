#include <socle/elements/beam/bar.h>

#include <cmath>
#include <stdexcept>

namespace socle::beam {

Bar::Bar(const Vec3& from, const Vec3& to, double stiffness)
    : length_((to - from).norm()), axis_((to - from) / length_), stiffness_(stiffness) {
  if (!(length_ > 0 && stiffness > 0) || !std::isfinite(length_ * stiffness))
    throw std::invalid_argument("a bar's length and stiffness must be positive and finite");
}

double Bar::elongation(Theory theory, const Vec3& apart) const {
  if (theory != Theory::nonlinear) return axis_.dot(apart);
  // (l^2 - L^2) / (l + L) keeps its digits.
  return apart.dot(2 * length_ * axis_ + apart) / ((length_ * axis_ + apart).norm() + length_);
}

Vec3 Bar::direction(Theory theory, const Vec3& apart) const {
  if (theory == Theory::nonlinear) return (length_ * axis_ + apart).normalized();
  return theory == Theory::linear ? axis_ : Vec3(axis_ + (apart - axis_.dot(apart) * axis_) / length_);
}

Mat3 Bar::material_stiffness(Theory theory, const Vec3& apart) const {
  const Vec3 along = theory == Theory::nonlinear ? direction(theory, apart) : axis_;
  return stiffness_ * along * along.transpose();
}

Mat3 Bar::geometric_stiffness(Theory theory, const Vec3& apart, double force) const {
  if (theory == Theory::linear) return Mat3::Zero();
  const Vec3 chord = length_ * axis_ + (theory == Theory::nonlinear ? apart : Vec3::Zero());
  return force / chord.norm() * (Mat3::Identity() - chord * chord.transpose() / chord.squaredNorm());
}

}  // namespace socle::beam
