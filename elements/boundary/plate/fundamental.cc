#include <socle/elements/boundary/plate/fundamental.h>
#include <socle/elements/boundary/plate/kelvin.h>

#include <cmath>
#include <numbers>

namespace socle::kirchhoff {

Plate::Plate(double rigidity, double poisson, double bedding, double size)
    : rigidity_(rigidity),
      poisson_(poisson),
      bedding_(bedding),
      length_(bedding > 0 ? std::pow(rigidity / bedding, 0.25) : size),
      per_area_(1 / (length_ * length_)),
      log_factor_(1 / (16 * std::numbers::pi * rigidity)) {}

Radial Plate::radial(double square) const {
  if (bedding_ > 0) return bedded_radial(square);
  const double c = log_factor_;
  const double log = c * std::log(square * per_area_);
  const double inverse = c / square;
  return {.g = square * log,
          .g1 = log + c,
          .g2 = inverse,
          .rise = square * log,
          .laplacian = 4 * log + 8 * c,
          .laplacian1 = 4 * inverse,
          .potential = square * square * (log - c) / 16,
          .potential1 = square * (2 * log - c) / 16};
}

[[gnu::noinline]] Radial Plate::bedded_radial(double square) const {
  const double area = length_ * length_;
  const double x = std::sqrt(square / area);
  const Kelvin k = kelvin(x);
  const double c = -1 / (2 * std::numbers::pi * rigidity_);
  const double chain = 1 / (2 * x * area);
  const double g1 = c * area * chain * k.slope.imag();
  const double laplacian = c * k.value.real();
  return {.g = c * area * k.value.imag(),
          .g1 = g1,
          .g2 = (laplacian / 4 - g1) / square,
          .rise = c * area * k.value_rest.imag(),
          .laplacian = laplacian,
          .laplacian1 = c * chain * k.slope.real(),
          .potential = -c * area * area * k.value_rest.real(),
          .potential1 = -c * area * area * chain * k.slope_rest.real()};
}

double Plate::deflection(double square) const {
  if (square == 0) return peak();
  if (bedding_ > 0) return radial(square).g;
  return log_factor_ * square * std::log(square * per_area_);
}

}  // namespace socle::kirchhoff
