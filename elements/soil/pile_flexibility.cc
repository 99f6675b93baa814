// The ground between piles, and between a pile and a level plane.
#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/layers.h>
#include <socle/elements/soil/ring_means.h>

#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::soil {
namespace {

using std::numbers::pi;

/// Each depth shape of a pile (rows) as a sum of the loads on `spans`, which divide its segments at `cuts`.
Matrix shapes_on_spans(const Pile& pile, const std::vector<double>& cuts, const std::vector<Span>& spans) {
  std::vector<int> firsts{0};
  for (const Span& span : spans) firsts.push_back(firsts.back() + span.loads());
  Matrix sums = Matrix::Zero(pile.depth_shapes(), firsts.back());
  for (const Pile::DepthSample& sample : pile.depth_rule(cuts, 3)) {
    const auto span = std::ranges::find_if(
        spans, [&](const Span& one) { return (one.loads() == 1) == sample.is_toe && one.bottom >= sample.depth; });
    const int load = firsts[span - spans.begin()];
    if (sample.is_toe)
      sums(sample.first, load) = 1;
    else
      sums.block<3, 3>(sample.first, load) +=
          sample.weights *
          legendre((sample.depth - span->top) / (span->bottom - span->top)).cwiseProduct(Vec3(1, 3, 5)).transpose();
  }
  return sums;
}

/// A rule for the mean over angles from 0 to pi / 2, of a function that may be singular at 0.
std::vector<GaussPoint> graded_quarter_turn(int halvings = 22) {
  std::vector<GaussPoint> rule;
  for (int i = 0; i <= halvings; ++i) {
    const double start = i < halvings ? std::ldexp(1.0, -i - 1) : 0;
    const double width = std::ldexp(1.0, -i) - start;
    for (const auto& [at, weight] : gauss(6)) rule.push_back({pi / 2 * (start + at * width), weight * width});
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

Vec2 spoke(double angle) { return {std::cos(angle), std::sin(angle)}; }

struct PointPair {
  Vec2 a;
  Vec2 b;
  double weight;
};

/// Of all pairs of points on a unit circle or disc that are 2 sin(angle) apart, a few that integrate the terms, but for
/// a turn of both. The density of the angle follows from the overlap of two circles. `a` is on the disc only if `b` is.
std::vector<PointPair> pairs_at(double angle, bool a_is_toe, bool b_is_toe) {
  if (!b_is_toe) return {{spoke(angle), spoke(-angle), 0.5}, {spoke(-angle), spoke(angle), 0.5}};
  const double half = std::sin(angle);
  const double chord = std::sin(2 * angle);
  const double arc = pi - 2 * angle;
  std::vector<PointPair> pairs;
  if (!a_is_toe) {
    for (const auto& [at, weight] : gauss(8))
      pairs.push_back({Vec2::UnitX(), Vec2::UnitX() - 2 * half * spoke(arc * (at - 0.5)), weight * chord * arc});
    return pairs;
  }
  // Their midpoints fill a lens, and four of them have its second moments.
  const double area = (arc - chord) / 2;
  const double cube = std::pow(std::cos(angle), 3) * half;
  const double along = std::sqrt(std::max(0.0, 0.25 + half * half - 5 * cube / (6 * area)));
  const double across = std::sqrt(std::max(0.0, 0.25 - cube / (6 * area)));
  for (const double x : {-along, along})
    for (const double y : {-across, across}) pairs.push_back({{x + half, y}, {x - half, y}, chord * area});
  return pairs;
}

Matrix own_ground_flexibility(const Strata& strata, const Pile& pile) {
  const RadialTable axes = between_axes(strata, pile, pile, 1e-7 * pile.radius, 2 * pile.radius);
  const int turns = pile.terms() > 1 ? 5 : 1;
  Matrix half = Matrix::Zero(pile.shapes(), pile.shapes());
  for (const auto& [a_is_toe, b_is_toe] : {std::pair(false, false), {false, true}, {true, true}}) {
    RingMean mean(axes, 0, 2 * pile.radius, pile.bond, Carrier::of(pile, a_is_toe), Carrier::of(pile, b_is_toe));
    for (const auto& [angle, weight] : graded_quarter_turn())
      for (const PointPair& pair : pairs_at(angle, a_is_toe, b_is_toe))
        for (int turn = 0; turn < turns; ++turn) {
          const Vec2 axis = pile.radius * spoke(2 * pi * turn / turns);
          const Vec2 a = pair.a.x() * axis + pair.a.y() * left_of(axis);
          const Vec2 b = pair.b.x() * axis + pair.b.y() * left_of(axis);
          mean.add(a - b, pile.patterns(a, a_is_toe), pile.patterns(b, b_is_toe),
                   (a_is_toe == b_is_toe ? 0.5 : 1) * weight * pair.weight / turns);
        }
    mean.add_to(axes.values.middleCols(mean.first_node(), mean.nodes()), half);
  }
  return half + half.transpose();
}

/// Rigid sections would squeeze the soil inside the shaft, which locks where it is incompressible. So the radius yields
/// by p radius / (100 mu) to a uniform radial traction p.
void add_radial_yield(const Strata& strata, const Pile& pile, Matrix& block) {
  const std::vector<double>& cuts = pile.side_cuts;
  for (const Pile::DepthSample& sample : pile.depth_rule(pile.cuts, 3)) {
    if (sample.is_toe || sample.first < pile.axial_shapes()) continue;
    const int shape = sample.first - pile.axial_shapes();
    const double top = cuts[shape / 3];
    const double length = cuts[shape / 3 + 1] - top;
    const double mu = strata[layer_at(strata, sample.depth)].elastic.shear_modulus();
    block.block<3, 3>(pile.first_shape(8) + shape, pile.first_shape(8) + shape) +=
        sample.weights * legendre((sample.depth - top) / length).transpose() / (200 * pi * mu * length);
  }
}

struct RingPoint {
  Vec2 at;
  Pile::Patterns patterns;
  double weight;
};

/// A rule over the shaft or the toe, for a function that is singular at `distance` from the axis, toward `heading`.
std::vector<RingPoint> ring_points(const Pile& pile, bool toe, double distance, double heading) {
  const double ratio = std::max(distance / pile.radius, 1.01);
  const int turns = static_cast<int>(std::clamp(std::ceil(1.5 + 11 / std::log(ratio)), 4.0, 24.0));
  std::vector<RingPoint> points;
  for (const GaussPoint& ring : rings_of(pile.radius, toe, ratio < 12 ? 2 : 1))
    for (int i = 0; i < turns; ++i) {
      const Vec2 at = ring.at * spoke(heading + pi * (2 * i + 1) / turns);
      points.push_back({at, pile.patterns(at, toe), ring.weight / turns});
    }
  return points;
}

/// Turns a pair of columns by the angle of a unit vector.
void turn(Eigen::Ref<Vector> first, Eigen::Ref<Vector> second, const Vec2& by) {
  for (int i = 0; i < first.size(); ++i) {
    const double x = first[i];
    first[i] = by.x() * x - by.y() * second[i];
    second[i] = by.y() * x + by.x() * second[i];
  }
}

}  // namespace

RadialTable between_axes(const Strata& strata, const Pile& a, const Pile& b, double from, double to) {
  std::vector<double> cuts;
  std::ranges::set_union(a.stations(), b.stations(), std::back_inserter(cuts));
  double plane = 0;
  for (const Layer& layer : strata)
    if (plane += layer.thickness; cuts.front() < plane && plane < cuts.back()) cuts.push_back(plane);
  std::erase_if(cuts, [&](double cut) { return cut < std::min(a.cuts.front(), b.cuts.front()); });
  std::ranges::sort(cuts);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  std::vector<Span> spans;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    if (i > 0) spans.push_back({cuts[i - 1], cuts[i]});
    if (cuts[i] == a.cuts.back() || cuts[i] == b.cuts.back()) spans.push_back({cuts[i], cuts[i]});
  }
  const Eigen::SparseMatrix<double> rows = shapes_on_spans(a, cuts, spans).transpose().sparseView();
  const Eigen::SparseMatrix<double> columns = shapes_on_spans(b, cuts, spans).transpose().sparseView();
  return hankel_transform(
      [&](double k) {
        const Matrix on_spans = transformed_parts(strata, spans, k, a.bond);
        Matrix parts(rows.cols(), parts_of(a.bond) * columns.cols());
        for (int part = 0; part < parts_of(a.bond); ++part) {
          const Matrix right = (on_spans.middleCols(part * columns.rows(), columns.rows()) * columns).transpose();
          parts.middleCols(part * columns.cols(), columns.cols()) = (right * rows).transpose();
        }
        return Vector(parts.reshaped());
      },
      from, to, bessel_orders(a.bond));
}

Matrix own_flexibility(const Strata& strata, const Pile& pile) {
  Matrix block = own_ground_flexibility(strata, pile);
  const std::vector<double> stations = pile.stations();
  for (std::size_t i = 0; i + 1 < stations.size(); ++i)
    for (const auto& [at, weight] : gauss(5)) {
      const Matrix forces = pile.section_forces(std::lerp(stations[i], stations[i + 1], at));
      const Matrix strains = weight * (stations[i + 1] - stations[i]) * pile.compliances().asDiagonal() * forces;
      block.noalias() += forces.transpose() * strains;
    }
  if (pile.terms() == 9) add_radial_yield(strata, pile, block);
  return block;
}

Matrix flexibility(const Pile& a, const Pile& b, const Vec2& apart, const RadialTable& nodes,
                   const NodeValues& values) {
  const double r = apart.norm();
  const double heading = std::atan2(apart.y(), apart.x());
  Matrix block = Matrix::Zero(a.shapes(), b.shapes());
  Matrix window;
  for (const bool a_is_toe : {false, true})
    for (const bool b_is_toe : {false, true}) {
      RingMean mean(nodes, std::max(0.0, r - a.radius - b.radius), r + a.radius + b.radius, a.bond,
                    Carrier::of(a, a_is_toe), Carrier::of(b, b_is_toe));
      const std::vector<RingPoint> columns = ring_points(b, b_is_toe, r - a.radius, heading);
      for (const RingPoint& p : ring_points(a, a_is_toe, r - b.radius, heading + pi))
        for (const RingPoint& q : columns) mean.add(apart + p.at - q.at, p.patterns, q.patterns, p.weight * q.weight);
      if (window.size() == 0) window = values(mean.first_node(), mean.nodes());
      mean.add_to(window, block);
    }
  return block;
}

RadialTable mutual_flexibility(const Strata& strata, const Pile& a, const Pile& b, double reach) {
  const double touching = a.radius + b.radius;
  RadialTable table(touching, reach, touching, touching / 2);
  const RadialTable axes = between_axes(strata, a, b, 1e-3 * touching, table.distance(table.nodes()) + touching);
  const NodeValues values = [&axes](int first, int count) -> Matrix { return axes.values.middleCols(first, count); };
  table.values.resize(Eigen::Index{a.shapes()} * b.shapes(), table.nodes());
  for (int node = 0; node < table.nodes(); ++node)
    table.values.col(node) = flexibility(a, b, {table.distance(node), 0}, axes, values).reshaped();
  return table;
}

RadialTable surface_settlements(const Strata& strata, const Pile& pile, double reach, double depth) {
  RadialTable table(0, reach, pile.radius, pile.radius / 100);
  // A pile of no length is a point force.
  const RadialTable axes = between_axes(strata, pile, Pile{.cuts = {depth}}, 1e-6 * pile.radius,
                                        table.distance(table.nodes()) + pile.radius);
  const int directions = directions_of(pile.bond);
  const Pile::Patterns forces = Mat3::Identity().rightCols(directions);
  table.values.resize(Eigen::Index{pile.shapes()} * directions, table.nodes());
  for (int node = 0; node < table.nodes(); ++node) {
    const double r = std::abs(table.distance(node));
    Matrix block = Matrix::Zero(pile.shapes(), directions);
    for (const bool toe : {false, true}) {
      RingMean mean(axes, std::max(0.0, r - pile.radius), r + pile.radius, pile.bond, Carrier::of(pile, toe),
                    Carrier::point(pile.bond));
      for (const GaussPoint& ring : rings_of(pile.radius, toe, 4)) {
        const double halvings = std::clamp(3 + std::log2(ring.at / std::abs(r - ring.at)), 1.0, 22.0);
        for (const auto& [angle, weight] : graded_quarter_turn(static_cast<int>(halvings)))
          for (const double side : {-2, 2}) {
            const Vec2 at = ring.at * spoke(side * angle);
            mean.add(at - Vec2(r, 0), pile.patterns(at, toe), forces, ring.weight * weight / 2);
          }
      }
      mean.add_to(axes.values.middleCols(mean.first_node(), mean.nodes()), block);
    }
    table.values.col(node) = block.reshaped();
  }
  return table;
}

void displace(const RadialTable& settlements, const Pile& pile, const Vec2& apart, Matrix& result) {
  const double r = apart.norm();
  const RadialTable::Stencil stencil = settlements.stencil(r);
  const Eigen::Index directions = directions_of(pile.bond);
  result.resize(settlements.values.rows() / directions, directions);
  const auto node = [&](int i) { return stencil.weights[i] * settlements.values.col(stencil.first + i); };
  Eigen::Map<Vector>(result.data(), result.size()) = node(0) + node(1) + node(2) + node(3) + node(4) + node(5);
  if (r == 0) return;
  // The terms come in pairs that turn into each other: two with the angle, and one with twice the angle.
  const Vec2 e = apart / r;
  for (int term = 1; term < std::min(pile.terms(), 7); term += 2)
    for (int direction = 0; direction < directions; ++direction)
      turn(result.col(direction).segment(pile.first_shape(term), pile.side_shapes()),
           result.col(direction).segment(pile.first_shape(term + 1), pile.side_shapes()),
           term < 5 ? e : Vec2(e.x() * e.x() - e.y() * e.y(), 2 * e.x() * e.y()));
  if (directions == 3) turn(result.col(0), result.col(1), e);
}

Matrix flexibility(const RadialTable& settlements, const Pile& pile, const Vec2& axis, const Patch& cell) {
  const int directions = directions_of(pile.bond);
  Matrix block = Matrix::Zero(settlements.values.rows() / directions, 6 * directions);
  Matrix at_point;
  // The displacement has a kink at the shaft.
  cell.integrate([&](const Patch& patch) { return std::max(patch.gap(axis) - pile.radius, pile.radius / 3); },
                 [&](const Vec2& point, const Vec6& shapes) {
                   displace(settlements, pile, point - axis, at_point);
                   for (int column = 0; column < block.cols(); ++column)
                     block.col(column) += shapes[column % 6] * at_point.col(column / 6);
                 });
  return block;
}

Matrix flexibility(const RadialTable& settlements, const Vec2& axis, double radius, const Patch& cell) {
  return flexibility(settlements, Pile{.radius = radius}, axis, cell);
}

}  // namespace socle::soil
