#include <socle/elements/boundary/plate/graded_rule.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace socle::kirchhoff {
namespace {

struct Piece {
  int points;   ///< 0 if it must be cut
  double foot;  ///< of the nearest singularity
};

Piece piece_between(const Integrand& integrand, double from, double to) {
  const double length = to - from;
  // The major axis of the ellipse with the ends as foci, over the length.
  double axis = 1e12;
  double foot = from;
  for (const std::complex<double>& point : integrand.singularities) {
    const double reach = (std::sqrt(std::norm(point - from)) + std::sqrt(std::norm(point - to))) / length;
    if (reach < axis) foot = point.real();
    axis = std::min(axis, reach);
  }
  const double share = length / integrand.length;
  const bool is_whole = share > 0.999;
  const double digits = integrand.digits + (is_whole ? 0 : integrand.fading * std::log(share));
  const bool is_last = digits <= 0 || share < 1e-14;
  if (axis < 1.6 && !is_last) return {0, foot};
  // Far from a source only its higher moments matter, and these must be right relative to themselves.
  const int exact = is_whole ? integrand.degree + 2 : share > 0.03 ? integrand.degree : 1;
  const double needed = is_last ? 2 : exact + digits / std::log(axis + std::sqrt(axis * axis - 1));
  return {std::min(static_cast<int>(std::ceil(needed / 2)), max_gauss_points), foot};
}

}  // namespace

int points_in_one_piece(const Integrand& integrand, double from, double to) {
  return piece_between(integrand, from, to).points;
}

void add_graded_rule(const Integrand& integrand, double from, double to, std::vector<GaussPoint>& rule) {
  const double length = to - from;
  if (length <= 0) return;
  const auto [points, foot] = piece_between(integrand, from, to);
  if (points == 0) {
    const double quarter = length / 4;
    const bool is_inside = foot > from + 1e-9 * length && foot < to - 1e-9 * length;
    const double cut = is_inside ? foot : foot < from + quarter ? from + quarter : to - quarter;
    add_graded_rule(integrand, from, cut, rule);
    add_graded_rule(integrand, cut, to, rule);
    return;
  }
  for (const auto& [at, weight] : gauss(points)) rule.push_back({from + at * length, weight * length});
}

}  // namespace socle::kirchhoff
