#include <socle/verification/closed_forms/foundations.h>

#include <cmath>
#include <numbers>
#include <stdexcept>

namespace socle::hand {
namespace {

double ground_shear_modulus(double E, double nu) {
  if (!(E > 0 && nu > -1 && nu <= 0.5))
    throw std::invalid_argument("the soil needs E > 0, and a Poisson's ratio above -1 and up to 0.5");
  return E / (2 + 2 * nu);
}

}  // namespace

BondedDisc bonded_disc(double E, double nu, double radius) {
  const double mu = ground_shear_modulus(E, nu);
  const double theta = std::log1p(2 - 4 * nu) / (2 * std::numbers::pi);
  const double q = nu < 0.5 ? (1 - 2 * nu) / (std::numbers::pi * theta) : 1;
  const double torsional = 3 / (16 * mu * std::pow(radius, 3));
  const double rocking = q * torsional / (1 + theta * theta);
  return {.vertical = q / (8 * mu * radius),
          .horizontal = (1 + q * (1 + 4 * theta * theta) / (2 + 2 * theta * theta)) / (8 * mu * radius),
          .rocking = rocking,
          .torsional = torsional,
          .coupling = radius * theta * rocking};
}

LateralPile lateral_pile(double E, double nu, double pile_modulus, double diameter) {
  const double modulus = ground_shear_modulus(E, nu) * (1 + 0.75 * nu);
  const double half = diameter / 2 * std::pow(pile_modulus / modulus, 2.0 / 7);
  const double unit = std::pow(pile_modulus / modulus, 1.0 / 7) / (modulus * half);
  return {2 * half, 0.27 * unit, 0.3 * unit / half, 0.8 * unit / (half * half), 0.2 * half};
}

}  // namespace socle::hand
