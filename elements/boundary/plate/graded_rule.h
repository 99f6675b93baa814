#pragma once

#include <socle/elements/common/gauss.h>

#include <complex>
#include <span>
#include <vector>

namespace socle::kirchhoff {

/// A polynomial times a function that is analytic except at some points of the complex plane.
struct Integrand {
  std::span<const std::complex<double>> singularities;
  int degree = 0;
  double length = 0;  ///< over which the polynomial varies
  /// A piece next to a singularity holds about (its length / length)^fading of the integral, and needs that much less
  /// care. 0 for a kernel that is not integrable.
  int fading = 0;
  double digits = 16;  ///< minus the natural logarithm of the relative error
};

/// Appends Gauss rules on pieces of [from, to] that shrink geometrically toward the singularities. Each has as many
/// points as the largest ellipse round it that holds no singularity calls for (Bernstein).
void add_graded_rule(const Integrand& integrand, double from, double to, std::vector<GaussPoint>& rule);

/// The number of Gauss points of that rule, or 0 if it has several pieces.
[[nodiscard]] int points_in_one_piece(const Integrand& integrand, double from, double to);

}  // namespace socle::kirchhoff
