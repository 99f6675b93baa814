#pragma once

/// Foundations that are bonded to elastic ground, under horizontal loads too.
namespace socle::hand {

/// The flexibilities of a rigid disc that is bonded to a half-space: Mossakovskii, Ufliand, Reissner and Sagoci.
struct BondedDisc {
  double vertical, horizontal, rocking, torsional;
  double coupling;  ///< the tilt under a unit shear, and the sway under a unit moment; the leading edge dips
};
[[nodiscard]] BondedDisc bonded_disc(double E, double nu, double radius);

/// Randolph's (1981) fit to finite elements, for a solid round pile in uniform ground. It holds for a pile that is
/// longer than its critical length.
struct LateralPile {
  double critical_length;
  double sway;      ///< of a free head, under a unit shear
  double coupling;  ///< its tilt under a unit shear, and its sway under a unit moment
  double tilt;      ///< under a unit moment
  double lever;     ///< the largest moment in the pile, under a unit shear on a free head

  [[nodiscard]] double fixing_lever() const { return coupling / tilt; }
  [[nodiscard]] double fixed_sway() const { return sway - coupling * fixing_lever(); }
};
[[nodiscard]] LateralPile lateral_pile(double E, double nu, double pile_modulus, double diameter);

}  // namespace socle::hand
