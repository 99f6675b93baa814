#include <socle/elements/beam/panels.h>
#include <socle/elements/common/gauss.h>

#include <algorithm>
#include <cmath>

namespace socle::beam {
namespace {

constexpr int panel_order = Panels::points_per_panel;
using PanelVector = Eigen::Matrix<double, panel_order, 1>;
using PanelMatrix = Eigen::Matrix<double, panel_order, panel_order>;

const std::vector<GaussPoint>& panel_rule() {
  static const std::vector<GaussPoint>& rule = gauss(panel_order);
  return rule;
}

const PanelVector& panel_weights() {
  static const PanelVector weights = PanelVector::NullaryExpr([](Eigen::Index i) { return panel_rule()[i].weight; });
  return weights;
}

/// The Lagrange polynomials of the Gauss points, at t.
PanelVector lagrange_at(double t) {
  static const auto& rule = panel_rule();
  // For each point, the product of x less each of the other points.
  const auto products = [](double x) {
    PanelVector values;
    double running = 1;
    for (int i = 0; i < panel_order; running *= x - rule[i++].at) values[i] = running;
    running = 1;
    for (int i = panel_order - 1; i >= 0; running *= x - rule[i--].at) values[i] *= running;
    return values;
  };
  static const PanelVector factors =
      PanelVector::NullaryExpr([&](Eigen::Index i) { return 1 / products(rule[i].at)[i]; });
  return products(t).cwiseProduct(factors);
}

/// Column j holds the integrals of those polynomials from 0 to point j.
const PanelMatrix& panel_integrals() {
  static const PanelMatrix integrals = [] {
    const auto& rule = panel_rule();
    PanelMatrix matrix = PanelMatrix::Zero();
    for (int j = 0; j < panel_order; ++j)
      for (const auto& [at, weight] : rule) matrix.col(j) += rule[j].at * weight * lagrange_at(rule[j].at * at);
    return matrix;
  }();
  return integrals;
}

/// How far the interpolant strays from f on a panel, times its width. The points next to the ends catch a jump that
/// lies beyond the last Gauss point.
double panel_defect(const std::function<double(double)>& f, double start, double end) {
  PanelVector values;
  for (int i = 0; i < panel_order; ++i) values[i] = f(start + (end - start) * panel_rule()[i].at);
  const double inset = std::min(1e-2, 1e-11 / (end - start));
  double defect = 0;
  for (const double t : {inset, 0.26, 0.5, 1 - inset})
    defect = std::max(defect, std::abs(lagrange_at(t).dot(values) - f(start + (end - start) * t)));
  return defect * (end - start);
}

}  // namespace

void Panels::cut(double t) {
  constexpr double gap = 1e-12;
  if (t <= gap || t >= 1 - gap) return;
  const auto after = std::lower_bound(ends_.begin(), ends_.end(), t);
  if (*after - t > gap && t - *(after - 1) > gap) ends_.insert(after, t);
}

bool Panels::resolve(const std::function<double(double)>& f) {
  constexpr std::size_t most_panels = 4000;
  constexpr double narrowest = 2e-12;
  double scale = 0;
  for (int i = 0; i < size(); ++i) scale = std::max(scale, std::abs(f(point(i))));
  for (std::size_t panel = 0; panel + 1 < ends_.size();) {
    const double width = ends_[panel + 1] - ends_[panel];
    const double defect = panel_defect(f, ends_[panel], ends_[panel + 1]);
    if (scale == 0) scale = defect;
    if (defect <= (width < narrowest ? 1e-4 : 1e-12) * scale) {
      ++panel;
    } else {
      if (width < narrowest || ends_.size() > most_panels) return false;
      ends_.insert(ends_.begin() + panel + 1, ends_[panel] + width / 2);
    }
  }
  return true;
}

double Panels::point(int i) const {
  const int panel = i / panel_order;
  return ends_[panel] + (ends_[panel + 1] - ends_[panel]) * panel_rule()[i % panel_order].at;
}

double Panels::weight(int i) const {
  const int panel = i / panel_order;
  return (ends_[panel + 1] - ends_[panel]) * panel_rule()[i % panel_order].weight;
}

Vector Panels::total(const Matrix& values) const {
  Vector sum = Vector::Zero(values.rows());
  for (int first = 0; first < size(); first += panel_order) {
    const double width = ends_[first / panel_order + 1] - ends_[first / panel_order];
    for (int row = 0; row < values.rows(); ++row)
      sum[row] += width * values.block<1, panel_order>(row, first).dot(panel_weights());
  }
  return sum;
}

Matrix Panels::running_integral(const Matrix& values) const {
  const PanelMatrix& integrals = panel_integrals();
  Matrix integral(values.rows(), values.cols());
  for (int row = 0; row < values.rows(); ++row) {
    double before = 0;
    for (int first = 0; first < size(); first += panel_order) {
      const double width = ends_[first / panel_order + 1] - ends_[first / panel_order];
      const PanelVector own = width * values.block<1, panel_order>(row, first).transpose();
      for (int i = 0; i < panel_order; ++i) integral(row, first + i) = before + own.dot(integrals.col(i));
      before += own.dot(panel_weights());
    }
  }
  return integral;
}

Panels::Interpolation Panels::interpolation_at(double t) const {
  const auto panel = std::upper_bound(ends_.begin() + 1, ends_.end() - 1, t) - ends_.begin() - 1;
  return {static_cast<int>(panel) * panel_order, lagrange_at((t - ends_[panel]) / (ends_[panel + 1] - ends_[panel]))};
}

Vector Panels::value_at(const Matrix& values, double t) const {
  const auto [first, weights] = interpolation_at(t);
  return values.middleCols<panel_order>(first).lazyProduct(weights);
}

}  // namespace socle::beam
