#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/layers.h>

#include <algorithm>
#include <array>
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

/// Below a vertical force, Kelvin's solution is this multiple of the second solution, and above it minus the mirror
/// image. Below a horizontal one it has 3 - 4 nu times the first less the second, and above it the mirror image.
double kelvin_factor(const Elastic& soil) { return (1 + soil.nu) / (4 * soil.E * (1 - soil.nu)); }

/// The same from a plane that is `t` further away.
Decay further(const Decay& decay, double t) {
  if (t > decayed) return Decay::Zero();
  Decay result = decay;
  result.col(1) += t * decay.col(0);
  return std::exp(-t) * result;
}

/// The work of the loads on some span on e^-t and on t e^-t, from the loads on a span below it.
using DirectWork = std::array<Mat3, 2>;

struct PlacedSpan {
  Span span;
  int layer = 0;
  int first = 0;  ///< load
  Decay from_top = Decay::Zero();
  Decay from_bottom = Decay::Zero();
  DirectWork self{Mat3::Zero(), Mat3::Zero()};  ///< of each point, from those below it
  Decay from_layer_top, from_layer_bottom;
};

PlacedSpan place(const Span& span, const Strata& strata, const std::vector<double>& tops, double k) {
  PlacedSpan placed{span, layer_at(strata, (span.top + span.bottom) / 2)};
  const double kh = k * (span.bottom - span.top);
  if (kh == 0) {
    placed.from_top(0, 0) = 1;
    placed.self[0](0, 0) = 0.5;
  } else {
    const double range = std::min(1.0, decayed / kh);
    for (const auto& [at, weight] : gauss(kh < 1 ? 10 : 28)) {
      const double s = range * at;
      const double e = range * weight * std::exp(-kh * s);
      placed.from_top += legendre(s) * Eigen::RowVector2d(e, kh * s * e);
      Mat3 overlap = Mat3::Zero();
      for (const GaussPoint& inner : gauss(3))
        overlap += inner.weight * legendre((1 - s) * inner.at) * legendre((1 - s) * inner.at + s).transpose();
      placed.self[0] += (1 - s) * e * overlap;
      placed.self[1] += (1 - s) * kh * s * e * overlap;
    }
  }
  placed.from_bottom = Vec3(1, -1, 1).asDiagonal() * placed.from_top;
  placed.from_layer_top = further(placed.from_top, k * std::max(0.0, span.top - tops[placed.layer]));
  placed.from_layer_bottom = further(placed.from_bottom, k * std::max(0.0, tops[placed.layer + 1] - span.bottom));
  return placed;
}

/// Equations in the amplitudes of each layer, which tie only neighbouring layers.
class LayerEquations {
 public:
  LayerEquations(Eigen::Index amplitudes, int loads)
      : band_(Rows::Zero(amplitudes, 3 * reach + 1)), sides_(Rows::Zero(band_.rows(), loads)) {}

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

/// The work of the loads on the field that the layers add to Kelvin's, in the plane of the wave. The vertical loads
/// come first, and with two `kinds` the horizontal ones follow.
Matrix in_plane_reflections(const Strata& strata, const std::vector<PlacedSpan>& placed, int loads, int kinds,
                            double k) {
  LayerEquations equations(4 * std::ssize(strata), kinds * loads);
  add_continuity(strata, k, equations);
  Eigen::Matrix<double, Eigen::Dynamic, 4> work(kinds * loads, 4);  // on the four solutions of the load's layer
  std::vector<int> layers(kinds * loads);
  for (const PlacedSpan& p : placed)
    for (int i = 0; i < p.span.loads(); ++i) {
      const Elastic& soil = strata[p.layer].elastic;
      const auto up = upward(soil, p.from_layer_bottom(i, 0), p.from_layer_bottom(i, 1));
      const auto down = downward(soil, p.from_layer_top(i, 0), p.from_layer_top(i, 1));
      const LayerState mirror = kelvin_factor(soil) * LayerState(1, -1, -1, 1);
      for (int kind = 0; kind < kinds; ++kind) {
        const int load = kind * loads + p.first + i;
        layers[load] = p.layer;
        work.row(load) << down.row(1 - kind), up.row(1 - kind);
        const Vec2 mix = kind == 0 ? Vec2(0, 1) : Vec2(3 - 4 * soil.nu, -1);
        const auto set_side = [&](int row, double value) { equations.side(row, load) = value; };
        at_plane(strata, p.layer, (1 - 2 * kind) * mirror.cwiseProduct(down * mix), set_side);
        at_plane(strata, p.layer + 1, mirror.cwiseProduct(up * mix), set_side);
      }
    }
  const Matrix amplitudes = equations.solve();
  Matrix result(work.rows(), work.rows());
  for (int j = 0; j < result.cols(); ++j)
    for (int i = 0; i < result.rows(); ++i) result(i, j) = work.row(i).dot(amplitudes.col(j).segment<4>(4 * layers[i]));
  return result;
}

/// The same across the wave. Each layer has (V, stress / k) = e^-t (1, -mu) from its top and e^-t (1, mu) from its
/// bottom, and Kelvin's solution is V = e^-t / (2 mu). Rows 2 i - 1 and 2 i join them at the top of layer i.
Matrix antiplane_reflections(const Strata& strata, const std::vector<PlacedSpan>& placed, int loads, double k) {
  const int layers = static_cast<int>(strata.size());
  LayerEquations equations(2 * std::ssize(strata), loads);
  const auto at = [&](int plane, double motion, double stress, const auto& add) {
    if (plane > 0) add(2 * plane - 1, motion);
    if (plane < layers) add(2 * plane, stress / strata[plane].elastic.E);
  };
  for (int i = 0; i < layers; ++i) {
    const double mu = strata[i].elastic.shear_modulus();
    const double e = std::exp(-std::min(k * strata[i].thickness, 2 * decayed));
    const auto in = [&equations](int column) {
      return [&equations, column](int row, double value) { equations.coefficient(row, column) = value; };
    };
    at(i, 1, -mu, in(2 * i));
    at(i, e, mu * e, in(2 * i + 1));
    at(i + 1, -e, mu * e, in(2 * i));
    at(i + 1, -1, -mu, in(2 * i + 1));
  }
  for (const PlacedSpan& p : placed)
    for (int i = 0; i < p.span.loads(); ++i) {
      const double mu = strata[p.layer].elastic.shear_modulus();
      const auto set_side = [&](int row, double value) { equations.side(row, p.first + i) = value; };
      at(p.layer, -p.from_layer_top(i, 0) / (2 * mu), -p.from_layer_top(i, 0) / 2, set_side);
      at(p.layer + 1, p.from_layer_bottom(i, 0) / (2 * mu), -p.from_layer_bottom(i, 0) / 2, set_side);
    }
  const Matrix amplitudes = equations.solve();
  Matrix result(loads, loads);
  for (const PlacedSpan& p : placed)
    for (int i = 0; i < p.span.loads(); ++i)
      result.row(p.first + i) = p.from_layer_top(i, 0) * amplitudes.row(2 * p.layer) +
                                p.from_layer_bottom(i, 0) * amplitudes.row(2 * p.layer + 1);
  return result;
}

DirectWork direct_work(const PlacedSpan& upper, const PlacedSpan& lower, double k) {
  const Decay from_upper = further(lower.from_top, k * (lower.span.top - upper.span.bottom));
  const Decay& own = upper.from_bottom;
  return {own.col(0) * from_upper.col(0).transpose(),
          own.col(0) * from_upper.col(1).transpose() + own.col(1) * from_upper.col(0).transpose()};
}

/// Adds Kelvin's part between two spans of one layer, `a` above `b`, to the work in the plane of the wave and across
/// it.
void add_direct_work(const PlacedSpan& a, const PlacedSpan& b, const DirectWork& work, const Elastic& soil,
                     Matrix& in_plane, Matrix& across) {
  const auto add = [&](Matrix& to, Eigen::Index i, Eigen::Index j, double value) {
    to(i, j) += value;
    to(j, i) += value;
  };
  const Eigen::Index loads = across.rows();
  for (int i = 0; i < a.span.loads(); ++i)
    for (int j = 0; j < b.span.loads(); ++j) {
      const double e = (3 - 4 * soil.nu) * kelvin_factor(soil) * work[0](i, j);
      const double te = kelvin_factor(soil) * work[1](i, j);
      add(in_plane, a.first + i, b.first + j, e + te);
      if (loads == 0) continue;
      add(in_plane, loads + a.first + i, loads + b.first + j, e - te);
      add(in_plane, loads + a.first + i, b.first + j, -te);
      add(in_plane, a.first + i, loads + b.first + j, te);
      add(across, a.first + i, b.first + j, work[0](i, j) / (2 * soil.shear_modulus()));
    }
}

}  // namespace

double depth_of(const Strata& strata) {
  double depth = 0;
  for (const Layer& layer : strata) depth += layer.thickness;
  return depth;
}

int layer_at(const Strata& strata, double depth) {
  int layer = 0;
  for (double bottom = strata[0].thickness; layer + 1 < std::ssize(strata) && depth >= bottom;)
    bottom += strata[++layer].thickness;
  return layer;
}

Strata strata_below(const Strata& strata, double depth) {
  const int first = layer_at(strata, depth);
  Strata below(strata.begin() + first, strata.end());
  below.front().thickness = depth_of({strata.begin(), strata.begin() + first + 1}) - depth;
  return below;
}

Matrix transformed_parts(const Strata& strata, const std::vector<Span>& spans, double k, Bond bond) {
  std::vector<double> tops{0};
  for (const Layer& layer : strata) tops.push_back(tops.back() + layer.thickness);
  std::vector<PlacedSpan> placed;
  placed.reserve(spans.size());
  int loads = 0;
  for (const Span& span : spans) {
    placed.emplace_back(place(span, strata, tops, k)).first = loads;
    loads += span.loads();
  }
  const bool is_bonded = bond == Bond::bonded;
  Matrix in_plane = in_plane_reflections(strata, placed, loads, is_bonded ? 2 : 1, k);
  Matrix across = is_bonded ? antiplane_reflections(strata, placed, loads, k) : Matrix();
  const auto order = [](const PlacedSpan& p) { return std::pair(p.span.top + p.span.bottom, p.first); };
  for (const PlacedSpan& a : placed)
    for (const PlacedSpan& b : placed)
      if (a.layer == b.layer && order(a) <= order(b))
        add_direct_work(a, b, &a == &b ? a.self : direct_work(a, b, k), strata[a.layer].elastic, in_plane, across);
  if (!is_bonded) return in_plane;
  const auto along = in_plane.bottomRightCorner(loads, loads);
  Matrix parts(loads, 5 * loads);
  parts << in_plane.topLeftCorner(loads, loads), (across + along) / 2, (across - along) / 2,
      -in_plane.bottomLeftCorner(loads, loads), in_plane.topRightCorner(loads, loads);
  return parts;
}

Matrix transformed_flexibility(const Strata& strata, const std::vector<Span>& spans, double k) {
  std::vector<int> slots;
  for (int s = 0; s < std::ssize(spans); ++s)
    for (int i = 0; i < spans[s].loads(); ++i) slots.push_back(3 * s + i);
  Matrix result = Matrix::Zero(3 * std::ssize(spans), 3 * std::ssize(spans));
  result(slots, slots) = transformed_parts(strata, spans, k, Bond::smooth);
  return result;
}

}  // namespace socle::soil
