#include <socle/verification/closed_forms/cantilever_panels.h>

#include <socle/verification/closed_forms/errors.h>

#include <algorithm>
#include <cmath>

namespace socle::hand {
namespace {

constexpr std::size_t most_panels = 20000;

/// The four profiles of a cantilever on one panel.
struct SampledPanel {
  enum Kind { bending, shear, line, weight };
  double from, to;
  std::array<Samples, 4> profiles{};

  SampledPanel(const Cantilever& c, double start, double end) : from(start), to(end) {
    // The end points are read just inside, since a profile may jump there.
    const double inset = std::min(2e-15 * c.length, (to - from) / 2);
    for (int i = 0; i < panel_points; ++i) {
      const double x = std::min(std::max(std::lerp(from, to, panel_nodes()[i]), from + inset), to - inset);
      const double EI = c.EI(x);
      if (!(EI > 0) || std::isinf(EI)) require_positive(EI, "EI at x = " + std::to_string(x));
      profiles[bending][i] = 1 / EI;
      if (c.GA) profiles[shear][i] = 1 / c.GA(x);
      if (c.line) profiles[line][i] = c.line(x);
      if (c.weight) profiles[weight][i] = c.weight(x);
      require(profiles[shear][i] >= 0 && std::isfinite(profiles[shear][i]), "GA must be positive all along the height");
      require(std::isfinite(profiles[line][i] + profiles[weight][i]), "a load must be finite all along the height");
    }
  }
};

std::vector<double> first_edges(const Cantilever& c) {
  constexpr int divisions = 64;
  std::vector<double> edges = c.breaks;
  for (const auto& load : c.point_loads) {
    require(std::isfinite(load.force + load.moment + load.axial), "a point load must be finite");
    edges.push_back(load.at);
  }
  for (const double edge : edges) require_within(edge, 0, c.length, "a height");
  for (int i = 0; i <= divisions; ++i) edges.push_back(c.length * i / divisions);
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

/// For each panel, the largest error of a profile's integral over it, relative to that profile's size on all panels.
std::vector<double> integration_errors(const std::vector<SampledPanel>& panels, double least_load) {
  std::vector<double> errors(panels.size());
  for (int kind = 0; kind < 4; ++kind) {
    double size = kind >= SampledPanel::line ? least_load : 0;
    for (const SampledPanel& panel : panels)
      for (const double value : panel.profiles[kind]) size += std::abs(value) * (panel.to - panel.from) / panel_points;
    if (size == 0) continue;
    for (std::size_t i = 0; i < panels.size(); ++i)
      errors[i] =
          std::max(errors[i], unresolved_part(panels[i].profiles[kind]) * (panels[i].to - panels[i].from) / size);
  }
  return errors;
}

std::vector<SampledPanel> resolved_panels(const Cantilever& c) {
  const std::vector<double> edges = first_edges(c);
  std::vector<SampledPanel> panels;
  for (std::size_t i = 1; i < edges.size(); ++i) panels.emplace_back(c, edges[i - 1], edges[i]);
  while (true) {
    const std::vector<double> errors = integration_errors(panels, c.load_scale * c.length);
    std::vector<SampledPanel> finer;
    for (std::size_t i = 0; i < panels.size(); ++i) {
      const SampledPanel& panel = panels[i];
      if (errors[i] < 1e-13 || panel.to - panel.from < 1e-13 * c.length) {
        require(errors[i] < 1e-8, "a load is unbounded, or a stiffness vanishes, somewhere along the height");
        finer.push_back(panel);
        continue;
      }
      finer.emplace_back(c, panel.from, (panel.from + panel.to) / 2);
      finer.emplace_back(c, (panel.from + panel.to) / 2, panel.to);
    }
    if (finer.size() == panels.size()) return panels;
    require(finer.size() <= most_panels, "20000 panels are too few: a load varies wildly, or a stiffness vanishes");
    panels = std::move(finer);
  }
}

StaticPanel half_of(const StaticPanel& panel, int which) {
  StaticPanel half = panel;
  (which == 0 ? half.to : half.from) = (panel.from + panel.to) / 2;
  using P = StaticPanel;
  for (const auto field : {&P::bending_flexibility, &P::shear_flexibility, &P::axial, &P::shear, &P::moment})
    for (int i = 0; i < panel_points; ++i) (half.*field)[i] = interpolate(panel.*field, (which + panel_nodes()[i]) / 2);
  return half;
}

void append_short(const StaticPanel& panel, double factor, std::vector<StaticPanel>& panels) {
  double wave = 0;
  for (int i = 0; i < panel_points; ++i) wave = std::max(wave, std::abs(panel.axial[i]) * panel.bending_flexibility[i]);
  if (factor * wave * panel.width() * panel.width() <= 4) {
    require(panels.size() < most_panels, "the axial force is too large beside EI to integrate on 20000 panels");
    panels.push_back(panel);
    return;
  }
  for (const int which : {0, 1}) append_short(half_of(panel, which), factor, panels);
}

}  // namespace

std::vector<StaticPanel> static_panels(const Cantilever& cantilever) {
  require_positive(cantilever.length, "the length");
  require(cantilever.base_spring > 0, "the base spring must be positive");
  require(static_cast<bool>(cantilever.EI), "EI is missing");
  const std::vector<SampledPanel> sampled = resolved_panels(cantilever);
  std::vector<StaticPanel> panels(sampled.size());
  CantileverState above;
  for (std::size_t i = sampled.size(); i-- > 0;) {
    const auto& [from, to, profiles] = sampled[i];
    for (const auto& load : cantilever.point_loads) {
      if (load.at != to) continue;
      above.axial += load.axial;
      above.shear += load.force;
      above.moment += load.moment;
    }
    StaticPanel& panel = panels[i];
    panel = {from, to, profiles[SampledPanel::bending], profiles[SampledPanel::shear]};
    panel.axial = integral_down(profiles[SampledPanel::weight], panel.width(), above.axial);
    panel.shear = integral_down(profiles[SampledPanel::line], panel.width(), above.shear);
    panel.moment = integral_down(panel.shear, panel.width(), above.moment);
    above = {panel.axial[0], panel.shear[0], panel.moment[0]};
  }
  return panels;
}

void shorten_panels(std::vector<StaticPanel>& panels, double factor) {
  std::vector<StaticPanel> shorter;
  for (const StaticPanel& panel : panels) append_short(panel, factor, shorter);
  panels = std::move(shorter);
}

}  // namespace socle::hand
