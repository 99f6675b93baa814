#include <fmt/format.h>
#include <socle/plugin/writers/figures/results.h>
#include <socle/plugin/writers/paraview_script.h>
#include <socle/plugin/writers/results_folder.h>
#include <socle/plugin/writers/text_table.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <tuple>

namespace socle {
namespace {

constexpr std::string_view script_text =
#include <socle/embedded/view.py>
    ;

std::string json_text(const nlohmann::ordered_json& json) {
  return json.dump(1, ' ', true, nlohmann::ordered_json::error_handler_t::replace);
}

/// Two digits.
double outward(double value, double magnitude) {
  const double step = std::pow(10, std::floor(std::log10(magnitude)) - 1);
  return std::ceil(value / step - 1e-6) * step + 0.0;
}

nlohmann::ordered_json colouring(const char* kind, const std::string& field, double low, double high,
                                 const Units& units) {
  const double magnitude = std::max(-low, high);
  nlohmann::ordered_json body{{"kind", kind}, {"field", ""}};
  if (magnitude == 0) return body;
  if (std::min(-low, high) > 0.1 * magnitude) low = -(high = magnitude);
  if (high - low < 0.05 * magnitude) (high > 0 ? low : high) = 0;
  const bool is_displacement = field.size() == 2 && field[0] == 'u';
  body["field"] = is_displacement ? "displacement" : field;
  body["component"] = nlohmann::ordered_json::array();
  if (is_displacement) body["component"].push_back(std::string(1, static_cast<char>(field[1] - 'x' + 'X')));
  body["label"] = units.label(fmt::format("{}: {}", kind, field), dimension_of(field));
  body["range"] = {0 - outward(-low, magnitude), outward(high, magnitude)};
  return body;
}

/// The field that says most of one kind of body: the largest of the first list that has any, over all analyses in an
/// envelope.
nlohmann::ordered_json colouring(const model::Model& model, const Sketch& sketch, const char* name,
                                 model::BodyKind kind, const std::vector<std::vector<std::string>>& choices) {
  // Narrow peaks do not count, where the grids can tell.
  const auto range_of = [&](const std::string& field, const Peaks& peaks) {
    std::vector<const Grid*> grids;
    for (const Grid& grid : sketch.grids)
      if (grid.body.kind == kind && grid.fields.contains(field)) grids.push_back(&grid);
    return grids.empty() ? std::array{peaks.low.value, peaks.high.value} : figure::usual_range(grids, field);
  };
  const auto magnitude = [](const std::array<double, 2>& range) { return std::max(-range[0], range[1]); };
  std::string best;
  Peaks peaks;
  std::array<double, 2> range{};
  for (const std::vector<std::string>& fields : choices) {
    for (const std::string& field : fields)
      for (const char* suffix : {"", "_max", "_min"}) {
        const std::optional<Peaks> found = sketch.peaks(kind, field + suffix);
        const std::array<double, 2> usual = found ? range_of(field + suffix, *found) : std::array<double, 2>{};
        if (found && magnitude(usual) > 1.01 * magnitude(range))
          std::tie(best, peaks, range) = std::tuple(field + suffix, *found, usual);
      }
    const std::optional<Peaks> axial = sketch.peaks(kind, "N");
    if (best.starts_with('M') && axial && peaks.magnitude() < 1e-6 * model.size * axial->magnitude()) range = {};
    if (magnitude(range) > 0) break;
  }
  nlohmann::ordered_json body = colouring(name, best, range[0], range[1], Units(model.units));
  if (body.contains("label") && peaks.magnitude() > 1.02 * magnitude(range))
    body["label"] = body["label"].get<std::string>() + ", and beyond";
  return body;
}

bool has_floors_on_raft(const model::Model& model) {
  const auto rafts = std::ranges::count_if(model.slabs, [](const model::Slab& slab) { return slab.soil.has_value(); });
  return rafts > 0 && rafts < std::ssize(model.slabs);
}

std::vector<double> levels_of_slabs(const model::Model& model) {
  std::vector<double> levels(model.slabs.size());
  std::ranges::transform(model.slabs, levels.begin(), &model::Slab::z);
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end(), [&](double a, double b) { return b - a <= model.reach(); }),
               levels.end());
  return levels;
}

/// Only its rafts, or only its other slabs.
Sketch slabs_of(const model::Model& model, const Sketch& sketch, bool on_soil) {
  Sketch part;
  std::ranges::copy_if(sketch.grids, std::back_inserter(part.grids), [&](const Grid& grid) {
    return grid.body.kind == model::BodyKind::slab && model.slabs[grid.body.index].soil.has_value() == on_soil;
  });
  return part;
}

/// The surface round a raft on springs does not move, and would only make a building small.
bool shows_soil(const model::Model& model) {
  return !has_floors_on_raft(model) || !std::ranges::all_of(model.soils, &model::Soil::is_winkler);
}

nlohmann::ordered_json bodies_of(const model::Model& model, const Sketch& sketch) {
  using enum model::BodyKind;
  nlohmann::ordered_json bodies = nlohmann::ordered_json::array();
  const auto has = [&](model::BodyKind kind) { return sketch.peaks(kind, "uz").has_value(); };
  const auto add_tubes = [&](nlohmann::ordered_json body, const Piece& piece) {
    body["least_radius"] = model.size / (piece.points.size() > 5000 ? 1000 : 300);
    body["sides"] = piece.points.size() > 5000 ? 6 : 24;
    bodies.push_back(std::move(body));
  };
  if (has(member))
    add_tubes(colouring(model, sketch, "members", member, {{"influence"}, {"My", "Mz"}, {"N"}, {"ux", "uy", "uz"}}),
              sketch.members);
  const bool is_mode =
      has(member) && !sketch.peaks(member, "N") && !sketch.peaks(member, "N_max") && !sketch.peaks(member, "influence");
  const auto choices = [is_mode](std::vector<std::string> fields) {
    return is_mode ? std::vector<std::vector<std::string>>{}
                   : std::vector<std::vector<std::string>>{{"influence"}, std::move(fields)};
  };
  // On one scale with a raft's moments, those of the floors would not show.
  for (const bool on_soil : {false, true})
    if (has(slab) && has_floors_on_raft(model))
      bodies.push_back(colouring(model, slabs_of(model, sketch, on_soil), on_soil ? "rafts" : "floors", slab,
                                 choices({"mx", "my"})));
  if (has(slab) && !has_floors_on_raft(model))
    bodies.push_back(colouring(model, sketch, "slabs", slab, choices({"mx", "my"})));
  if (has(wall)) {
    const auto largest = [&](const std::string& field) {
      return std::max(sketch.peaks(wall, field).value_or(Peaks{}).magnitude(),
                      sketch.peaks(wall, field + "_max").value_or(Peaks{}).magnitude());
    };
    const bool only_bends = std::max(largest("sx"), largest("sz")) * std::pow(model.walls[0].thickness, 2) <
                            1e-2 * std::max(largest("mx"), largest("mz"));
    bodies.push_back(
        colouring(model, sketch, "walls", wall, only_bends ? choices({"mx", "mz"}) : choices({"sx", "sz"})));
  }
  if (!sketch.piles.points.empty()) {
    const std::string field = sketch.piles.fields.contains("axial_force") ? "axial_force" : "axial_force_max";
    const std::vector<double>& forces = sketch.piles.fields.at(field).values;
    add_tubes(colouring("piles", field, is_mode ? 0 : std::min(0.0, std::ranges::min(forces)),
                        is_mode ? 0 : std::ranges::max(forces), Units(model.units)),
              sketch.piles);
  }
  if (has(soil) && shows_soil(model)) bodies.push_back(colouring(model, sketch, "soil", soil, choices({"settlement"})));
  return bodies;
}

}  // namespace

vtk::CellFields cell_fields(const model::Model& model, const std::string& name, const Piece& piece) {
  vtk::CellFields fields;
  const std::vector<double> levels = levels_of_slabs(model);
  std::vector<int>* storeys = levels.size() > 1 ? &fields["storey"] : nullptr;
  std::vector<int>* on_soil = name == "slabs" && has_floors_on_raft(model) ? &fields["on_soil"] : nullptr;
  const std::vector<double>* bodies = on_soil != nullptr ? &piece.fields.at("body").values : nullptr;
  const std::size_t corners = piece.cell == Piece::Cell::line ? 2 : piece.cell == Piece::Cell::triangle ? 3 : 4;
  for (std::size_t first = 0; first < piece.connectivity.size(); first += corners) {
    double z = 0;
    for (std::size_t i = first; i < first + corners; ++i) z += piece.points[piece.connectivity[i]].z() / corners;
    if (storeys != nullptr)
      storeys->push_back(static_cast<int>(std::ranges::lower_bound(levels, z - 2 * model.reach()) - levels.begin()));
    if (on_soil != nullptr)
      on_soil->push_back(model.slabs[static_cast<std::size_t>((*bodies)[piece.connectivity[first]])].soil ? 1 : 0);
  }
  return fields;
}

void ParaViewScript::add(const std::string& name, const std::string& what, const std::string& file, int time,
                         const Sketch& sketch, bool is_true_scale, const std::vector<NaturalMode>& modes) {
  const double magnification = figure::magnification(model_, sketch, is_true_scale);
  const figure::View view = figure::View::of(model_, true);
  // The trough round a building may run out of the view.
  const bool is_building = levels_of_slabs(model_).size() > 1 || (!model_.slabs.empty() && !model_.members.empty());
  const std::vector<Vec3> points = figure::deformed_extent(model_, sketch, magnification, !is_building);
  const Box box = view.bounds(points);
  const Vec3 toward = cross(view.right, view.up);
  const Vec3 centre = box.center().x() * view.right + box.center().y() * view.up + toward.dot(points.front()) * toward;
  const auto list = [](const Vec3& v) { return std::array{v.x(), v.y(), v.z()}; };
  std::string caption = fmt::format("{}: {}", name, what);
  if (magnification > 0) caption += ", displacements × " + rounded(magnification);
  std::vector<double> frequencies;
  frequencies.reserve(modes.size());
  for (const NaturalMode& mode : modes) frequencies.push_back(mode.frequency.value);
  analyses_.push_back(json_text({{"name", name},
                                 {"file", file},
                                 {"caption", caption},
                                 {"time", time},
                                 {"frequencies", frequencies},
                                 {"magnification", magnification},
                                 {"centre", list(centre)},
                                 {"toward", list(toward)},
                                 {"right", list(view.right)},
                                 {"width", box.high.x() - box.low.x()},
                                 {"height", box.high.y() - box.low.y()},
                                 {"storeys", levels_of_slabs(model_).size()},
                                 {"bodies", bodies_of(model_, sketch)}}));
}

void ParaViewScript::write(const std::filesystem::path& staging, const std::filesystem::path& folder) const {
  const std::string title = printable(model_.title.empty() ? model_.file : model_.title);
  write_file(staging / pieces_folder_name / "views.json", fmt::format("{{\"title\": {},\n\"analyses\": [\n{}\n]}}\n",
                                                                      json_text(title), fmt::join(analyses_, ",\n")));
  std::string bytes;
  for (const unsigned char c : std::filesystem::absolute(folder).string())
    bytes += c < ' ' || c > '~' || c == '"' || c == '\\' ? fmt::format("\\x{:02x}", c)
                                                         : std::string(1, static_cast<char>(c));
  std::string script(script_text);
  constexpr std::string_view mark = "WRITTEN_TO = b\"";
  write_file(staging / script_name, script.insert(script.find(mark) + mark.size(), bytes));
}

}  // namespace socle
