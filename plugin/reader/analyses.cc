#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>
#include <socle/problems/model/validate.h>

namespace socle::reader {
namespace {

model::Loading read_factors(const Reading& reading, const Entry& entry) {
  model::Loading factors(reading.model.cases.size());
  for (const Entry& factor : entry.named()) factors[reading.cases.find(factor.own_name(), factor)] = factor.number();
  return factors;
}

model::ProbeQuantity read_quantity(const Reading& reading, const Table& table) {
  const int probe = reading.probes[table["probe"]];
  const Words names = model::body_quantities(reading.model, reading.model.probes[probe].place.body);
  return {probe, std::string(names[table["quantity"].word(names)])};
}

void allow_analysis_keys(const Table& table, model::AnalysisType type) {
  Words keys{"name", "type"};
  for (const std::string_view key : model::analysis_keys(type)) keys.push_back(key);
  table.allow_only(keys, fmt::format("an analysis of type \"{}\"", model::analysis_type_names[static_cast<int>(type)]));
}

void add_analysis(Reading& reading, const Entry& where, model::Analysis analysis) {
  std::vector<model::Analysis>& analyses = reading.model.analyses;
  reading.check_count(where, analyses.size() + 1, model::limits::load_cases, "analyses");
  if (reading.envelopes.contains(analysis.name))
    where.refuse(fmt::format("duplicate name \"{}\": another analysis has it too", analysis.name));
  reading.analyses.add(analysis.name, where, static_cast<int>(analyses.size()));
  analyses.push_back(std::move(analysis));
}

model::Place probe_place(Reading& reading, const GivenPoints& given, std::size_t i,
                         const std::vector<model::BodyRef>& copies) {
  const Entry at = given.entry(i);

  if (copies.size() > 1 && given.in_plane[i])
    at.refuse(fmt::format("{} bodies have the name \"{}\"; pick one with [x, y, z]", copies.size(),
                          model::body_name(reading.model, copies.front())));
  const std::vector<model::Place> places = locate_on_copies(reading, at, given.points[i], copies);
  if (places.size() > 1)
    reading.warn(at, fmt::format("{} copies meet at {}; the forces are those of the first, {}", places.size(),
                                 to_text(given.points[i]), model::body_title(reading.model, places.front().body)));
  return places.front();
}

}  // namespace

void read_probe(Reading& reading, const Table& table) {
  std::optional<model::BodyRef> on;
  if (table.has("on")) on = reading.bodies[table["on"]];
  const GivenPoints given = read_points(reading, table, on, {"name"});
  const std::vector<model::BodyRef> copies = on ? model::copies_of(reading.model, *on) : std::vector<model::BodyRef>{};
  for (std::size_t i = 0; i < given.points.size(); ++i) {
    const Entry at = given.entry(i);
    const Vec3& point = given.points[i];
    if (!on && reading.locator->on_members(point).size() > 1)
      at.refuse(fmt::format("several members meet at {}; name one with `on`", to_text(point)));
    model::Probe probe{.line = table.line(),
                       .place = on ? probe_place(reading, given, i, copies) : locate(reading, at, point, {})};
    const bool has_own = !given.names.empty() && !given.names[i].empty();
    probe.name = has_own ? at.checked_name(given.names[i]) : table["name"].name();
    if (!has_own && given.listed) probe.name += fmt::format("-{}", i + 1);
    reading.probes.add(probe.name, has_own ? at : table["name"], static_cast<int>(reading.model.probes.size()));
    reading.model.probes.push_back(std::move(probe));
  }
}

void read_analysis(Reading& reading, const Table& table) {
  if (is_envelope(table)) return;
  model::Analysis analysis{.name = table["name"].name(),
                           .line = table.line(),
                           .type = static_cast<model::AnalysisType>(table["type"].word())};
  allow_analysis_keys(table, analysis.type);
  const bool is_influence = analysis.type == model::AnalysisType::influence;
  analysis.loads = table.has("loads") && !has_factor_lists(table)
                       ? read_factors(reading, table["loads"])
                       : model::Loading(reading.model.cases.size(), is_influence || analysis.is_dynamic() ? 0 : 1);
  if (table.has("loads") && table["loads"].node().items.empty()) table["loads"].refuse("names no load case");
  analysis.constant = read_factors(reading, table["constant"]);
  analysis.modes = table["modes"].count(reading.model.limit_scale);
  if (analysis.type == model::AnalysisType::modal) {
    analysis.mass = read_factors(reading, table["mass"]);
    analysis.g = table["g"].number();
    table.check(model::mass_fault(reading.model, analysis));
  }
  if (table.has("until")) {
    const Table until = table["until"].table();
    analysis.until = read_quantity(reading, until);
    analysis.until->value = until["value"].number();
  }
  if (is_influence) {
    analysis.influence = read_quantity(reading, table);
    table["quantity"].check(model::influence_fault(analysis.influence->quantity));
  }
  if (!has_factor_lists(table)) return add_analysis(reading, table["name"], std::move(analysis));
  model::Envelope envelope{analysis.name, table.line()};
  for (model::Analysis& combination : read_combinations(reading, table["loads"], std::move(analysis))) {
    envelope.analyses.push_back(static_cast<int>(reading.model.analyses.size()));
    add_analysis(reading, table["name"], std::move(combination));
  }
  add_envelope(reading, table, std::move(envelope));
}

void read_imperfection(Reading& reading, const Table& table) {
  if (is_envelope(table) || !table.has("imperfection")) return;
  const Table given = table["imperfection"].table();
  if (reading.envelopes.contains(given["of"].name())) given["of"].refuse("an envelope has no buckling modes");
  const model::Imperfection imperfection{
      reading.analyses[given["of"]], given["mode"].count(reading.model.limit_scale) - 1, given["amplitude"].number()};
  table["imperfection"].check(model::imperfection_fault(reading.model, imperfection));
  for (const int analysis : analyses_named(reading, table["name"]))
    reading.model.analyses[analysis].imperfection = imperfection;
}

void add_default_analyses(Reading& reading, const Entry& entry) {
  const std::vector<model::Analysis>& analyses = reading.model.analyses;
  const int given = static_cast<int>(analyses.size());
  model::complete_analyses(reading.model);
  for (int i = given; i < std::ssize(analyses); ++i) reading.analyses.add(analyses[i].name, entry, i);
}

void read_check(Reading& reading, const Table& table) {
  static_cast<void>(table["type"].word());
  if (reading.envelopes.contains(table["analysis"].name()))
    table["analysis"].refuse("an envelope is no single state; check each of its analyses");
  model::ColumnCheck check{.name = table["name"].name(),
                           .line = table.line(),
                           .analysis = reading.analyses[table["analysis"]],
                           .allowable_stress = table["allowable_stress"].number()};
  for (const Entry& name : table["on"].one_or_more()) {
    const model::BodyRef body = reading.bodies[name];
    const bool is_wall = model::is_shell_wall(reading.model, body);
    if (body.kind != model::BodyKind::member && !is_wall)
      name.refuse("a column is made of members, or of walls with a plan, not of " +
                  model::body_title(reading.model, body));
    if (!(is_wall ? check.members : check.walls).empty())
      name.refuse("a column is made of members or of walls, not of both");
    for (const model::BodyRef copy : model::copies_of(reading.model, body))
      (is_wall ? check.walls : check.members).push_back(copy.index);
  }
  reading.checks.add(check.name, table["name"], static_cast<int>(reading.model.checks.size()));
  reading.model.checks.push_back(std::move(check));
}

void read_mesh(Reading& reading, const Table& table) {
  model::Mesh& mesh = reading.model.mesh;
  mesh.tolerance = table["tolerance"].number();
  if (table.has("degree")) mesh.degree = table["degree"].integer();
  if (const std::optional<Entry> size = table.find("size")) {
    mesh.size = size->number();
    mesh.line = size->line();
    size->check(model::element_size_fault(reading.model));
  }
  model::refuse_too_many_divisions(reading.model);
}

}  // namespace socle::reader
