#pragma once

#include <array>
#include <functional>
#include <vector>

namespace socle::hand {

[[nodiscard]] double sinc(double t);

/// Where `holds` turns from true, at `low`, to false, at `high`.
[[nodiscard]] double bisect(const std::function<bool(double)>& holds, double low, double high);

using Row4 = std::array<double, 4>;
[[nodiscard]] double dot(const Row4& a, const Row4& b);
[[nodiscard]] Row4 solve_four(std::array<Row4, 4> rows, Row4 right);

/// A function on one panel, as the polynomial through its values at Chebyshev-Lobatto points, ascending.
inline constexpr int panel_points = 17;
using Samples = std::array<double, panel_points>;

/// The points of the panel [0, 1].
[[nodiscard]] const Samples& panel_nodes();

/// `start` plus the integral from the panel's first point to each point.
[[nodiscard]] Samples integral_up(const Samples& f, double width, double start);

/// `end` plus the integral from each point to the panel's last point.
[[nodiscard]] Samples integral_down(const Samples& f, double width, double end);

/// At the fraction `t` of the panel.
[[nodiscard]] double interpolate(const Samples& f, double t);

/// The size of the highest Chebyshev terms: an estimate of what the polynomial misses.
[[nodiscard]] double unresolved_part(const Samples& f);

struct QuadraturePoint {
  double at, weight;
};

/// Clenshaw-Curtis points from `from` > 0 to `to`, on panels that double in width until they reach `widest`.
[[nodiscard]] std::vector<QuadraturePoint> graded_quadrature(double from, double to, double widest);

}  // namespace socle::hand
