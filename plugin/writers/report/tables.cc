// The tables of one analysis or envelope.
#include <fmt/format.h>
#include <socle/plugin/writers/report/sections.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <tuple>

namespace socle::report {
namespace {

struct Topic {
  std::string caption, group;
  std::string_view key;  ///< a row belongs if it has this quantity
  std::vector<std::string_view> quantities;
  bool with_place = false;
};

const std::vector<Topic> topics{
    {"Influence values at the probes", "probes", "influence", {"influence"}},
    {"Displacements at the probes", "probes", "uz", {"ux", "uy", "uz", "rx", "ry", "rz"}},
    {"Member forces at the probes", "probes", "N", {"N", "Vy", "Vz", "T", "My", "Mz"}},
    {"Forces in ribs with their flanges", "probes", "N_total", {"N_total", "Vz_total", "My_total"}},
    {"Slab forces at the probes", "probes", "my", {"mx", "my", "mxy", "m1", "m2", "qx", "qy", "soil_pressure"}},
    {"Their means round the probes",
     "probes",
     "my_mean",
     {"mx_mean", "my_mean", "mxy_mean", "qx_mean", "qy_mean", "soil_pressure_mean"}},
    {"Wood-Armer moments at the probes", "probes", "mx_bottom", {"mx_bottom", "my_bottom", "mx_top", "my_top"}},
    {"Forces in the plane of slabs", "probes", "nx", {"nx", "ny", "nxy"}},
    {"Wall stresses at the probes", "probes", "sx", {"sx", "sz", "sxz", "s1", "s2"}},
    {"Their means round the probes", "probes", "sx_mean", {"sx_mean", "sz_mean", "sxz_mean", "s1_mean", "s2_mean"}},
    {"Wall moments at the probes", "probes", "mxz", {"mx", "mz", "mxz"}},
    {"Storeys", "storeys", "ux", {"ux", "uy", "rz", "drift_x", "drift_y", "shear_x", "shear_y"}},
    {"Reactions", "reactions", "fx", {wrench_names.begin(), wrench_names.end()}, true},
    {"Rafts",
     "slabs",
     "soil_force",
     {"soil_force", "pile_force", "raft_share", "mean_pressure", "mean_settlement", "contact_area"}},
    {"Piles", "piles", "base_force", {"force", "base_force", "uz"}, true},
    {"Shear and bending of the piles",
     "piles",
     "max_moment",
     {"shear", "moment", "max_moment", "ux", "uy", "rx", "ry"},
     true},
    {"Punching",
     "slabs",
     "column_force",
     {"column_force", "column_mx", "column_my", "perimeter", "force", "shear", "stress"},
     true},
    {"Level cuts", "cuts", "fx", {wrench_names.begin(), wrench_names.end()}, true},
    {"Cuts", "cuts", "V", {"N", "V", "M", "T", "length"}, true}};

/// The sizes beside which values of one dimension count as zero.
class Sizes {
 public:
  Sizes(const model::Model& model, const Topic& topic)
      : length_(model.size), is_resultant_(topic.key == "fx" || topic.group == "piles") {}

  [[nodiscard]] Dimension dimension(std::string_view quantity) const { return dimension_of(quantity, is_resultant_); }

  /// A sum is allowed a digit more, so that its parts keep theirs.
  void include(std::string_view quantity, const Value& value, bool is_sum = false) {
    if (!std::isfinite(value.value)) return;
    own_[quantity] = std::max(own_[quantity], (is_sum ? 0.1 : 1) * std::abs(value.value));
    raise(dimension(quantity), std::max(std::abs(value.value), 0.1 * value.scale));
    if (dimension(quantity) == Dimension::force) raise(Dimension::moment, 1e-2 * length_ * std::abs(value.value));
    if (dimension(quantity) == Dimension::moment) raise(Dimension::force, 1e-2 * std::abs(value.value) / length_);
  }
  /// A storey's shear is rounding beside the forces that hold the building.
  void include_reaction(std::string_view quantity, const Value& value) {
    if (quantity.starts_with('f') && std::isfinite(value.value)) raise(Dimension::force, 0.05 * std::abs(value.value));
  }
  [[nodiscard]] double reference(std::string_view quantity) {
    return std::max(own_[quantity], 0.02 * kinds_[dimension(quantity)]);
  }
  [[nodiscard]] bool shows(std::string_view quantity, double value) {
    return std::abs(value) > 1e-3 * reference(quantity);
  }

 private:
  void raise(Dimension kind, double size) { kinds_[kind] = std::max(kinds_[kind], size); }

  double length_;
  bool is_resultant_;
  std::map<std::string_view, double> own_;
  std::map<Dimension, double> kinds_;
};

/// Keeps the totals and the rows with the largest values, in their order.
void keep_largest(std::vector<const Row*>& rows, std::size_t most, const Topic& topic, Sizes& sizes) {
  if (rows.size() <= most) return;
  std::vector<std::pair<double, const Row*>> ranked;
  for (const Row* row : rows) {
    double weight = 0;
    for (const std::string_view quantity : topic.quantities)
      if (const Value* value = row->values.find(quantity);
          value != nullptr && value->value != 0 && quantity != "perimeter")
        weight = std::max(weight, std::abs(value->value) / sizes.reference(quantity));
    ranked.emplace_back(row->place.list.empty() ? -1 - weight : -weight, row);
  }
  std::ranges::sort(ranked);
  rows.clear();
  for (std::size_t i = 0; i < most; ++i) rows.push_back(ranked[i].second);
  std::ranges::sort(rows);
}

/// Keeps about ten rows at even steps, the last, and those with the largest of a quantity.
void keep_spread(std::vector<const Row*>& rows, const Topic& topic) {
  if (rows.size() <= 15) return;
  std::set<const Row*> kept{rows.back()};
  for (std::size_t i = 0; i < rows.size(); i += (rows.size() + 9) / 10) kept.insert(rows[i]);
  for (const std::string_view quantity : topic.quantities)
    kept.insert(std::ranges::max(rows, {}, [quantity](const Row* row) {
      const Value* value = row->values.find(quantity);
      return value == nullptr ? 0 : std::abs(value->value);
    }));
  rows.assign(kept.begin(), kept.end());
}

/// The rows of a topic. Their values are included in `sizes`.
std::vector<const Row*> topic_rows(const Topic& topic, const std::vector<Row>& all, Sizes& sizes) {
  std::vector<const Row*> rows;
  for (const Row& row : all) {
    if (topic.group == "storeys" && row.place.group == "reactions")
      for (const auto& [quantity, value] : row.values.entries) sizes.include_reaction(quantity, value);
    if (row.place.group != topic.group || row.values.find(topic.key) == nullptr) continue;
    for (const std::string_view quantity : topic.quantities)
      if (const Value* value = row.values.find(quantity))
        sizes.include(
            quantity, *value,
            row.place.list.empty() && &row != &all.back() && !(&row + 1)->place.list.empty() && topic.with_place);
    rows.push_back(&row);
  }
  // Free edges and their corners have no reaction, and nor has a slab that is held only in its plane.
  std::erase_if(rows, [&](const Row* row) {
    return topic.group == "reactions" && row->place.list != "each" &&
           std::ranges::all_of(row->values.entries, [](const auto& entry) { return entry.second.value == 0; });
  });
  return rows;
}

std::string topic_table(const model::Model& model, const Topic& topic, const std::vector<Row>& all) {
  const Units units(model.units);
  Sizes sizes(model, topic);
  std::vector<const Row*> rows = topic_rows(topic, all, sizes);
  const std::size_t count = rows.size();
  if (topic.group == "storeys")
    keep_spread(rows, topic);
  else
    keep_largest(rows,
                 count <= 40                                             ? 40
                 : topic.key == "column_force" && model.slabs.size() > 2 ? 10
                                                                         : 20,
                 topic, sizes);
  Table table{topic.caption + (rows.size() == count       ? ""
                               : topic.group == "storeys" ? ": a selection, with the extremes"
                                                          : ": the largest"),
              {{""}},
              {},
              {},
              count - rows.size()};
  if (topic.with_place) table.columns.push_back({"at", false, units.of(Dimension::length)});
  for (const Row* row : rows) {
    table.rows.push_back({row->place.title()});
    if (topic.with_place) table.rows.back().push_back(row->place.at ? site_text(model, *row->place.at) : "");
  }
  std::vector<std::string> foot(table.columns.size());
  const std::size_t first_number = foot.size();
  for (const std::string_view quantity : topic.quantities) {
    const auto shows = [&](const Row* row) {
      return row->values.find(quantity) != nullptr && sizes.shows(quantity, row->values.find(quantity)->value);
    };
    if (std::ranges::none_of(rows, shows)) continue;
    table.columns.push_back({std::string(quantity), true, units.of(sizes.dimension(quantity))});
    Value worst;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Value* value = rows[i]->values.find(quantity);
      table.rows[i].push_back(value == nullptr ? "–" : rounded(value->value, sizes.reference(quantity)));
      if (value != nullptr && value->error > worst.error) worst = *value;
    }
    foot.push_back(error_text(worst));
    if (worst.error) foot[0] = "largest error";
  }
  if (!foot[0].empty()) table.foot = foot;
  if (table.columns.size() == first_number) return rows.empty() ? "" : note(topic.caption + ": all zero.");
  return table.html();
}

/// A list, such as the piles of a group, gets one row for each quantity, with the places that govern.
std::string envelope_table(const model::Model& model, const Topic& topic, const EnvelopeResult& envelope) {
  struct Line {
    std::array<const EnvelopeRow*, 2> rows;
    std::array<Extremes::Bound, 2> bounds;
    std::string_view quantity;
  };
  std::vector<Line> lines;
  std::map<std::tuple<std::string, std::string, std::string, std::string_view>, std::size_t> known;
  Sizes sizes(model, topic);
  for (const EnvelopeRow& row : envelope.rows) {
    if (topic.group == "storeys" && row.place.group == "reactions")
      for (const Extremes& one : row.values) sizes.include_reaction(one.quantity, one.max.value);
    if (row.place.group != topic.group || std::ranges::count(row.values, topic.key, &Extremes::quantity) == 0) continue;
    for (const std::string_view quantity : topic.quantities) {
      const auto found = std::ranges::find(row.values, quantity, &Extremes::quantity);
      if (found == row.values.end()) continue;
      for (const Value& value : {found->max.value, found->min.value}) sizes.include(quantity, value);
      const auto entry = known.try_emplace({row.place.name, row.place.list, row.place.of, quantity}, lines.size());
      if (entry.second) lines.push_back({{&row, &row}, {found->max, found->min}, quantity});
      Line& line = lines[entry.first->second];
      if (found->max.value.value > line.bounds[0].value.value)
        std::tie(line.rows[0], line.bounds[0]) = std::pair(&row, found->max);
      if (found->min.value.value < line.bounds[1].value.value)
        std::tie(line.rows[1], line.bounds[1]) = std::pair(&row, found->min);
    }
  }
  const Units units(model.units);
  Table table{topic.caption, {{""}, {"result"}, {"max", true}, {"governed by"}, {"min", true}, {"governed by"}}};
  std::string last;
  for (const Line& line : lines) {
    if (!sizes.shows(line.quantity, line.bounds[0].value.value) &&
        !sizes.shows(line.quantity, line.bounds[1].value.value))
      continue;
    const RowPlace& place = line.rows[0]->place;
    std::string title =
        place.list.empty() || place.list == "punching" ? place.title() : fmt::format("{}, {}", place.name, place.list);
    if (place.group == "storeys") title = place.name;
    std::vector<std::string> cells{title == last ? "" : title,
                                   units.label(line.quantity, sizes.dimension(line.quantity))};
    last = title;
    for (const int side : {0, 1}) {
      cells.push_back(rounded(line.bounds[side].value.value, sizes.reference(line.quantity)));
      cells.push_back(model.analyses[line.bounds[side].analysis].name +
                      (place.list.empty() ? "" : " at " + where_text(model, line.rows[side]->place)));
    }
    table.rows.push_back(cells);
  }
  return table.html();
}

/// To a thousandth of the model's size or finer, and in full where that is short.
std::string length_text(const model::Model& model, double value) {
  const double unit = std::pow(10, std::clamp(4 - static_cast<int>(std::floor(std::log10(model.size))), 0, 12));
  const bool is_short = std::abs(value * unit - std::round(value * unit)) < 1e-6;
  const double kept = is_short || unit == 1 ? unit : unit / 10;
  return fmt::format("{:.12g}", std::round(value * kept) / kept + 0.0);
}

}  // namespace

std::string place_text(const model::Model& model, const Vec3& at) {
  return fmt::format("[{},\u00a0{},\u00a0{}]", length_text(model, at.x()), length_text(model, at.y()),
                     length_text(model, at.z()));
}

std::string site_text(const model::Model& model, const Vec3& at) {
  if (model.grid_lines.empty()) return place_text(model, at);
  std::array<std::string, 2> parts{"x\u00a0" + length_text(model, at.x()), "y\u00a0" + length_text(model, at.y())};
  std::array<double, 2> least{model::rigid, model::rigid};
  for (const auto& [name, axis, place] : model.grid_lines) {
    if (std::abs(at[axis] - place) >= least[axis]) continue;
    least[axis] = std::abs(at[axis] - place);
    const std::string offset = length_text(model, least[axis]);
    parts[axis] = offset == "0" ? name : fmt::format("{}{}{}", name, at[axis] > place ? "+" : "−", offset);
  }
  return fmt::format("{}/{},\u00a0z\u00a0{}", parts[0], parts[1], length_text(model, at.z()));
}

std::string where_text(const model::Model& model, const RowPlace& place) {
  return place.group == "storeys" ? place.title() : site_text(model, *place.at);
}

std::string error_text(const Value& value) {
  if (!value.error || !std::isfinite(*value.error) || !std::isfinite(value.value)) return "";
  if (*value.error <= 1e-10 * std::max(std::abs(value.value), value.scale)) return "exact";
  const double unit = std::pow(10, std::floor(std::log10(*value.error)));
  return "± " + rounded(std::ceil(*value.error / unit) * unit);
}

std::string state_tables(const model::Model& model, const std::vector<Row>& rows) {
  std::string html;
  for (const Topic& topic : topics) html += topic_table(model, topic, rows);
  if (std::ranges::any_of(
          rows, [](const Row& row) { return row.place.list == "punching" && row.values.find("force") == nullptr; }))
    html += note(
        "A punching perimeter has no force where a wall, a rib or a held edge passes through it, or where none of it "
        "lies on the slab.");
  return html;
}

std::string envelope_tables(const model::Model& model, const EnvelopeResult& envelope) {
  std::string html;
  for (const Topic& topic : topics) html += envelope_table(model, topic, envelope);
  return html;
}

}  // namespace socle::report
