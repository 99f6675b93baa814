#include <socle/elements/boundary/plate/kernels.h>

namespace socle::kirchhoff {
namespace {

using Mat2 = Eigen::Matrix2d;

double floored_square(const Plate& plate, const Vec2& z) {
  const double square = z.squaredNorm();
  return square > 0 ? square : 1e-24 * plate.length() * plate.length();
}

/// A pair of points in their own frames: x is the target and y the source.
struct Frames {
  Frames(const Plate& plate, const Pairing& pair)
      : radial(plate.radial(floored_square(plate, pair.z))),
        x(pair.z.dot(pair.target_tangent), cross(pair.z, pair.target_tangent)),
        y(pair.z.dot(pair.source_tangent), cross(pair.z, pair.source_tangent)) {
    const double cosine = pair.target_tangent.dot(pair.source_tangent);
    const double sine = cross(pair.target_tangent, pair.source_tangent);
    turn << cosine, sine, -sine, cosine;
  }

  /// The second derivatives of G, from the frame of the source to that of the target.
  [[nodiscard]] Mat2 hessian() const { return 2 * radial.g1 * turn + 4 * radial.g2 * x * y.transpose(); }

  Radial radial;
  Vec2 x, y;  ///< z along the tangent and the normal of each
  Mat2 turn;  ///< the scalar products of the target's axes with the source's
};

Mat3 force_on_force(const Frames& f) {
  Mat3 work;
  work(0, 0) = f.radial.rise;
  work.topRightCorner<1, 2>() = -2 * f.radial.g1 * f.y.transpose();
  work.bottomLeftCorner<2, 1>() = 2 * f.radial.g1 * f.x;
  work.bottomRightCorner<2, 2>() = -f.hessian();
  return work;
}

Work<Layer::force, Layer::cut> force_on_cut(const Plate& plate, const Frames& f) {
  const double d = plate.rigidity();
  const double spread = 2 * d * f.radial.laplacian1;
  Work<Layer::force, Layer::cut> work;
  work.topLeftCorner<1, 3>() << -spread * f.y[1], 0, -d * f.radial.laplacian;
  work.block<2, 1>(1, 0) = plate.bedding() * f.radial.g * f.turn.col(1);
  work.block<2, 1>(1, 1) = spread * left_of(f.x);  // the frame (t, n) is left-handed
  work.block<2, 1>(1, 2) = -spread * f.x;
  work.rightCols<2>() = d * (1 - plate.poisson()) * force_on_force(f).rightCols<2>();
  return work;
}

Work<Layer::cut, Layer::cut> cut_on_cut(const Plate& plate, const Frames& f) {
  const double d = plate.rigidity();
  const double twist = d * (1 - plate.poisson());
  const Mat2 hessian = f.hessian();
  Work<Layer::cut, Layer::cut> work = Work<Layer::cut, Layer::cut>::Zero();
  work.bottomRightCorner<2, 2>() = twist * (2 * d * f.radial.laplacian * f.turn - twist * hessian);
  if (plate.bedding() == 0) return work;

  const double k = plate.bedding();
  const double soil = k * twist * f.radial.g;
  Mat2 crossed;  // of the source's axes with the target's
  crossed << -f.turn(0, 1), f.turn(0, 0), -f.turn(0, 0), -f.turn(0, 1);
  work.block<2, 2>(1, 1) = -soil * f.turn(0, 1) * crossed;
  work.block<2, 1>(3, 0) = soil * f.turn.col(1);
  work.block<1, 2>(0, 3) = soil * f.turn.row(1);
  work(2, 2) -= k * d * f.radial.g;
  work(2, 0) = -2 * k * d * f.radial.g1 * f.y[1];
  work(0, 2) = 2 * k * d * f.radial.g1 * f.x[1];
  work(0, 0) = k * d * hessian(1, 1);
  return work;
}

Density cut_on_area(const Plate& plate, const Frames& f) {
  const double d = plate.rigidity();
  Density work;
  work << -d * f.radial.laplacian * f.turn(1, 1), 0, 2 * d * f.radial.g1 * f.y[1],
      -d * (1 - plate.poisson()) * f.radial.g * f.turn.col(1);
  return work;
}

/// `zc` is the conjugate of z, and the moment is m_x + i m_y.
ComplexJet force_jet(const Plate& plate, const Radial& r, double square, std::complex<double> zc, double force,
                     std::complex<double> moment) {
  const std::complex<double> zc2 = zc * zc;
  const std::complex<double> zc3 = zc2 * zc;
  const double g3 = (r.laplacian1 / 4 - 2 * r.g2) / square;
  ComplexJet jet{force * r.g,        force * r.laplacian, force * r.g1 * zc,
                 force * r.g2 * zc2, force * g3 * zc3,    force * r.laplacian1 * zc};
  if (moment == 0.0) return jet;
  const double bilaplacian = -plate.bedding() / plate.rigidity() * r.g;
  const double laplacian2 = (bilaplacian / 4 - r.laplacian1) / square;
  const double g4 = (laplacian2 / 4 - 3 * g3) / square;
  const std::complex<double> along = moment * zc;
  const std::complex<double> quarter = std::conj(moment) / 4.0;
  jet.value -= 2 * r.g1 * along.real();
  jet.laplacian -= 2 * r.laplacian1 * along.real();
  jet.d1 -= r.g2 * along * zc + r.laplacian * quarter;
  jet.d2 -= g3 * along * zc2 + r.laplacian1 * quarter * zc;
  jet.d3 -= g4 * along * zc3 + laplacian2 * quarter * zc2;
  jet.d_laplacian -= laplacian2 * along * zc + bilaplacian * quarter;
  return jet;
}

/// `nc` is the conjugate of the normal.
ComplexJet cut_jet(const Plate& plate, const Radial& r, double square, std::complex<double> zc, std::complex<double> nc,
                   const Density& density) {
  const double d = plate.rigidity();
  const double k = plate.bedding();
  const double u = density[0];
  const double height = (std::conj(zc) * nc).real();
  const std::complex<double> slope(density[2], -density[1]);                     // conj(grad u) n
  const std::complex<double> bend = std::complex(density[4], -density[3]) * nc;  // conj(c)
  ComplexJet jet = force_jet(plate, r, square, zc, 0, d * (1 - plate.poisson()) * std::conj(bend));
  const double laplacian2 = (-k / d * r.g / 4 - r.laplacian1) / square;
  jet.value -= d * (r.laplacian * density[2] + 2 * r.laplacian1 * height * u);
  jet.d1 -= d * r.laplacian1 * zc * slope;
  jet.d2 += d * r.laplacian1 * zc * bend;
  jet.d3 += d * laplacian2 * zc * zc * bend;
  if (k == 0) return jet;
  jet.d1 += k * r.g * u / 2 * nc;
  jet.d2 += k * nc * (r.g / 4 * slope * nc + r.g1 * u / 2 * zc);
  jet.d3 += k * nc * zc * (r.g1 / 4 * slope * nc + r.g2 * u / 2 * zc);
  jet.laplacian += k * (r.g * density[2] + 2 * r.g1 * height * u);
  jet.d_laplacian += k * ((r.g1 * density[2] + 2 * r.g2 * height * u) * zc + r.g1 * u * nc);
  return jet;
}

ComplexJet area_jet(const Radial& r, std::complex<double> zc, std::complex<double> nc, double pressure) {
  const double height = zc.real() * nc.real() + zc.imag() * nc.imag();
  const std::complex<double> half = -pressure / 2 * nc;
  return {-2 * pressure * r.potential1 * height,
          -2 * pressure * r.g1 * height,
          r.g * half,
          r.g1 * half * zc,
          r.g2 * half * zc * zc,
          r.laplacian * half};
}

}  // namespace

template <Layer Target, Layer Origin>
Work<Target, Origin> work_kernel(const Plate& plate, const Pairing& pair) {
  const Frames f(plate, pair);
  if constexpr (Origin == Layer::force)
    return force_on_force(f);
  else if constexpr (Origin == Layer::cut && Target == Layer::force)
    return force_on_cut(plate, f);
  else if constexpr (Origin == Layer::cut)
    return cut_on_cut(plate, f);
  else if constexpr (Target == Layer::force)
    return {-2 * f.radial.potential1 * f.y[1], -f.radial.g * f.turn(0, 1), -f.radial.g * f.turn(1, 1)};
  else if constexpr (Target == Layer::cut)
    return cut_on_area(plate, f);
  else
    return Work<Target, Origin>(-f.radial.potential * f.turn(1, 1));
}

template Work<Layer::force, Layer::force> work_kernel<Layer::force, Layer::force>(const Plate&, const Pairing&);
template Work<Layer::force, Layer::cut> work_kernel<Layer::force, Layer::cut>(const Plate&, const Pairing&);
template Work<Layer::force, Layer::area> work_kernel<Layer::force, Layer::area>(const Plate&, const Pairing&);
template Work<Layer::cut, Layer::cut> work_kernel<Layer::cut, Layer::cut>(const Plate&, const Pairing&);
template Work<Layer::cut, Layer::area> work_kernel<Layer::cut, Layer::area>(const Plate&, const Pairing&);
template Work<Layer::area, Layer::area> work_kernel<Layer::area, Layer::area>(const Plate&, const Pairing&);

Jet ComplexJet::real() const {
  const std::complex<double> mixed = d_laplacian / 4.0;
  Jet jet;
  jet << value, 2 * d1.real(), -2 * d1.imag(), laplacian / 2 + 2 * d2.real(), -2 * d2.imag(),
      laplacian / 2 - 2 * d2.real(), 2 * (d3 + 3.0 * mixed).real(), -2 * (d3 + mixed).imag(), -2 * (d3 - mixed).real(),
      2 * (d3 - 3.0 * mixed).imag();
  return jet;
}

ComplexJet& ComplexJet::operator+=(const ComplexJet& other) {
  return *this = {value + other.value, laplacian + other.laplacian,    d1 + other.d1, d2 + other.d2,
                  d3 + other.d3,       d_laplacian + other.d_laplacian};
}

[[gnu::flatten]] void ForceSum::add(const Vec2& z, double force) {
  const double square = floored_square(plate_, z);
  sum_ += force_jet(plate_, plate_.radial(square), square, {z.x(), -z.y()}, force, 0);
}

[[gnu::flatten]] void add_jets(const Plate& plate, Layer layer, std::span<const Lump> lumps, const Vec2& target,
                               ComplexJet& sum) {
  const auto add_each = [&](const auto& jet_of) {
    ComplexJet own;
    for (const auto& [at, tangent, density] : lumps) {
      const Vec2 z = target - at;
      const double square = floored_square(plate, z);
      own += jet_of(plate.radial(square), square, std::complex(z.x(), -z.y()), std::complex(tangent.y(), tangent.x()),
                    density);
    }
    sum += own;
  };
  using Complex = std::complex<double>;
  if (layer == Layer::cut)
    add_each([&plate](const auto&... arguments) { return cut_jet(plate, arguments...); });
  else if (layer == Layer::force)
    add_each([&plate](const Radial& r, double square, Complex zc, Complex nc, const Density& density) {
      return force_jet(plate, r, square, zc, density[0], Complex(density[2], density[1]) * std::conj(nc));
    });
  else
    add_each([](const Radial& r, double /*square*/, Complex zc, Complex nc, const Density& density) {
      return area_jet(r, zc, nc, density[0]);
    });
}

}  // namespace socle::kirchhoff
