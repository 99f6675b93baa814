#include <socle/verification/closed_forms/numerics.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace socle::hand {
namespace {

constexpr int panel_degree = panel_points - 1;

double node_angle(int i) { return std::numbers::pi * i / panel_degree; }
double halved_at_ends(int i) { return i == 0 || i == panel_degree ? 0.5 : 1; }

/// With t = (1 - cos a) / 2, a panel's polynomial is a sum of cos(k a).
struct PanelTables {
  Samples nodes{};
  std::array<Samples, panel_points> terms{};     ///< from values to the factor of cos(k a)
  std::array<Samples, panel_points> integral{};  ///< from values to the integral up to node i

  PanelTables() {
    // The integral of sin(n a) from 0.
    const auto primitive = [](int n, double a) { return n == 0 ? 0 : (1 - std::cos(n * a)) / n; };
    for (int j = 0; j < panel_points; ++j) {
      nodes[j] = (1 - std::cos(node_angle(j))) / 2;
      for (int k = 0; k < panel_points; ++k) {
        terms[k][j] = 2 * halved_at_ends(j) * halved_at_ends(k) * std::cos(k * node_angle(j)) / panel_degree;
        for (int i = 0; i < panel_points; ++i)
          integral[i][j] += terms[k][j] * (primitive(k + 1, node_angle(i)) - primitive(k - 1, node_angle(i))) / 4;
      }
    }
  }
};

const PanelTables& panel_tables() {
  static const PanelTables tables;
  return tables;
}

double weighted_sum(const Samples& weights, const Samples& f) {
  return std::inner_product(weights.begin(), weights.end(), f.begin(), 0.0);
}

}  // namespace

double sinc(double t) { return t == 0 ? 1 : std::sin(t) / t; }

double bisect(const std::function<bool(double)>& holds, double low, double high) {
  while (high - low > 4e-16 * high) {
    const double middle = (low + high) / 2;
    (holds(middle) ? low : high) = middle;
  }
  return (low + high) / 2;
}

double dot(const Row4& a, const Row4& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

Row4 solve_four(std::array<Row4, 4> rows, Row4 right) {
  for (int i = 0; i < 4; ++i) {
    int pivot = i;
    for (int r = i + 1; r < 4; ++r)
      if (std::abs(rows[r][i]) > std::abs(rows[pivot][i])) pivot = r;
    std::swap(rows[i], rows[pivot]);
    std::swap(right[i], right[pivot]);
    for (int r = i + 1; r < 4; ++r) {
      const double factor = rows[r][i] / rows[i][i];
      for (int c = i; c < 4; ++c) rows[r][c] -= factor * rows[i][c];
      right[r] -= factor * right[i];
    }
  }
  Row4 x{};
  for (int i = 3; i >= 0; --i) x[i] = (right[i] - dot(rows[i], x)) / rows[i][i];
  return x;
}

const Samples& panel_nodes() { return panel_tables().nodes; }

Samples integral_up(const Samples& f, double width, double start) {
  const PanelTables& tables = panel_tables();
  Samples result;
  for (int i = 0; i < panel_points; ++i) result[i] = start + width * weighted_sum(tables.integral[i], f);
  return result;
}

Samples integral_down(const Samples& f, double width, double end) {
  Samples result;
  std::reverse_copy(f.begin(), f.end(), result.begin());
  result = integral_up(result, width, end);
  std::reverse(result.begin(), result.end());
  return result;
}

double interpolate(const Samples& f, double t) {
  double numerator = 0;
  double denominator = 0;
  for (int i = 0; i < panel_points; ++i) {
    const double offset = t - panel_nodes()[i];
    if (std::abs(offset) < 1e-30) return f[i];
    const double weight = (i % 2 == 0 ? 1 : -1) * halved_at_ends(i) / offset;
    numerator += weight * f[i];
    denominator += weight;
  }
  return numerator / denominator;
}

double unresolved_part(const Samples& f) {
  const auto& terms = panel_tables().terms;
  return std::abs(weighted_sum(terms[panel_degree], f)) + std::abs(weighted_sum(terms[panel_degree - 1], f));
}

std::vector<QuadraturePoint> graded_quadrature(double from, double to, double widest) {
  const PanelTables& tables = panel_tables();
  std::vector<QuadraturePoint> points;
  while (from < to) {
    const double next = std::min(from + std::min(from, widest), to);
    for (int i = 0; i < panel_points; ++i)
      points.push_back({std::lerp(from, next, tables.nodes[i]), (next - from) * tables.integral.back()[i]});
    from = next;
  }
  return points;
}

}  // namespace socle::hand
