#include <fmt/format.h>
#include <socle/plugin/writers/summary.h>
#include <socle/plugin/writers/text_table.h>

#include <algorithm>
#include <cmath>

namespace socle {
namespace {

constexpr std::size_t most_listed = 8;

std::string number_text(double value) { return std::isinf(value) ? "infinite" : fmt::format("{: .6g}", value); }

void add_value_row(TextRows& rows, const std::string& what, const std::string& name, const Value& value) {
  const bool has_error = value.error && std::isfinite(*value.error) && std::isfinite(value.value);
  rows.push_back({what, name, number_text(value.value), has_error ? fmt::format("+- {:.1g}", *value.error) : ""});
}

/// Of each kind of result, the component of largest magnitude, unless that is only rounding.
void add_probe_rows(TextRows& rows, const std::string& name, const Values& values) {
  const std::vector<std::vector<std::string_view>> kinds{{"ux", "uy"}, {"uz"},       {"N"},        {"My", "Mz", "T"},
                                                         {"mx"},       {"my"},       {"s1", "s2"}, {"soil_pressure"},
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

void add_cut_rows(TextRows& rows, const model::Model& model, const Snapshot& state) {
  for (std::size_t i = 0; i < std::min(model.cuts.size(), most_listed); ++i) {
    const auto record = std::ranges::find(state.records, "cuts/" + model.cuts[i].name, &Record::path);
    if (record == state.records.end()) continue;
    std::string what = "cut " + model.cuts[i].name;
    for (const auto& [name, value] : record->values.entries) add_value_row(rows, std::exchange(what, ""), name, value);
  }
  if (model.cuts.size() > most_listed && !state.records.empty())
    rows.push_back({fmt::format("and {} more cuts", model.cuts.size() - most_listed)});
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
  for (std::size_t i = 0; i < std::min(result.limit_points.size(), most_listed); ++i)
    add_value_row(rows, fmt::format("limit point {}", i + 1), "load factor", result.limit_points[i].load_factor);
  if (result.type == model::AnalysisType::nonlinear)
    add_value_row(rows, "last step", "load factor", result.load_factor);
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
  if (result.type != model::AnalysisType::buckling) {
    std::size_t listed = 0;
    for (std::size_t i = 0; i < result.state.probes.size(); ++i)
      if (!model.probes[i].hidden && ++listed <= most_listed)
        add_probe_rows(rows, model.probes[i].name, result.state.probes[i]);
    if (listed > most_listed) rows.push_back({fmt::format("and {} more probes", listed - most_listed)});
    add_cut_rows(rows, model, result.state);
    if (result.type != model::AnalysisType::influence) add_reaction_rows(rows, result.state, model.size);
  }
  std::string text = fmt::format("{}: {}, {} unknowns\n", result.name, type, result.unknowns) + text_table(rows);
  for (const CheckResult& check : result.checks) text += check_text(check);
  return text;
}

std::string comparison_table(const std::vector<Comparison>& comparisons) {
  TextRows rows{{"", "", " reference", " result", "error", "allowed", "source"}};
  for (const Comparison& comparison : comparisons) {
    const model::Expectation& expected = comparison.expectation;
    // Relative where the tolerance is.
    const bool relative = expected.rtol > 0 && expected.value != 0;
    const auto error_text = [&](double error) {
      return relative ? fmt::format("{:.1e}", error / std::abs(expected.value)) : fmt::format("{:.1e} abs", error);
    };
    rows.push_back({comparison.holds() ? "ok" : "FAIL", expected.result, fmt::format("{: .8g}", expected.value),
                    comparison.found ? fmt::format("{: .8g}", *comparison.found) : " none",
                    comparison.found ? error_text(std::abs(*comparison.found - expected.value)) : "",
                    error_text(comparison.allowed()), expected.source});
  }
  return text_table(rows);
}

}  // namespace socle
