#pragma once

namespace socle::kirchhoff {

/// The fundamental solution G and its relatives at one distance r. The digits count derivatives by r^2.
struct Radial {
  double g = 0, g1 = 0, g2 = 0;
  double rise = 0;                       ///< G - G(0), without cancellation
  double laplacian = 0, laplacian1 = 0;  ///< of G
  double potential = 0, potential1 = 0;  ///< the function whose Laplacian is G
};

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

  /// `square` is r^2 > 0.
  [[nodiscard]] Radial radial(double square) const;
  /// G alone, for r^2 >= 0.
  [[nodiscard]] double deflection(double square) const;

 private:
  [[nodiscard]] Radial bedded_radial(double square) const;

  double rigidity_, poisson_, bedding_, length_;
  double per_area_, log_factor_;  ///< 1 / length^2 and 1 / (16 pi D)
};

}  // namespace socle::kirchhoff
