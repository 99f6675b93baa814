#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/layers.h>
#include <socle/elements/soil/pile.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::soil {
namespace {

/// Each shape of a pile (rows) as a sum of the loads on `spans`, which divide its segments.
Matrix shapes_on_spans(const Pile& pile, const std::vector<Span>& spans) {
  Matrix sums = Matrix::Zero(pile.shapes(), 3 * std::ssize(spans));
  for (int s = 0; s < std::ssize(spans); ++s) {
    const auto [top, bottom] = spans[s];
    if (top == bottom && top == pile.cuts.back()) sums(pile.shapes() - 1, 3 * s) = 1;
    if (top == bottom || top >= pile.cuts.back()) continue;
    const auto segment = std::ranges::upper_bound(pile.cuts, top) - pile.cuts.begin() - 1;
    const double length = pile.cuts[segment + 1] - pile.cuts[segment];
    for (const auto& [at, weight] : gauss(3))
      sums.block<3, 3>(3 * segment, 3 * s) += weight * (bottom - top) / length *
                                              legendre((top - pile.cuts[segment] + at * (bottom - top)) / length) *
                                              legendre(at).cwiseProduct(Vec3(1, 3, 5)).transpose();
  }
  return sums;
}

/// The flexibility between two piles of no thickness.
RadialTable between_axes(const Strata& strata, const Pile& a, const Pile& b, double from, double to) {
  std::vector<double> cuts;
  std::ranges::set_union(a.cuts, b.cuts, std::back_inserter(cuts));
  std::vector<Span> spans;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    if (i > 0) spans.push_back({cuts[i - 1], cuts[i]});
    if (cuts[i] == a.cuts.back() || cuts[i] == b.cuts.back()) spans.push_back({cuts[i], cuts[i]});
  }
  const Matrix rows = shapes_on_spans(a, spans);
  const Matrix columns = shapes_on_spans(b, spans).transpose();
  return hankel_transform(
      [&](double k) {
        const Matrix left = rows * transformed_flexibility(strata, spans, k);
        return Vector(Matrix(left * columns).reshaped());
      },
      from, to);
}

/// The mean of a table's functions over distances, gathered as weights on its nodes.
class MeanOverDistance {
 public:
  explicit MeanOverDistance(const RadialTable& table) : table_(table), weights_(Vector::Zero(table.nodes())) {}

  void add(double r, double weight) {
    const RadialTable::Stencil stencil = table_.stencil(r);
    weights_.segment<6>(stencil.first) += weight * stencil.weights;
  }
  [[nodiscard]] Vector result() const { return table_.values * weights_; }

 private:
  const RadialTable& table_;
  Vector weights_;
};

/// A rule for the mean over angles from 0 to pi / 2, of a function that may be singular at 0.
std::vector<GaussPoint> graded_quarter_turn() {
  std::vector<GaussPoint> rule;
  constexpr int halvings = 22;
  for (int i = 0; i <= halvings; ++i) {
    const double start = i < halvings ? std::ldexp(1.0, -i - 1) : 0;
    const double width = std::ldexp(1.0, -i) - start;
    for (const auto& [at, weight] : gauss(6))
      rule.push_back({std::numbers::pi / 2 * (start + at * width), weight * width});
  }
  return rule;
}

/// The radii and shares of the rings that stand for the shaft or the toe.
std::vector<GaussPoint> rings_of(double radius, bool toe, int count) {
  if (!toe) return {{radius, 1}};
  std::vector<GaussPoint> rings = gauss(count);
  for (GaussPoint& ring : rings) ring.at = radius * std::sqrt(ring.at);
  return rings;
}

/// Puts together a block from `mean_of(a_is_toe, b_is_toe)`, each of which gives all entries.
template <class Mean>
Matrix by_shaft_and_toe(int rows, int columns, const Mean& mean_of) {
  Matrix block = mean_of(false, false).reshaped(rows, columns);
  block.bottomRows(1) = mean_of(true, false).reshaped(rows, columns).bottomRows(1);
  block.rightCols(1) = mean_of(false, true).reshaped(rows, columns).rightCols(1);
  block(rows - 1, columns - 1) = mean_of(true, true)[rows * columns - 1];
  return block;
}

/// Calls add(depth, weight) over a rule for the bar from its head to `depth`, exact for products of axial forces.
template <class Add>
void along_bar(const Pile& pile, double depth, const Add& add) {
  for (std::size_t i = 0; i + 1 < pile.cuts.size() && pile.cuts[i] < depth; ++i) {
    const double length = std::min(depth, pile.cuts[i + 1]) - pile.cuts[i];
    for (const auto& [at, weight] : gauss(4)) add(pile.cuts[i] + at * length, weight * length / pile.axial_stiffness);
  }
}

}  // namespace

Vector Pile::axial_forces(double depth) const {
  Vector forces = Vector::Ones(shapes());
  for (int i = 0; i + 1 < std::ssize(cuts); ++i) {
    const double s = std::clamp((depth - cuts[i]) / (cuts[i + 1] - cuts[i]), 0.0, 1.0);
    forces.segment<3>(3 * i) = (1 - s) * Vec3(1, s, s * (2 * s - 1));
  }
  return forces;
}

Vector Pile::shortening(double depth) const {
  Vector sum = Vector::Zero(shapes());
  along_bar(*this, depth, [&](double z, double weight) { sum += weight * axial_forces(z); });
  return sum;
}

Matrix own_flexibility(const Strata& strata, const Pile& pile) {
  const RadialTable axes = between_axes(strata, pile, pile, 1e-7 * pile.radius, 2 * pile.radius);
  // Two points are 2 radius sin(angle) apart. The density of that angle follows from the overlap of two circles.
  Matrix block = by_shaft_and_toe(pile.shapes(), pile.shapes(), [&](bool a_is_toe, bool b_is_toe) {
    MeanOverDistance mean(axes);
    for (const auto& [angle, weight] : graded_quarter_turn()) {
      const double chord = std::sin(2 * angle);
      const double arc = std::numbers::pi - 2 * angle;
      const double with_toe = a_is_toe && b_is_toe ? 2 * chord * (arc - chord) : chord * arc;
      mean.add(2 * pile.radius * std::sin(angle), weight * (a_is_toe || b_is_toe ? with_toe : 1));
    }
    return mean.result();
  });
  along_bar(pile, pile.cuts.back(), [&](double z, double weight) {
    const Vector forces = pile.axial_forces(z);
    block += weight * forces * forces.transpose();
  });
  return (block + block.transpose()) / 2;
}

RadialTable mutual_flexibility(const Strata& strata, const Pile& a, const Pile& b, double reach) {
  const double touching = a.radius + b.radius;
  RadialTable table(touching, reach, touching, touching / 2);
  const RadialTable axes = between_axes(strata, a, b, 1e-3 * touching, table.distance(table.nodes()) + touching);
  table.values.resize(axes.values.rows(), table.nodes());
  for (int node = 0; node < table.nodes(); ++node) {
    const double r = table.distance(node);
    const int turns = r < 3 * touching ? 24 : 8;
    const auto spoke = [turns](int i) {
      const double angle = std::numbers::pi * (2 * i + 1) / turns;
      return Vec2(std::cos(angle), std::sin(angle));
    };
    const auto mean_of = [&](bool a_is_toe, bool b_is_toe) {
      MeanOverDistance mean(axes);
      for (const GaussPoint& p : rings_of(a.radius, a_is_toe, 2))
        for (const GaussPoint& q : rings_of(b.radius, b_is_toe, 2))
          for (int i = 0; i < turns * turns / 2; ++i)
            mean.add((Vec2(r, 0) + p.at * spoke(i / turns) + q.at * spoke(i % turns)).norm(),
                     2 * p.weight * q.weight / (turns * turns));
      return mean.result();
    };
    table.values.col(node) = by_shaft_and_toe(a.shapes(), b.shapes(), mean_of).reshaped();
  }
  return table;
}

RadialTable surface_settlements(const Strata& strata, const Pile& pile, double reach) {
  RadialTable table(0, reach, pile.radius, pile.radius / 100);
  // A pile of no length is a force on the surface.
  const RadialTable axes =
      between_axes(strata, pile, Pile{.cuts = {0}}, 1e-6 * pile.radius, table.distance(table.nodes()) + pile.radius);
  table.values.resize(pile.shapes(), table.nodes());
  const std::vector<GaussPoint> angles = graded_quarter_turn();
  for (int node = 0; node < table.nodes(); ++node) {
    const double r = std::abs(table.distance(node));
    const auto mean_of = [&](bool toe) {
      MeanOverDistance mean(axes);
      for (const GaussPoint& ring : rings_of(pile.radius, toe, 4))
        for (const auto& [angle, weight] : angles)
          mean.add(std::hypot(r - ring.at, 2 * std::sqrt(r * ring.at) * std::sin(angle)), ring.weight * weight);
      return mean.result();
    };
    table.values.col(node) = mean_of(false);
    table.values(pile.shapes() - 1, node) = mean_of(true)[pile.shapes() - 1];
  }
  return table;
}

Matrix flexibility(const RadialTable& settlements, const Vec2& axis, double radius, const Patch& cell) {
  // Only the nodes between the cell's nearest and furthest points take part.
  const int first = settlements.stencil(cell.gap(axis)).first;
  const int count = settlements.stencil((cell.center() - axis).norm() + cell.radius()).first + 6 - first;
  Eigen::Matrix<double, Eigen::Dynamic, 6> weights = Eigen::Matrix<double, Eigen::Dynamic, 6>::Zero(count, 6);
  // The settlement has a kink at the shaft.
  cell.integrate([&](const Patch& patch) { return std::max(patch.gap(axis) - radius, radius / 3); },
                 [&](const Vec2& point, const Vec6& shapes) {
                   const RadialTable::Stencil stencil = settlements.stencil((point - axis).norm());
                   weights.middleRows<6>(stencil.first - first) += stencil.weights * shapes.transpose();
                 });
  return settlements.values.middleCols(first, count) * weights;
}

}  // namespace socle::soil
