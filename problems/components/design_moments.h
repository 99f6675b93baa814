#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace socle {

/// Of a symmetric tensor in the plane, the greater first.
[[nodiscard]] inline std::array<double, 2> principal_values(double x, double y, double xy) {
  const double radius = std::sqrt((x - y) * (x - y) / 4 + xy * xy);
  return {(x + y) / 2 + radius, (x + y) / 2 - radius};
}

/// Wood and Armer's moments for bars along x and y, at the bottom and then at the top: the least mx* + my* that resists
/// the moment in every direction. Where one direction needs no bars, the other takes all of the twist.
[[nodiscard]] inline std::array<double, 4> wood_armer_moments(double mx, double my, double twist) {
  const auto sagging = [twist](double x, double y) -> std::array<double, 2> {
    if (x < -std::abs(twist)) return {0, std::max(0.0, y - twist * twist / x)};
    if (y < -std::abs(twist)) return {std::max(0.0, x - twist * twist / y), 0};
    return {x + std::abs(twist), y + std::abs(twist)};
  };
  const std::array bottom = sagging(mx, my);
  const std::array top = sagging(-mx, -my);
  return {bottom[0], bottom[1], -top[0], -top[1]};
}

}  // namespace socle
