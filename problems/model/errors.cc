#include <fmt/format.h>
#include <socle/problems/model/errors.h>

#include <cmath>

namespace socle {
namespace {

template <class Point>
std::string point_text(Point point) {
  const double noise = 1e-12 * point.cwiseAbs().maxCoeff();
  for (double& coordinate : point)
    if (std::abs(coordinate) <= noise) coordinate = 0;
  return fmt::format("[{:.10g}]", fmt::join(point.data(), point.data() + point.size(), ", "));
}

}  // namespace

std::string to_text(const Vec2& point) { return point_text(point); }
std::string to_text(const Vec3& point) { return point_text(point); }

}  // namespace socle
