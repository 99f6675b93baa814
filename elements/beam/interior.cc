#include <socle/elements/beam/configuration.h>
#include <socle/elements/beam/interior.h>
#include <socle/elements/beam/rotation.h>

namespace socle::beam {

Vec3 Interior::seen_from(const Vec3& rotation, const Vec3& vector) const {
  if (theory_ == Theory::nonlinear) return vector + rotation_change(-rotation, vector);
  return theory_ == Theory::linear ? vector : vector - cross(rotation, vector);
}

Vec3 Interior::tangent_change(const Vec3& tangent, const Vec3& rotation, const Vec3& strain) const {
  const Vec3 stretch = element_.line().length * strain;
  return stretch +
         (theory_ == Theory::nonlinear ? rotation_change(rotation, tangent + stretch) : cross(rotation, tangent));
}

Matrix Interior::integrate(const Matrix& rate, const Vec3& first, const Vec3& last) const {
  const Panels& panels = element_.line().panels;
  const Vec3 mismatch = last - first - panels.total(rate);
  return panels.running_integral(rate.colwise() + mismatch).colwise() + first;
}

Interior::Interior(const Element& element, Theory theory, const Dofs& dofs, const Dofs& end_forces,
                   const Intensity& intensity, const FreeStrain& free)
    : element_(element), theory_(theory), dofs_(dofs) {
  const bool large = theory == Theory::nonlinear;
  const Panels& panels = element.line().panels;
  const Element::Samples samples = element.sample();
  const Configuration state(element, large ? dofs : Dofs::Zero());
  frame_ = state.frame();
  position_ = samples.position;
  const Mat3 to_frame = frame_.transpose();

  Basic deformation = state.deformation();
  Vec3 mean_rotation = Vec3::Zero();
  Vec3 end_displacement = deformation.head<3>();
  if (!large) {
    mean_rotation = to_frame * (dofs.segment<3>(3) + dofs.segment<3>(9)) / 2;
    end_displacement = to_frame * (dofs.segment<3>(6) - dofs.head<3>());
    deformation << (state.strain_rate() * dofs).head<6>(), dofs[12];
  }
  const Vec6 shape = state.shape(deformation);
  const auto end_moment = [&](int first) -> Vec3 {
    return to_frame * moment_from_conjugate(theory, dofs.segment<3>(first), end_forces.segment<3>(first));
  };

  Matrix rate = Matrix::Zero(3, panels.size());
  Matrix moment_rate = rate;
  for (int i = 0; intensity && i < panels.size(); ++i) {
    const Vec6 load = element.line().length * intensity(panels.point(i));
    rate.col(i) = -to_frame * load.head<3>();
    moment_rate.col(i) = -to_frame * load.tail<3>();
  }
  force_ = integrate(rate, -to_frame * end_forces.head<3>(), to_frame * end_forces.segment<3>(6));

  // Equilibrium is taken on the shape that the element assumed; curvature then gives a better one.
  Matrix assumed(3, panels.size());
  for (int i = 0; i < panels.size(); ++i) {
    const double xi = 2 * panels.point(i) - 1;
    assumed.col(i) = mean_rotation + xi / 2 * shape.head<3>() + (1 - xi * xi) * shape.tail<3>();
    Vec3 tangent = samples.tangent.col(i);
    if (theory != Theory::linear) tangent += tangent_change(tangent, assumed.col(i), Vec3::Zero());
    moment_rate.col(i) -= cross(tangent, Vec3(force_.col(i)));
  }
  moment_ = integrate(moment_rate, -end_moment(3), end_moment(9));

  Matrix strain(6, panels.size());
  for (int i = 0; i < panels.size(); ++i) {
    Vec6 internal;
    internal << section_force(samples.axes[i].col(0), assumed.col(i), force_.col(i)),
        seen_from(assumed.col(i), moment_.col(i));
    strain.col(i) = samples.strain(i, internal) + samples.turned(i, free);
    const Vec3 curvature = element.line().length * strain.block<3, 1>(3, i);
    rate.col(i) = large ? curvature + cross(Vec3(assumed.col(i)), curvature) / 2 : curvature;
  }
  rotation_ = integrate(rate, mean_rotation - shape.head<3>() / 2, mean_rotation + shape.head<3>() / 2);

  for (int i = 0; i < panels.size(); ++i)
    rate.col(i) = tangent_change(samples.tangent.col(i), rotation_.col(i), strain.block<3, 1>(0, i));
  displacement_ = integrate(rate, Vec3::Zero(), end_displacement);
}

Vec3 Interior::section_force(const Vec3& axis, const Vec3& rotation, const Vec3& force) const {
  const Vec3 seen = seen_from(rotation, force);
  // Second-order theory turns part of the axial force into shear, but no shear into axial force.
  return theory_ == Theory::nonlinear ? seen : seen + axis * axis.dot(force - seen);
}

Matrix Interior::small_motions() const {
  const Centerline& line = element_.line();
  Matrix motions(4, line.panels.size());
  for (int i = 0; i < motions.cols(); ++i)
    motions.col(i) << dofs_.head<3>() + frame_ * displacement_.col(i),
        line.axes(line.panels.point(i)).col(0).dot(frame_ * rotation_.col(i));
  return motions;
}

SectionState Interior::at(double t) const {
  const auto read = [here = element_.line().panels.interpolation_at(t)](const Matrix& values) -> Vec3 {
    return Eigen::Map<const Eigen::Matrix<double, 3, Panels::points_per_panel>>(&values(0, here.first))
        .lazyProduct(here.weights);
  };
  const Vec3 rotation = read(rotation_);
  const Mat3 axes = element_.frame().transpose() * element_.line().axes(t);
  Vec3 force = axes.transpose() * section_force(axes.col(0), rotation, read(force_));
  const Vec3 moment = axes.transpose() * seen_from(rotation, read(moment_));
  if (theory_ != Theory::linear) {
    // dM/dx is the force normal to the centre line, which shear strain tilts against the section.
    const Vec6 compliance = element_.line().compliance(t);
    for (const int i : {1, 2}) force[i] /= 1 + force[0] * compliance[i];
  }

  SectionState state;
  state.forces << force.x(), -force.y(), -force.z(), moment.x(), -moment.y(), moment.z();
  if (t == 0 || t == 1) {
    state.displacement = dofs_.segment<3>(t == 0 ? 0 : 6);
    state.rotation = dofs_.segment<3>(t == 0 ? 3 : 9);
    return state;
  }
  state.displacement = dofs_.head<3>() + frame_ * read(displacement_) + (frame_ - element_.frame()) * read(position_);
  state.rotation = frame_ * rotation;
  if (theory_ == Theory::nonlinear)
    state.rotation = nearest_equivalent(
        rotation_vector(frame_ * rotation_matrix(rotation) * element_.frame().transpose()), dofs_.segment<3>(3));
  return state;
}

}  // namespace socle::beam
