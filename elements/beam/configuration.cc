#include <socle/elements/beam/configuration.h>
#include <socle/elements/beam/rotation.h>

namespace socle::beam {
namespace {

using Mat6 = Eigen::Matrix<double, 6, 6>;

Vec3 cross_axis(const Vec3& a) { return {0, a.z(), -a.y()}; }

/// The derivative of  a x (c x e) + c x (a x e)  by a, and so of  c x (c x e)  by c.
Mat3 bowing_rate(const Vec3& c) { return -skew(cross_axis(c)) - skew(c) * skew(Vec3::UnitX()); }

/// The Hessian of  n . (a x (a x t)) / 2  by a.
Mat3 turning_hessian(const Vec3& n, const Vec3& t) {
  return (n * t.transpose() + t * n.transpose()) / 2 - n.dot(t) * Mat3::Identity();
}

/// The Hessian of  m . (b x psi)  by (psi, b).
Mat6 twisting_hessian(const Vec3& m) {
  Mat6 hessian = Mat6::Zero();
  hessian.topRightCorner<3, 3>() = skew(m);
  hessian.bottomLeftCorner<3, 3>() = -skew(m);
  return hessian;
}

}  // namespace

Configuration::Configuration(const Element& element, const Dofs& dofs)
    : element_(element), rotations_(corotate(dofs.segment<3>(3), dofs.segment<3>(9))) {
  const Mat3& rest = element.frame();
  const Mat3 frame_change = rotations_.mean_change * rest;
  frame_ = rest + frame_change;
  deformation_ << frame_.transpose() * (dofs.segment<3>(6) - dofs.head<3>()) +
                      element.chord() * frame_change.transpose() * rest.col(0),
      rest.transpose() * rotations_.relative.value, dofs[12];
  chord_ = element.chord() * Vec3::UnitX() + deformation_.head<3>();

  local_rate_.setZero();
  for (const int end : {0, 1}) {
    const Mat3 turn = rest.transpose() * rotations_.turn.jacobian.middleCols<3>(3 * end);
    local_rate_.block<3, 3>(0, 6 * end) = (2 * end - 1) * frame_.transpose();
    local_rate_.block<3, 3>(0, 6 * end + 3) = skew(chord_) * turn;
    local_rate_.block<3, 3>(3, 6 * end + 3) = rest.transpose() * rotations_.relative.jacobian.middleCols<3>(3 * end);
    local_rate_.block<3, 3>(7, 6 * end + 3) = turn;
  }
  local_rate_(6, 12) = 1;

  // The bubble makes up the sway: 2L/3 b x e = (d - psi x bow) across the chord, less what shear takes.
  sway_rate_ << Mat3::Identity().bottomRows<2>(), skew(element.bow_).bottomRows<2>(), Vec2::Zero();
  const Vec2 bubble = 1.5 / element.line().length * element.bending_share_;
  shape_rate_.setZero();
  shape_rate_.block<3, 3>(0, 3).setIdentity();
  shape_rate_(3, 6) = 1;
  shape_rate_.row(4) = -bubble[1] * sway_rate_.row(1);
  shape_rate_.row(5) = bubble[0] * sway_rate_.row(0);
  measure_strain();
}

void Configuration::measure_strain() {
  const double length = element_.line().length;
  const Vec6 rotation = shape(deformation_);
  const Vec3 psi = rotation.head<3>();
  const Vec3 b = rotation.tail<3>();
  Mat6 rate;
  rate << -length / 24 * bowing_rate(psi), -4 * length / 15 * bowing_rate(b), -2.0 / 3 * skew(b), 2.0 / 3 * skew(psi);
  BasicMatrix second_order = BasicMatrix::Zero();
  second_order.topRows<6>() = rate.lazyProduct(shape_rate_);
  for (const int i : {0, 1})
    second_order.row(0) += (1 - std::pow(element_.bending_share_[i], 2)) / length *
                           sway_rate_.row(i).dot(deformation_) * sway_rate_.row(i);

  BasicMatrix first_order = BasicMatrix::Identity();
  first_order(6, 6) = -4.0 / 3;
  strain_ = (first_order + second_order / 2) * deformation_;
  local_strain_rate_ = first_order + second_order;
  strain_rate_ = local_strain_rate_.lazyProduct(local_rate_.topRows<n_basic>());
}

Stiffness Configuration::material_stiffness() const {
  const StrainRate force_rate = element_.rigidity().lazyProduct(strain_rate_);
  return strain_rate_.transpose().lazyProduct(force_rate);
}

BasicMatrix Configuration::strain_hessian(const Basic& forces) const {
  const double length = element_.line().length;
  const Mat3 bowing = turning_hessian(forces.head<3>(), Vec3::UnitX());
  Mat6 by_shape = -2.0 / 3 * twisting_hessian(forces.segment<3>(3));
  by_shape.topLeftCorner<3, 3>() = -length / 12 * bowing;
  by_shape.bottomRightCorner<3, 3>() = -8 * length / 15 * bowing;
  BasicMatrix hessian = shape_rate_.transpose().lazyProduct(by_shape.lazyProduct(shape_rate_).eval());
  for (const int i : {0, 1})
    hessian += forces[0] * (1 - std::pow(element_.bending_share_[i], 2)) / length * sway_rate_.row(i).transpose() *
               sway_rate_.row(i);
  return hessian;
}

// With n and m of the simply supported element and t the tangent, the potential is the integral of
//
//     -n . R (t + phi x e + phi x (phi x e) / 2) - m . (phi x phi') / 2,
//
// less its term linear in phi at rest, which the flexibility has taken exactly.
Configuration::Derivatives Configuration::load_potential(const Load& load) const {
  const Vec6 rotation = shape(deformation_);
  const Vec3 psi = rotation.head<3>();
  const Vec3 b = rotation.tail<3>();
  const Mat3 by_psi = bowing_rate(psi);
  const Mat3 by_b = bowing_rate(b);
  const Mat3 axis = skew(Vec3::UnitX());
  const Eigen::Matrix<double, 3, 7> levers = frame_.transpose() * load.levers;

  // The potential is the sum of levers.col(k) . arms.col(k).
  Eigen::Matrix<double, 3, 7> arms;
  arms << axis * psi, axis * b + by_psi * psi / 16, -by_psi * b / 2, -by_b * b / 4, -Mat3::Identity();
  std::array<Eigen::Matrix<double, 3, 6>, 4> arm_rates;
  arm_rates[0] << axis, Mat3::Zero();
  arm_rates[1] << by_psi / 8, axis;
  arm_rates[2] << -by_b / 2, -by_psi / 2;
  arm_rates[3] << Mat3::Zero(), -by_b / 2;

  Mat6 by_shape = -twisting_hessian(load.bending) / 4;
  Vec6 gradient = by_shape * rotation;
  const auto bowing = [&](int k) { return turning_hessian(levers.col(k), Vec3::UnitX()); };
  by_shape.topLeftCorner<3, 3>() += bowing(1) / 4;
  by_shape.topRightCorner<3, 3>() -= bowing(2);
  by_shape.bottomLeftCorner<3, 3>() -= bowing(2);
  by_shape.bottomRightCorner<3, 3>() -= bowing(3);
  for (const int k : {0, 1}) gradient.segment<3>(3 * k) += axis * element_.frame().transpose() * load.levers.col(k);

  Derivatives potential;
  Eigen::Matrix<double, 3, 6> by_turn_and_shape = Eigen::Matrix<double, 3, 6>::Zero();
  for (int k = 0; k < 4; ++k) {
    gradient += arm_rates[k].transpose() * levers.col(k);
    by_turn_and_shape -= skew(levers.col(k)) * arm_rates[k];
  }
  for (int k = 0; k < 7; ++k) {
    potential.gradient.tail<3>() += cross(Vec3(arms.col(k)), Vec3(levers.col(k)));
    potential.hessian.bottomRightCorner<3, 3>() += turning_hessian(levers.col(k), arms.col(k));
  }
  potential.gradient.tail<3>() -= load.couple;
  potential.gradient.head<n_basic>() = shape_rate_.transpose() * gradient;
  potential.hessian.topLeftCorner<n_basic, n_basic>() =
      shape_rate_.transpose().lazyProduct(by_shape.lazyProduct(shape_rate_).eval());
  potential.hessian.bottomLeftCorner<3, n_basic>() = by_turn_and_shape * shape_rate_;
  potential.hessian.topRightCorner<n_basic, 3>() = potential.hessian.bottomLeftCorner<3, n_basic>().transpose();
  return potential;
}

Dofs Configuration::load_forces(const Load& load) const {
  if (!load.acts) return Dofs::Zero();
  Dofs forces = -local_rate_.transpose().lazyProduct(load_potential(load).gradient);
  forces.head<3>() += load.end_forces[0];
  forces.segment<3>(6) += load.end_forces[1];
  return forces;
}

Stiffness Configuration::geometric_stiffness(const Basic& forces, const Load& load, double factor,
                                             Stretch stretch) const {
  Derivatives local = load.acts ? load_potential(load) : Derivatives{};
  local.gradient *= factor;
  local.hessian *= factor;
  local.gradient.head<n_basic>() += local_strain_rate_.transpose() * forces;
  local.hessian.topLeftCorner<n_basic, n_basic>() += strain_hessian(forces);

  // As the frame turns on by omega, the chord in it becomes  d - omega x d + omega x (omega x d) / 2.
  const Vec3 pull = local.gradient.head<3>();
  Mat3 coupling = skew(pull);
  if (stretch == Stretch::neglected) coupling.col(0).setZero();
  const Mat3 turning = coupling * skew(chord_);
  local.hessian.bottomLeftCorner<3, 3>() += coupling;
  local.hessian.topRightCorner<3, 3>() += coupling.transpose();
  local.hessian.bottomRightCorner<3, 3>() += turning_hessian(chord_, pull) - turning - turning.transpose();
  Stiffness stiffness = local_rate_.transpose().lazyProduct(local.hessian.lazyProduct(local_rate_).eval());

  const Mat3& rest = element_.frame();
  const Mat6 by_rotations = rotations_.relative.hessian(rest * local.gradient.segment<3>(3)) +
                            rotations_.turn.hessian(rest * (local.gradient.tail<3>() + cross(pull, chord_)));
  for (const int i : {0, 1})
    for (const int j : {0, 1}) stiffness.block<3, 3>(6 * i + 3, 6 * j + 3) += by_rotations.block<3, 3>(3 * i, 3 * j);
  return stiffness;
}

}  // namespace socle::beam
