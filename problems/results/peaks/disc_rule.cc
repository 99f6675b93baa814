#include <socle/elements/common/gauss.h>
#include <socle/meshes/clipping.h>
#include <socle/problems/results/peaks/disc_rule.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::peaks {
namespace {

constexpr double whole_turn = 2 * std::numbers::pi;

class DiscRule {
 public:
  DiscRule(const Domain& domain, const Vec2& center, double radius, bool is_rough)
      : domain_(domain),
        center_(center),
        radius_(radius),
        is_rough_(is_rough),
        level_(is_rough ? 0 : domain.sheet.level),
        singular_(domain.points_within(center, 2 * radius)) {}

  std::vector<RimPoint> points() && {
    const std::vector<int> lines = domain_.lines_within(center_, radius_);
    for (const int line : lines) add_line(domain_.line(line));
    for (const Vec2& point : singular_)
      if (const Vec2 arm = point - center_; std::abs(arm.norm() - radius_) < 0.4 * radius_)
        angles_.push_back(std::atan2(arm.y(), arm.x()));
    if (lines.empty() && angles_.empty())
      add_whole_circle();
    else
      add_arcs();
    return std::move(points_);
  }

 private:
  [[nodiscard]] static Vec2 direction(double angle) { return {std::cos(angle), std::sin(angle)}; }

  /// The error of n even points falls as (radius / clearance)^n.
  void add_whole_circle() {
    const double clearance = domain_.clearance(center_, 12 * radius_);
    const int count = is_rough_ ? (clearance > 3 * radius_ ? 4 : 8)
                                : (clearance > 10 * radius_  ? 6
                                   : clearance > 3 * radius_ ? 10
                                                             : 20) +
                                      2 * level_;
    for (int i = 0; i < count; ++i) {
      const Vec2 outward = direction(whole_turn * (i + 0.5) / count);
      points_.push_back({{center_ + radius_ * outward}, whole_turn * radius_ / count * outward});
    }
  }

  void add_line(const Domain::Line& line) {
    const Edge circle{center_ + Vec2(radius_, 0), center_ - Vec2(radius_, 0), 1};
    std::vector<double> ends = crossings(line.path, circle);
    ends.insert(ends.end(), {0, 1});
    for (const Vec2& point : singular_)
      if (line.path.distance(point) < 0.4 * radius_) ends.push_back(line.path.nearest(point));
    std::ranges::sort(ends);
    for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
      if ((ends[i + 1] - ends[i]) * line.path.length() < 1e-9 * radius_) continue;
      const Edge piece = line.path.part(ends[i], ends[i + 1]);
      if ((piece.point(0.5) - center_).norm() >= radius_) continue;
      for (const Vec2& end : {piece.from, piece.to})
        if (const Vec2 arm = end - center_; arm.norm() > (1 - 1e-6) * radius_)
          angles_.push_back(std::atan2(arm.y(), arm.x()));
      if (line.is_strip) continue;
      add_graded(
          piece.length(), std::abs(piece.angle()), [&](double t) { return piece.point(t); },
          [&](double t, double length) {
            const double along = std::lerp(ends[i], ends[i + 1], t);
            for (const int side : {0, 1})
              if (line.has_forces[side])
                points_.push_back({domain_.spot_on(line.path, along, side),
                                   (side == 0 ? -length : length) * left_of(line.path.tangent(along))});
          });
    }
  }

  void add_arcs() {
    if (angles_.empty()) angles_.push_back(0);
    std::ranges::sort(angles_);
    angles_.push_back(angles_.front() + whole_turn);
    for (std::size_t i = 0; i + 1 < angles_.size(); ++i) {
      const double angle = angles_[i + 1] - angles_[i];
      const auto point = [&](double t) -> Vec2 { return center_ + radius_ * direction(angles_[i] + t * angle); };
      // Off the middle, where a disc that just touches a line would do so.
      if (angle < 1e-9 || !domain_.holds(point(0.4142), true)) continue;
      add_graded(radius_ * angle, angle, point, [&](double t, double length) {
        const Vec2 at = point(t);
        points_.push_back({{at}, length / radius_ * (at - center_)});
      });
    }
  }

  /// Gauss rules on parts that turn by at most a right angle, and are short beside their distance from singular points.
  template <class Curve, class Add>
  void add_graded(double length, double angle, const Curve& point, const Add& add) const {
    const int count = std::max(1, static_cast<int>(std::ceil(4 * angle / whole_turn - 1e-6)));
    const double shortest = is_rough_ ? radius_ / 2 : std::ldexp(radius_, -6 - level_);
    std::vector<std::array<double, 2>> parts;
    parts.reserve(count + 8);
    for (int i = 0; i < count; ++i) parts.push_back({1.0 * i / count, (i + 1.0) / count});
    while (!parts.empty()) {
      const auto [from, to] = parts.back();
      parts.pop_back();
      const double size = (to - from) * length;
      const auto distance = [&](double t) {
        double least = model::rigid;
        for (const Vec2& singular : singular_) least = std::min(least, (singular - point(t)).norm());
        return least;
      };
      const double at_start = distance(from);
      const double at_end = distance(to);
      if (size > shortest && std::min(at_start, at_end) < 0.3 * size) {
        const double cut = std::lerp(from, to, at_start < at_end ? 0.25 : 0.75);
        parts.insert(parts.end(), {{from, cut}, {cut, to}});
        continue;
      }
      const int order = (size > 0.8 * radius_ ? 5 : size > 0.25 * radius_ ? 4 : 3) + (is_rough_ ? -1 : level_ / 2);
      for (const auto& [t, weight] : gauss(order)) add(std::lerp(from, to, t), weight * size);
    }
  }

  const Domain& domain_;
  Vec2 center_;
  double radius_;
  bool is_rough_;
  int level_;
  std::vector<Vec2> singular_;
  std::vector<double> angles_;  ///< at which lines cross the circle, or it passes a singular point
  std::vector<RimPoint> points_;
};

}  // namespace

std::vector<RimPoint> disc_rule(const Domain& domain, const Vec2& center, double radius, bool is_rough) {
  // A little larger, so that the circle is not that of a round hole or column.
  return DiscRule(domain, center, (1 + 3e-7) * radius, is_rough).points();
}

}  // namespace socle::peaks
