// Response spectra, from the model file or from a spreadsheet.
#include <fmt/format.h>
#include <socle/plugin/reader/files/units.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/limits.h>

#include <cmath>

namespace socle::reader {
namespace {

/// To seconds; none for a unit that is not known.
std::optional<double> period_factor(const std::string& unit) {
  if (unit.empty() || is_second(unit)) return 1;
  return same_but_for_case(unit, "ms") ? std::optional(1e-3) : std::nullopt;
}

double acceleration_factor(const csv::Sheet& sheet, const std::string& unit, const model::Model& model, double g) {
  if (same_but_for_case(unit, "g")) return g;
  if (same_but_for_case(unit, "%g") || same_but_for_case(unit, "% g")) return g / 100;
  const std::optional<Unit> own = acceleration_unit(unit);
  if (!own)
    throw InputError(sheet.header_line,
                     fmt::format(R"(the unit "{:.40}" of the acceleration is none of g, m/s2, cm/s2, )"
                                 "mm/s2, ft/s2 and in/s2",
                                 unit));
  constexpr double standard_gravity = 9.80665;
  const std::optional<Unit> length = model_units(model.units).length;
  if (length) return own->size / length->size;
  // The model's g tells whether it has this unit.
  if (std::abs(own->size * g / standard_gravity - 1) < 0.03) return 1;
  throw InputError(sheet.header_line,
                   fmt::format(R"(the acceleration is in {}, but g is {:g}; to have it converted, name )"
                               R"(the model's units, as in units = "kN, m")",
                               unit, g));
}

std::vector<Vec2> read_listed_spectrum(Reading& reading, const Table& table, double g) {
  const Entry file = table["csv"];
  csv::Sheet& sheet =
      reading.attachments.sheet(file, reading.model.limit(model::limits::places), csv::Subject::spectrum);
  csv::Column& periods = *sheet.find("period");
  csv::Column& accelerations = *sheet.find("acceleration");
  periods.is_used = accelerations.is_used = true;
  if (table.has("scale") && !accelerations.unit.empty())
    table["scale"].refuse(
        fmt::format("the file gives its accelerations in {:.40}, so they are converted by that", accelerations.unit));
  const double scale = table.number_if_given("scale").value_or(1);
  std::optional<char> decimal;
  if (table.has("decimal")) decimal = ".,"[table["decimal"].word()];
  std::vector<Vec2> points;
  within_file(file, "", [&] {
    const std::optional<double> seconds = period_factor(periods.unit);
    if (!seconds)
      throw InputError(sheet.header_line,
                       fmt::format(R"(the unit "{:.40}" of the period is neither s nor ms)", periods.unit));
    const double factor =
        accelerations.unit.empty() ? scale : acceleration_factor(sheet, accelerations.unit, reading.model, g);
    const std::array columns{csv::numbers(sheet, periods, decimal), csv::numbers(sheet, accelerations, decimal)};
    for (std::size_t row = 0; row < sheet.lines.size(); ++row) {
      const Vec2& point = points.emplace_back(*seconds * columns[0][row], factor * columns[1][row]);
      if (point.hasNaN())
        throw InputError(sheet.lines[row], "a cell is empty; every row has a period and an acceleration");
      if (point.maxCoeff() > model::limits::magnitude)
        throw InputError(sheet.lines[row], "a number is past the limit on magnitudes");
      if (const model::Fault fault = model::last_period_fault(points)) throw InputError(sheet.lines[row], *fault);
    }
  });
  return points;
}

}  // namespace

void read_spectrum(Reading& reading, const Table& table) {
  if (table["type"].word() != static_cast<int>(model::AnalysisType::spectrum)) return;
  if (reading.envelopes.contains(table["of"].name())) table["of"].refuse("an envelope has no modes");
  model::Spectrum spectrum{.analysis = reading.analyses[table["of"]],
                           .direction = read_vector(table["direction"]),
                           .damping = table["damping"].number()};
  const model::Analysis& source = reading.model.analyses[spectrum.analysis];
  const Entry curve = table["spectrum"];
  if (curve.is_table() && source.type == model::AnalysisType::modal)
    spectrum.points = read_listed_spectrum(reading, curve.table(), source.g);
  for (const Entry& point : curve.is_table() ? std::vector<Entry>() : curve.list()) {
    spectrum.points.push_back(read_pair(point));
    point.check(model::last_period_fault(spectrum.points));
  }
  table.check(model::spectrum_fault(reading.model, spectrum));
  reading.model.analyses[reading.analyses[table["name"]]].spectrum = std::move(spectrum);
}

}  // namespace socle::reader
