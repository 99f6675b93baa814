#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/layers.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace socle::soil {
namespace {

/// e^-t is below rounding beyond this.
constexpr double decayed = 38;

/// The transforms (U, W, T, S) of u_r, u_z, sigma_rz / k and sigma_zz / k.
using LayerState = Eigen::Vector4d;

/// The work of a span's three loads (rows) on e^-t and t e^-t (columns), with t = k times the distance from a plane.
using Decay = Eigen::Matrix<double, 3, 2>;

/// The two solutions that decay downward, given the values of e^-t and t e^-t.
Eigen::Matrix<double, 4, 2> downward(const Elastic& soil, double e, double te) {
  const double m = soil.E / (1 + soil.nu);
  Eigen::Matrix<double, 4, 2> states;
  states.col(0) = e * LayerState(1, 1, -m, -m);
  states.col(1) = te * LayerState(1, 1, -m, -m) +
                  e * LayerState(0, 3 - 4 * soil.nu, -m * (1 - 2 * soil.nu), -m * (2 - 2 * soil.nu));
  return states;
}

Eigen::Matrix<double, 4, 2> upward(const Elastic& soil, double e, double te) {
  return LayerState(1, -1, -1, 1).asDiagonal() * downward(soil, e, te);
}

/// Kelvin's solution is this multiple of the second solution below the force, and of minus its mirror image above.
double kelvin_factor(const Elastic& soil) { return (1 + soil.nu) / (4 * soil.E * (1 - soil.nu)); }

/// The same from a plane that is `t` further away.
Decay further(const Decay& decay, double t) {
  if (t > decayed) return Decay::Zero();
  Decay result = decay;
  result.col(1) += t * decay.col(0);
  return std::exp(-t) * result;
}

struct PlacedSpan {
  Span span;
  int layer = 0;
  Decay from_top = Decay::Zero();
  Decay from_bottom = Decay::Zero();
  Mat3 self = Mat3::Zero();  ///< the work of its loads on (t + 3 - 4 nu) e^-t from each other
};

PlacedSpan place(const Span& span, const Strata& strata, const std::vector<double>& tops, double k) {
  PlacedSpan placed{span};
  while (placed.layer + 1 < std::ssize(strata) && (span.top + span.bottom) / 2 >= tops[placed.layer + 1])
    ++placed.layer;
  const double kolosov = 3 - 4 * strata[placed.layer].elastic.nu;
  const double kh = k * (span.bottom - span.top);
  if (kh == 0) {
    placed.from_top(0, 0) = 1;
    placed.self(0, 0) = kolosov;
  } else {
    const double range = std::min(1.0, decayed / kh);
    for (const auto& [at, weight] : gauss(kh < 1 ? 10 : 28)) {
      const double s = range * at;
      const double e = range * weight * std::exp(-kh * s);
      placed.from_top += legendre(s) * Eigen::RowVector2d(e, kh * s * e);
      Mat3 overlap = Mat3::Zero();
      for (const GaussPoint& inner : gauss(3))
        overlap += inner.weight * legendre((1 - s) * inner.at) * legendre((1 - s) * inner.at + s).transpose();
      placed.self += (1 - s) * (kh * s + kolosov) * e * (overlap + overlap.transpose());
    }
  }
  placed.from_bottom = Vec3(1, -1, 1).asDiagonal() * placed.from_top;
  return placed;
}

/// Row 4 i - 2 + c says that component c of the state is continuous at the top of layer i. At the surface only the
/// stresses have a row, and at the rock only the displacements.
template <class States>
void add_at_plane(Matrix& rows, int plane, int column, const States& states, const Strata& strata) {
  const int layers = static_cast<int>(strata.size());
  const double modulus = strata[std::min(plane, layers - 1)].elastic.E;
  for (int c = plane == 0 ? 2 : 0; c < (plane == layers ? 2 : 4); ++c)
    rows.block(4 * plane - 2 + c, column, 1, states.cols()) += states.row(c) / (c < 2 ? 1 : modulus);
}

Matrix continuity(const Strata& strata, double k) {
  const int size = 4 * static_cast<int>(strata.size());
  Matrix rows = Matrix::Zero(size, size);
  for (int i = 0; i < std::ssize(strata); ++i) {
    const auto& [soil, thickness] = strata[i];
    add_at_plane(rows, i, 4 * i, downward(soil, 1, 0), strata);
    if (std::isinf(thickness)) {
      rows.bottomRightCorner(2, 2).setIdentity();
      break;
    }
    const double t = std::min(k * thickness, 2 * decayed);
    const double e = std::exp(-t);
    add_at_plane(rows, i, 4 * i + 2, upward(soil, e, t * e), strata);
    add_at_plane(rows, i + 1, 4 * i, downward(soil, -e, -t * e), strata);
    add_at_plane(rows, i + 1, 4 * i + 2, upward(soil, -1, 0), strata);
  }
  return rows;
}

/// Kelvin's part of the work between two spans of one layer, `a` above `b`.
Mat3 direct_work(const PlacedSpan& a, const PlacedSpan& b, const Elastic& soil, double k) {
  const Decay from_a = further(b.from_top, k * (b.span.top - a.span.bottom));
  return a.from_bottom.col(0) * ((3 - 4 * soil.nu) * from_a.col(0) + from_a.col(1)).transpose() +
         a.from_bottom.col(1) * from_a.col(0).transpose();
}

}  // namespace

double depth_of(const Strata& strata) {
  double depth = 0;
  for (const Layer& layer : strata) depth += layer.thickness;
  return depth;
}

Matrix transformed_flexibility(const Strata& strata, const std::vector<Span>& spans, double k) {
  std::vector<double> tops{0};
  for (const Layer& layer : strata) tops.push_back(tops.back() + layer.thickness);
  std::vector<PlacedSpan> placed;
  placed.reserve(spans.size());
  for (const Span& span : spans) placed.push_back(place(span, strata, tops, k));

  const int loads = 3 * static_cast<int>(spans.size());
  Matrix mismatch = Matrix::Zero(4 * std::ssize(strata), loads);
  Matrix work = Matrix::Zero(loads, 4 * std::ssize(strata));
  for (int load = 0; load < loads; ++load) {
    const PlacedSpan& p = placed[load / 3];
    const Elastic& soil = strata[p.layer].elastic;
    const Decay top = further(p.from_top, k * std::max(0.0, p.span.top - tops[p.layer]));
    const Decay bottom = further(p.from_bottom, k * std::max(0.0, tops[p.layer + 1] - p.span.bottom));
    const auto up = upward(soil, bottom(load % 3, 0), bottom(load % 3, 1));
    const auto down = downward(soil, top(load % 3, 0), top(load % 3, 1));
    work.block<1, 2>(load, 4 * p.layer) = down.row(1);
    work.block<1, 2>(load, 4 * p.layer + 2) = up.row(1);
    const LayerState mirror = kelvin_factor(soil) * LayerState(1, -1, -1, 1);
    add_at_plane(mismatch, p.layer, load, LayerState(mirror.cwiseProduct(down.col(1))), strata);
    add_at_plane(mismatch, p.layer + 1, load, LayerState(mirror.cwiseProduct(up.col(1))), strata);
  }
  Matrix result = work * Matrix(continuity(strata, k).partialPivLu().solve(mismatch));

  for (int a = 0; a < std::ssize(placed); ++a) {
    const Elastic& soil = strata[placed[a].layer].elastic;
    result.block<3, 3>(3 * a, 3 * a) += kelvin_factor(soil) * placed[a].self;
    for (int b = 0; b < std::ssize(placed); ++b) {
      if (placed[a].layer != placed[b].layer || spans[a].top + spans[a].bottom >= spans[b].top + spans[b].bottom)
        continue;
      const Mat3 block = kelvin_factor(soil) * direct_work(placed[a], placed[b], soil, k);
      result.block<3, 3>(3 * a, 3 * b) += block;
      result.block<3, 3>(3 * b, 3 * a) += block.transpose();
    }
  }
  return result;
}

}  // namespace socle::soil
