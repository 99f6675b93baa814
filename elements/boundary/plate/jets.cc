#include <socle/elements/boundary/plate/jets.h>

#include <algorithm>

namespace socle::kirchhoff {
namespace {

/// Four lumps as a target sees them.
struct Sight {
  /// Only the first `count` lanes matter.
  Sight(const Plate& plate, const Lanes& x, const Lanes& y, int count)
      : zc{x, -y}, square((x * x + y * y).nonzero_or(plate.least_square())), r(plate.radial(square, count)) {}

  ComplexLanes zc;  ///< the conjugate of z, which leads from the lump to the target
  Lanes square;
  BasicRadial<Lanes> r;
};

void add_force_jet(const Sight& sight, const Lanes& force, ComplexJet& jet) {
  const auto& [zc, square, r] = sight;
  const ComplexLanes zc2 = zc * zc;
  const Lanes g3 = (0.25 * r.laplacian1 - 2 * r.g2) / square;
  jet.value += force * r.g;
  jet.laplacian += force * r.laplacian;
  jet.d1 += force * r.g1 * zc;
  jet.d2 += force * r.g2 * zc2;
  jet.d3 += force * g3 * (zc2 * zc);
  jet.d_laplacian += force * r.laplacian1 * zc;
}

/// The moment is m_x + i m_y.
void add_moment_jet(const Plate& plate, const Sight& sight, const ComplexLanes& moment, ComplexJet& jet) {
  const auto& [zc, square, r] = sight;
  const ComplexLanes zc2 = zc * zc;
  const Lanes g3 = (0.25 * r.laplacian1 - 2 * r.g2) / square;
  const Lanes bilaplacian = -plate.bedding() / plate.rigidity() * r.g;
  const Lanes laplacian2 = (0.25 * bilaplacian - r.laplacian1) / square;
  const Lanes g4 = (0.25 * laplacian2 - 3 * g3) / square;
  const ComplexLanes along = moment * zc;
  const ComplexLanes quarter = 0.25 * conj(moment);
  jet.value -= 2 * r.g1 * along.real;
  jet.laplacian -= 2 * r.laplacian1 * along.real;
  jet.d1 -= r.g2 * (along * zc) + r.laplacian * quarter;
  jet.d2 -= g3 * (along * zc2) + r.laplacian1 * (quarter * zc);
  jet.d3 -= g4 * (along * zc2 * zc) + laplacian2 * (quarter * zc2);
  jet.d_laplacian -= laplacian2 * (along * zc) + bilaplacian * quarter;
}

/// `nc` is the conjugate of the normal.
void add_cut_jet(const Plate& plate, const Sight& sight, const ComplexLanes& nc, const std::array<Lanes, 5>& density,
                 ComplexJet& jet) {
  const auto& [zc, square, r] = sight;
  const double d = plate.rigidity();
  const double k = plate.bedding();
  const Lanes& u = density[0];
  const Lanes height = (conj(zc) * nc).real;
  const ComplexLanes slope{density[2], -density[1]};                     // conj(grad u) n
  const ComplexLanes bend = ComplexLanes{density[4], -density[3]} * nc;  // conj(c)
  add_moment_jet(plate, sight, d * (1 - plate.poisson()) * conj(bend), jet);
  const Lanes laplacian2 = (0.25 * (-k / d * r.g) - r.laplacian1) / square;
  jet.value -= d * (r.laplacian * density[2] + 2 * r.laplacian1 * height * u);
  jet.d1 -= d * r.laplacian1 * (zc * slope);
  jet.d2 += d * r.laplacian1 * (zc * bend);
  jet.d3 += d * laplacian2 * (zc * zc * bend);
  if (k == 0) return;
  jet.d1 += k / 2 * r.g * u * nc;
  jet.d2 += k * nc * (0.25 * r.g * slope * nc + 0.5 * r.g1 * u * zc);
  jet.d3 += k * nc * zc * (0.25 * r.g1 * slope * nc + 0.5 * r.g2 * u * zc);
  jet.laplacian += k * (r.g * density[2] + 2 * r.g1 * height * u);
  jet.d_laplacian += k * ((r.g1 * density[2] + 2 * r.g2 * height * u) * zc + r.g1 * u * nc);
}

void add_area_jet(const Sight& sight, const ComplexLanes& nc, const Lanes& pressure, ComplexJet& jet) {
  const auto& [zc, square, r] = sight;
  const Lanes height = (conj(zc) * nc).real;
  const ComplexLanes half = -0.5 * pressure * nc;
  jet.value -= 2 * pressure * r.potential1 * height;
  jet.laplacian -= 2 * pressure * r.g1 * height;
  jet.d1 += r.g * half;
  jet.d2 += r.g1 * (half * zc);
  jet.d3 += r.g2 * (half * zc * zc);
  jet.d_laplacian += r.laplacian * half;
}

}  // namespace

void Lumps::add(const Vec2& at, double force) {
  const int lane = size_++ % Lanes::size;
  if (lane == 0) fours_.push_back({at.x(), at.y()});
  Four& four = fours_.back();
  four.x.set(lane, at.x());
  four.y.set(lane, at.y());
  four.density[0].set(lane, force);
}

void Lumps::add(const Vec2& at, const Vec2& tangent, const Density& density) {
  const int lane = size_ % Lanes::size;
  add(at, density[0]);
  Four& four = fours_.back();
  four.normal_conjugate.real.set(lane, tangent.y());
  four.normal_conjugate.imag.set(lane, tangent.x());
  for (int c = 1; c < density.size(); ++c) four.density[c].set(lane, density[c]);
  has_first_component_only_ = has_first_component_only_ && density.tail<4>().isZero(0);
}

void Lumps::clear() {
  fours_.clear();
  size_ = 0;
  has_first_component_only_ = true;
}

SOCLE_VECTORISED void JetSum::add(const Plate& plate, Layer layer, const Lumps& lumps, const Vec2& target) {
  for (int left = lumps.size_; const auto& [x, y, nc, density] : lumps.fours_) {
    const Sight sight(plate, target.x() - x, target.y() - y, std::min(left, Lanes::size));
    left -= Lanes::size;
    if (layer == Layer::area) {
      add_area_jet(sight, nc, density[0], sum_);
    } else if (layer == Layer::cut) {
      add_cut_jet(plate, sight, nc, density, sum_);
    } else {
      add_force_jet(sight, density[0], sum_);
      if (!lumps.has_first_component_only_)
        add_moment_jet(plate, sight, ComplexLanes{density[2], density[1]} * conj(nc), sum_);
    }
  }
}

Jet JetSum::jet() const {
  const double laplacian = sum_.laplacian.sum();
  const std::complex<double> d1 = sum_.d1.sum();
  const std::complex<double> d2 = sum_.d2.sum();
  const std::complex<double> d3 = sum_.d3.sum();
  const std::complex<double> mixed = sum_.d_laplacian.sum() / 4.0;
  Jet jet;
  jet << sum_.value.sum(), 2 * d1.real(), -2 * d1.imag(), laplacian / 2 + 2 * d2.real(), -2 * d2.imag(),
      laplacian / 2 - 2 * d2.real(), 2 * (d3 + 3.0 * mixed).real(), -2 * (d3 + mixed).imag(), -2 * (d3 - mixed).real(),
      2 * (d3 - 3.0 * mixed).imag();
  return jet;
}

}  // namespace socle::kirchhoff
