#pragma once

#include <socle/elements/common/lanes.h>

#include <cmath>

namespace socle::kirchhoff {

/// The fundamental solution G and its relatives at one distance r. The digits count derivatives by r^2.
template <class Real>
struct BasicRadial {
  Real g = 0, g1 = 0, g2 = 0;
  Real rise = 0;                       ///< G - G(0), without cancellation
  Real laplacian = 0, laplacian1 = 0;  ///< of G
  Real potential = 0, potential1 = 0;  ///< the function whose Laplacian is G
};
using Radial = BasicRadial<double>;

/// An endless thin plate, D lap lap w + k w = p, and its deflection under a unit force:
///
///     k = 0:  G = r^2 ln(r / length) / (8 pi D)
///     k > 0:  G = -length^2 kei(r / length) / (2 pi D),  with length^4 = D / k
class Plate {
 public:
  /// `size` is the length for k = 0. It adds a multiple of r^2 to G, which forces in equilibrium do not feel.
  Plate(double rigidity, double poisson, double bedding, double size);

  [[nodiscard]] double rigidity() const { return rigidity_; }
  [[nodiscard]] double poisson() const { return poisson_; }
  [[nodiscard]] double bedding() const { return bedding_; }
  [[nodiscard]] double length() const { return length_; }
  /// G(0).
  [[nodiscard]] double peak() const { return bedding_ > 0 ? length_ * length_ / (8 * rigidity_) : 0; }

  /// What stands in for r^2 = 0.
  [[nodiscard]] double least_square() const { return 1e-24 * length_ * length_; }

  /// `square` is r^2 > 0.
  [[nodiscard]] Radial radial(double square) const {
    return bedding_ > 0 ? bedded_radial(square) : free_radial(square);
  }
  /// For the first `count` lanes. The others are finite.
  [[nodiscard]] BasicRadial<Lanes> radial(const Lanes& square, int count) const {
    return bedding_ > 0 ? bedded_radial(square, count) : free_radial(square);
  }
  /// G alone, for r^2 >= 0.
  [[nodiscard]] double deflection(double square) const;

 private:
  template <class Real>
  [[nodiscard]] BasicRadial<Real> free_radial(const Real& square) const {
    using std::log;
    const double c = log_factor_;
    const Real logarithm = c * log(square * per_area_);
    const Real inverse = c / square;
    return {.g = square * logarithm,
            .g1 = logarithm + c,
            .g2 = inverse,
            .rise = square * logarithm,
            .laplacian = 4 * logarithm + 8 * c,
            .laplacian1 = 4 * inverse,
            .potential = square * square * (logarithm - c) / 16,
            .potential1 = square * (2 * logarithm - c) / 16};
  }
  [[nodiscard]] Radial bedded_radial(double square) const;
  [[nodiscard]] BasicRadial<Lanes> bedded_radial(const Lanes& square, int count) const;

  double rigidity_, poisson_, bedding_, length_;
  double per_area_, log_factor_;  ///< 1 / length^2 and 1 / (16 pi D)
};

}  // namespace socle::kirchhoff
