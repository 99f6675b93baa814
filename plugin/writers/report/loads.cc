// The loads as a table.
#include <fmt/format.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <map>

namespace socle::report {
namespace {

/// One load of the file, however many places and copies it has.
struct LoadRow {
  std::string on, what;
  int count = 0;
  bool varies = false;
};
using LoadRows = std::map<std::pair<int, int>, LoadRow>;  // by case and line

std::string intensity_text(const model::Expression& intensity) {
  return intensity.is_constant() ? fmt::format("{:.6g}", intensity(Vec3::Zero())) : intensity.text();
}

std::string with_unit(const std::string& text, const Units& units, Dimension dimension) {
  return units.of(dimension).empty() ? text : fmt::format("{} {}", text, units.of(dimension));
}

std::string load_text(const model::Model& model, const model::PointLoad& load) {
  const Units units(model.units);
  std::vector<std::string> parts;
  if (!load.force.isZero(0) || load.moment.isZero(0))
    parts.push_back(with_unit(fmt::format("force [{:.6g}]", fmt::join(load.force, ", ")), units, Dimension::force));
  if (!load.moment.isZero(0))
    parts.push_back(with_unit(fmt::format("moment [{:.6g}]", fmt::join(load.moment, ", ")), units, Dimension::moment));
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string load_text(const model::Model& model, const model::LineLoad& load) {
  const auto& [x, y, z] = load.intensity;
  const std::string text =
      load.normal.is_zero() ? fmt::format("line [{}, {}, {}]", intensity_text(x), intensity_text(y), intensity_text(z))
                            : "outward " + intensity_text(load.normal);
  const bool is_whole = load.range == std::array{0.0, 1.0};
  return with_unit(text, Units(model.units), Dimension::line_force) + (is_whole ? "" : ", on a part");
}

std::string load_text(const model::Model& model, const model::PressureLoad& load) {
  const Units units(model.units);
  std::string text = with_unit(fmt::format("{} {}", load.axis ? fmt::format("along {}", "xyz"[*load.axis]) : "pressure",
                                           intensity_text(load.pressure)),
                               units, Dimension::stress);
  return load.over ? text + ", on a part" : text;
}

std::string load_text(const model::Model& /*model*/, const model::TemperatureLoad& load) {
  if (load.gradient == 0) return fmt::format("temperature {:.6g}", load.temperature);
  return fmt::format("temperature {:.6g}, gradient {:.6g}", load.temperature, load.gradient);
}

template <class Load>
void add_load(const model::Model& model, const Load& load, model::BodyRef on, LoadRows& rows) {
  // A model that is built in code has no lines.
  LoadRow& row = rows[{load.load_case, load.line > 0 ? load.line : static_cast<int>(rows.size())}];
  const std::string what = load_text(model, load);
  if (row.count++ == 0) row = {model::body_name(model, on), what, 1};
  row.varies = row.varies || what != row.what;
}

}  // namespace

std::string load_table(const model::Model& model, const std::vector<Wrench>& totals) {
  LoadRows rows;
  for (int c = 0; const model::LoadCase& given : model.cases)
    if (++c; given.self_weight != 0) rows[{c - 1, -2}] = {"all", rounded(given.self_weight) + " × self-weight", 1};
  for (const model::Support& support : model.supports)
    if (support.move_case) rows[{*support.move_case, support.line}] = {support.name, "a settlement", 1};
  for (const model::PointLoad& load : model.point_loads) add_load(model, load, load.place.body, rows);
  for (const model::LineLoad& load : model.line_loads) add_load(model, load, load.on, rows);
  for (const model::PressureLoad& load : model.pressure_loads) add_load(model, load, load.on, rows);
  for (const model::TemperatureLoad& load : model.temperature_loads) add_load(model, load, load.on, rows);

  const Units units(model.units);
  Table table{"Loads", {{"case"}, {"on"}, {"load"}}};
  for (int axis = 0; axis < 3 && !totals.empty(); ++axis)
    table.columns.push_back({fmt::format("total {}", wrench_names[axis]), true, units.of(Dimension::force)});
  const std::size_t most_of_a_case =
      std::max<std::size_t>(1, Table::most_rows / std::max<std::size_t>(1, model.cases.size()));
  for (int c = 0; c < std::ssize(model.cases); ++c) {
    const auto end = rows.lower_bound({c + 1, -2});
    std::size_t shown = 0;
    for (auto entry = rows.lower_bound({c, -2}); entry != end; ++entry) {
      if (++shown > most_of_a_case) {
        ++table.left_out;
        continue;
      }
      const auto& [on, what, count, varies] = entry->second;
      std::vector<std::string>& cells = table.rows.emplace_back(
          std::vector{shown == 1 ? model.cases[c].name : "", on,
                      count == 1 ? what : fmt::format("{}{}{}", what, varies ? ", the first of " : ", × ", count)});
      for (int axis = 0; axis < 3 && !totals.empty(); ++axis)
        cells.push_back(shown == 1 ? rounded(totals[c].force[axis], totals[c].force.norm()) : "");
    }
  }
  return table.html();
}

}  // namespace socle::report
