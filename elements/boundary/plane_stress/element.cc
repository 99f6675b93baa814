#include <socle/elements/boundary/plane_stress/element.h>
#include <socle/elements/common/gauss.h>

#include <algorithm>
#include <cmath>

namespace socle::plane_stress {
namespace {

struct LagrangeBasis {
  std::array<double, max_degree + 1> nodes{}, factors{};
};

std::array<LagrangeBasis, max_degree + 1> lagrange_bases() {
  std::array<LagrangeBasis, max_degree + 1> bases;
  for (int degree = 0; degree <= max_degree; ++degree) {
    auto& [nodes, factors] = bases[degree];
    for (int i = 0; i <= degree; ++i) nodes[i] = gauss(degree + 1)[i].at;
    for (int i = 0; i <= degree; ++i) {
      factors[i] = 1;
      for (int j = 0; j <= degree; ++j) factors[i] /= i == j ? 1 : nodes[i] - nodes[j];
    }
  }
  return bases;
}

}  // namespace

std::array<double, max_degree + 1> shape_values(int degree, double t) {
  static const auto bases = lagrange_bases();
  const auto& [nodes, factors] = bases[degree];
  std::array<double, max_degree + 1> values = factors;
  double before = 1;
  double after = 1;
  for (int i = 0; i <= degree; ++i) {
    values[i] *= before;
    values[degree - i] *= after;
    before *= t - nodes[i];
    after *= t - nodes[degree - i];
  }
  return values;
}

Vec2 Element::tangent(double t) const {
  return turn == 0 ? heading : Vec2(std::cos(t * turn) * heading + std::sin(t * turn) * left_of(heading));
}

Vec2 Element::chord(double t, double step) const {
  return length * (turn == 0 ? step : 2 * std::sin(step * turn / 2) / turn) * tangent(t + step / 2);
}

double Element::nearest(const Vec2& x) const {
  if (turn == 0) return std::clamp((x - start).dot(heading) / length, 0.0, 1.0);
  const Vec2 offset = (x - point(0.5)) * turn / length;
  const Vec2 along = tangent(0.5);
  return std::clamp(0.5 + std::atan2(offset.dot(along), 1 - cross(along, offset)) / turn, 0.0, 1.0);
}

void Element::rule(const Vec2& x, int order, std::vector<Sample>& samples) const {
  samples.clear();
  // Gauss's error falls as (4 distance / length)^(order - 2n); the turning of an arc counts as a nearer point.
  if (const double far = (point(0.5) - x).norm() / length - 0.5; far > 0.75) {
    const double decay = std::log(4 * (turn == 0 ? far : std::min(far, 2 / std::abs(turn))));
    for (const auto& [t, weight] : gauss(1 + static_cast<int>((order + 1 + 25 / decay) / 2)))
      samples.push_back({t, weight * length, start - x + chord(0, t), normal(t)});
    return;
  }
  // Intervals that triple in length away from the nearest point.
  const double foot = nearest(x);
  Vec2 offset = start - x + chord(0, foot);
  const bool is_on = offset.norm() <= 4e-15 * (start.norm() + length);
  if (is_on) offset.setZero();
  const std::vector<GaussPoint>& points = gauss(10 + order / 2);
  for (const double side : {-1.0, 1.0}) {
    const auto add = [&](double s, double weight) {
      samples.push_back({foot + side * s, weight * length, offset + chord(foot, side * s), normal(foot + side * s)});
    };
    const double end = side < 0 ? foot : 1 - foot;
    double low = 0;
    if (is_on && end > 0) {
      low = end / 243;
      for (const auto& [v, weight] : points) add(low * std::pow(v, 5), 5 * low * std::pow(v, 4) * weight);
    }
    while (low < end) {
      const double high = std::min(end, low == 0 ? offset.norm() / length : 3.001 * low);
      for (const auto& [v, weight] : points) add(low + v * (high - low), weight * (high - low));
      low = high;
    }
  }
}

CollocationRows collocate(const Sheet& sheet, const std::vector<Element>& elements, int node, const Vec2& x) {
  int nodes = 0;
  for (const Element& element : elements) nodes += element.nodes();
  CollocationRows rows{Matrix::Zero(2, 2 * nodes), Matrix::Zero(2, 2 * nodes)};
  std::vector<Element::Sample> samples;
  int first = 0;
  for (const Element& element : elements) {
    element.rule(x, element.degree, samples);
    for (const auto& [t, weight, r, normal] : samples) {
      const Mat2 u = weight * sheet.displacement_kernel(r);
      const Mat2 traction = (element.on_boundary ? weight : 0) * sheet.traction_kernel(r, normal);
      const auto shapes = shape_values(element.degree, t);
      for (int j = 0; j < element.nodes(); ++j) {
        rows.g.middleCols<2>(2 * (first + j)) += shapes[j] * u;
        rows.h.middleCols<2>(2 * (first + j)) += shapes[j] * traction;
      }
    }
    first += element.nodes();
  }
  Mat2 others = Mat2::Zero();
  for (int j = 0; j < nodes; ++j)
    if (j != node) others += rows.h.middleCols<2>(2 * j);
  rows.h.middleCols<2>(2 * node) = -others;
  return rows;
}

}  // namespace socle::plane_stress
