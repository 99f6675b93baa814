#pragma once

#include <socle/elements/common/vectors.h>
#include <socle/elements/soil/strata.h>
#include <socle/elements/soil/tensor.h>

#include <vector>

namespace socle::soil {

/// A stretch of a vertical line within one layer. It carries three line loads P_n(2 s - 1) / length, with s from 0 at
/// the top to 1 and the Legendre polynomials P_0 to P_2. One of no length carries a unit force and two zeros.
struct Span {
  double top = 0;
  double bottom = 0;

  /// Without the zeros.
  [[nodiscard]] int loads() const { return bottom > top ? 3 : 1; }
};

/// P_0 to P_2 of 2 s - 1.
[[nodiscard]] inline Vec3 legendre(double s) { return {1, 2 * s - 1, 6 * s * (s - 1) + 1}; }

/// The depth of the rock, or infinity.
[[nodiscard]] double depth_of(const Strata& strata);

/// The layer at a depth. On an interface it is the lower one.
[[nodiscard]] int layer_at(const Strata& strata, double depth);

/// The ground below a depth.
[[nodiscard]] Strata strata_below(const Strata& strata, double depth);

/// Exact layered elasticity at the wave number k. The work of load i of the spans on the settlement from load j, on a
/// line at the distance r, is
///
///     1 / (2 pi) integral W_ij(k) J_0(k r) dk.
///
/// W is Kelvin's solution in the loaded layer, plus in each layer the two solutions that decay from its top and the two
/// that decay from its bottom. Nothing grows with k or divides by 1 - 2 nu. The spans must not overlap.
[[nodiscard]] Matrix transformed_flexibility(const Strata& strata, const std::vector<Span>& spans, double k);

/// The same for forces in the directions of a contact: the transform of each of the Parts, side by side. Each is
/// square, with the `loads()` of each span. The motion in the plane of a wave (U, W) and that across it (V) are
/// separate problems.
[[nodiscard]] Matrix transformed_parts(const Strata& strata, const std::vector<Span>& spans, double k, Bond bond);

}  // namespace socle::soil
