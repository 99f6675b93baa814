// Which diagrams and contours an analysis or envelope gets.
#include <fmt/format.h>
#include <socle/meshes/disjoint_sets.h>
#include <socle/plugin/writers/figures/results.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace socle::report {
namespace {

using Names = std::vector<std::string>;

double magnitude_of(const std::map<std::string, Peaks>& peaks, const Names& fields) {
  double largest = 0;
  for (const std::string& field : fields)
    for (const char* suffix : {"", "_max", "_min"})
      if (const auto found = peaks.find(field + suffix); found != peaks.end())
        largest = std::max(largest, found->second.magnitude());
  return largest;
}

/// A building gets fewer figures of each of its parts.
bool is_building(const model::Model& model) {
  return std::ranges::any_of(model.slabs, &model::Slab::copy) ||
         (!model.slabs.empty() && std::ranges::any_of(model.walls, &model::Wall::is_shell));
}

/// Those that are more than rounding.
Names section_forces_of(const model::Model& model, const Sketch& sketch) {
  const auto as_force = [&](const std::string& name) {
    return magnitude_of(sketch.member_peaks, {name}) / (dimension_of(name) == Dimension::moment ? model.size : 1);
  };
  Names names{"N", "Vz", "My", "Vy", "Mz", "T"};
  double largest = 0;
  for (const std::string& name : names) largest = std::max(largest, as_force(name));
  // A rib also feels the error of the membrane's mesh.
  const double noise = std::ranges::any_of(model.slabs, &model::Slab::is_elastic) ? 1e-4 : 1e-5;
  std::erase_if(names, [&](const std::string& name) { return as_force(name) <= noise * largest; });
  if (is_building(model)) std::erase_if(names, [](const std::string& name) { return name == "T" || name[0] == 'V'; });
  return names;
}

Names wanted_fields(const model::Model& model, model::BodyKind kind) {
  if (kind == model::BodyKind::soil) return {"settlement", "settlement_max"};
  const bool is_wall = kind == model::BodyKind::wall;
  Names names = is_wall ? Names{"sx", "sz", "sxz", "mx", "mz"} : Names{"uz", "soil_pressure", "mx", "my", "nx", "ny"};
  const auto add = [&names](const Names& more) { names.insert(names.end(), more.begin(), more.end()); };
  if (!is_building(model)) add(is_wall ? Names{"s1", "s2", "mxz"} : Names{"mxy", "nxy"});
  // With an envelope, that is where the moments for design are.
  if (!is_building(model) && !is_wall && model.envelopes.empty()) add({"mx_bottom", "my_bottom", "mx_top", "my_top"});
  add(is_wall ? Names{"s1_max", "s2_min", "sx_max", "sz_max", "mx_max", "mx_min", "mz_max", "mz_min"}
              : Names{"uz_min", "soil_pressure_max", "mx_bottom_max", "my_bottom_max", "mx_top_min", "my_top_min",
                      "nx_max", "ny_max"});
  return names;
}

/// The largest stress that some moments, membrane forces or stresses put on a fibre.
double fibre_stress(const model::Model& model, const Grid& grid, const Names& fields) {
  if (grid.body.kind == model::BodyKind::soil) return 0;
  const double thickness = grid.body.kind == model::BodyKind::wall ? model.walls[grid.body.index].thickness
                                                                   : model.slabs[grid.body.index].thickness;
  double largest = 0;
  for (const std::string& field : fields) {
    const Dimension dimension = dimension_of(field);
    const double section = dimension == Dimension::line_moment  ? thickness * thickness / 6
                           : dimension == Dimension::line_force ? thickness
                                                                : 1;
    largest = std::max(largest, magnitude_of(grid.peaks, {field}) / section);
  }
  return largest;
}

const Names all_stresses{"m1", "m2", "mx", "mz", "nx", "ny", "nxy", "s1", "s2"};

/// Whether a field is more than rounding. In a building, a slab's membrane and a wall's bending must be much more.
bool is_worth_drawing(const model::Model& model, const Grid& grid, const std::string& field) {
  if (!grid.fields.contains(field)) return false;
  const bool is_wall = grid.body.kind == model::BodyKind::wall;
  if (field.starts_with("uz")) return grid.peaks.at(field).magnitude() > 1e-8 * magnitude_of(grid.peaks, {"ux", "uy"});
  if (!is_wall && field[0] != 'm' && field[0] != 'n') return grid.peaks.at(field).magnitude() > 0;
  const bool is_minor = is_building(model) && field[0] == (is_wall ? 'm' : 'n');
  return fibre_stress(model, grid, {field}) > (is_minor ? 0.25 : 2e-3) * fibre_stress(model, grid, all_stresses);
}

/// The grids of the bodies under each name, and of floors with one plan. Where not all can be shown, the most stressed
/// go first.
std::vector<std::vector<const Grid*>> grid_groups(const model::Model& model, const model::Connections& connections,
                                                  const Sketch& sketch) {
  std::vector<int> first_of(model.slabs.size());
  for (const std::vector<model::BodyRef>& floors : floor_groups(model, connections))
    for (const model::BodyRef floor : floors) first_of[floor.index] = floors.front().index;
  std::vector<std::vector<const Grid*>> groups;
  std::map<std::pair<model::BodyKind, int>, std::size_t> known;
  for (const Grid& grid : sketch.grids) {
    const auto [kind, index] = grid.body;
    const int first = kind == model::BodyKind::slab ? first_of[index] : index - model::copy_number(model, grid.body);
    const auto [entry, is_new] = known.try_emplace({kind, first}, groups.size());
    (is_new ? groups.emplace_back() : groups[entry->second]).push_back(&grid);
  }
  const auto stress = [&model](const std::vector<const Grid*>& group) {
    double largest = 0;
    for (const Grid* grid : group)
      largest = std::max({largest, fibre_stress(model, *grid, all_stresses), magnitude_of(grid->peaks, {"influence"})});
    return largest;
  };
  if (groups.size() > 4) std::ranges::stable_sort(groups, std::greater{}, stress);
  return groups;
}

/// Of a slab that only moves as a rigid body, the moments are rounding.
bool is_bent(const model::Model& model, const Grid& grid) {
  if (grid.body.kind != model::BodyKind::slab || grid.fields.contains("influence")) return true;
  const model::Slab& slab = model.slabs[grid.body.index];
  const double area = std::pow(grid.box.diagonal(), 2);
  double least = 1e-7 * slab.material.E * std::pow(slab.thickness, 3) * magnitude_of(grid.peaks, {"uz"}) / area;
  if (slab.soil) least = std::min(least, 1e-8 * magnitude_of(grid.peaks, {"soil_pressure"}) * area);
  return magnitude_of(grid.peaks, {"m1", "m2"}) > least;
}

/// Whether they lie above each other, node for node.
bool are_stacked(const std::vector<const Grid*>& group) {
  const Grid& first = *group.front();
  return group.size() > 1 && first.body.kind == model::BodyKind::slab &&
         std::ranges::all_of(group, [&](const Grid* grid) {
           return grid->nx == first.nx && grid->ny == first.ny &&
                  (grid->box.low - first.box.low).norm() + (grid->box.high - first.box.high).norm() <
                      1e-6 * first.box.diagonal();
         });
}

/// The greatest of a field NAME_max or the least of NAME_min, over slabs that lie above each other. In an analysis,
/// they have it as NAME. None if they lack it.
std::optional<Grid> envelope_over(const std::vector<const Grid*>& group, const std::string& bound) {
  const std::string field = group.front()->fields.contains(bound) ? bound : bound.substr(0, bound.size() - 4);
  if (!group.front()->fields.contains(field)) return {};
  const Grid& first = *group.front();
  Grid all{first.body,
           first.box,
           first.nx,
           first.ny,
           first.is_inside,
           {{bound, first.fields.at(field)}},
           {{bound, first.peaks.at(field)}}};
  const bool is_greatest = bound.ends_with("_max");
  std::vector<double>& values = all.fields[bound];
  Peaks& peaks = all.peaks[bound];
  for (const Grid* grid : group) {
    std::ranges::transform(values, grid->fields.at(field), values.begin(),
                           [is_greatest](double a, double b) { return is_greatest ? std::max(a, b) : std::min(a, b); });
    const Peaks& own = grid->peaks.at(field);
    if (is_greatest == (own.low.value > peaks.low.value)) peaks.low = own.low;
    if (is_greatest == (own.high.value > peaks.high.value)) peaks.high = own.high;
  }
  return all;
}

/// The peaks of a field over the names of some bodies, of which those in `drawn` are shown.
std::array<figure::ContourEnd, 2> ends_of(const model::Model& model, const Shown& shown, const std::string& field,
                                          const std::vector<const Grid*>& group,
                                          const std::vector<const Grid*>& drawn) {
  const bool is_bound = field.ends_with("_max") || field.ends_with("_min");
  const std::string quantity = field.substr(0, field.size() - (is_bound ? 4 : 0));
  std::array<figure::ContourEnd, 2> ends{{{field.ends_with("_max")}, {field.ends_with("_min")}}};
  for (const BodyPeaks& body : shown.peaks) {
    const auto is_named = [&](const Grid* grid) {
      return grid->body.kind == body.kind && model::body_name(model, grid->body) == body.name;
    };
    if (body.kind != group.front()->body.kind || body.find(quantity) == nullptr ||
        std::ranges::none_of(group, is_named))
      continue;
    for (const int side : {0, 1}) {
      const auto of = [side](const FieldPeaks* peaks) { return side == 0 ? peaks->min : peaks->max; };
      const bool is_infinite = !std::isfinite(of(body.find(quantity)).value.value);
      const FieldPeaks* mean = is_infinite ? body.find(quantity + "_mean") : nullptr;
      const Extreme peak = of(mean != nullptr ? mean : body.find(quantity));
      figure::ContourEnd& end = ends[side];
      end.is_infinite = end.is_infinite || is_infinite;
      const bool is_drawn = std::ranges::any_of(drawn, [&](const Grid* grid) { return grid->body.index == peak.body; });
      if (!is_drawn || !std::isfinite(peak.value.value) ||
          (end.peak && (side == 0) != (peak.value.value < end.peak->value.value)))
        continue;
      end.peak = peak;
      if (shown.is_envelope) end.by = model.analyses[peak.analysis].name;
    }
  }
  return ends;
}

using Drawer = std::function<figure::Figure()>;

std::vector<Drawer> floor_drawers(const model::Model& model, const model::Connections& connections, const Shown& shown,
                                  const std::vector<const Grid*>& group) {
  std::vector<model::BodyRef> slabs(group.size());
  std::ranges::transform(group, slabs.begin(), &Grid::body);
  std::vector<Drawer> drawers;
  const bool bends = std::ranges::any_of(group, [&](const Grid* grid) { return is_bent(model, *grid); });
  for (const std::string field : {"mx_bottom_max", "my_bottom_max", "mx_top_min", "my_top_min", "uz_min"})
    if (const std::optional<Grid> all = envelope_over(group, field);
        all && all->peaks.at(field).magnitude() > 0 && bends)
      drawers.emplace_back([&, all, field, slabs] {
        return figure::contour_figure(model, connections, *all, field, figure::subject_of(model, slabs),
                                      ends_of(model, shown, field, group, group));
      });
  return drawers;
}

/// The most telling first.
std::vector<Drawer> drawers_of(const model::Model& model, const model::Connections& connections, const Shown& shown,
                               const std::vector<const Grid*>& group) {
  const bool is_influence = group[0]->fields.contains("influence");
  const bool is_stacked = are_stacked(group) && !is_influence;
  std::vector<Drawer> drawers = is_stacked ? floor_drawers(model, connections, shown, group) : std::vector<Drawer>();
  const auto governing_copy = [&group](const Names& fields) -> const Grid& {
    return *std::ranges::max(group, {}, [&fields](const Grid* grid) { return magnitude_of(grid->peaks, fields); });
  };
  for (const std::string& field : is_influence ? Names{"influence"} : wanted_fields(model, group[0]->body.kind)) {
    const Grid& grid = governing_copy({field});
    if (is_stacked && field[0] != 'n') continue;
    if (is_influence || (is_worth_drawing(model, grid, field) && (field[0] != 'm' || is_bent(model, grid))))
      drawers.emplace_back([&, field] {
        return figure::contour_figure(model, connections, grid, field, model::body_title(model, grid.body),
                                      ends_of(model, shown, field, group, {&grid}));
      });
  }
  const Names principal{"m1", "m2", "s1", "s2"};
  const Grid& grid = governing_copy(principal);
  const bool is_slab = grid.body.kind == model::BodyKind::slab;
  if (shown.is_envelope || is_influence || !is_bent(model, grid) || (is_slab && (is_building(model) || is_stacked)) ||
      fibre_stress(model, grid, principal) <= 2e-3 * fibre_stress(model, grid, all_stresses))
    return drawers;
  drawers.emplace_back([&] { return figure::cross_figure(model, connections, grid); });
  if (is_slab) drawers.emplace_back([&] { return figure::flow_figure(model, connections, grid); });
  return drawers;
}

}  // namespace

std::vector<std::vector<model::BodyRef>> floor_groups(const model::Model& model,
                                                      const model::Connections& connections) {
  const int slabs = static_cast<int>(model.slabs.size());
  DisjointSets sets(slabs);
  for (int i = 0; i < slabs; ++i) sets.merge(i, i - model.slabs[i].copy);
  for (const std::vector<model::BodyRef>& alike : figure::alike_plates(model, connections))
    for (const model::BodyRef body : alike)
      if (body.kind == model::BodyKind::slab && model.slabs[body.index].soil == model.slabs[alike[0].index].soil)
        sets.merge(body.index, alike[0].index);
  std::vector<std::vector<model::BodyRef>> groups;
  std::map<int, std::size_t> known;
  for (int i = 0; i < slabs; ++i) {
    const auto [entry, is_new] = known.try_emplace(sets.find(i), groups.size());
    (is_new ? groups.emplace_back() : groups[entry->second]).push_back({model::BodyKind::slab, i});
  }
  return groups;
}

std::string field_figures(const model::Model& model, const model::Connections& connections, const Shown& shown,
                          std::size_t bytes, std::vector<figure::Figure> first,
                          const std::vector<figure::Figure>& last) {
  const std::vector<std::vector<const Grid*>> groups = grid_groups(model, connections, shown.sketch);
  std::vector<std::vector<Drawer>> drawers(1);
  for (const std::string& force : section_forces_of(model, shown.sketch))
    drawers[0].emplace_back([&, force] { return figure::member_figure(model, shown.sketch, force); });
  for (const std::vector<const Grid*>& group : groups) drawers.push_back(drawers_of(model, connections, shown, group));

  // Many footings, one after the other, each come a turn later than the one before.
  std::vector<std::array<std::size_t, 3>> turns;
  for (std::size_t g = 0, footings = 0; g < drawers.size(); ++g) {
    const bool is_footing =
        g > 0 && groups[g - 1][0]->body.kind == model::BodyKind::slab && model.slabs[groups[g - 1][0]->body.index].soil;
    for (std::size_t i = 0; i < drawers[g].size(); ++i) turns.push_back({i + (is_footing ? 3 * footings : 0), g, i});
    footings += is_footing ? 1 : 0;
  }
  std::ranges::sort(turns);
  std::map<std::array<std::size_t, 2>, figure::Figure> drawn;
  std::size_t spent = 0;
  for (const auto& [turn, g, i] : turns)
    if (spent <= bytes && drawn.size() < 30) spent += (drawn[{g, i}] = drawers[g][i]()).svg.size();
  for (auto& [place, figure] : drawn) first.push_back(std::move(figure));
  std::ranges::copy(last, std::back_inserter(first));

  std::string html = figures(first);
  if (std::ranges::any_of(groups, [](const auto& group) { return group.size() > 1; }))
    html += note(
        "Floors that lie above each other share a figure, which shows their envelope. Of other bodies under one name, "
        "each figure shows that with the greatest value. ParaView has them all.");
  if (turns.size() > drawn.size())
    html += note(fmt::format("{} more figures are left out to keep this file small. ParaView has all fields.",
                             turns.size() - drawn.size()));
  return html;
}

}  // namespace socle::report
