#include <socle/verification/closed_forms/cantilever.h>

#include <socle/verification/closed_forms/cantilever_panels.h>
#include <socle/verification/closed_forms/errors.h>

#include <algorithm>
#include <cmath>

// Repeating the double integration over the whole height stalls near buckling and diverges in tension. On one short
// panel, from its top down, it always settles. So each panel is integrated for a unit rotation of its top and for its
// loads, and the relation  added moment = a rotation + b  is handed down to the base, where the spring closes it.
namespace socle::hand {
namespace {

struct PanelShape {
  Samples rotation{}, slope{};
  Samples added{};  ///< the moment of the axial loads on the deflected shape
};

/// Under `axial` times the axial loads and `lateral` times the others, from the given values at the panel's top.
PanelShape settle(const StaticPanel& panel, double axial, double lateral, double top_rotation, double top_added) {
  PanelShape shape;
  shape.added.fill(top_added);
  for (int pass = 0; pass < 60; ++pass) {
    Samples integrand;
    for (int i = 0; i < panel_points; ++i)
      integrand[i] = -(lateral * panel.moment[i] + shape.added[i]) * panel.bending_flexibility[i];
    shape.rotation = integral_down(integrand, panel.width(), top_rotation);
    for (int i = 0; i < panel_points; ++i) {
      const double N = axial * panel.axial[i];
      const double shear_flexibility = panel.shear_flexibility[i];
      shape.slope[i] = (shape.rotation[i] + lateral * panel.shear[i] * shear_flexibility) / (1 - N * shear_flexibility);
      integrand[i] = N * shape.slope[i];
    }
    const Samples before = shape.added;
    shape.added = integral_down(integrand, panel.width(), top_added);
    double change = 0;
    double size = 0;
    for (int i = 0; i < panel_points; ++i) {
      change = std::max(change, std::abs(shape.added[i] - before[i]));
      size = std::max(size, std::abs(shape.added[i]));
    }
    if (change <= 1e-15 * size) break;
  }
  return shape;
}

/// Sturm's test: below the first buckling load the unloaded shape keeps its sign, and the spring outweighs it.
bool is_stable(const std::vector<StaticPanel>& panels, double base_spring, double factor) {
  double a = 0;
  for (auto panel = panels.rbegin(); panel != panels.rend(); ++panel) {
    for (int i = 0; i < panel_points; ++i)
      if (factor * panel->axial[i] * panel->shear_flexibility[i] >= 1) return false;
    const PanelShape shape = settle(*panel, factor, 0, 1, a);
    if (!std::all_of(shape.rotation.begin(), shape.rotation.end(), [](double r) { return r > 0; })) return false;
    a = shape.added[0] / shape.rotation[0];
  }
  return a < base_spring;
}

double buckling_factor(std::vector<StaticPanel> panels, double base_spring) {
  double compression = 0;
  double tension = 0;
  double turning = 1 / base_spring;
  for (const StaticPanel& panel : panels) {
    const auto [least, most] = std::minmax_element(panel.axial.begin(), panel.axial.end());
    compression = std::max(compression, *most);
    tension = std::max(tension, -*least);
    turning = integral_up(panel.bending_flexibility, panel.width(), turning).back();
  }
  if (compression <= 1e-9 * tension) return std::numeric_limits<double>::infinity();
  const auto stable = [&](double factor) { return is_stable(panels, base_spring, factor); };
  double high = 1 / (compression * panels.back().to * turning);
  do {
    high *= 2;
    shorten_panels(panels, high);
  } while (stable(high));
  return bisect(stable, 0, high);
}

}  // namespace

CantileverState CantileverSolution::at(double x) const {
  require_within(x, 0, panels_.back().to, "a height");
  const Panel& p = *std::partition_point(panels_.begin(), panels_.end(), [&](const Panel& q) { return q.to < x; });
  const double t = (x - p.from) / (p.to - p.from);
  return {interpolate(p.axial, t), interpolate(p.shear, t), interpolate(p.moment, t), interpolate(p.rotation, t),
          interpolate(p.deflection, t)};
}

CantileverSolution integrate(const Cantilever& cantilever, Order order) {
  std::vector<StaticPanel> panels = static_panels(cantilever);
  const double axial = order == Order::second ? 1 : 0;
  if (order == Order::second) require_stable(buckling_factor(panels, cantilever.base_spring));
  shorten_panels(panels, axial);

  std::vector<std::pair<PanelShape, PanelShape>> shapes(panels.size());
  double a = 0;
  double b = 0;
  for (std::size_t p = panels.size(); p-- > 0;) {
    shapes[p] = {settle(panels[p], axial, 0, 1, a), settle(panels[p], axial, 1, 0, b)};
    const auto& [turned, loaded] = shapes[p];
    a = turned.added[0] / turned.rotation[0];
    b = loaded.added[0] - a * loaded.rotation[0];
  }
  double on_spring = panels[0].moment[0] + b;
  for (const auto& load : cantilever.point_loads)
    if (load.at == 0) on_spring += load.moment;

  double rotation = on_spring / (cantilever.base_spring - a);
  double deflection = 0;
  std::vector<CantileverSolution::Panel> solved;
  for (std::size_t p = 0; p < panels.size(); ++p) {
    const StaticPanel& panel = panels[p];
    const auto& [turned, loaded] = shapes[p];
    const double top_rotation = (rotation - loaded.rotation[0]) / turned.rotation[0];
    CantileverSolution::Panel result{panel.from, panel.to, panel.axial, panel.shear};
    Samples slope;
    for (int i = 0; i < panel_points; ++i) {
      result.moment[i] = panel.moment[i] + loaded.added[i] + top_rotation * turned.added[i];
      result.rotation[i] = i == 0 ? rotation : loaded.rotation[i] + top_rotation * turned.rotation[i];
      slope[i] = loaded.slope[i] + top_rotation * turned.slope[i];
    }
    result.deflection = integral_up(slope, panel.width(), deflection);
    rotation = top_rotation;
    deflection = result.deflection.back();
    solved.push_back(result);
  }
  return CantileverSolution(std::move(solved));
}

double critical_factor(const Cantilever& cantilever) {
  return buckling_factor(static_panels(cantilever), cantilever.base_spring);
}

}  // namespace socle::hand
