#pragma once

#include <socle/elements/beam/element.h>
#include <socle/elements/beam/rotation_derivatives.h>

namespace socle::beam {

/// Whether the geometric stiffness lets axial strain change lever arms. Second-order theory and buckling neglect that.
enum class Stretch { kept, neglected };

/// An element at given nodal values: its strains, the potential of its load, and their derivatives. At rest these give
/// linear theory, second-order theory and buckling; elsewhere, large rotations.
///
/// In the frame that turns with the element, let d be the chord, psi the rotation from end to end, L the length and e
/// the unit vector along x. The rotation along the element is  phi = psi xi/2 + b (1 - xi^2), where b_x is the twist
/// dof and b_y, b_z follow from d. Expanding the tangent and the curvature of a rod to second order in phi gives
///
///     g_force  = d - d_0 - L/24 psi x (psi x e) - 4L/15 b x (b x e)
///     g_moment = psi - 2/3 b x psi
///     g_twist  = -4/3 b_x
///
/// With shear deformation the axial force acts on the whole slope, as in Engesser's column.
class Configuration {
 public:
  using StrainRate = Eigen::Matrix<double, n_basic, n_dofs>;

  /// The element must outlive it.
  Configuration(const Element& element, const Dofs& dofs);

  [[nodiscard]] const Basic& strain() const { return strain_; }
  [[nodiscard]] const StrainRate& strain_rate() const { return strain_rate_; }
  [[nodiscard]] Stiffness material_stiffness() const;

  /// The nodal forces of a load, beside those that come through its strain.
  [[nodiscard]] Dofs load_forces(const Load& load) const;

  /// The second derivative of  forces . strain + factor (potential of the load).
  [[nodiscard]] Stiffness geometric_stiffness(const Basic& forces, const Load& load, double factor,
                                              Stretch stretch) const;

  /// The element's frame, turned.
  [[nodiscard]] const Mat3& frame() const { return frame_; }
  /// d - d_0, psi and b_x.
  [[nodiscard]] const Basic& deformation() const { return deformation_; }
  /// psi and b of a deformation.
  [[nodiscard]] Vec6 shape(const Basic& deformation) const { return shape_rate_ * deformation; }

 private:
  /// A scalar's derivatives by the deformation (7) and by a further turn of the frame (3).
  struct Derivatives {
    Eigen::Matrix<double, 10, 1> gradient = Eigen::Matrix<double, 10, 1>::Zero();
    Eigen::Matrix<double, 10, 10> hessian = Eigen::Matrix<double, 10, 10>::Zero();
  };

  void measure_strain();
  [[nodiscard]] Derivatives load_potential(const Load& load) const;
  [[nodiscard]] BasicMatrix strain_hessian(const Basic& forces) const;

  const Element& element_;
  Corotation rotations_;
  Mat3 frame_;
  Basic deformation_;
  Vec3 chord_;
  Eigen::Matrix<double, 2, n_basic> sway_rate_;
  Eigen::Matrix<double, 6, n_basic> shape_rate_;
  Eigen::Matrix<double, 10, n_dofs> local_rate_;  ///< of the deformation and the turn, by the dofs
  Basic strain_;
  BasicMatrix local_strain_rate_;
  StrainRate strain_rate_;
};

}  // namespace socle::beam
