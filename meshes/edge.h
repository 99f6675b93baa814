#pragma once

#include <socle/elements/common/vectors.h>

#include <vector>

namespace socle {

/// A straight line or circular arc in a plane. The parameter t runs from 0 to 1 in proportion to length.
struct Edge {
  Vec2 from = Vec2::Zero();
  Vec2 to = Vec2::Zero();
  double bulge = 0;  ///< tan of a quarter of the angle, positive anticlockwise, as in DXF

  [[nodiscard]] bool is_arc() const { return bulge != 0; }
  [[nodiscard]] double angle() const;  ///< through which the tangent turns, positive anticlockwise
  [[nodiscard]] double length() const;
  [[nodiscard]] double curvature() const { return angle() / length(); }
  [[nodiscard]] Vec2 center() const;  ///< of an arc
  [[nodiscard]] Vec2 point(double t) const;
  [[nodiscard]] Vec2 tangent(double t) const;         ///< of unit length
  [[nodiscard]] double nearest(const Vec2& p) const;  ///< t of the nearest point
  [[nodiscard]] double distance(const Vec2& p) const { return (point(nearest(p)) - p).norm(); }
  [[nodiscard]] Edge part(double t0, double t1) const;
  [[nodiscard]] Edge reversed() const { return {to, from, -bulge}; }
};

/// The parameters on `a`, ascending, at which `b` crosses or touches it, to the distance `tolerance`. Where the two
/// overlap, these are the ends of the overlap.
[[nodiscard]] std::vector<double> meetings(const Edge& a, const Edge& b, double tolerance);

/// `edge` cut at every point where one of `others` meets it.
[[nodiscard]] std::vector<Edge> split(const Edge& edge, const std::vector<Edge>& others, double tolerance);

}  // namespace socle
