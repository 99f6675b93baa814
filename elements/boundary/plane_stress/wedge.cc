#include <socle/elements/boundary/plane_stress/wedge.h>

#include <array>
#include <complex>

namespace socle::plane_stress {
namespace {

using Complex = std::complex<double>;
using WedgeRow = std::array<Complex, 4>;

/// The two conditions of a face, on the potentials phi = a z^p and psi = c z^p and their conjugates, with b and d. The
/// displacement is k phi - z conj(phi') - conj(psi); with -1 for k, that is the force on the face.
std::array<WedgeRow, 2> face_rows(double kolosov, Complex p, double angle, const WedgeFace& face) {
  const Complex i(0, 1);
  const Complex up = std::exp(i * p * angle);
  const Complex twice = std::polar(1.0, 2 * angle);
  std::array<WedgeRow, 2> rows;
  Complex e(face.direction.x(), face.direction.y());
  for (int row = 0; row < 2; ++row, e *= i) {
    const bool held = row < face.held;
    const double k = held ? kolosov : -1;
    const Complex plain = std::conj(e);
    const Complex conjugate = held ? e : -e;
    rows[row] = {up * (k * plain - p * conjugate / twice), (k * conjugate - p * plain * twice) / up, -conjugate * up,
                 -plain / up};
  }
  return rows;
}

/// Laplace's expansion by pairs of rows.
Complex pair_determinant(const std::array<WedgeRow, 2>& top, const std::array<WedgeRow, 2>& bottom) {
  const auto term = [&](int a, int b, int c, int d) {
    return (top[0][a] * top[1][b] - top[0][b] * top[1][a]) *
           (bottom[0][c] * bottom[1][d] - bottom[0][d] * bottom[1][c]);
  };
  return term(0, 1, 2, 3) - term(0, 2, 1, 3) + term(0, 3, 1, 2) + term(1, 2, 0, 3) - term(1, 3, 0, 2) +
         term(2, 3, 0, 1);
}

}  // namespace

double wedge_exponent(const Sheet& sheet, double angle, const WedgeFace& first, const WedgeFace& second) {
  const auto determinant = [&](Complex p) {
    return pair_determinant(face_rows(sheet.kolosov(), p, 0, first), face_rows(sheet.kolosov(), p, angle, second));
  };
  double least = 1;
  for (int start = 0; start < 10; ++start) {
    Complex p(0.05 + 0.1 * start, start % 2 == 0 ? 0.02 : 0.15);
    for (int iteration = 0; iteration < 60 && std::abs(p) < 3; ++iteration) {
      const Complex step = determinant(p) * 2e-6 / (determinant(p + 1e-6) - determinant(p - 1e-6));
      p -= step;
      if (std::abs(step) > 1e-7) continue;
      // 0 and 1 belong to the rigid motions.
      if (p.real() > 1e-3 && p.real() < 1 - 1e-4) least = std::min(least, p.real());
      break;
    }
  }
  return least;
}

}  // namespace socle::plane_stress
