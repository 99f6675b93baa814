#pragma once

#include <vector>

namespace socle {

struct GaussPoint {
  double at;
  double weight;
};

inline constexpr int max_gauss_points = 64;

/// The Gauss-Legendre rule of `n` points on [0, 1], ascending: exact to degree 2n - 1.
[[nodiscard]] const std::vector<GaussPoint>& gauss(int n);

}  // namespace socle
