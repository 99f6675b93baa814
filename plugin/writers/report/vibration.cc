// Modes of vibration, spectra, and the frequencies by hand.
#include <fmt/format.h>
#include <socle/plugin/writers/figures/chart.h>
#include <socle/plugin/writers/figures/results.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/verification/checks/tower_frequency.h>

#include <algorithm>
#include <cmath>

namespace socle::report {
namespace {

std::string mass_per_cent(double share) { return fmt::format("{:.1f}", 100 * share); }

std::string mode_table(const AnalysisResult& result) {
  Table table{
      "Frequencies, and effective masses in per cent of the total",
      {{"mode"}, {"frequency", true}, {"error", true}, {"period", true}, {"x", true}, {"y", true}, {"z", true}}};
  Vec3 sums = Vec3::Zero();
  for (const auto& [frequency, shares, response] : result.modes) {
    table.rows.push_back({std::to_string(table.rows.size() + 1), fmt::format("{:.5g}", frequency.value),
                          error_text(frequency), rounded(1 / frequency.value)});
    for (int axis = 0; axis < 3; ++axis) {
      sums[axis] += shares.entries[axis].second.value;
      table.rows.back().push_back(mass_per_cent(shares.entries[axis].second.value));
    }
  }
  table.foot = {"all", "", "", "", mass_per_cent(sums[0]), mass_per_cent(sums[1]), mass_per_cent(sums[2])};
  return table.html() +
         note(fmt::format(
             "The total mass is {}, with what sits on supports. Frequencies are in cycles per unit of time.",
             rounded(result.mass)));
}

/// Only up to twice the longest period, and with one mark for modes that would cover each other.
figure::Figure spectrum_figure(const model::Spectrum& spectrum, const AnalysisResult& result) {
  figure::Chart chart{.x_label = "period", .y_label = "acceleration", .curves = {{}}};
  const double longest = 2 / result.modes.front().frequency.value;
  figure::Points& curve = chart.curves.front().points;
  for (const Vec2& point : spectrum.points) {
    if (point.x() > longest && !curve.empty()) {
      curve.emplace_back(curve.back() +
                         (point - curve.back()) * (longest - curve.back().x()) / (point.x() - curve.back().x()));
      break;
    }
    curve.push_back(point);
  }
  for (std::size_t k = 0, first = 0; k < result.modes.size(); ++k) {
    const Vec2 at(1 / result.modes[k].frequency.value, result.modes[k].response.find("acceleration")->value);
    if (k > 0 && chart.marks.back().at.x() - at.x() < 0.03 * curve.back().x()) {
      chart.marks.back().name = fmt::format("{}–{}", first + 1, k + 1);
      continue;
    }
    first = k;
    chart.marks.push_back({std::to_string(k + 1), at});
  }
  return chart.figure("The spectrum, with the period of each mode.");
}

std::string response_table(const model::Model& model, const model::Analysis& analysis, const AnalysisResult& result) {
  const std::string force = Units(model.units).of(Dimension::force);
  Table table{
      "The modes along this direction",
      {{"mode"}, {"period", true}, {"acceleration", true}, {"effective mass", true, "%"}, {"base shear", true, force}}};
  const double combined = result.state.applied.force.norm();
  double sum = 0;
  for (const NaturalMode& mode : result.modes) {
    const double share = mode.response.find("effective_mass")->value;
    const double acceleration = mode.response.find("acceleration")->value;
    table.rows.push_back({std::to_string(table.rows.size() + 1), rounded(1 / mode.frequency.value),
                          rounded(acceleration), mass_per_cent(share),
                          rounded(share * result.mass * acceleration, combined)});
    sum += share;
  }
  table.foot = {"all", "", "", mass_per_cent(sum), ""};
  std::vector<figure::Figure> drawn{spectrum_figure(*analysis.spectrum, result)};
  std::ranges::move(storey_figures(model, {{"", rows_of(model, result.state)}}), std::back_inserter(drawn));
  const Vec3& base = result.state.applied.force;
  return table.html() + figures(drawn) +
         note(fmt::format(
             "All reactions together reach {}, {} and {} along x, y and z. Each result is combined on its own, so "
             "it is a magnitude that acts both ways, and the results do not balance each other.",
             rounded(base.x(), combined), rounded(base.y(), combined), rounded(base.z(), combined)));
}

}  // namespace

std::string vibration_tables(const model::Model& model, int analysis, const AnalysisResult& result) {
  if (result.modes.empty()) return "";
  return model.analyses[analysis].spectrum ? response_table(model, model.analyses[analysis], result)
                                           : mode_table(result);
}

std::string hand_frequencies(const model::Model& model, const model::Connections& connections, const Results& results) {
  Table table{"The sway of a tower beside its frequency by hand",
              {{"analysis"}, {"along"}, {"base"}, {"Dunkerley", true}, {"model", true}, {"Rayleigh", true}}};
  for (const checks::TowerFrequency& one : checks::tower_frequencies(model, connections, results)) {
    const std::string base = !one.base_spring               ? "taken as clamped"
                             : std::isinf(*one.base_spring) ? "clamped"
                                                            : "spring " + rounded(*one.base_spring);
    table.rows.push_back(
        {model.analyses[one.analysis].name +
             (model.analyses[one.analysis].follows_deformation() ? ", by hand without its preload" : ""),
         fmt::format("[{:.2g}]", fmt::join(Vec3(one.direction.array() + 0.0), ", ")), base, rounded(one.hand.dunkerley),
         one.mode ? fmt::format("{} (mode {})",
                                rounded(results.analyses[one.analysis].modes[*one.mode].frequency.value), *one.mode + 1)
                  : "",
         rounded(one.hand.rayleigh)});
  }
  if (table.rows.empty()) return "";
  return table.html() +
         note(
             "By hand the tower is a cantilever, whose lowest frequency lies between Dunkerley's and Rayleigh's. "
             "The model's mode is that with the most mass along the direction. A tower on a raft gets its "
             "spring from a column check, and without one is taken as clamped. Doors and torsion lower the "
             "model's frequency.");
}

}  // namespace socle::report
