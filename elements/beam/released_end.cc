#include <socle/elements/beam/released_end.h>

namespace socle::beam {

ReleasedEnd::ReleasedEnd(const Mat3& axes, const Variables& variables)
    : slide_(rotate(variables.segment<3>(3), axes * variables.segment<3>(6))),
      turn_(compose(variables.segment<3>(3), axes * variables.tail<3>())) {
  slide_variables_.setZero();
  slide_variables_.block<3, 3>(0, 3).setIdentity();
  turn_variables_ = slide_variables_;
  slide_variables_.block<3, 3>(3, 6) = axes;
  turn_variables_.block<3, 3>(3, 9) = axes;
  motion_ << variables.head<3>() + slide_.value, turn_.value;
  rate_ << slide_.jacobian.lazyProduct(slide_variables_), turn_.jacobian.lazyProduct(turn_variables_);
  rate_.topLeftCorner<3, 3>().setIdentity();
}

Eigen::Matrix<double, 12, 12> ReleasedEnd::hessian(const Vec6& forces) const {
  const auto spread = [](const Eigen::Matrix<double, 6, 12>& variables, const Eigen::Matrix<double, 6, 6>& block) {
    return variables.transpose().lazyProduct(block.lazyProduct(variables).eval()).eval();
  };
  return spread(slide_variables_, slide_.hessian(forces.head<3>())) +
         spread(turn_variables_, turn_.hessian(forces.tail<3>()));
}

}  // namespace socle::beam
