#pragma once

#include <socle/elements/beam/theory.h>
#include <socle/elements/common/vectors.h>

/// Finite rotations, held as rotation vectors: the axis times the angle.
namespace socle::beam {

/// The matrix of  a x.
[[nodiscard]] inline Mat3 skew(const Vec3& a) {
  Mat3 matrix;
  matrix << 0, -a.z(), a.y(), a.z(), 0, -a.x(), -a.y(), a.x(), 0;
  return matrix;
}

/// R - I, which keeps its digits when the rotation is small.
[[nodiscard]] Mat3 rotation_change(const Vec3& theta);
/// Its product with v.
[[nodiscard]] Vec3 rotation_change(const Vec3& theta, const Vec3& v);

[[nodiscard]] inline Mat3 rotation_matrix(const Vec3& theta) { return Mat3::Identity() + rotation_change(theta); }

/// The rotation vector of a matrix, no longer than pi.
[[nodiscard]] Vec3 rotation_vector(const Mat3& rotation);

/// T in  spin = T d(theta), the spin being about fixed axes. A moment M does the work  (T^T M) . d(theta).
/// Singular at whole turns.
[[nodiscard]] Mat3 spin_matrix(const Vec3& theta);

/// The moment about fixed axes whose work on d(theta) is `conjugate . d(theta)`, to the order of the theory.
[[nodiscard]] Vec3 moment_from_conjugate(Theory theory, const Vec3& theta, const Vec3& conjugate);

/// Of the vectors that give the same rotation as `theta`, the one nearest to `near`.
[[nodiscard]] Vec3 nearest_equivalent(const Vec3& theta, const Vec3& near);

}  // namespace socle::beam
