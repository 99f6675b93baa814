#include <fmt/format.h>
#include <socle/plugin/writers/summary.h>
#include <socle/plugin/writers/text_table.h>

#include <socle/problems/model/bodies.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/line_joints.h>
#include <algorithm>
#include <cmath>
#include <set>

namespace socle {
namespace {

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string plate_text(const Region& region, std::size_t holes, double thickness) {
  return fmt::format("area {:.6g}, thickness {:.6g}, {}", region.area(), thickness, counted(holes, "hole"));
}

std::string soil_text(const model::Soil& soil) {
  const bool on_rock = !soil.is_winkler() && std::isfinite(soil.strata.back().thickness);
  std::string text = counted(soil.strata.size(), "layer") + (on_rock ? " on rock" : ", the last endless");
  if (soil.is_winkler()) text = fmt::format("Winkler, k = {:.6g}", soil.k);
  if (soil.strata.size() == 1 && !on_rock) text = fmt::format("half-space, E = {:.6g}", soil.strata[0].elastic.E);
  if (soil.is_bonded) text += soil.is_winkler() ? fmt::format(", bonded with k_h = {:.6g}", soil.k_h) : ", bonded";
  return soil.tension ? text : text + ", with lift-off";
}

std::string size_range(const model::PileGroup& group, double model::PileSize::*size) {
  const auto [least, most] = std::ranges::minmax(group.sizes, {}, size);
  const std::string low = fmt::format("{:.6g}", least.*size);
  const std::string high = fmt::format("{:.6g}", most.*size);
  return low == high ? low : low + " to " + high;
}

/// Of all slabs under the name of the first.
std::string slab_text(const model::Model& model, const model::Connections& connections, int first) {
  const model::Slab& slab = model.slabs[first];
  const std::vector<model::BodyRef> copies = model::copies_of(model, {model::BodyKind::slab, first});
  std::string text = plate_text(slab.region(), slab.holes.size(), slab.thickness);
  if (slab.is_elastic) text += ", elastic in its plane";
  if (copies.size() > 1)
    text += fmt::format(", at {} levels from z = {:.6g} to {:.6g}", copies.size(), slab.z,
                        model.slabs[copies.back().index].z);
  if (slab.soil) text += ", on soil " + model.soils[*slab.soil].name;
  const auto count = [&](auto things, std::string_view noun) {
    std::size_t sum = 0;
    for (const model::BodyRef copy : copies) sum += (connections.shells[copy.index].*things).size();
    if (sum > 0) text += ", " + counted(sum, noun);
  };
  count(&model::Shell::footprints, "footprint");
  count(&model::Shell::ribs, "rib");
  count(&model::Shell::rigid_joints, "rigid joint");
  count(&model::Shell::piles, "pile");
  return text;
}

std::string plan_text(const model::Wall& wall) {
  const std::vector<model::PlanPiece> pieces = model::plan_pieces(wall);
  const std::string via = pieces.size() > 1 ? " through " + to_text(wall.plan[1]) : "";
  return fmt::format(", {:.10g} long in {}, from {}{} to {}", pieces.back().to, counted(pieces.size(), "piece"),
                     to_text(wall.plan.front()), via, to_text(wall.plan.back()));
}

/// Several under one name are counted.
std::string bodies_text(const model::Model& model, const std::vector<model::BodyRef>& bodies) {
  std::vector<std::string> parts;
  for (auto first = bodies.begin(); first != bodies.end();) {
    const std::string& name = model::body_name(model, *first);
    const auto end =
        std::find_if(first, bodies.end(), [&](model::BodyRef body) { return model::body_name(model, body) != name; });
    parts.push_back(end - first == 1
                        ? model::body_title(model, *first)
                        : fmt::format("{} \"{}\" ({} of {})", model::body_kind_names[static_cast<int>(first->kind)],
                                      name, end - first, model::copies_of(model, *first).size()));
    first = end;
  }
  return parts.empty() ? "nothing" : fmt::format("{}", fmt::join(parts, ", "));
}

void add_body_rows(TextRows& rows, const model::Model& model, const model::Connections& connections) {
  double length = 0;
  for (const model::Member& member : model.members) length += member.axis.length();
  if (!model.members.empty())
    rows.push_back({counted(model.members.size(), "member"),
                    fmt::format("length {:.6g} in all, {}", length, counted(connections.joints.size(), "joint"))});
  for (int i = 0; i < std::ssize(model.slabs); ++i)
    if (model.slabs[i].copy == 0) rows.push_back({"slab " + model.slabs[i].name, slab_text(model, connections, i)});
  const std::vector<std::vector<model::BodyRef>> joined = model::joined_to_walls(model, connections);
  for (std::size_t i = 0; i < model.walls.size(); ++i) {
    const model::Wall& wall = model.walls[i];
    std::string text = plate_text(wall.region(), wall.holes.size(), wall.thickness);
    if (wall.is_shell()) text += plan_text(wall);
    rows.push_back({"wall " + wall.name, text});
    if (wall.is_shell()) rows.push_back({"  joins", bodies_text(model, joined[i])});
  }
  for (const model::Soil& soil : model.soils) rows.push_back({"soil " + soil.name, soil_text(soil)});
  for (const model::PileGroup& group : model.piles)
    rows.push_back(
        {"pile " + group.name,
         fmt::format("{}, length {}, diameter {}", counted(group.at.size(), group.is_hinged ? "hinged pile" : "pile"),
                     size_range(group, &model::PileSize::length), size_range(group, &model::PileSize::diameter))});
}

void add_case_rows(TextRows& rows, const model::Model& model) {
  std::vector<std::vector<std::string>> parts(model.cases.size());
  const auto count = [&](const auto& loads, std::string_view noun) {
    std::vector<std::size_t> counts(parts.size());
    for (const auto& load : loads) ++counts[load.load_case];
    for (std::size_t i = 0; i < parts.size(); ++i)
      if (counts[i] > 0) parts[i].push_back(counted(counts[i], noun));
  };
  count(model.point_loads, "point load");
  count(model.line_loads, "line load");
  count(model.pressure_loads, "pressure");
  count(model.temperature_loads, "temperature");
  for (const model::Support& support : model.supports)
    if (const std::string text = "settlement of " + support.name;
        support.move_case && (parts[*support.move_case].empty() || parts[*support.move_case].back() != text))
      parts[*support.move_case].push_back(text);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (const double factor = model.cases[i].self_weight; factor != 0)
      parts[i].push_back(fmt::format("{:.6g} x self-weight", factor));
    rows.push_back({"case " + model.cases[i].name, fmt::format("{}", fmt::join(parts[i], ", "))});
  }
}

std::string combination_text(const model::Model& model, const model::Loading& factors, std::string_view lead) {
  std::vector<std::string> terms;
  for (std::size_t i = 0; i < factors.size(); ++i)
    if (factors[i] != 0) terms.push_back(fmt::format("{:.6g} x {}", factors[i], model.cases[i].name));
  return terms.empty() ? "" : fmt::format("{}{}", lead, fmt::join(terms, " + "));
}

}  // namespace

std::string analysis_text(const model::Model& model, const model::Analysis& analysis) {
  const std::string type(model::analysis_type_names[static_cast<int>(analysis.type)]);
  if (analysis.influence)
    return fmt::format("{}, of {} at probe {}", type, analysis.influence->quantity,
                       model.probes[analysis.influence->probe].name);
  if (const std::optional<model::Spectrum>& spectrum = analysis.spectrum)
    return fmt::format("{}, of {} along {}, with a damping of {:g}", type, model.analyses[spectrum->analysis].name,
                       to_text(spectrum->direction), spectrum->damping);
  return type + combination_text(model, analysis.loads, ", ") +
         combination_text(model, analysis.mass, ", the mass of ") +
         combination_text(model, analysis.constant, ", with constant ");
}

std::string envelope_text(const model::Model& model, const model::Envelope& envelope) {
  std::vector<std::string_view> names;
  for (const int analysis : envelope.analyses) names.emplace_back(model.analyses[analysis].name);
  return fmt::format("envelope of {}", fmt::join(names, ", "));
}

TextRows description(const model::Model& model, const model::Connections& connections) {
  TextRows rows{{"size", fmt::format("{:.6g}; things within {:.2g} touch", model.size, model.reach())}};
  add_body_rows(rows, model, connections);
  std::set<std::string_view> supports;
  for (const model::Support& support : model.supports) supports.insert(support.name);
  rows.push_back({"supports", std::to_string(supports.size())});
  add_case_rows(rows, model);
  for (const model::Analysis& analysis : model.analyses)
    rows.push_back({"analysis " + analysis.name, analysis_text(model, analysis)});
  for (const model::Envelope& envelope : model.envelopes)
    rows.push_back({"analysis " + envelope.name, envelope_text(model, envelope)});
  std::size_t probes = 0;
  for (const model::Probe& probe : model.probes) probes += probe.hidden ? 0 : 1;
  rows.push_back({"results", fmt::format("{}, {}, {}", counted(probes, "probe"), counted(model.checks.size(), "check"),
                                         counted(model.expectations.size(), "expected value"))});
  return rows;
}

}  // namespace socle
