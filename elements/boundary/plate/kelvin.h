#pragma once

#include <complex>

namespace socle::kirchhoff {

/// The Kelvin functions, ker x + i kei x = K0(x e^(i pi/4)), and their derivatives.
struct Kelvin {
  std::complex<double> value;
  std::complex<double> slope;
  /// The same less their leading terms at 0, which are -ln(x/2) - gamma - i pi/4 and -1/x, without cancellation.
  std::complex<double> value_rest;
  std::complex<double> slope_rest;
};

/// For x > 0, to a few roundings of the modulus.
[[nodiscard]] Kelvin kelvin(double x);

}  // namespace socle::kirchhoff
