#pragma once

#include <socle/elements/common/vectors.h>

/// Boundary elements for plane stress. Stresses and tractions are forces per length: stress times thickness.
namespace socle::plane_stress {

using Mat2 = Eigen::Matrix2d;

/// The displacement at a point, and its gradient du_i / dx_j.
struct State {
  Vec2 u = Vec2::Zero();
  Mat2 gradient = Mat2::Zero();

  State& operator+=(const State& other) {
    u += other.u;
    gradient += other.gradient;
    return *this;
  }
  /// Anticlockwise.
  [[nodiscard]] double rotation() const { return (gradient(1, 0) - gradient(0, 1)) / 2; }
};

/// An action at a point, which does the work  force . v + dipole : grad v  on a displacement v.
struct Source {
  Vec2 at = Vec2::Zero();
  Vec2 force = Vec2::Zero();
  Mat2 dipole = Mat2::Zero();

  /// An anticlockwise moment.
  [[nodiscard]] static Source couple(const Vec2& at, double moment) {
    return {at, Vec2::Zero(), Mat2{{0, -moment / 2}, {moment / 2, 0}}};
  }
  /// About the origin.
  [[nodiscard]] double moment() const { return cross(at, force) + dipole(1, 0) - dipole(0, 1); }
};

/// An endless elastic sheet and Kelvin's solution in it. With r = y - x, e = r / |r| and k = (3 - nu) / (1 + nu), a
/// unit force in direction i at x gives at y the displacement j, and the traction j on a face with normal n,
///
///     U = [e e' - k ln(|r| / length) I] / (2 pi shear (k + 1))
///     T = -[(e . n) (m I + 2 e e') - m (e n' - n e')] / (pi (k + 1) |r|),    m = (k - 1) / 2
///
/// and inside a body  u(x) = integral of (U t - T u) round its boundary  (Somigliana).
struct Sheet {
  double shear = 1;  ///< shear modulus times thickness
  double nu = 0;
  double length = 1;  ///< makes the logarithm free of units

  [[nodiscard]] double kolosov() const { return (3 - nu) / (1 + nu); }

  [[nodiscard]] Mat2 displacement_kernel(const Vec2& r) const;
  [[nodiscard]] Mat2 traction_kernel(const Vec2& r, const Vec2& normal) const;

  /// The state at x under an action at x + r.
  [[nodiscard]] State under_force(const Vec2& r, const Vec2& force) const;
  [[nodiscard]] State under_dipole(const Vec2& r, const Mat2& dipole) const;
  [[nodiscard]] State under(const Source& source, const Vec2& x) const;
  /// A particular solution for a weight per area that acts against the second axis.
  [[nodiscard]] State under_weight(double weight, const Vec2& x) const;

  [[nodiscard]] Mat2 stress(const Mat2& gradient) const;
  /// The gradient on an edge that has the body on its left, from du/ds along it and the traction on it.
  [[nodiscard]] Mat2 edge_gradient(const Vec2& tangent, const Vec2& slope, const Vec2& traction) const;
};

struct PrincipalStresses {
  double first, second;  ///< first >= second
  double angle;          ///< of the first, anticlockwise from the first axis, in (-pi/2, pi/2]
};
[[nodiscard]] PrincipalStresses principal(const Mat2& stress);

}  // namespace socle::plane_stress
