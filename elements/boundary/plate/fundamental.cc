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

[[gnu::noinline]] BasicRadial<Lanes> Plate::bedded_radial(const Lanes& square, int count) const {
  BasicRadial<Lanes> all;
  for (int lane = 0; lane < count; ++lane) {
    const Radial one = bedded_radial(square[lane]);
    all.g.set(lane, one.g);
    all.g1.set(lane, one.g1);
    all.g2.set(lane, one.g2);
    all.rise.set(lane, one.rise);
    all.laplacian.set(lane, one.laplacian);
    all.laplacian1.set(lane, one.laplacian1);
    all.potential.set(lane, one.potential);
    all.potential1.set(lane, one.potential1);
  }
  return all;
}

double Plate::deflection(double square) const {
  if (square == 0) return peak();
  if (bedding_ > 0) return radial(square).g;
  return log_factor_ * square * std::log(square * per_area_);
}

}  // namespace socle::kirchhoff
