#include <fmt/format.h>
#include <socle/elements/common/gauss.h>
#include <socle/meshes/gmsh_mesher.h>
#include <socle/problems/components/shell/be/cells.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>

namespace socle::shell::be {
namespace {

/// A part of a fan: x runs out from the apex and y along the side, both from 0 to 1.
const Box whole_fan{Vec2::Zero(), Vec2::Ones()};

void add_fan_rule(const Fan& fan, const Box& part, int n, std::vector<AreaPoint>& points) {
  const Vec2 width = part.high - part.low;
  for (const GaussPoint& along : gauss(n)) {
    const double t = part.low.y() + along.at * width.y();
    const Vec2 ray = fan.side.point(t) - fan.apex;
    const double jacobian = cross(ray, fan.side.tangent(t)) * fan.side.length() * width.prod() * along.weight;
    for (const GaussPoint& out : gauss(n)) {
      const double u = part.low.x() + out.at * width.x();
      points.push_back({fan.apex + u * ray, jacobian * u * out.weight});
    }
  }
}

/// The middle of a part, and its lengths outward and along the side.
std::pair<Vec2, Vec2> extent_of(const Fan& fan, const Box& part) {
  const Vec2 ray = fan.side.point(part.center().y()) - fan.apex;
  return {fan.apex + part.center().x() * ray,
          (part.high - part.low).cwiseProduct(Vec2(ray.norm(), part.high.x() * fan.side.length()))};
}

std::array<Box, 2> halves_of(const Box& part, int axis) {
  std::array halves{part, part};
  halves[0].high[axis] = halves[1].low[axis] = part.center()[axis];
  return halves;
}

/// Zeros if the part is far enough from the point.
Vec2 lengths_if_near(const Fan& fan, const Box& part, const Vec2& at) {
  const auto [middle, lengths] = extent_of(fan, part);
  return (middle - at).norm() < 1.4 * lengths.maxCoeff() ? lengths : Vec2::Zero();
}

std::vector<AreaPoint> rule_of_size(const Fan& fan, const Box& part, int n, const SizeField& sizes) {
  const auto [middle, lengths] = extent_of(fan, part);
  std::vector<AreaPoint> points;
  if (int axis = 0; lengths.maxCoeff(&axis) > sizes(middle))
    for (const Box& half : halves_of(part, axis))
      std::ranges::copy(rule_of_size(fan, half, std::max(n - 1, 5), sizes), std::back_inserter(points));
  else
    add_fan_rule(fan, part, n, points);
  return points;
}

void add_rule_round(const Fan& fan, const Box& part, int n, const Vec2& at, double least,
                    std::vector<AreaPoint>& points) {
  int axis = 0;
  const double length = lengths_if_near(fan, part, at).maxCoeff(&axis);
  if (length == 0) return add_fan_rule(fan, part, n, points);
  if (length < least) {
    const std::size_t first = points.size();
    add_fan_rule(fan, part, 2, points);
    for (AreaPoint& point : std::span(points).subspan(first))
      if ((point.at - at).norm() < length / 8) point.at = at;  // where the kernel has no singular terms
    return;
  }
  n = std::max(n - 1, std::min(n, 4));  // a small part sees little of the pressure's variation
  for (const Box& half : halves_of(part, axis)) add_rule_round(fan, half, n, at, least, points);
}

/// The apex faces the shortest side, so that a needle is divided along its length.
void add_fans(const std::array<Edge, 3>& sides, std::vector<Fan>& fans) {
  if (std::ranges::count_if(sides, &Edge::is_arc) > 1) {
    for (const Edge& side : sides) fans.push_back({(sides[0].from + sides[1].from + sides[2].from) / 3, side});
    return;
  }
  const auto* side =
      std::ranges::min_element(sides, {}, [](const Edge& one) { return one.is_arc() ? 0 : one.length(); });
  fans.push_back({sides[(side - sides.begin() + 2) % 3].from, *side});
}

}  // namespace

std::vector<Fan> fans_of(const Plan& plan, const Region& region, const SizeField& sizes) {
  PlanarGraph graph(plan.reach);
  for (const Edge& edge : region.edges) graph.add(edge, 0);
  std::vector<Fan> fans;
  try {
    TriangleMesh mesh = triangulate(graph, 1, sizes);
    tame_arcs(mesh);
    for (int cell = 0; cell < mesh.size(); ++cell)
      add_fans({mesh.side(cell, 0), mesh.side(cell, 1), mesh.side(cell, 2)}, fans);
  } catch (const MeshError& error) {
    throw InputError(plan.plate.line, fmt::format("{} cannot be divided into cells: {}", plan.title(), error.what()));
  }
  return fans;
}

std::vector<AreaPoint> rule_on(const Fan& fan, int n) {
  std::vector<AreaPoint> points;
  add_fan_rule(fan, whole_fan, n, points);
  return points;
}

Cell::Cell(const Fan& fan, int face, int order, std::vector<int> columns, Terms terms, Matrix mix,
           const SizeField* sizes)
    : fan_(fan),
      face_(face),
      order_(order),
      columns_(std::move(columns)),
      terms_(std::move(terms)),
      lumps_(sizes != nullptr ? rule_of_size(fan, whole_fan, order, *sizes) : rule_on(fan, order)),
      mix_(std::move(mix)),
      forces_(lumps_.size(), columns_.size()) {
  Vector values(mix_.rows());
  for (int i = 0; const auto& [at, weight] : lumps_) {
    terms_(at, std::span(values.data(), values.size()));
    forces_.row(i++) = weight * values.transpose().lazyProduct(mix_);
  }
}

Matrix Cell::resultants() const {
  Matrix sum = Matrix::Zero(3, forces_.cols());
  for (int i = 0; i < forces_.rows(); ++i) sum += resultant_of(Motion::UnitX(), lumps_[i].at) * forces_.row(i);
  return sum;
}

kirchhoff::Jet Cell::jet(const kirchhoff::Plate& plate, const Vec2& at, const Load& load, int depth) const {
  thread_local kirchhoff::Lumps forces;
  forces.clear();
  if (const double length = lengths_if_near(fan_, whole_fan, at).maxCoeff(); length == 0) {
    for (int i = 0; i < load.lumps.size(); ++i) forces.add(lumps_[i].at, load.lumps[i]);
  } else {
    std::vector<AreaPoint> points;
    add_rule_round(fan_, whole_fan, order_, at, std::ldexp(length, -depth), points);
    Vector values(mix_.rows());
    for (const auto& [point, weight] : points) {
      terms_(point, std::span(values.data(), values.size()));
      forces.add(point, weight * values.dot(load.terms));
    }
  }
  kirchhoff::JetSum sum;
  sum.add(plate, kirchhoff::Layer::force, forces, at);
  return sum.jet();
}

}  // namespace socle::shell::be
