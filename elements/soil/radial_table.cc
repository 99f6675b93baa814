#include <socle/elements/soil/radial_table.h>

#include <Teuchos_BLAS.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>

namespace socle::soil {
namespace {

/// The filter covers ln(k r) from -25 to 7, in steps of the table.
constexpr int first_tap = -250;
constexpr int taps = 321;

/// The imaginary part of ln Gamma(z), by Stirling's series after a shift.
double gamma_phase(std::complex<double> z) {
  double shifted = 0;
  for (int i = 0; i < 16; ++i, z += 1.0) shifted += std::arg(z);
  const std::complex<double> y = 1.0 / (z * z);
  const auto series = (1.0 / 12 - y * (1.0 / 360 - y * (1.0 / 1260 - y / 1680.0))) / z;
  return ((z - 0.5) * std::log(z) - z + series).imag() - shifted;
}

/// Samples of e^t J_n(e^t) without the frequencies that the step cannot carry. Its Fourier transform is
/// 2^(-i w) Gamma((n + 1 - i w) / 2) / Gamma((n + 1 + i w) / 2); a smooth window makes the weights decay.
Vector bessel_filter(int order) {
  constexpr double spacing = 0.05;
  constexpr double nyquist = std::numbers::pi / RadialTable::step;
  Vector weights = Vector::Zero(taps);
  for (int i = 0; i * spacing < 1.6 * nyquist; ++i) {
    const double w = i * spacing;
    const double phase = -w * std::numbers::ln2 - 2 * gamma_phase({(order + 1) / 2.0, w / 2});
    const double window = std::erfc((w - nyquist) / 3) / (i == 0 ? 4 : 2);
    for (int tap = 0; tap < taps; ++tap)
      weights[tap] += window * std::cos(phase + w * (first_tap + tap) * RadialTable::step);
  }
  return weights * spacing / nyquist;
}

}  // namespace

RadialTable::RadialTable(double from, double to, double focus, double scale)
    : focus_(focus),
      scale_(scale),
      start_(std::asinh((from - focus) / scale)),
      nodes_(6 + static_cast<int>((std::asinh((std::max(from, to) - focus) / scale) - start_) / step)) {}

double RadialTable::distance(int node) const { return focus_ + scale_ * std::sinh(start_ + node * step); }

RadialTable::Stencil RadialTable::stencil(double r) const {
  const double position = std::clamp((std::asinh((r - focus_) / scale_) - start_) / step, 0.0, nodes_ - 1.0);
  Stencil result{std::clamp(static_cast<int>(position) - 2, 0, nodes_ - 6), {}};
  const double x = position - result.first;
  const double low = x * (x - 1);
  const double middle = (x - 2) * (x - 3);
  const double high = (x - 4) * (x - 5);
  result.weights << (1 - x) * middle * high / 120, x * middle * high / 24, low * (3 - x) * high / 12,
      low * (x - 2) * high / 12, low * middle * (5 - x) / 24, low * middle * (x - 4) / 120;
  return result;
}

RadialTable hankel_transform(const std::function<Vector(double k)>& f, double from, double to,
                             const std::vector<int>& orders) {
  static const std::array filters{bessel_filter(0), bessel_filter(1), bessel_filter(2)};
  RadialTable table(from, to, 0, 1e-9 * from);
  const int last = table.nodes() - 1;
  Matrix samples;
  for (int j = 0; j < taps + last; ++j) {
    const Vector sample = f(std::exp((first_tap + j - last) * RadialTable::step) / from);
    if (j == 0) samples.resize(sample.size(), taps + last);
    samples.col(j) = sample;
  }
  table.values.resize(samples.rows(), table.nodes());
  const int rows = static_cast<int>(samples.rows());
  const int size = rows / static_cast<int>(orders.size());
  for (int part = 0; part < std::ssize(orders); ++part) {
    Matrix convolution = Matrix::Zero(samples.cols(), table.nodes());
    for (int node = 0; node <= last; ++node)
      convolution.col(node).segment(last - node, taps) =
          filters.at(orders[part]) / (2 * std::numbers::pi * table.distance(node));
    Teuchos::BLAS<int, double>().GEMM(Teuchos::NO_TRANS, Teuchos::NO_TRANS, size, table.nodes(), taps + last, 1,
                                      &samples(part * size, 0), rows, convolution.data(), taps + last, 0,
                                      &table.values(part * size, 0), rows);
  }
  return table;
}

}  // namespace socle::soil
