#pragma once

#include <socle/elements/beam/element.h>
#include <socle/elements/beam/theory.h>

namespace socle::beam {

/// The results at one section.
struct SectionState {
  Vec3 displacement;  ///< global
  Vec3 rotation;      ///< global, as a rotation vector
  /// N, Vy, Vz, T, My, Mz in the axes of the deformed section. N > 0 is tension, My > 0 stretches the -z side and
  /// Mz > 0 the -y side, Vz = dMy/dx and Vy = dMz/dx.
  Vec6 forces;
};

/// The results along an element, by integrating equilibrium and then curvature from its ends, in the theory that gave
/// them. In linear theory they are exact.
class Interior {
 public:
  /// `end_forces` are the forces on the element that hold it at `dofs` under `intensity`, which may be empty. The
  /// element must outlive this object.
  Interior(const Element& element, Theory theory, const Dofs& dofs, const Dofs& end_forces, const Intensity& intensity,
           const FreeStrain& free = FreeStrain::Zero());

  [[nodiscard]] SectionState at(double t) const;
  /// In a theory of small rotations, a column for each point of the panels: the global displacement, and the twist.
  [[nodiscard]] Matrix small_motions() const;

 private:
  /// A vector, seen from a section that has turned by `rotation`.
  [[nodiscard]] Vec3 seen_from(const Vec3& rotation, const Vec3& vector) const;
  [[nodiscard]] Vec3 section_force(const Vec3& axis, const Vec3& rotation, const Vec3& force) const;
  /// How the tangent changes under a rotation and a strain.
  [[nodiscard]] Vec3 tangent_change(const Vec3& tangent, const Vec3& rotation, const Vec3& strain) const;
  /// The integral of `rate`, with any mismatch spread along the element so that it meets both end values.
  [[nodiscard]] Matrix integrate(const Matrix& rate, const Vec3& first, const Vec3& last) const;

  const Element& element_;
  Theory theory_;
  Dofs dofs_;
  Mat3 frame_;  ///< in which the following are held; it has turned with the element only in nonlinear theory
  Matrix force_, moment_, rotation_, displacement_, position_;
};

}  // namespace socle::beam
