#include <fmt/format.h>
#include <socle/plugin/writers/governing_peaks.h>
#include <socle/plugin/writers/report/governing.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <cmath>

namespace socle::report {
namespace {

enum class Seek { magnitude, positive, negative, least };

/// Of the rows of a state.
struct Sought {
  int order;
  std::string what;
  Seek seek;
  std::string quantity, group;
};

std::vector<Sought> all_sought() {
  return {{13, "settlement of a pile", Seek::negative, "uz", "piles"},
          {14, "storey drift in x", Seek::magnitude, "drift_x", "storeys"},
          {15, "storey drift in y", Seek::magnitude, "drift_y", "storeys"},
          {16, "storey shear in x", Seek::magnitude, "shear_x", "storeys"},
          {17, "storey shear in y", Seek::magnitude, "shear_y", "storeys"},
          {33, "mean punching stress", Seek::magnitude, "stress", "slabs"},
          {43, "moment across a cut", Seek::magnitude, "M", "cuts"},
          {44, "shear across a cut", Seek::magnitude, "V", "cuts"},
          {50, "mean soil pressure", Seek::magnitude, "mean_pressure", "slabs"},
          {51, "greatest pile force", Seek::positive, "force", "piles"},
          {52, "least pile force", Seek::least, "force", "piles"},
          {53, "shear at a pile's head", Seek::positive, "shear", "piles"},
          {54, "moment in a pile", Seek::positive, "max_moment", "piles"},
          {60, "vertical reaction", Seek::positive, "fz", "reactions"},
          {61, "reaction that holds down", Seek::negative, "fz", "reactions"}};
}

/// None if the value is of no interest.
std::optional<double> rank_of(Seek seek, double value) {
  if (!std::isfinite(value)) return {};
  if (seek == Seek::least) return -value;
  const double rank = seek == Seek::magnitude ? std::abs(value) : seek == Seek::positive ? value : -value;
  return rank > 0 ? std::optional(rank) : std::nullopt;
}

}  // namespace

void Governing::offer(int order, Entry entry) {
  if (const auto known = entries_.find(order); known == entries_.end() || entry.rank > known->second.rank)
    entries_[order] = std::move(entry);
}

void Governing::include(const AnalysisResult& result) {
  for (const CheckResult& check : result.checks)
    for (const char* name : {"utilisation", "stress_utilisation"})
      if (const Value* value = check.model.find(name))
        offer(0, {"utilisation", Dimension::none, value->value, *value, fmt::format("check \"{}\"", check.name),
                  result.name});
  if (!result.factors.empty())
    offer(1, {"buckling factor", Dimension::none, -result.factors[0].value, result.factors[0], "mode 1", result.name});
  if (result.type == model::AnalysisType::modal && !result.modes.empty())
    offer(3, {"lowest frequency", Dimension::none, -result.modes[0].frequency.value, result.modes[0].frequency,
              "mode 1", result.name});
  if (!result.limit_points.empty()) {
    const Value& factor = result.limit_points[0].load_factor;
    offer(2, {"load factor at a limit", Dimension::none, -factor.value, factor, "first limit point", result.name});
  }
  if (!has_state(result)) return;
  include_peaks(result);
  const std::vector<Row> rows = rows_of(model_, result.state);
  for (const Sought& sought : all_sought())
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const RowPlace& place = rows[i].place;
      if (place.group != sought.group) continue;
      // Where there are parts, they count, and not their sum.
      const bool is_sum = place.list.empty() && i + 1 < rows.size() && rows[i + 1].place.name == place.name &&
                          rows[i + 1].place.list == "each";
      const Value* value = rows[i].values.find(sought.quantity);
      const std::optional<double> rank =
          value == nullptr || (is_sum && place.group != "cuts") ? std::nullopt : rank_of(sought.seek, value->value);
      if (!rank || (place.group == "storeys" && *rank <= 1e-3 * value->scale) ||
          (entries_.contains(sought.order) && *rank <= entries_.at(sought.order).rank))
        continue;
      offer(sought.order, {sought.what, dimension_of(sought.quantity, sought.group == "piles"), *rank, *value,
                           (place.group == "storeys" ? "storey" : place.title()) +
                               (place.list.empty() ? "" : " at " + where_text(model_, place)),
                           result.name});
    }
}

void Governing::include_peaks(const AnalysisResult& result) {
  for (const auto& [order, what, body, quantity, peak, infinite_at] : governing_peaks(model_, result.state.peaks)) {
    std::string where = fmt::format("{} at {}", body, site_text(model_, peak.at));
    if (infinite_at) where += "; ∞ at " + site_text(model_, *infinite_at);
    offer(order, {fmt::format("{}, {}", what, quantity), dimension_of(quantity), std::abs(peak.value.value), peak.value,
                  where, result.name, infinite_at.has_value()});
  }
}

std::string Governing::html() const {
  std::map<Dimension, double> largest;
  for (const auto& [order, entry] : entries_)
    largest[entry.dimension] = std::max(largest[entry.dimension], std::abs(entry.value.value));
  largest[Dimension::none] = 0;
  largest[Dimension::force] = std::max(largest[Dimension::force], 1e-2 * largest[Dimension::moment] / model_.size);
  largest[Dimension::moment] = std::max(largest[Dimension::moment], 1e-2 * largest[Dimension::force] * model_.size);
  largest[Dimension::line_moment] = std::max(largest[Dimension::line_moment], 1e-2 * largest[Dimension::force]);
  const Units units(model_.units);
  Table table{"", {{""}, {"value", true}, {"unit", true}, {"error", true}, {"where"}, {"analysis"}}};
  bool has_infinite = false;
  for (const auto& [order, entry] : entries_) {
    if (std::abs(entry.value.value) < 1e-3 * largest[entry.dimension] && entry.what != "least pile force") continue;
    has_infinite = has_infinite || entry.is_infinite_at_a_point;
    table.rows.push_back({entry.what, rounded(entry.value.value), units.of(entry.dimension), error_text(entry.value),
                          entry.where, entry.analysis});
  }
  if (table.rows.empty()) return "";
  return element("h2", "Governing values") + table.html() + (has_infinite ? note(infinity_remark(model_)) : "");
}

}  // namespace socle::report
