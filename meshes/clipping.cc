#include <socle/elements/common/fan.h>
#include <socle/meshes/clipping.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle {
namespace {

/// The parameter of the nearest point on the carrier.
double carrier_parameter(const Edge& side, const Vec2& point) {
  const Vec2 chord = side.to - side.from;
  if (!side.is_arc()) return (point - side.from).dot(chord) / chord.squaredNorm();
  const Vec2 offset = side.curvature() * (point - side.point(0.5)) / chord.norm();
  return 0.5 + std::atan2(offset.dot(chord), 1 - cross(chord, offset)) / side.angle();
}

}  // namespace

double height_above(const Edge& side, const Vec2& point) {
  const Vec2 offset = point - side.from;
  const double height = cross(side.tangent(0), offset);
  return side.is_arc() ? height - side.curvature() * offset.squaredNorm() / 2 : height;
}

std::vector<double> crossings(const Edge& edge, const Edge& side) {
  const double start = height_above(side, edge.from);
  if (!edge.is_arc() && !side.is_arc()) {
    const double end = height_above(side, edge.to);
    return start * end < 0 ? std::vector{start / (start - end)} : std::vector<double>{};
  }
  // The edge is from + (v T + k v^2 N / 2) / (1 + k^2 v^2 / 4), which makes the height's numerator quadratic in v.
  const double k = edge.curvature();
  const Vec2 tangent = edge.tangent(0);
  const Vec2 gradient = left_of(side.tangent(0)) - side.curvature() * (edge.from - side.from);
  const double a = start * k * k / 4 + (k * gradient.dot(left_of(tangent)) - side.curvature()) / 2;
  const double b = gradient.dot(tangent);
  const double discriminant = b * b - 4 * a * start;
  if (discriminant <= 0) return {};
  const double q = -(b + std::copysign(std::sqrt(discriminant), b)) / 2;
  std::vector<double> found;
  for (const double v : {q / a, start / q}) {
    double t = edge.is_arc() ? 2 * std::atan(k * v / 2) / edge.angle() : v / edge.length();
    if (edge.is_arc() && t < 0) t += 2 * std::numbers::pi / std::abs(edge.angle());
    if (t > 0 && t < 1) found.push_back(t);
  }
  std::ranges::sort(found);
  return found;
}

Region clipped(const Region& region, const Edge& side) {
  // What lies outside is projected on the carrier, where the stretches that are passed in both directions cancel.
  Region inside;
  std::vector<std::pair<double, int>> steps;
  const double noise = 1e-13 * (side.from.norm() + side.to.norm());
  for (const Edge& edge : region.edges) {
    std::vector<double> ends = crossings(edge, side);
    ends.push_back(1);
    double start = 0;
    for (const double end : ends) {
      const Edge part = ends.size() == 1 ? edge : edge.part(start, end);
      start = end;
      if ((part.to - part.from).norm() <= noise) continue;
      // Two points, since an arc may touch the carrier at one.
      if (height_above(side, part.point(0.3)) + height_above(side, part.point(0.7)) >= 0) {
        inside.edges.push_back(part);
      } else {
        steps.emplace_back(carrier_parameter(side, part.from), 1);
        steps.emplace_back(carrier_parameter(side, part.to), -1);
      }
    }
  }
  std::ranges::sort(steps);
  int passes = 0;
  for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
    passes += steps[i].second;
    if (passes == 0 || (steps[i + 1].first - steps[i].first) * side.length() <= noise) continue;
    const Edge stretch = side.part(steps[i].first, steps[i + 1].first);
    inside.edges.insert(inside.edges.end(), std::abs(passes), passes > 0 ? stretch : stretch.reversed());
  }
  return inside;
}

std::vector<Edge> chords_at(const Region& region, double y) {
  std::vector<double> ends;
  for (const Edge& edge : region.edges)
    for (const double t : crossings(edge, {{0, y}, {1, y}})) ends.push_back(edge.point(t).x());
  std::sort(ends.begin(), ends.end());
  std::vector<Edge> chords;
  for (std::size_t i = 0; i + 1 < ends.size(); ++i)
    if (ends[i] < ends[i + 1] && region.contains({(ends[i] + ends[i + 1]) / 2, y}, 0))
      chords.push_back({{ends[i], y}, {ends[i + 1], y}});
  return chords;
}

void add_fan(const Vec2& apex, const Edge& edge, int degree, std::vector<AreaPoint>& points) {
  const auto curve = [&edge, length = edge.length()](double t) {
    return CurvePoint{edge.point(t), length * edge.tangent(t)};
  };
  integrate_fan(apex, curve, edge.is_arc() ? edge.angle() : 0, degree, [&points](const Vec2& at, double weight) {
    points.push_back({at, weight});
  });
}

void add_triangle_in_disc(const std::array<Vec2, 3>& corners, const Vec2& center, double radius, int degree,
                          std::vector<AreaPoint>& points) {
  const Edge circle{center + Vec2(radius, 0), center - Vec2(radius, 0), 1};
  std::vector<Edge> inside;
  bool holds_center = true;
  for (int s = 0; s < 3; ++s) {
    const Edge edge{corners[s], corners[(s + 1) % 3]};
    holds_center = holds_center && height_above(edge, center) > 0;
    std::vector<double> ends = crossings(edge, circle);
    ends.insert(ends.begin(), 0);
    ends.push_back(1);
    for (std::size_t i = 0; i + 1 < ends.size(); ++i)
      if (const Edge part = edge.part(ends[i], ends[i + 1]); (part.point(0.5) - center).norm() < radius)
        inside.push_back(part);
  }
  if (inside.empty() && !holds_center) return;
  const Vec2 apex = inside.empty() ? center : inside.front().from;
  const auto add_arc = [&](const Vec2& from, double angle) {
    const double start = std::atan2(from.y() - center.y(), from.x() - center.x());
    const int parts = static_cast<int>(std::ceil(angle));
    const auto point = [&](int i) -> Vec2 {
      return center + radius * Vec2(std::cos(start + angle * i / parts), std::sin(start + angle * i / parts));
    };
    for (int i = 0; i < parts; ++i)
      add_fan(apex, {point(i), point(i + 1), std::tan(angle / parts / 4)}, degree, points);
  };
  if (inside.empty()) add_arc(circle.from, 2 * std::numbers::pi);
  // Both shapes are convex, so the circle leads from where one edge leaves it to where the next enters.
  for (std::size_t i = 0; i < inside.size(); ++i) {
    add_fan(apex, inside[i], degree, points);
    const Vec2 from = inside[i].to - center;
    const Vec2 to = inside[(i + 1) % inside.size()].from - center;
    const double angle = std::atan2(cross(from, to), from.dot(to));
    if ((to - from).norm() > 1e-7 * radius) add_arc(inside[i].to, angle < 0 ? angle + 2 * std::numbers::pi : angle);
  }
}

}  // namespace socle
