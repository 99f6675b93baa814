#include <fmt/format.h>
#include <socle/plugin/writers/governing_peaks.h>
#include <socle/plugin/writers/summary.h>
#include <socle/plugin/writers/text_table.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>

namespace socle {
namespace {

constexpr std::size_t most_listed = 8;

std::string number_text(double value) { return std::isinf(value) ? "infinite" : fmt::format("{: .6g}", value + 0.0); }

void add_value_row(TextRows& rows, const std::string& what, const std::string& name, const Value& value) {
  const bool has_error = value.error && std::isfinite(*value.error) && std::isfinite(value.value);
  rows.push_back({what, name, number_text(value.value),
                  has_error ? fmt::format("+- {:.{}g}", *value.error,
                                          *value.error >= 9.5 && *value.error < 1e6
                                              ? 1 + static_cast<int>(std::log10(*value.error + 0.5))
                                              : 1)
                            : ""});
}

/// Of each kind of result, the component of largest magnitude, unless that is only rounding.
void add_probe_rows(TextRows& rows, const std::string& name, const Values& values) {
  const std::vector<std::vector<std::string_view>> kinds{
      {"ux", "uy"}, {"uz"},       {"N"},  {"My", "Mz", "T"},   {"N_total"},  {"My_total"},
      {"mx"},       {"my"},       {"mz"}, {"nx", "ny", "nxy"}, {"s1", "s2"}, {"soil_pressure"},
      {"force"},    {"influence"}};
  std::string what = "probe " + name;
  for (const auto& kind : kinds) {
    const std::pair<std::string, Value>* largest = nullptr;
    for (const auto& entry : values.entries)
      if (std::ranges::find(kind, entry.first) != kind.end() &&
          (largest == nullptr || std::abs(entry.second.value) > std::abs(largest->second.value)))
        largest = &entry;
    if (largest == nullptr || std::abs(largest->second.value) <= 1e-8 * largest->second.scale) continue;
    add_value_row(rows, what, largest->first, largest->second);
    what.clear();
  }
}

/// The governing displacements, moments and soil pressure.
void add_peak_rows(TextRows& rows, const model::Model& model, const std::vector<BodyPeaks>& peaks) {
  for (const auto& [order, what, body, quantity, peak, infinite_at] : governing_peaks(model, peaks)) {
    if (what.starts_with("shear") || what.starts_with("torque")) continue;
    add_value_row(rows, "peak in " + body, quantity, peak.value);
    const double unit = std::pow(10, std::floor(std::log10(model.size)) - 3);
    rows.back().push_back("at " + to_text(Vec3((peak.at / unit).array().round() * unit + 0.0)));
  }
}

/// Whether it is more than its own error, and than rounding.
bool stands_out(const Value& value) {
  return std::abs(value.value) > std::max(value.error.value_or(0), 1e-6 * value.scale);
}

void add_cut_rows(TextRows& rows, const model::Model& model, const Snapshot& state) {
  std::vector<std::string> names;
  for (const model::LevelCut& cut : model.level_cuts) names.push_back(cut.name);
  for (const model::Cut& cut : model.cuts) names.push_back(cut.name);
  for (std::size_t i = 0; i < std::min(names.size(), most_listed); ++i) {
    const auto record = std::ranges::find(state.records, "cuts/" + names[i], &Record::path);
    if (record == state.records.end()) continue;
    std::string what = "cut " + names[i];
    for (const auto& [name, value] : record->values.entries)
      if (i < model.level_cuts.size() ? stands_out(value) : name != "length")
        add_value_row(rows, std::exchange(what, ""), name, value);
  }
  if (names.size() > most_listed && !state.records.empty())
    rows.push_back({fmt::format("and {} more cuts", names.size() - most_listed)});
}

/// The greatest sway, drift and shear, each in the direction in which it is greater.
void add_storey_rows(TextRows& rows, const Snapshot& state) {
  for (const auto& kind : {std::array{"ux", "uy"}, {"drift_x", "drift_y"}, {"shear_x", "shear_y"}}) {
    std::optional<std::tuple<double, const char*, Value>> largest;
    for (const Record& record : state.records)
      for (const char* name : kind)
        if (const Value* value = record.values.find(name);
            record.path.starts_with("storeys/") && value != nullptr &&
            (!largest || std::abs(value->value) > std::abs(std::get<Value>(*largest).value)))
          largest = {record.values.find("z")->value, name, *value};
    if (!largest) continue;
    auto [z, name, value] = *largest;
    if (value.scale == 0) value.scale = state.applied.force.norm();
    if (stands_out(value)) add_value_row(rows, fmt::format("storey at z = {:.10g}", z), name, value);
  }
}

/// The pile with the greatest force, and the perimeter with the greatest stress.
void add_bearing_rows(TextRows& rows, const Snapshot& state) {
  for (const auto& [group, name, what] :
       {std::tuple{"piles/", "force", "pile"}, std::tuple{"slabs/", "stress", "punching"}}) {
    const Record* largest = nullptr;
    for (const Record& record : state.records)
      if (const Value* value = record.values.find(name);
          value != nullptr && record.at && record.path.starts_with(group) &&
          (largest == nullptr || std::abs(value->value) > std::abs(largest->values.find(name)->value)))
        largest = &record;
    if (largest == nullptr) continue;
    const Vec2& at = *largest->at;
    const Value* level = largest->values.find("z");
    const std::string place = level != nullptr ? to_text(Vec3(at.x(), at.y(), level->value)) : to_text(at);
    add_value_row(rows, fmt::format("{} at {}", what, place), name, *largest->values.find(name));
  }
}

/// The components that are more than rounding beside `force`, or that force on the arm `size`.
std::string wrench_text(const Wrench& wrench, int components, double force, double size) {
  std::vector<std::string> parts;
  for (int i = 0; i < components; ++i)
    if (std::abs(wrench.component(i)) > 1e-7 * force * (i < 3 ? 1 : size))
      parts.push_back(fmt::format("{} {:.6g}", wrench_names[i], wrench.component(i)));
  return parts.empty() ? "0" : fmt::format("{}", fmt::join(parts, ", "));
}

void add_reaction_rows(TextRows& rows, const Snapshot& state, double size) {
  double force = state.applied.force.norm();
  for (const auto& entry : state.reactions) {
    const Wrench& total = entry.second.total;
    force = std::max({force, total.force.norm(), total.moment.norm() / size});
  }
  rows.push_back({"applied", wrench_text(state.applied, 3, force, size)});
  std::size_t listed = 0;
  for (const auto& [name, reaction] : state.reactions)
    if (++listed <= most_listed) rows.push_back({"reaction " + name, wrench_text(reaction.total, 6, force, size)});
  if (listed > most_listed) rows.push_back({"all reactions", wrench_text(total_reaction(state), 3, force, size)});
}

void add_factor_rows(TextRows& rows, const AnalysisResult& result) {
  for (std::size_t i = 0; i < std::min(result.factors.size(), most_listed); ++i)
    add_value_row(rows, fmt::format("mode {}", i + 1), "factor", result.factors[i]);
  for (std::size_t i = 0;
       i < std::min(result.modes.size(), 2 * most_listed) && result.type == model::AnalysisType::modal; ++i) {
    const auto& [frequency, shares, response] = result.modes[i];
    add_value_row(rows, fmt::format("mode {}", i + 1), "frequency", frequency);
    rows.back().push_back(fmt::format("period {:.4g}; mass in x, y, z: {:.1f}, {:.1f}, {:.1f} %", 1 / frequency.value,
                                      100 * shares.find("x")->value, 100 * shares.find("y")->value,
                                      100 * shares.find("z")->value));
  }
  for (std::size_t i = 0; i < std::min(result.limit_points.size(), most_listed); ++i)
    add_value_row(rows, fmt::format("limit point {}", i + 1), "load factor", result.limit_points[i].load_factor);
  if (result.type == model::AnalysisType::nonlinear)
    add_value_row(rows, "last step", "load factor", result.load_factor);
}

/// The greatest and the least of one quantity over a group, with their places; null if it has none.
std::array<std::pair<const RowPlace*, Extremes::Bound>, 2> ends_of(const EnvelopeResult& result, std::string_view group,
                                                                   std::string_view quantity) {
  std::array<std::pair<const RowPlace*, Extremes::Bound>, 2> ends{};
  for (const EnvelopeRow& row : result.rows) {
    const auto found = std::ranges::find(row.values, quantity, &Extremes::quantity);
    if (row.place.group != group || found == row.values.end() || !row.place.at) continue;
    if (group == "reactions" && found->max.value.value == 0 && found->min.value.value == 0) continue;
    // The parts of a reaction follow their sum, and take its place.
    for (auto& end : ends)
      if (end.first != nullptr && end.first->list.empty() && end.first->name == row.place.name &&
          row.place.list == "each")
        end = {};
    if (ends[0].first == nullptr || found->max.value.value > ends[0].second.value.value)
      ends[0] = {&row.place, found->max};
    if (ends[1].first == nullptr || found->min.value.value < ends[1].second.value.value)
      ends[1] = {&row.place, found->min};
  }
  return ends;
}

std::string check_text(const CheckResult& check) {
  TextRows rows{{fmt::format("check {}: {}", check.name, check.passed ? "holds" : "DOES NOT HOLD"), " model", " hand"}};
  for (const auto& [name, value] : check.model.entries) {
    const Value* hand = check.hand.find(name);
    rows.push_back({"  " + name, number_text(value.value), hand != nullptr ? number_text(hand->value) : ""});
  }
  for (const auto& [name, value] : check.hand.entries)
    if (check.model.find(name) == nullptr) rows.push_back({"  " + name, "", number_text(value.value)});
  if (!check.message.empty()) rows.push_back({"  " + check.message});
  return text_table(rows);
}

}  // namespace

std::string heading(const model::Model& model) {
  const std::string title = model.title.empty() ? model.file : model.title;
  return printable(model.units.empty() ? title : fmt::format("{} ({})", title, model.units)) + '\n';
}

std::string summary(const model::Model& model, const AnalysisResult& result) {
  const std::string_view type = model::analysis_type_names[static_cast<int>(result.type)];
  if (result.failure) return fmt::format("{}: {}, FAILED\n", result.name, type);
  TextRows rows;
  add_factor_rows(rows, result);
  if (has_rows(result)) {
    std::size_t listed = 0;
    for (std::size_t i = 0; i < result.state.probes.size(); ++i)
      if (!model.probes[i].hidden && ++listed <= most_listed)
        add_probe_rows(rows, model.probes[i].name, result.state.probes[i]);
    if (listed > most_listed) rows.push_back({fmt::format("and {} more probes", listed - most_listed)});
    add_peak_rows(rows, model, result.state.peaks);
    add_cut_rows(rows, model, result.state);
    add_storey_rows(rows, result.state);
    add_bearing_rows(rows, result.state);
    if (has_state(result)) add_reaction_rows(rows, result.state, model.size);
    if (const Wrench& base = result.state.applied; result.type == model::AnalysisType::spectrum)
      rows.push_back({"all reactions", wrench_text(base, 3, base.force.norm(), model.size)});
  }
  std::string text = fmt::format("{}: {}, {} unknowns\n", result.name, type, result.unknowns) + text_table(rows);
  for (const CheckResult& check : result.checks) text += check_text(check);
  return text;
}

std::string summary(const model::Model& model, const EnvelopeResult& result) {
  if (result.failure) return fmt::format("{}: envelope, FAILED\n", result.name);
  const std::vector<std::pair<std::string_view, std::vector<std::string_view>>> leading{
      {"probes", {"ux", "uz", "N", "My", "My_total", "mx_bottom", "mx_top", "s1", "s2"}},
      {"cuts", {"M", "fz", "mx", "my"}},
      {"storeys", {"drift_x", "drift_y"}},
      {"slabs", {"stress"}},
      {"piles", {"force"}},
      {"reactions", {"fz"}}};
  TextRows rows{{"", "", " max", "", "by", " min", "", "by"}};
  for (const auto& [group, quantities] : leading)
    for (const std::string_view quantity : quantities) {
      const auto ends = ends_of(result, group, quantity);
      if (ends[0].first == nullptr) continue;
      const Value& high = ends[0].second.value;
      if (std::max(high.value, -ends[1].second.value.value) <= 1e-8 * high.scale) continue;
      std::vector<std::string>& cells =
          rows.emplace_back(std::vector{std::string(group == "slabs" ? "punching" : group), std::string(quantity)});
      for (const auto& [place, bound] : ends)
        cells.insert(cells.end(),
                     {number_text(bound.value.value), place->title(), model.analyses[bound.analysis].name});
    }
  TextRows peaks;
  add_peak_rows(peaks, model, result.peaks);
  return fmt::format("{}: envelope\n", result.name) + text_table(rows) + text_table(peaks);
}

std::string comparison_table(const std::vector<Comparison>& comparisons) {
  TextRows rows{{"", "", " reference", " result", "error", "allowed", "source"}};
  for (const Comparison& comparison : comparisons) {
    const model::Expectation& expected = comparison.expectation;
    rows.push_back({comparison.holds() ? "ok" : "FAIL", expected.result, fmt::format("{: .8g}", expected.value),
                    comparison.found ? fmt::format("{: .8g}", *comparison.found) : " none",
                    comparison.found ? comparison.error_text(std::abs(*comparison.found - expected.value)) : "",
                    comparison.error_text(comparison.allowed()), expected.source});
  }
  return text_table(rows);
}

}  // namespace socle
