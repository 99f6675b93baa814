#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/layers.h>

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

/// Equations in the four amplitudes of each layer, which tie only neighbouring layers.
class LayerEquations {
 public:
  LayerEquations(const Strata& strata, int loads)
      : band_(Rows::Zero(4 * std::ssize(strata), 3 * reach + 1)), sides_(Rows::Zero(band_.rows(), loads)) {}

  double& coefficient(int row, int column) { return band_(row, column - row + reach); }
  double& side(int row, int load) { return sides_(row, load); }

  /// Gaussian elimination with row pivoting, within the band.
  Matrix solve() {
    const int size = static_cast<int>(band_.rows());
    for (int i = 0; i < size; ++i) {
      const int end = std::min(size, i + reach + 1);
      const auto rest_of = [&](int row) { return band_.row(row).segment<2 * reach + 1>(i - row + reach); };
      int pivot = i;
      for (int row = i + 1; row < end; ++row)
        if (std::abs(coefficient(row, i)) > std::abs(coefficient(pivot, i))) pivot = row;
      rest_of(i).swap(rest_of(pivot));
      sides_.row(i).swap(sides_.row(pivot));
      for (int row = i + 1; row < end; ++row) {
        const double factor = coefficient(row, i) / coefficient(i, i);
        rest_of(row) -= factor * rest_of(i);
        sides_.row(row) -= factor * sides_.row(i);
      }
    }
    for (int i = size - 1; i >= 0; --i) {
      for (int j = i + 1; j < std::min(size, i + 2 * reach + 1); ++j)
        sides_.row(i) -= coefficient(i, j) * sides_.row(j);
      sides_.row(i) /= coefficient(i, i);
    }
    return sides_;
  }

 private:
  using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  static constexpr int reach = 5;  ///< from the diagonal, before pivoting
  Rows band_;
  Rows sides_;
};

/// Row 4 i - 2 + c says that component c of the state is continuous at the top of layer i. At the surface only the
/// stresses have a row, and at the rock only the displacements.
template <class Add>
void at_plane(const Strata& strata, int plane, const LayerState& state, const Add& add) {
  const int layers = static_cast<int>(strata.size());
  const double modulus = strata[std::min(plane, layers - 1)].elastic.E;
  for (int c = plane == 0 ? 2 : 0; c < (plane == layers ? 2 : 4); ++c)
    add(4 * plane - 2 + c, state[c] / (c < 2 ? 1 : modulus));
}

void add_continuity(const Strata& strata, double k, LayerEquations& equations) {
  const auto add = [&](int plane, int column, const Eigen::Matrix<double, 4, 2>& states) {
    for (int j = 0; j < 2; ++j)
      at_plane(strata, plane, states.col(j),
               [&](int row, double value) { equations.coefficient(row, column + j) = value; });
  };
  for (int i = 0; i < std::ssize(strata); ++i) {
    const auto& [soil, thickness] = strata[i];
    add(i, 4 * i, downward(soil, 1, 0));
    if (std::isinf(thickness)) {
      for (const int row : {4 * i + 2, 4 * i + 3}) equations.coefficient(row, row) = 1;
      break;
    }
    const double t = std::min(k * thickness, 2 * decayed);
    const double e = std::exp(-t);
    add(i, 4 * i + 2, upward(soil, e, t * e));
    add(i + 1, 4 * i, downward(soil, -e, -t * e));
    add(i + 1, 4 * i + 2, upward(soil, -1, 0));
  }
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
  LayerEquations equations(strata, loads);
  add_continuity(strata, k, equations);
  Eigen::Matrix<double, Eigen::Dynamic, 4> work(loads, 4);  // on the four solutions of the load's layer
  for (int load = 0; load < loads; ++load) {
    const PlacedSpan& p = placed[load / 3];
    const Elastic& soil = strata[p.layer].elastic;
    const Decay top = further(p.from_top, k * std::max(0.0, p.span.top - tops[p.layer]));
    const Decay bottom = further(p.from_bottom, k * std::max(0.0, tops[p.layer + 1] - p.span.bottom));
    const auto up = upward(soil, bottom(load % 3, 0), bottom(load % 3, 1));
    const auto down = downward(soil, top(load % 3, 0), top(load % 3, 1));
    work.row(load) << down.row(1), up.row(1);
    const LayerState mirror = kelvin_factor(soil) * LayerState(1, -1, -1, 1);
    const auto set_side = [&](int row, double value) { equations.side(row, load) = value; };
    at_plane(strata, p.layer, mirror.cwiseProduct(down.col(1)), set_side);
    at_plane(strata, p.layer + 1, mirror.cwiseProduct(up.col(1)), set_side);
  }
  const Matrix amplitudes = equations.solve();
  Matrix result(loads, loads);
  for (int a = 0; a < std::ssize(placed); ++a)
    result.middleRows<3>(3 * a) = work.middleRows<3>(3 * a).lazyProduct(amplitudes.middleRows<4>(4 * placed[a].layer));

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
