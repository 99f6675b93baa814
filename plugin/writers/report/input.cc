// The model and its input, for the report and for socle check.
#include <fmt/chrono.h>
#include <fmt/format.h>
#include <socle/plugin/writers/figures/structure.h>
#include <socle/plugin/writers/markup.h>
#include <socle/plugin/writers/merged_warnings.h>
#include <socle/plugin/writers/report/report.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/plugin/writers/summary.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <filesystem>
#include <sstream>

namespace socle::report {
namespace {

constexpr std::size_t most_plans = 8;

Column number_column(const Units& units, const std::string& name, Dimension dimension) {
  return {name, true, units.of(dimension)};
}

/// As it was given.
std::string given(double value) { return fmt::format("{:.7g}", value); }

std::string section_text(const beam::Section& section) {
  constexpr std::array<std::string_view, 7> shapes{"", "rectangle", "circle", "tube", "box", "I", "T"};
  std::vector<std::string> parts;
  const beam::SectionProperties& own = section.given;
  for (const auto& [name, value] : {std::pair{"A", own.A},
                                    {"Iy", own.Iy},
                                    {"Iz", own.Iz},
                                    {"J", own.J},
                                    {"b", section.b},
                                    {"h", section.h},
                                    {"d", section.d},
                                    {"t", section.t},
                                    {"tf", section.tf},
                                    {"tw", section.tw},
                                    {"Ay", own.Ay},
                                    {"Az", own.Az}})
    if (value > 0) parts.push_back(fmt::format("{} = {}", name, given(value)));
  const std::string_view shape = shapes[static_cast<int>(section.shape)];
  return fmt::format("{}{}{}", shape, shape.empty() ? "" : " ", fmt::join(parts, ", "));
}

std::vector<Column> with_material(const Units& units, std::vector<Column> columns) {
  columns.insert(
      columns.end(),
      {number_column(units, "E", Dimension::stress), {"ν", true}, number_column(units, "weight", Dimension::weight)});
  return columns;
}

std::vector<std::string> with_material(const model::Material& material, std::vector<std::string> cells) {
  cells.insert(cells.end(), {given(material.E), given(material.nu), given(material.weight)});
  return cells;
}

/// The row of a body with copies gives the place of the first.
std::string counted(const std::string& name, std::size_t copies) {
  return copies > 1 ? fmt::format("{} (first of {})", name, copies) : name;
}

std::string member_table(const model::Model& model) {
  const Units units(model.units);
  const std::string length = units.of(Dimension::length);
  Table members{
      "Members",
      with_material(units, {{"name"}, {"from", false, length}, {"to", false, length}, {"section", false, length}})};
  for (int i = 0; i < std::ssize(model.members); ++i) {
    const model::Member& member = model.members[i];
    if (member.copy > 0) continue;
    const std::size_t copies = model::copies_of(model, {model::BodyKind::member, i}).size();
    if (members.rows.size() == 30) {
      ++members.left_out;
      continue;
    }
    std::string section = section_text(member.sections.section_at(0));
    if (!member.sections.is_uniform()) section += ", changing to " + section_text(member.sections.section_at(1));
    if (member.is_bar())
      section = fmt::format("{}: {}", model::member_kind_names[static_cast<int>(member.kind)], section);
    if (!member.offset.isZero(0))
      section += fmt::format(", offset [{}, {}]", given(member.offset.x()), given(member.offset.y()));
    if (member.flange) section += ", flange " + given(*member.flange);
    members.rows.push_back(
        with_material(member.material, {counted(member.name, copies), place_text(model, member.axis.point(0)),
                                        place_text(model, member.axis.point(1)), section}));
  }
  return members.html();
}

std::string method_text(model::Method method) {
  return method == model::Method::fe ? "finite elements" : "boundary elements";
}

std::string plate_table(const model::Model& model) {
  const Units units(model.units);
  Table plates{
      "Slabs and walls",
      with_material(units, {{"name"}, {"where"}, {"method"}, number_column(units, "thickness", Dimension::length)})};
  for (int i = 0; const model::Slab& slab : model.slabs) {
    const std::vector<model::BodyRef> copies = model::copies_of(model, {model::BodyKind::slab, i++});
    if (slab.copy > 0) continue;
    std::vector<double> thicknesses{slab.thickness};
    for (const model::Zone& zone : slab.zones)
      if (std::ranges::count(thicknesses, zone.thickness) == 0 && thicknesses.size() < 4)
        thicknesses.push_back(zone.thickness);
    const std::string last = copies.size() > 1 ? " to " + given(model.slabs[copies.back().index].z) : "";
    plates.rows.push_back(with_material(
        slab.material,
        {copies.size() > 1 ? fmt::format("{} ({} ×)", slab.name, copies.size()) : slab.name,
         "z = " + given(slab.z) + last, method_text(slab.method) + (slab.is_elastic ? ", elastic in its plane" : ""),
         fmt::format("{}", fmt::join(thicknesses, " / "))}));
  }
  for (int i = 0; const model::Wall& wall : model.walls) {
    const std::size_t copies = model::copies_of(model, {model::BodyKind::wall, i++}).size();
    if (wall.copy > 0) continue;
    const Box box = Region(wall.outline).bounds();
    const std::string where =
        !wall.is_shell()
            ? "y = " + given(wall.y)
            : fmt::format("from {} up to z = {}", place_text(model, {wall.plan[0].x(), wall.plan[0].y(), box.low.y()}),
                          given(box.high.y()));
    plates.rows.push_back(with_material(
        wall.material, {counted(wall.name, copies), where,
                        method_text(wall.is_shell() ? wall.method : model::Method::be), given(wall.thickness)}));
  }
  return plates.html();
}

std::string layer_table(const model::Model& model) {
  const Units units(model.units);
  const std::string length = units.of(Dimension::length);
  Table layers{"Soil layers",
               {{"soil"},
                {"layer", true},
                {"thickness", true, length},
                number_column(units, "E", Dimension::stress),
                {"ν", true}}};
  for (const model::Soil& soil : model.soils)
    for (int i = 0; const auto& layer : soil.strata)
      layers.rows.push_back({soil.name, std::to_string(++i),
                             std::isinf(layer.thickness) ? "endless" : given(layer.thickness), given(layer.elastic.E),
                             given(layer.elastic.nu)});
  return layers.html();
}

std::string support_table(const model::Model& model) {
  Table table{"Supports", {{"name"}, {"where"}, {"fixed"}, {"springs"}}};
  for (auto next = model.supports.begin(); next != model.supports.end();) {
    const auto first = next;
    const model::Support& support = *first;
    while (next != model.supports.end() && next->name == support.name) ++next;
    std::vector<std::string_view> fixed;
    std::vector<std::string> springs;
    for (int dof = 0; dof < 6; ++dof) {
      if (support.stiffness[dof] == model::rigid) fixed.push_back(model::dof_names[dof]);
      if (support.stiffness[dof] > 0 && support.stiffness[dof] != model::rigid)
        springs.push_back(fmt::format("{} {}", model::dof_names[dof], given(support.stiffness[dof])));
    }
    std::string where = support.places.empty() ? "along a line" : fmt::format("{} places", support.places.size());
    if (support.places.size() == 1) where = place_text(model, support.places[0].at);
    if (support.on.kind != model::BodyKind::member) where += " of " + model::body_title(model, support.on);
    if (next - first > 1) where += fmt::format(", and of {} more", next - first - 1);
    table.rows.push_back(
        {support.name, where, fmt::format("{}", fmt::join(fixed, " ")), fmt::format("{}", fmt::join(springs, ", "))});
  }
  return table.html();
}

}  // namespace

std::string title_of(const model::Model& model) {
  return model.title.empty() ? std::filesystem::path(model.file).filename().string() : model.title;
}

std::string masthead(const model::Model& model, const std::string& kind) {
  return element("div", kind, "kind") + element("h1", title_of(model)) +
         note(fmt::format(
             "{} · units: {} · socle {} · {:%Y-%m-%d %H:%M}", std::filesystem::path(model.file).filename().string(),
             model.units.empty() ? "as in the input" : model.units, SOCLE_VERSION, fmt::localtime(std::time(nullptr))));
}

void add_model_sections(const model::Model& model, const model::Connections& connections,
                        const std::vector<Wrench>& case_totals, Page& page) {
  std::vector<figure::Figure> drawn;
  if (model.walls.size() != 1 || model.walls[0].is_shell() || model::all_bodies(model).size() > 1)
    drawn.push_back(figure::model_figure(model));
  std::size_t plans = 0;
  // Of many footings, one plan of each kind would hide the floors and walls, so the largest go first.
  std::vector<std::vector<model::BodyRef>> plates = figure::alike_plates(model, connections);
  if (plates.size() > most_plans)
    std::ranges::stable_sort(plates, std::greater{},
                             [&](const auto& alike) { return model::body_region(model, alike[0]).area(); });
  for (const std::vector<model::BodyRef>& alike : plates)
    if (++plans <= most_plans) drawn.push_back(figure::plan_figure(model, connections, alike));
  for (int i = 0; i < std::ssize(model.soils); ++i) {
    const model::Soil& soil = model.soils[i];
    const bool is_layered = !soil.is_winkler() && (!model.piles.empty() || std::isfinite(soil.strata[0].thickness));
    if (is_layered && ++plans <= most_plans) drawn.push_back(figure::ground_figure(model, i));
  }
  std::string notes = note(
      "Supports: a block holds rotation, a triangle does not, a line under either "
      "lets it slide, and a hollow one has springs. "
      "Edges and lines: thick is clamped or fixed, dashed hinged or on rollers, "
      "dotted sprung, chain-dotted a line of symmetry. "
      "Green dots are probes, and violet arrows cuts.");
  if (!model.slabs.empty() && std::ranges::any_of(model.walls, &model::Wall::is_shell))
    notes += note(
        "On a plan, walls are dark where they stand on the slab, and outlined where they only carry it; a plan of "
        "several floors shows the first. On an elevation, thin lines are folds and joints.");
  if (plans > most_plans) notes += note(fmt::format("{} more bodies have no plan here.", plans - most_plans));

  const std::size_t loads = model.point_loads.size() + model.line_loads.size() + model.pressure_loads.size();
  const std::size_t most_cases = model.members.size() + loads > 2000 ? 4 : 12;
  for (std::size_t i = 0; i < std::min(model.cases.size(), most_cases); ++i)
    drawn.push_back(figure::load_figure(model, static_cast<int>(i)));
  if (model.cases.size() > most_cases)
    notes += note(fmt::format("{} more load cases are not drawn.", model.cases.size() - most_cases));
  page.add_section("Model and loads", figures(drawn) + notes + load_table(model, case_totals));

  const Table overview{"", {{"part"}, {"description"}}, description(model, connections)};
  page.add_section(
      "Input", overview.html() + member_table(model) + plate_table(model) + layer_table(model) + support_table(model));
}

std::string listing(const model::Model& model) {
  constexpr int most_lines = 400;
  constexpr std::size_t longest = 600;
  std::istringstream stream(model.text);
  std::string html;
  int count = 0;
  for (std::string line; std::getline(stream, line);) {
    if (++count > most_lines) continue;
    std::erase(line, '\r');
    std::ranges::replace(line, '\t', ' ');
    std::size_t end = std::min(line.size(), longest);
    while (end < line.size() && (line[end] & 0xC0) == 0x80) ++end;
    html += escaped(line.substr(0, end)) + (end < line.size() ? " …\n" : "\n");
  }
  return "<pre>" + html + "</pre>" +
         (count > most_lines ? note(fmt::format("{} more lines are left out.", count - most_lines)) : "");
}

std::string check_page(const model::Model& model, const model::Connections& connections) {
  std::vector<std::string> warnings = model.warnings;
  warnings.insert(warnings.end(), connections.warnings.begin(), connections.warnings.end());
  Page page(title_of(model), fmt::format("{}<div class=\"verdict {}\">{}{}</div>", masthead(model, "Model check"),
                                         warnings.empty() ? "good" : "doubt",
                                         element("strong", "The model is read and connected. Nothing has been solved."),
                                         bullets(merged_warnings(model, warnings))));
  add_model_sections(model, connections, {}, page);
  return page.html();
}

}  // namespace socle::report
