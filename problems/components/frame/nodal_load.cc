#include <socle/elements/beam/rotation.h>
#include <socle/problems/components/frame/nodal_load.h>

namespace socle::frame {

NodalLoad::NodalLoad(const Setting& setting, const Layout& layout, const model::PointLoad& load, double factor)
    : joint_(setting.connections.joint_at(load.place)), force_(factor * load.force), moment_(factor * load.moment) {
  for (int dof = 0; dof < 6; ++dof) unknowns_.push_back(Layout::joint_unknown(joint_) + dof);
  const std::optional<int> end = setting.connections.end_at(load.place);
  if (load.place.is_joint || !end) return;
  const std::vector<int>& at_stop = layout.cell_at_stop[load.place.body.index];
  const Cell& cell = layout.cells[*end == 0 ? at_stop.front() : at_stop.back() - 1];
  if (!cell.released[*end]) return;
  for (int dof = 0; dof < 6; ++dof) unknowns_.push_back(cell.unknowns[cell.release_offset(*end) + dof]);
  release_axes_ = setting.model.members[cell.member].axis.axes(*end);
  on_rib_end_ = cell.is_linear;
  // The release is at the centroid, and the load on the axis.
  offset_ = setting.model.members[cell.member].offset;
  moment_ -= cross(arm_of(setting.model.members[cell.member], *end), force_);
}

beam::ReleasedEnd NodalLoad::end(Theory theory, const Vector& x) const {
  beam::ReleasedEnd::Variables variables = (theory == Theory::nonlinear && !on_rib_end_ ? 1 : 0) * x(unknowns_);
  variables.segment<2>(7) += offset_;
  return {*release_axes_, variables};
}

Vec6 NodalLoad::conjugate(const Vec3& rotation) const {
  return (Vec6() << force_, beam::spin_matrix(rotation).transpose() * moment_).finished();
}

Vector NodalLoad::forces(Theory theory, const Vector& x) const {
  if (!release_axes_) return conjugate(theory == Theory::nonlinear ? Vec3(x.segment<3>(unknowns_[3])) : Vec3::Zero());
  const beam::ReleasedEnd at = end(theory, x);
  Vector forces = at.rate().transpose().lazyProduct(conjugate(at.motion().tail<3>()));
  if (theory == Theory::second_order && has_stiffness(theory))
    forces -= stiffness(theory, x).lazyProduct(Vector(x(unknowns_)));
  return forces;
}

Matrix NodalLoad::mass() const {
  Matrix rate = Matrix::Identity(3, std::ssize(unknowns_));
  if (release_axes_) rate = beam::ReleasedEnd(*release_axes_, beam::ReleasedEnd::Variables::Zero()).rate().topRows<3>();
  return -force_.z() * rate.transpose() * rate;
}

bool NodalLoad::has_stiffness(Theory theory) const {
  if (release_axes_) return theory != Theory::linear && !on_rib_end_;
  return theory == Theory::nonlinear && !moment_.isZero(0);
}

Matrix NodalLoad::stiffness(Theory theory, const Vector& x) const {
  if (!release_axes_) {
    Matrix stiffness = Matrix::Zero(6, 6);
    stiffness.bottomRightCorner<3, 3>() = -beam::conjugate_moment_rate(x.segment<3>(unknowns_[3]), moment_);
    return stiffness;
  }
  const beam::ReleasedEnd at = end(theory, x);
  const Vec3 rotation = at.motion().tail<3>();
  Matrix stiffness = -at.hessian(conjugate(rotation));
  // Second-order theory has semitangential moments, which work on the rotation vector as they are.
  if (theory != Theory::nonlinear) return stiffness;
  const Matrix turn = at.rate().bottomRows<3>();
  return stiffness -
         turn.transpose().lazyProduct(Matrix(beam::conjugate_moment_rate(rotation, moment_).lazyProduct(turn)));
}

}  // namespace socle::frame
