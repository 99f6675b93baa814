#include <fmt/format.h>
#include <socle/elements/common/gauss.h>
#include <socle/meshes/gmsh_mesher.h>
#include <socle/problems/bodies/slab/be/cells.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>

namespace socle::slab::be {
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

/// The lengths of a part outward and along the side, or zeros if it is far enough from the point.
Vec2 lengths_if_near(const Fan& fan, const Box& part, const Vec2& at) {
  const Vec2 middle = part.center();
  const Vec2 ray = fan.side.point(middle.y()) - fan.apex;
  const Vec2 lengths = (part.high - part.low).cwiseProduct(Vec2(ray.norm(), part.high.x() * fan.side.length()));
  return (fan.apex + middle.x() * ray - at).norm() < 1.4 * lengths.maxCoeff() ? lengths : Vec2::Zero();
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
  Box first = part;
  Box second = part;
  first.high[axis] = second.low[axis] = part.center()[axis];
  add_rule_round(fan, first, n, at, least, points);
  add_rule_round(fan, second, n, at, least, points);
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

/// Cells may overhang an arc, beyond which the integral equations give no deflection.
Vec2 moved_inside(const Plan& plan, const Vec2& at) {
  const Edge edge = std::ranges::min(plan.region.edges, {}, [&](const Edge& one) { return one.distance(at); });
  const double t = edge.nearest(at);
  if (edge.distance(at) > 1e-3 * plan.reach && plan.region.contains(at, 0)) return at;
  return edge.point(t) + plan.reach * left_of(edge.tangent(t));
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
    throw InputError(plan.slab.line, fmt::format("{} cannot be divided into cells: {}", plan.title(), error.what()));
  }
  return fans;
}

std::vector<Fan> fans_of(const std::vector<Vec2>& corners) {
  std::vector<Fan> fans;
  for (std::size_t i = 1; i + 1 < corners.size(); ++i)
    add_fans({Edge{corners[0], corners[i]}, Edge{corners[i], corners[i + 1]}, Edge{corners[i + 1], corners[0]}}, fans);
  return fans;
}

std::vector<AreaPoint> rule_on(const Fan& fan, int n) {
  std::vector<AreaPoint> points;
  add_fan_rule(fan, whole_fan, n, points);
  return points;
}

Cell::Cell(const Layout& layout, const Fan& fan, int order, std::vector<int> columns, Pressures pressures)
    : fan_(fan),
      order_(order),
      columns_(std::move(columns)),
      pressures_(std::move(pressures)),
      rule_(rule_on(fan, order)),
      forces_(rule_.size(), columns_.size()) {
  Vector values(columns_.size());
  for (const auto& [at, weight] : rule_) {
    pressures_(at, {values.data(), columns_.size()});
    forces_.row(std::ssize(lumps_)) = weight * values;
    const Vec2 inside = moved_inside(layout.plan(), at);
    lumps_.push_back({inside, layout.face_at(inside)});
    straddles_ |= lumps_.back().face != lumps_.front().face;
  }
}

Matrix Cell::resultants(int lump) const { return resultant_of(Motion::UnitX(), rule_[lump].at) * forces_.row(lump); }

kirchhoff::Jet Cell::jet(const Layout& layout, int face, const Vec2& at, const Vector& amounts, int depth) const {
  kirchhoff::Jet sum = kirchhoff::Jet::Zero();
  if (!straddles_ && lumps_.front().face != face) return sum;
  const auto add = [&](const Vec2& point, double force) {
    sum += kirchhoff::jet_kernel(layout.faces()[face].plate, kirchhoff::Layer::force, at - point, Vec2::UnitX(),
                                 force * kirchhoff::Density::Unit(0));
  };
  const double length = lengths_if_near(fan_, whole_fan, at).maxCoeff();
  if (length == 0) {
    for (int i = 0; i < std::ssize(lumps_); ++i)
      if (lumps_[i].face == face) add(lumps_[i].at, forces_.row(i).dot(amounts));
    return sum;
  }
  std::vector<AreaPoint> points;
  add_rule_round(fan_, whole_fan, order_, at, std::ldexp(length, -depth), points);
  Vector values(columns_.size());
  for (const auto& [point, weight] : points) {
    if (straddles_ && layout.face_at(point) != face) continue;
    pressures_(point, {values.data(), columns_.size()});
    add(point, weight * values.dot(amounts));
  }
  return sum;
}

}  // namespace socle::slab::be
