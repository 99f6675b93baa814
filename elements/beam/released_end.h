#pragma once

#include <socle/elements/beam/rotation_derivatives.h>

namespace socle::beam {

/// The end of a member that can slide and turn against its joint. With the joint's motion (u, theta), the relative
/// motion (a, alpha) in the member's local axes E, and R the joint's rotation:
///
///     u_end = u + R E a            R_end = R exp(E alpha)
///
/// So a hinge's axis turns with the joint. The variables are (u, theta, a, alpha).
class ReleasedEnd {
 public:
  using Variables = Eigen::Matrix<double, 12, 1>;

  ReleasedEnd(const Mat3& axes, const Variables& variables);

  [[nodiscard]] const Vec6& motion() const { return motion_; }
  [[nodiscard]] const Eigen::Matrix<double, 6, 12>& rate() const { return rate_; }
  /// The Hessian of  forces . motion.
  [[nodiscard]] Eigen::Matrix<double, 12, 12> hessian(const Vec6& forces) const;

 private:
  Expansion<6> slide_, turn_;
  Eigen::Matrix<double, 6, 12> slide_variables_, turn_variables_;
  Vec6 motion_;
  Eigen::Matrix<double, 6, 12> rate_;
};

}  // namespace socle::beam
