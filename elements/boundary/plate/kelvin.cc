#include <socle/elements/boundary/plate/kelvin.h>

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

namespace socle::kirchhoff {
namespace {

using std::numbers::pi;
using Pair = std::array<std::complex<double>, 2>;

constexpr double series_limit = 2;
constexpr double underflow = 1000;
constexpr double table_step = 0.25;
constexpr int taylor_terms = 14;

std::complex<double> leading_term(double x) { return {-std::log(x / 2) - std::numbers::egamma, -pi / 4}; }

/// K0 = sum over k of (i x^2 / 4)^k / k!^2 (H_k + the leading term), with the harmonic numbers H_k.
Kelvin ascending_series(double x) {
  const std::complex<double> leading = leading_term(x);
  std::complex<double> power = 1;
  std::complex<double> value;
  std::complex<double> slope;
  double harmonic = 0;
  for (int k = 1; k < 3 || std::norm(power) > 1e-34 * x * x * x * x; ++k) {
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

/// ker, kei and their derivatives.
using Four = std::array<double, 4>;

Four from_integrals(double x) {
  const Pair scaled = scaled_bessel(x);
  const double decay = x / std::numbers::sqrt2;
  const std::complex<double> wave = std::polar(std::sqrt(pi / (2 * x)) * std::exp(-decay), -decay - pi / 8);
  const std::complex<double> value = wave * scaled[0];
  const std::complex<double> slope = wave * scaled[1] * std::complex(-1.0, -1.0) / std::numbers::sqrt2;
  return {value.real(), value.imag(), slope.real(), slope.imag()};
}

/// The Taylor series of K and K' about x, from  x K'' + K' = i x K.
std::array<Four, taylor_terms> taylor_series(double x) {
  const Four start = from_integrals(x);
  std::array<std::complex<double>, taylor_terms + 1> c{{{start[0], start[1]}, {start[2], start[3]}}};
  std::array<Four, taylor_terms> series{};
  for (int k = 0; k < taylor_terms; ++k) {
    const double next = k + 1;
    if (k + 1 < taylor_terms)
      c[k + 2] = (std::complex(0.0, 1.0) * (x * c[k] + (k > 0 ? c[k - 1] : 0.0)) - next * next * c[k + 1]) /
                 (x * next * (next + 1));
    series[k] = {c[k].real(), c[k].imag(), next * c[k + 1].real(), next * c[k + 1].imag()};
  }
  return series;
}

Four from_table(double x) {
  const auto center = [](std::size_t i) { return series_limit + (i + 0.5) * table_step; };
  static const auto table = [&] {
    std::vector<std::array<Four, taylor_terms>> all;
    while (center(all.size()) < underflow + table_step) all.push_back(taylor_series(center(all.size())));
    return all;
  }();
  const auto index = static_cast<std::size_t>((x - series_limit) / table_step);
  const double step = x - center(index);
  Four sum{};
  for (int k = taylor_terms - 1; k >= 0; --k)
    for (int i = 0; i < 4; ++i) sum[i] = sum[i] * step + table[index][k][i];
  return sum;
}

}  // namespace

[[gnu::noinline]] Kelvin kelvin(double x) {
  if (x <= series_limit) return ascending_series(x);
  const Four all = x < underflow ? from_table(x) : Four{};
  const std::complex<double> value(all[0], all[1]);
  const std::complex<double> slope(all[2], all[3]);
  return {value, slope, value - leading_term(x), slope + 1 / x};
}

}  // namespace socle::kirchhoff
