#include <socle/elements/boundary/plane_stress/field.h>
#include <socle/elements/common/gauss.h>

#include <cmath>
#include <limits>
#include <map>

namespace socle::plane_stress {
namespace {

using Modes = Eigen::Matrix<double, max_degree + 3, 1>;

/// The Legendre polynomials on [0, 1] up to `degree`, and zeros beyond.
Modes legendre_modes(int degree, double t) {
  Modes p = Modes::Zero();
  p[0] = 1;
  p[1] = 2 * t - 1;
  for (int k = 1; k < degree; ++k) p[k + 1] = ((2 * k + 1) * p[1] * p[k] - k * p[k - 1]) * (1.0 / (k + 1));
  return p;
}

Modes legendre_slopes(int degree, double t) {
  const Modes p = legendre_modes(degree, t);
  Modes slopes = Modes::Zero();
  slopes[1] = 2;
  for (int k = 1; k < degree; ++k) slopes[k + 1] = slopes[k - 1] + 2 * (2 * k + 1) * p[k];
  return slopes;
}

}  // namespace

Field::Field(const Sheet& sheet, const std::vector<Element>& elements, const Vector& u, const Vector& t,
             std::vector<Source> sources, double weight)
    : sheet_(sheet), elements_(&elements), sources_(std::move(sources)), weight_(weight) {
  int node = 0;
  for (const Element& element : elements) {
    Series& series = series_.emplace_back();
    series.u.setZero();
    series.t.setZero();
    for (const auto& [at, share] : gauss(element.nodes())) {
      const State hanging = sheet.under_weight(weight, element.point(at));
      Vec2 traction = t.segment<2>(2 * node);
      if (element.on_boundary) traction -= sheet.stress(hanging.gradient) * element.normal(at);
      const Modes modes = legendre_modes(element.degree, at);
      for (int k = 0; k <= element.degree; ++k) {
        series.u.col(k) += (2 * k + 1) * share * modes[k] * (u.segment<2>(2 * node) - hanging.u);
        series.t.col(k) += (2 * k + 1) * share * modes[k] * traction;
      }
      ++node;
    }
  }
  close_gaps();
}

/// A gap between two elements would act as a dislocation, with a stress of gap / distance beside it. The next two
/// Legendre modes close it and leave the far field alone. The shorter element is trusted more.
void Field::close_gaps() {
  struct Mean {
    Vec2 sum = Vec2::Zero();
    double weight = 0;
  };
  std::map<int, Mean> means;
  const auto end_of = [&](int e, int end) { return Vec2(series_[e].u * legendre_modes(max_degree + 2, end)); };
  for (int e = 0; e < std::ssize(series_); ++e) {
    const Element& element = (*elements_)[e];
    const double trust = std::pow(sheet_.length / element.length, 3);
    for (int end = 0; end < 2 && element.on_boundary; ++end) {
      means[element.joints[end]].sum += trust * end_of(e, end);
      means[element.joints[end]].weight += trust;
    }
  }
  for (int e = 0; e < std::ssize(series_); ++e) {
    const Element& element = (*elements_)[e];
    if (!element.on_boundary) continue;
    const auto gap = [&](int end) {
      const Mean& mean = means[element.joints[end]];
      return Vec2(mean.sum / mean.weight - end_of(e, end));
    };
    const Vec2 first = (element.degree % 2 == 0 ? -1 : 1) * gap(0);
    const Vec2 last = gap(1);
    series_[e].u.col(element.degree + 1) = (last + first) / 2;
    series_[e].u.col(element.degree + 2) = (last - first) / 2;
  }
}

State Field::inside(const Vec2& x, double reach) const {
  // Taking out the displacement of the nearest boundary point, a rigid motion, tames the strongest kernel.
  Vec2 nearby = Vec2::Zero();
  double least = std::numeric_limits<double>::infinity();
  for (int e = 0; e < std::ssize(series_); ++e) {
    const Element& element = (*elements_)[e];
    if (!element.on_boundary || (element.start - x).norm() - element.length > least) continue;
    if (const double distance = element.distance(x); distance < least) {
      least = distance;
      nearby = series_[e].u * legendre_modes(element.degree + 2, element.nearest(x));
    }
  }
  State state = sheet_.under_weight(weight_, x);
  state.u += nearby;
  std::vector<Element::Sample> samples;
  for (int e = 0; e < std::ssize(series_); ++e) {
    const Element& element = (*elements_)[e];
    const bool is_loaded = !series_[e].t.isZero(0);
    element.rule(x, element.degree + 2, samples);
    for (const auto& [t, weight, r, normal] : samples) {
      const Modes modes = legendre_modes(element.degree + 2, t);
      if (is_loaded) state += sheet_.under_force(r, weight * (series_[e].t * modes));
      // T u is the field of the dipole C : (u n').
      if (element.on_boundary)
        state += sheet_.under_dipole(r, sheet_.stress(weight * (nearby - series_[e].u * modes) * normal.transpose()));
    }
  }
  for (const Source& source : sources_)
    if ((source.at - x).norm() > reach) state += sheet_.under(source, x);
  return state;
}

State Field::on_edge(int element, double t) const {
  const Element& on = (*elements_)[element];
  const Series& series = series_[element];
  const Modes modes = legendre_modes(on.degree + 2, t);
  const Vec2 slope = series.u * legendre_slopes(on.degree + 2, t) / on.length;
  State state = sheet_.under_weight(weight_, on.point(t));
  return state += {series.u * modes, sheet_.edge_gradient(on.tangent(t), slope, series.t * modes)};
}

}  // namespace socle::plane_stress
