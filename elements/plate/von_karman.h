#pragma once

#include <socle/elements/beam/theory.h>
#include <socle/elements/common/vectors.h>

#include <array>
#include <functional>

namespace socle::plate {

/// The derivatives of some shape functions (the rows) along x at each point of a rule, and then those along y.
using ShapeGradients = Matrix;

/// The stretching of a plate's mid-plane on one cell, by von Karman's theory with its in-plane terms kept.
///
/// With the displacement d = (u, v, w) from a stress-free shape d0, G = grad (d + d0) and G0 = grad d0, Green's strain
/// is
///
///     E = sym grad (u, v) + (G' G - G0' G0) / 2,
///
/// and the energy is the integral of E : C E / 2. The forces N = C E are second Piola-Kirchhoff. Second-order theory
/// takes N from the linear strain, and keeps only its work on G' dG. Vectors hold the dofs of u, then of v, then of w.
class VonKarmanCell {
 public:
  /// `weights` are the areas of the points, and `law` takes (Exx, Eyy, 2 Exy) to (nx, ny, nxy). The gradients must
  /// outlive it.
  VonKarmanCell(const ShapeGradients& in_plane, const ShapeGradients& deflection, Vector weights, Mat3 law);

  [[nodiscard]] Eigen::Index size() const { return 2 * in_plane_.rows() + deflection_.rows(); }

  /// `imperfection` may be empty. `free_strain` is a stretch in all directions that causes no force, such as alpha T.
  void set_state(Theory theory, const Vector& dofs, const Vector& imperfection = {}, double free_strain = 0);
  /// Takes the forces in the geometric stiffness as if they were linear in the last `change` of the dofs. Newton's
  /// method then does not stall on the stretching that a large step of deflection brings.
  void forecast_forces(const Vector& change);

  /// Of the nonlinear theory.
  [[nodiscard]] double energy() const;

  /// Whether the terms of linear plane stress are wanted, or are assembled elsewhere.
  enum class Terms { all, beyond_linear };
  /// The gradient of the energy.
  [[nodiscard]] Vector internal_forces(Terms terms) const;
  /// The derivative of its part beyond linear by the free strain.
  [[nodiscard]] Vector free_strain_rate() const;
  /// Its Hessian, in the nonlinear theory.
  [[nodiscard]] Matrix tangent(Terms terms) const;
  /// The integral of grad a . N grad b, for the shape functions of u, which are those of v, or for those of w.
  [[nodiscard]] Matrix geometric_stiffness(bool of_deflection) const;

  /// At a point, the moment that N has on the deformed shape, times its area. The loads balance the sum of these.
  [[nodiscard]] Vec3 second_order_moment(Eigen::Index point) const;

 private:
  using Gradient = Eigen::Matrix<double, 3, 2>;
  /// Row i is the gradient of displacement i, laid out as a row of ShapeGradients.
  [[nodiscard]] Matrix gradients_of(const Vector& dofs) const;
  /// The nodal forces of first Piola-Kirchhoff forces at each point.
  [[nodiscard]] Vector work_of(const std::function<Gradient(Eigen::Index point)>& piola) const;
  [[nodiscard]] Gradient at(const Matrix& gradients, Eigen::Index point) const;
  [[nodiscard]] const ShapeGradients& shapes(int component) const { return component < 2 ? in_plane_ : deflection_; }
  [[nodiscard]] Eigen::Index first(int component) const { return component * in_plane_.rows(); }

  const ShapeGradients& in_plane_;
  const ShapeGradients& deflection_;
  Vector weights_;
  Mat3 law_;
  Matrix total_;                         ///< G
  Eigen::Matrix3Xd linear_, quadratic_;  ///< the two parts of the strain at each point
  Eigen::Matrix3Xd forces_, forces_for_stiffness_;
};

/// The part of Green's strain (Exx, Eyy, 2 Exy) that is quadratic in the gradient of the three displacements.
[[nodiscard]] inline Vec3 quadratic_strain(const Eigen::Matrix<double, 3, 2>& gradient) {
  return {gradient.col(0).squaredNorm() / 2, gradient.col(1).squaredNorm() / 2, gradient.col(0).dot(gradient.col(1))};
}

}  // namespace socle::plate
