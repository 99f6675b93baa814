#include <socle/elements/boundary/plate/arc.h>

#include <algorithm>
#include <cmath>

namespace socle::kirchhoff {

Vec2 Arc::chord(const Vec2& tangent, double step) const {
  if (curvature == 0) return step * tangent;
  const double half = curvature * step / 2;
  return 2 * std::sin(half) / curvature * (std::cos(half) * tangent + std::sin(half) * left_of(tangent));
}

Station Arc::station(double s) const {
  if (curvature == 0) return {{start.anchor, start.offset + s * direction}, direction};
  const double sine = std::sin(curvature * s / 2);
  const double cosine = std::cos(curvature * s / 2);
  const Vec2 halfway = cosine * direction + sine * left_of(direction);
  return {{start.anchor, start.offset + 2 * sine / curvature * halfway}, cosine * halfway + sine * left_of(halfway)};
}

std::complex<double> Arc::locate(const Spot& point) const {
  const Station center = station(middle());
  const Vec2 offset = point - center.at;
  const double along = offset.dot(center.tangent);
  const double across = cross(center.tangent, offset);
  if (curvature == 0) return {middle() + along, across};
  const double growth = std::max(curvature * (curvature * offset.squaredNorm() - 2 * across), -0.999);
  return {middle() + std::atan2(curvature * along, 1 - curvature * across) / curvature,
          -std::log1p(growth) / (2 * curvature)};
}

double Arc::nearest(const Spot& point) const { return std::clamp(locate(point).real(), from, to); }

}  // namespace socle::kirchhoff
