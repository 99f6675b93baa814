#include <socle/elements/plate/von_karman.h>

#include <cassert>
#include <utility>

namespace socle::plate {
namespace {

Eigen::Matrix2d as_tensor(const Vec3& forces) {
  return Eigen::Matrix2d{{forces[0], forces[2]}, {forces[2], forces[1]}};
}

/// Takes the gradient of one displacement to the change of strain, where that row of the deformation gradient is f.
Eigen::Matrix<double, 3, 2> strain_rate(const Vec2& f) {
  return Eigen::Matrix<double, 3, 2>{{f.x(), 0}, {0, f.y()}, {f.y(), f.x()}};
}

/// The sum over the points of  grad a . moduli(point) grad b.
template <class Moduli>
Matrix integrate_products(const ShapeGradients& left, const ShapeGradients& right, const Moduli& moduli) {
  const Eigen::Index count = left.cols() / 2;
  Matrix weighted(right.rows(), right.cols());
  for (Eigen::Index q = 0; q < count; ++q) {
    const Eigen::Matrix2d m = moduli(q);
    weighted.col(q) = m(0, 0) * right.col(q) + m(0, 1) * right.col(count + q);
    weighted.col(count + q) = m(1, 0) * right.col(q) + m(1, 1) * right.col(count + q);
  }
  return left * weighted.transpose();
}

}  // namespace

VonKarmanCell::VonKarmanCell(const ShapeGradients& in_plane, const ShapeGradients& deflection, Vector weights, Mat3 law)
    : in_plane_(in_plane), deflection_(deflection), weights_(std::move(weights)), law_(std::move(law)) {
  assert(in_plane.cols() == 2 * weights_.size() && deflection.cols() == in_plane.cols());
}

Matrix VonKarmanCell::gradients_of(const Vector& dofs) const {
  assert(dofs.size() == size());
  Matrix gradients(3, in_plane_.cols());
  for (int i = 0; i < 3; ++i)
    gradients.row(i) = dofs.segment(first(i), shapes(i).rows()).transpose().lazyProduct(shapes(i));
  return gradients;
}

VonKarmanCell::Gradient VonKarmanCell::at(const Matrix& gradients, Eigen::Index point) const {
  return (Gradient() << gradients.col(point), gradients.col(weights_.size() + point)).finished();
}

void VonKarmanCell::set_state(Theory theory, const Vector& dofs, const Vector& imperfection, double free_strain) {
  const Matrix own = gradients_of(dofs);
  const Matrix initial = imperfection.size() > 0 ? gradients_of(imperfection) : Matrix::Zero(3, own.cols());
  total_ = theory == Theory::linear ? Matrix::Zero(3, own.cols()) : Matrix(own + initial);
  linear_ = quadratic_ = Eigen::Matrix3Xd::Zero(3, weights_.size());
  for (Eigen::Index q = 0; q < weights_.size(); ++q) {
    const Gradient gradient = at(own, q);
    linear_.col(q) << gradient(0, 0) - free_strain, gradient(1, 1) - free_strain, gradient(0, 1) + gradient(1, 0);
    if (theory == Theory::nonlinear)
      quadratic_.col(q) = quadratic_strain(at(total_, q)) - quadratic_strain(at(initial, q));
  }
  forces_for_stiffness_ = forces_ = law_.lazyProduct(linear_ + quadratic_);
}

void VonKarmanCell::forecast_forces(const Vector& change) {
  const Matrix gradients = gradients_of(change);
  for (Eigen::Index q = 0; q < weights_.size(); ++q)
    forces_for_stiffness_.col(q) = forces_.col(q) - law_ * quadratic_strain(at(gradients, q));
}

double VonKarmanCell::energy() const {
  return weights_.dot(forces_.cwiseProduct(linear_ + quadratic_).colwise().sum()) / 2;
}

Vector VonKarmanCell::work_of(const std::function<Gradient(Eigen::Index)>& piola) const {
  const Eigen::Index count = weights_.size();
  Matrix weighted(2 * count, 3);
  for (Eigen::Index q = 0; q < count; ++q) {
    const Gradient forces = weights_[q] * piola(q);
    weighted.row(q) = forces.col(0);
    weighted.row(count + q) = forces.col(1);
  }
  Vector forces(size());
  for (int i = 0; i < 3; ++i) forces.segment(first(i), shapes(i).rows()) = shapes(i) * weighted.col(i);
  return forces;
}

Vector VonKarmanCell::internal_forces(Terms terms) const {
  return work_of([&](Eigen::Index q) {
    Gradient forces = at(total_, q) * as_tensor(forces_.col(q));
    forces.topRows<2>() += as_tensor(terms == Terms::all ? Vec3(forces_.col(q)) : Vec3(law_ * quadratic_.col(q)));
    return forces;
  });
}

Vector VonKarmanCell::free_strain_rate() const {
  return work_of([this](Eigen::Index q) -> Gradient { return -at(total_, q) * as_tensor(law_ * Vec3(1, 1, 0)); });
}

Matrix VonKarmanCell::geometric_stiffness(bool of_deflection) const {
  const ShapeGradients& gradients = of_deflection ? deflection_ : in_plane_;
  return integrate_products(gradients, gradients,
                            [this](Eigen::Index q) { return as_tensor(weights_[q] * forces_for_stiffness_.col(q)); });
}

Matrix VonKarmanCell::tangent(Terms terms) const {
  const Gradient at_rest = Gradient::Identity();
  Matrix tangent(size(), size());
  for (int i = 0; i < 3; ++i)
    for (int j = i; j < 3; ++j) {
      const Eigen::Matrix2d linear = strain_rate(at_rest.row(i)).transpose() * law_ * strain_rate(at_rest.row(j));
      const Matrix block = integrate_products(shapes(i), shapes(j), [&](Eigen::Index q) {
        const Gradient deformation = at_rest + at(total_, q);
        Eigen::Matrix2d moduli = strain_rate(deformation.row(i)).transpose() * law_ * strain_rate(deformation.row(j));
        if (terms == Terms::beyond_linear) moduli -= linear;
        if (i == j) moduli += as_tensor(forces_for_stiffness_.col(q));
        return Eigen::Matrix2d(weights_[q] * moduli);
      });
      tangent.block(first(j), first(i), block.cols(), block.rows()) = block.transpose();
      tangent.block(first(i), first(j), block.rows(), block.cols()) = block;
    }
  return tangent;
}

Vec3 VonKarmanCell::second_order_moment(Eigen::Index point) const {
  const Gradient piola = weights_[point] * at(total_, point) * as_tensor(forces_.col(point));
  return cross(Vec3(piola.col(0)), Vec3(Vec3::UnitX())) + cross(Vec3(piola.col(1)), Vec3(Vec3::UnitY()));
}

}  // namespace socle::plate
