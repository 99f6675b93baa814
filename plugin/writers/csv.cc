#include <fmt/compile.h>
#include <fmt/format.h>
#include <socle/plugin/writers/csv.h>
#include <socle/plugin/writers/results_folder.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace socle {
namespace {

using Columns = std::vector<std::string_view>;

const Columns section_forces{"N", "Vy", "Vz", "T", "My", "Mz"};

/// Quoted. A spreadsheet takes what starts with = + - or @ for a formula, unless an apostrophe goes first.
std::string text_cell(const std::string& text) {
  std::string cell = "\"";
  const std::size_t first = text.find_first_not_of(' ');
  if (first != std::string::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos) cell += '\'';
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

/// To ten significant digits. Printing that in its shortest form takes a third of the time of printing ten digits.
double to_ten_digits(double value) {
  static const std::array<double, 23> powers = [] {
    std::array<double, 23> exact{1};
    for (std::size_t i = 1; i < exact.size(); ++i) exact[i] = 10 * exact[i - 1];
    return exact;
  }();
  const int decimals = 9 - static_cast<int>(std::floor(std::log10(std::abs(value))));
  if (decimals >= 0 && decimals < std::ssize(powers))
    return std::nearbyint(value * powers[decimals]) / powers[decimals];
  std::array<char, 24> digits{};
  std::from_chars(digits.begin(),
                  std::to_chars(digits.begin(), digits.end(), value, std::chars_format::scientific, 9).ptr, value);
  return value;
}

/// With its comma in front. An empty cell would count as zero, so an infinite value is a word.
void add_number(double value, std::string& line) {
  std::array<char, 32> digits{','};
  if (value == 0 || !std::isfinite(value))
    line += value == 0 ? ",0" : ",infinite";
  else
    line.append(digits.data(), fmt::format_to(&digits[1], FMT_COMPILE("{}"), to_ten_digits(value)));
}

std::string place_cells(const RowPlace& place) {
  std::string cells = place.list.empty() ? "," : fmt::format("{},{}", place.list, place.index + 1);
  if (!place.at) return cells + ",,,";
  const int first = place.group == "storeys" ? 2 : 0;
  cells.append(first, ',');
  for (int axis = first; axis < 3; ++axis) add_number((*place.at)[axis], cells);
  return cells;
}

void add_values(const Values& values, const Columns& columns, std::string& line) {
  for (const std::string_view column : columns) {
    if (const Value* value = values.find(column))
      add_number(value->value, line);
    else
      line += ',';
  }
}

/// All that any probe of the model can have, in the order in which they first come.
Columns probe_columns(const model::Model& model) {
  Columns columns;
  for (const model::Probe& probe : model.probes)
    for (const std::string_view name : model::body_quantities(model, probe.place.body))
      if (std::ranges::count(columns, name) == 0) columns.push_back(name);
  if (std::ranges::count(model.analyses, model::AnalysisType::influence, &model::Analysis::type) > 0)
    columns.emplace_back("influence");
  return columns;
}

}  // namespace

void CsvTables::append(const std::string& file, const std::string& header, const std::string& lines) {
  if (lines.empty()) return;
  if (begun_.insert(file).second) {
    // Without this mark, Excel reads UTF-8 as a local code page. Other readers can do without it, so plain text has
    // none.
    const auto is_ascii = [](const std::string& text) {
      return std::ranges::all_of(text, [](unsigned char c) { return c < 128; });
    };
    const bool is_plain = is_ascii(model_.text) && std::ranges::all_of(model_.probes, is_ascii, &model::Probe::name);
    start_writing(folder_ / file, (is_plain ? "" : "\xEF\xBB\xBF") + header + '\n');
  }
  start_writing(folder_ / file, lines, std::ios::app);
}

void CsvTables::flush() const {
  for (const std::string& file : begun_) sync_to_disk(folder_ / file);
}

void CsvTables::add_peaks(const std::string& name, const std::vector<BodyPeaks>& peaks, bool is_envelope) {
  std::string lines;
  for (const BodyPeaks& body : peaks) {
    const std::string cells = fmt::format("{},{},", text_cell(name), text_cell(body.name));
    for (const FieldPeaks& field : body.fields)
      for (const Extreme* peak : {&field.max, &field.min}) {
        lines.append(cells).append(field.quantity).append(peak == &field.max ? ",max" : ",min");
        add_number(peak->value.value, lines);
        peak->value.error&& std::isfinite(peak->value.value) ? add_number(*peak->value.error, lines)
                                                             : lines.push_back(',');
        for (const double coordinate : peak->at) add_number(coordinate, lines);
        lines += is_envelope ? fmt::format(",{}\n", text_cell(model_.analyses[peak->analysis].name)) : ",\n";
      }
  }
  append("peaks.csv", "analysis,name,quantity,side,value,error,x,y,z,by", lines);
}

void CsvTables::add(const AnalysisResult& result) {
  add_peaks(result.name, result.state.peaks, false);
  const std::string analysis = text_cell(result.name);
  const Columns probes = probe_columns(model_);
  const std::vector<Row> rows = has_rows(result) ? rows_of(model_, result.state) : std::vector<Row>{};
  const auto add_table = [&](const std::string& file, std::string_view group, const Columns& columns) {
    const bool is_punching = group == "slabs";
    std::string lines;
    for (const auto& [place, values] : rows) {
      if (place.group != group || (place.list.empty() && (is_punching || group == "piles"))) continue;
      lines += fmt::format("{},{},{}", analysis, text_cell(place.name), place_cells(place));
      if (is_punching) lines += ',' + text_cell(place.of);
      add_values(values, columns, lines);
      lines += '\n';
    }
    append(file, fmt::format("analysis,name,part,number,x,y,z,{}{}", is_punching ? "of," : "", fmt::join(columns, ",")),
           lines);
  };
  std::vector<std::string> means;
  for (const model::Probe& probe : model_.probes)
    for (std::string& name : model::mean_quantities(model_, probe.place.body))
      if (std::ranges::count(means, name) == 0) means.push_back(std::move(name));
  Columns with_means = probes;
  with_means.insert(with_means.end(), means.begin(), means.end());
  add_table("probes.csv", "probes", with_means);
  add_table("reactions.csv", "reactions", {wrench_names.begin(), wrench_names.end()});
  Columns piles{"force", "base_force", "uz"};
  if (std::ranges::any_of(model_.piles, [this](const auto& group) { return model_.soils[group.soil].is_bonded; }))
    piles.insert(piles.end(), {"ux", "uy", "rx", "ry", "shear", "moment", "max_moment"});
  add_table("piles.csv", "piles", piles);
  add_table("punching.csv", "slabs",
            {"column_force", "column_mx", "column_my", "perimeter", "force", "shear", "stress"});
  Columns cuts{"N", "V", "M", "T", "length"};
  if (!model_.level_cuts.empty()) cuts.insert(cuts.end(), wrench_names.begin(), wrench_names.end());
  add_table("cuts.csv", "cuts", cuts);

  std::string lines;
  const Columns storeys{"z", "ux", "uy", "rz", "drift_x", "drift_y", "shear_x", "shear_y"};
  for (const auto& [place, values] : rows) {
    if (place.group != "storeys") continue;
    lines += fmt::format("{},{}", analysis, place.index + 1);
    add_values(values, storeys, lines);
    lines += '\n';
  }
  append("storeys.csv", fmt::format("analysis,number,{}", fmt::join(storeys, ",")), std::exchange(lines, ""));
  for (std::size_t i = 0; i < result.factors.size(); ++i)
    lines += fmt::format("{},{},{:.10g}\n", analysis, i + 1, result.factors[i].value);
  append("buckling.csv", "analysis,mode,factor", std::exchange(lines, ""));
  for (std::size_t i = 0; i < result.modes.size() && result.type == model::AnalysisType::modal; ++i) {
    const double frequency = result.modes[i].frequency.value;
    lines += fmt::format("{},{},{:.10g},{:.10g}", analysis, i + 1, frequency, 1 / frequency);
    add_values(result.modes[i].effective_mass, {"x", "y", "z"}, lines);
    lines += '\n';
  }
  append("modes.csv", "analysis,mode,frequency,period,mass_x,mass_y,mass_z", std::exchange(lines, ""));
  for (std::size_t step = 0; step < result.path.size(); ++step)
    for (std::size_t i = 0; i < result.path[step].probes.size(); ++i) {
      if (model_.probes[i].hidden) continue;
      lines += fmt::format("{},{},{:.10g},{}", analysis, step, result.path[step].load_factor.value,
                           text_cell(model_.probes[i].name));
      add_values(result.path[step].probes[i], probes, lines);
      lines += '\n';
    }
  append("paths.csv", fmt::format("analysis,step,load_factor,name,{}", fmt::join(probes, ",")), lines);
}

void CsvTables::add(const EnvelopeResult& result) {
  add_peaks(result.name, result.peaks, true);
  std::string lines;
  for (const auto& [place, values] : result.rows)
    for (const Extremes& extremes : values) {
      lines += fmt::format("{},{},{},{},{}", text_cell(result.name), place.group, text_cell(place.name),
                           place_cells(place), extremes.quantity);
      for (const Extremes::Bound& bound : {extremes.max, extremes.min}) {
        add_number(bound.value.value, lines);
        lines += ',' + text_cell(model_.analyses[bound.analysis].name);
      }
      lines += '\n';
    }
  append("envelopes.csv", "envelope,group,name,part,number,x,y,z,quantity,max,max_by,min,min_by", lines);
}

std::string CsvTables::station_cells(const std::string& analysis, const Piece& members, std::size_t point) const {
  const auto member = static_cast<std::size_t>(members.fields.at("body").values[point]);
  std::string cells = analysis + ',' + text_cell(model_.members[member].name);
  add_number(members.fields.at("station").values[point], cells);
  for (int axis = 0; axis < 3; ++axis) add_number(members.points[point][axis], cells);
  return cells;
}

void CsvTables::add_members(const std::string& analysis, const Piece& members) {
  if (!members.fields.contains("N")) return;
  std::vector<const double*> forces;
  for (const std::string_view name : section_forces)
    forces.push_back(members.fields.at(std::string(name)).values.data());
  const std::vector<double>& displacements = members.fields.at("displacement").values;
  const std::string cell = text_cell(analysis);
  std::string lines;
  for (std::size_t point = 0; point < members.points.size(); ++point) {
    lines += station_cells(cell, members, point);
    for (int axis = 0; axis < 3; ++axis) add_number(displacements[3 * point + axis], lines);
    for (const double* values : forces) add_number(values[point], lines);
    lines += '\n';
  }
  append("members.csv", fmt::format("analysis,name,station,x,y,z,ux,uy,uz,{}", fmt::join(section_forces, ",")), lines);
}

void CsvTables::add_members(const model::Envelope& envelope, const Piece& members) {
  if (members.points.empty()) return;
  std::string header = "envelope,name,station,x,y,z";
  std::vector<std::array<const double*, 2>> bounds;
  for (const std::string_view name : section_forces)
    for (const char* side : {"max", "min"}) {
      const std::string field = fmt::format("{}_{}", name, side);
      header += fmt::format(",{0},{0}_by", field);
      bounds.push_back({members.fields.at(field).values.data(), members.fields.at(field + "_by").values.data()});
    }
  std::vector<std::string> governing{""};
  for (const int analysis : envelope.analyses) governing.push_back(',' + text_cell(model_.analyses[analysis].name));
  const std::string cell = text_cell(envelope.name);
  std::string lines;
  for (std::size_t point = 0; point < members.points.size(); ++point) {
    lines += station_cells(cell, members, point);
    for (const auto& [values, by] : bounds) {
      add_number(values[point], lines);
      lines += governing[static_cast<std::size_t>(by[point])];
    }
    lines += '\n';
  }
  append("member-envelopes.csv", header, lines);
}

}  // namespace socle
