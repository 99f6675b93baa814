#pragma once

#include <socle/elements/beam/panels.h>
#include <socle/elements/beam/section.h>

#include <array>
#include <functional>

namespace socle::beam {

/// Displacement and rotation vector of the first end, the same of the second, both global, and the amplitude of a
/// parabolic twist between them.
inline constexpr int n_dofs = 13;
using Dofs = Eigen::Matrix<double, n_dofs, 1>;
using Stiffness = Eigen::Matrix<double, n_dofs, n_dofs>;

/// The force and the moment at the middle of the chord, in the frame that turns with the element, and the slope of the
/// torque. Also the seven strains on which these do work.
inline constexpr int n_basic = 7;
using Basic = Eigen::Matrix<double, n_basic, 1>;
using BasicMatrix = Eigen::Matrix<double, n_basic, n_basic>;

/// 1/EA, 1/GAy, 1/GAz, 1/GJ, 1/EIy, 1/EIz.
[[nodiscard]] Vec6 section_compliance(const SectionProperties& section, double E, double G);

/// The unloaded centre line of an element. The parameter t runs from 0 to 1 in proportion to length.
struct Centerline {
  Vec3 from, to;
  double length = 0;
  std::function<Mat3(double t)> axes;  ///< columns: local x (the tangent), y, z
  std::function<Vec6(double t)> compliance;
  Panels panels;  ///< must resolve the compliance and every load

  /// A prismatic bar, whose local z leans toward `up`.
  [[nodiscard]] static Centerline straight(const Vec3& from, const Vec3& to, const Vec3& up, const Vec6& compliance);
};

/// Force and moment per undeformed length, global.
using Intensity = std::function<Vec6(double t)>;

/// Mass per length, and the polar mass moment per length about the tangent.
using Density = std::function<Vec2(double t)>;

/// The strains that an element would take if nothing held it, as under a temperature, in its local axes and in the
/// order of `section_compliance`. With a rise T and a gradient g along local z, they are (alpha T, 0, 0, 0, alpha g,
/// 0).
using FreeStrain = Vec6;

/// A distributed load, reduced to what the element needs. Forces keep their direction; moments turn with the element.
struct Load {
  bool acts = false;
  Basic strain = Basic::Zero();      ///< of the simply supported element
  std::array<Vec3, 2> end_forces{};  ///< global
  /// Moments of the internal force n of the simply supported element, global: the integrals of n times xi/2, 1 - xi^2,
  /// xi (1 - xi^2)/2, (1 - xi^2)^2 and the three components of the tangent, with xi = 2t - 1.
  Eigen::Matrix<double, 3, 7> levers;
  Vec3 bending;  ///< the integral of its internal moment times 1 + xi^2 over xi, in the element's frame
  Vec3 couple;   ///< the sum of the distributed moments, in the element's frame
};

/// A 3D corotational beam element, straight or curved, of any taper.
///
/// Its frame turns with the mean of its end rotations. In that frame the internal force and moment satisfy equilibrium
/// exactly, so the flexibility F, and with it every linear result, is exact. The strains g hold the second-order terms
/// of a rod whose rotation is parabolic (see Configuration), and the energy is
///
///     (g - g_load)^T F^-1 (g - g_load) / 2.
///
/// Second-order, buckling and large-rotation results converge with the fourth power of the length.
class Element {
 public:
  explicit Element(Centerline line);

  [[nodiscard]] const Centerline& line() const { return line_; }
  [[nodiscard]] const Mat3& frame() const { return frame_; }  ///< columns: along the chord, then across it
  [[nodiscard]] double chord() const { return chord_; }
  [[nodiscard]] const BasicMatrix& flexibility() const { return flexibility_; }
  [[nodiscard]] const BasicMatrix& rigidity() const { return rigidity_; }  ///< its inverse

  [[nodiscard]] Load load(const Intensity& intensity) const;
  /// What a free strain adds to `Load::strain`.
  [[nodiscard]] Basic strain_of(const FreeStrain& free) const;

  /// The consistent mass: that of the shapes which the element takes under forces at its ends. Its sections have no
  /// rotary inertia but the polar one.
  [[nodiscard]] Stiffness mass(const Density& density) const;

  struct Response {
    Dofs forces;
    Stiffness tangent;
  };
  /// The nodal forces that hold the element at `dofs`, however large, and their derivative.
  [[nodiscard]] Response response(const Dofs& dofs) const;

  /// The centre line at the panels' points, in the element's frame.
  struct Samples {
    Matrix tangent;   ///< d(position)/dt
    Matrix position;  ///< from the first end
    std::vector<Mat3> axes;
    Matrix compliance;

    /// The strain and the curvature under an internal force and moment, all in the element's frame.
    [[nodiscard]] Vec6 strain(int i, const Vec6& forces) const;
    /// From the local axes of a section to the element's frame.
    [[nodiscard]] Vec6 turned(int i, const FreeStrain& free) const;
  };
  [[nodiscard]] Samples sample() const;

 private:
  friend class Configuration;

  Centerline line_;
  Mat3 frame_;
  double chord_;
  BasicMatrix flexibility_, rigidity_;
  Vec3 bow_;            ///< the integral of xi/2 times the tangent: 0 if straight
  Vec2 bending_share_;  ///< of the sway along y and z; the rest is shear
};

}  // namespace socle::beam
