#include <socle/elements/beam/configuration.h>
#include <socle/elements/beam/element.h>
#include <socle/elements/beam/interior.h>
#include <socle/elements/beam/rotation.h>

#include <Eigen/Cholesky>
#include <stdexcept>
#include <utility>

namespace socle::beam {
namespace {

Mat3 frame_along(const Vec3& direction, const Vec3& up) {
  const Vec3 x = direction.normalized();
  const Vec3 y = cross(up, x).normalized();
  Mat3 frame;
  frame << x, y, cross(x, y);
  return frame;
}

/// The internal force and moment from the basic forces, at `arm` from the middle of the chord.
Eigen::Matrix<double, 6, n_basic> force_shapes(const Vec3& arm, double xi) {
  Eigen::Matrix<double, 6, n_basic> shapes = Eigen::Matrix<double, 6, n_basic>::Identity();
  shapes.block<3, 3>(3, 0) = -skew(arm);
  shapes(3, 6) = xi;
  return shapes;
}

}  // namespace

Vec6 section_compliance(const SectionProperties& section, double E, double G) {
  const auto shear = [G](double area) { return area > 0 ? 1 / (G * area) : 0; };
  Vec6 compliance;
  compliance << 1 / (E * section.A), shear(section.Ay), shear(section.Az), 1 / (G * section.J), 1 / (E * section.Iy),
      1 / (E * section.Iz);
  return compliance;
}

Centerline Centerline::straight(const Vec3& from, const Vec3& to, const Vec3& up, const Vec6& compliance) {
  return {from, to, (to - from).norm(), [axes = frame_along(to - from, up)](double) { return axes; },
          [compliance](double) { return compliance; }};
}

Vec6 Element::Samples::strain(int i, const Vec6& forces) const {
  Vec6 result;
  for (const int part : {0, 3})
    result.segment<3>(part) =
        axes[i] * compliance.block<3, 1>(part, i).cwiseProduct(axes[i].transpose() * forces.segment<3>(part));
  return result;
}

Vec6 Element::Samples::turned(int i, const FreeStrain& free) const {
  return (Vec6() << axes[i] * free.head<3>(), axes[i] * free.tail<3>()).finished();
}

Element::Samples Element::sample() const {
  const Panels& panels = line_.panels;
  Samples samples{.tangent = Matrix(3, panels.size()), .compliance = Matrix(6, panels.size())};
  samples.axes.reserve(panels.size());
  for (int i = 0; i < panels.size(); ++i) {
    samples.axes.emplace_back(frame_.transpose() * line_.axes(panels.point(i)));
    samples.tangent.col(i) = line_.length * samples.axes[i].col(0);
    samples.compliance.col(i) = line_.compliance(panels.point(i));
  }
  // The line ends exactly at `to`, or a rigid rotation would strain it.
  const Vec3 gap = chord_ * Vec3::UnitX() - panels.total(samples.tangent);
  samples.tangent.colwise() += gap;
  samples.position = panels.running_integral(samples.tangent);
  return samples;
}

Element::Element(Centerline line)
    : line_(std::move(line)),
      frame_(frame_along(line_.to - line_.from, line_.axes(0.5).col(2))),
      chord_((line_.to - line_.from).norm()),
      flexibility_(BasicMatrix::Zero()),
      bow_(Vec3::Zero()) {
  const Samples samples = sample();
  Vec2 shear = Vec2::Zero();
  for (int i = 0; i < line_.panels.size(); ++i) {
    const double xi = 2 * line_.panels.point(i) - 1;
    const double ds = line_.length * line_.panels.weight(i);
    const auto shapes = force_shapes(samples.position.col(i) - chord_ / 2 * Vec3::UnitX(), xi);
    for (int k = 0; k < n_basic; ++k) flexibility_.col(k) += ds * shapes.transpose() * samples.strain(i, shapes.col(k));
    bow_ += line_.panels.weight(i) * xi / 2 * samples.tangent.col(i);
    shear += ds * samples.compliance.block<2, 1>(1, i);
  }
  const Eigen::LLT<BasicMatrix> cholesky(flexibility_);
  rigidity_ = cholesky.solve(BasicMatrix::Identity());
  if (cholesky.info() != Eigen::Success || !flexibility_.allFinite() || !rigidity_.allFinite())
    throw std::invalid_argument(
        "a beam's flexibility is not positive definite: its length and stiffnesses must be positive and finite, and "
        "not so far apart that rounding loses one");
  bending_share_ = Vec2::Ones() - shear.cwiseQuotient(flexibility_.diagonal().segment<2>(1));
}

Load Element::load(const Intensity& intensity) const {
  const Panels& panels = line_.panels;
  const Samples samples = sample();
  Matrix force_rate(3, panels.size());
  Matrix moment_rate(3, panels.size());
  for (int i = 0; i < panels.size(); ++i) {
    const Vec6 value = line_.length * intensity(panels.point(i));
    force_rate.col(i) = -frame_.transpose() * value.head<3>();
    moment_rate.col(i) = -frame_.transpose() * value.tail<3>();
  }
  Load load{.acts = true};
  load.couple = -panels.total(moment_rate);

  // n' = -q and m' = -tangent x n - c, with n of zero mean and m equal and opposite at the ends.
  Matrix force = panels.running_integral(force_rate);
  const Vec3 first_force = -panels.total(force);
  force.colwise() += first_force;
  for (int i = 0; i < panels.size(); ++i) moment_rate.col(i) -= cross(Vec3(samples.tangent.col(i)), Vec3(force.col(i)));
  Matrix moment = panels.running_integral(moment_rate);
  moment.colwise() -= panels.total(moment_rate) / 2;
  load.end_forces = {frame_ * first_force, -frame_ * (first_force + panels.total(force_rate))};

  load.levers.setZero();
  load.bending.setZero();
  for (int i = 0; i < panels.size(); ++i) {
    const double xi = 2 * panels.point(i) - 1;
    const double bubble = 1 - xi * xi;
    const double ds = line_.length * panels.weight(i);
    Vec6 internal;
    internal << force.col(i), moment.col(i);
    load.strain += ds * force_shapes(samples.position.col(i) - chord_ / 2 * Vec3::UnitX(), xi).transpose() *
                   samples.strain(i, internal);
    Eigen::Matrix<double, 7, 1> weights;
    weights << xi / 2, bubble, xi * bubble / 2, bubble * bubble, samples.tangent.col(i) / line_.length;
    load.levers += ds * (frame_ * internal.head<3>()) * weights.transpose();
    load.bending += 2 * panels.weight(i) * (1 + xi * xi) * internal.tail<3>();
  }
  return load;
}

Basic Element::strain_of(const FreeStrain& free) const {
  const Samples samples = sample();
  Basic strain = Basic::Zero();
  for (int i = 0; i < line_.panels.size(); ++i)
    strain +=
        line_.length * line_.panels.weight(i) *
        force_shapes(samples.position.col(i) - chord_ / 2 * Vec3::UnitX(), 2 * line_.panels.point(i) - 1).transpose() *
        samples.turned(i, free);
  return strain;
}

Stiffness Element::mass(const Density& density) const {
  const Panels& panels = line_.panels;
  const Stiffness stiffness = Configuration(*this, Dofs::Zero()).material_stiffness();
  // Four rows for each point: the displacement and the twist.
  Matrix shapes = Matrix::Zero(4 * panels.size(), n_dofs);
  Vector masses(shapes.rows());
  for (int dof = 0; dof < 12; ++dof) {
    const Matrix motions = Interior(*this, Theory::linear, Dofs::Unit(dof), stiffness.col(dof), {}).small_motions();
    shapes.col(dof) = motions.reshaped();
  }
  for (int i = 0; i < panels.size(); ++i) {
    const Vec2 own = line_.length * panels.weight(i) * density(panels.point(i));
    masses.segment<4>(4 * i) << Vec3::Constant(own[0]), own[1];
  }
  return shapes.transpose() * masses.asDiagonal() * shapes;
}

Element::Response Element::response(const Dofs& dofs) const {
  const Configuration state(*this, dofs);
  const Basic forces = rigidity_ * state.strain();
  return {state.strain_rate().transpose() * forces,
          state.material_stiffness() + state.geometric_stiffness(forces, Load{}, 0, Stretch::kept)};
}

}  // namespace socle::beam
