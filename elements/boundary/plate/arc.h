#pragma once

#include <socle/elements/common/vectors.h>

#include <complex>

namespace socle::kirchhoff {

/// A point as an offset from an anchor. Points near one corner share their anchor, and keep their distances to full
/// precision however small those are.
struct Spot {
  Vec2 anchor = Vec2::Zero();
  Vec2 offset = Vec2::Zero();

  [[nodiscard]] Vec2 sum() const { return anchor + offset; }
  [[nodiscard]] Vec2 operator-(const Spot& other) const { return (anchor - other.anchor) + (offset - other.offset); }
};

/// A point of a curve, with the unit tangent there. The normal points to the right: outward on a boundary.
struct Station {
  Spot at;
  Vec2 tangent = Vec2::UnitX();

  [[nodiscard]] Vec2 normal() const { return -left_of(tangent); }
};

/// The part from <= s <= to of a line or circle whose length s is counted from the anchor. With from = to, a point.
struct Arc {
  Spot start;                      ///< at s = 0
  Vec2 direction = Vec2::UnitX();  ///< the tangent at s = 0
  double curvature = 0;            ///< positive anticlockwise
  double from = 0, to = 0;

  [[nodiscard]] double length() const { return to - from; }
  [[nodiscard]] bool is_point() const { return from == to; }
  [[nodiscard]] double middle() const { return (from + to) / 2; }
  [[nodiscard]] Arc part(double s0, double s1) const { return {start, direction, curvature, s0, s1}; }
  [[nodiscard]] Arc reversed() const { return {start, -direction, -curvature, -to, -from}; }

  [[nodiscard]] Station station(double s) const;
  /// From a point with this tangent to the one that lies `step` further on.
  [[nodiscard]] Vec2 chord(const Vec2& tangent, double step) const;
  /// The complex s at which the arc, continued analytically, reaches the point: on the left if the imaginary part is
  /// positive. Kernels are singular there.
  [[nodiscard]] std::complex<double> locate(const Spot& point) const;
  /// The s of the nearest point.
  [[nodiscard]] double nearest(const Spot& point) const;
  [[nodiscard]] double distance(const Spot& point) const { return (station(nearest(point)).at - point).norm(); }
};

}  // namespace socle::kirchhoff
