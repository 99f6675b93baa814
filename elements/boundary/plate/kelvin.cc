#include <socle/elements/boundary/plate/kelvin.h>

#include <array>
#include <cmath>
#include <numbers>

namespace socle::kirchhoff {
namespace {

using std::numbers::pi;
using Pair = std::array<std::complex<double>, 2>;

constexpr double series_limit = 2;
constexpr int chebyshev_terms = 30;

std::complex<double> leading_term(double x) { return {-std::log(x / 2) - std::numbers::egamma, -pi / 4}; }

/// K0 = sum over k of (i x^2 / 4)^k / k!^2 (H_k + the leading term), with the harmonic numbers H_k.
Kelvin ascending_series(double x) {
  const std::complex<double> leading = leading_term(x);
  std::complex<double> power = 1;
  std::complex<double> value;
  std::complex<double> slope;
  double harmonic = 0;
  for (int k = 1; k < 3 || std::norm(power) > 1e-36 * x * x * x * x; ++k) {
    const double inverse = 1.0 / k;
    power = std::complex(-power.imag(), power.real()) * (x * x / 4 * inverse * inverse);
    harmonic += inverse;
    const std::complex<double> term = power * (leading + harmonic);
    value += term;
    slope += 2.0 * k * term - power;
  }
  return {leading + value, (slope - 1.0) / x, value, slope / x};
}

/// sqrt(2 z / pi) e^z K_n(z) for n = 0 and 1: the integrals over all u of e^(-u^2) / sqrt(pi) times
/// (1 + u^2 / 2z)^(-1/2) and 2 u^2 (1 + u^2 / 2z)^(1/2). The trapezoidal rule converges geometrically.
Pair scaled_bessel(double x) {
  constexpr double step = 0.2;
  Pair sums{};
  for (int i = -35; i <= 35; ++i) {
    const double square = i * step * i * step;
    const std::complex<double> root = std::sqrt(1.0 + square / std::polar(2 * x, pi / 4));
    const double weight = step * std::exp(-square) * std::numbers::inv_sqrtpi;
    sums[0] += weight / root;
    sums[1] += 2 * weight * square * root;
  }
  return sums;
}

/// Of scaled_bessel less 1, in 2 series_limit / x - 1.
std::array<Pair, chebyshev_terms> chebyshev_coefficients() {
  std::array<Pair, chebyshev_terms> coefficients{};
  for (int node = 0; node < chebyshev_terms; ++node) {
    const double angle = pi * (node + 0.5) / chebyshev_terms;
    const Pair values = scaled_bessel(2 * series_limit / (1 + std::cos(angle)));
    for (int k = 0; k < chebyshev_terms; ++k)
      for (const int n : {0, 1})
        coefficients[k][n] += (k == 0 ? 1.0 : 2.0) / chebyshev_terms * std::cos(k * angle) * (values[n] - 1.0);
  }
  return coefficients;
}

Kelvin chebyshev_series(double x) {
  static const std::array<Pair, chebyshev_terms> coefficients = chebyshev_coefficients();
  const double v = 2 * series_limit / x - 1;
  Pair last{};
  Pair before{};
  for (int k = chebyshev_terms - 1; k >= 0; --k)
    for (const int n : {0, 1}) {
      const std::complex<double> next = coefficients[k][n] + (k == 0 ? v : 2 * v) * last[n] - before[n];
      before[n] = last[n];
      last[n] = next;
    }
  const double decay = x / std::numbers::sqrt2;
  const std::complex<double> wave = std::polar(std::sqrt(pi / (2 * x)) * std::exp(-decay), -decay - pi / 8);
  const std::complex<double> value = wave * (1.0 + last[0]);
  const std::complex<double> slope = wave * (1.0 + last[1]) * std::complex(-1.0, -1.0) / std::numbers::sqrt2;
  return {value, slope, value - leading_term(x), slope + 1 / x};
}

}  // namespace

Kelvin kelvin(double x) { return x <= series_limit ? ascending_series(x) : chebyshev_series(x); }

}  // namespace socle::kirchhoff
