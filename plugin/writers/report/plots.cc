// Which figures an analysis or envelope gets.
#include <fmt/format.h>
#include <socle/plugin/writers/figures/chart.h>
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

/// Those that are more than rounding.
Names section_forces_of(const model::Model& model, const Sketch& sketch) {
  const auto as_force = [&](const std::string& name) {
    return magnitude_of(sketch.member_peaks, {name}) / (dimension_of(name) == Dimension::moment ? model.size : 1);
  };
  Names names{"N", "Vz", "My", "Vy", "Mz", "T"};
  double largest = 0;
  for (const std::string& name : names) largest = std::max(largest, as_force(name));
  std::erase_if(names, [&](const std::string& name) { return as_force(name) <= 1e-5 * largest; });
  return names;
}

Names contour_fields(const model::Model& model, const Grid& grid) {
  if (grid.fields.contains("influence")) return {"influence"};
  Names names{"settlement", "settlement_max"};
  if (grid.body.kind == model::BodyKind::wall)
    names = {"sx", "sz", "sxz", "s1", "s2", "s1_max", "s2_min", "sx_max", "sz_max"};
  if (grid.body.kind == model::BodyKind::slab)
    names = {"uz",
             "soil_pressure",
             "mx",
             "my",
             "mxy",
             "uz_min",
             "soil_pressure_max",
             "mx_bottom_max",
             "my_bottom_max",
             "mx_top_min",
             "my_top_min"};
  // With an envelope, that is where the moments for design are.
  if (grid.body.kind == model::BodyKind::slab && model.envelopes.empty())
    names.insert(names.end(), {"mx_bottom", "my_bottom", "mx_top", "my_top"});
  const double largest = magnitude_of(grid.peaks, {"m1", "m2", "s1", "s2"});
  std::erase_if(names, [&](const std::string& name) {
    const bool is_stress = name.starts_with('m') || (grid.body.kind == model::BodyKind::wall);
    return !grid.fields.contains(name) || grid.peaks.at(name).magnitude() <= (is_stress ? 2e-3 * largest : 0);
  });
  return names;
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

figure::Figure pile_chart(const model::Model& model, const Piece& piles) {
  const Units units(model.units);
  const std::vector<double>& forces = piles.fields.at("axial_force").values;
  std::map<std::array<double, 2>, figure::Points> shafts;
  for (std::size_t i = 0; i < piles.points.size(); ++i)
    shafts[{piles.points[i].x(), piles.points[i].y()}].emplace_back(forces[i], piles.points[i].z());
  std::vector<figure::Chart::Curve> curves;
  for (auto& [at, points] : shafts) {
    const double head = points.front().y();
    for (Vec2& point : points) point.y() -= head;
    curves.push_back({"pile at " + place_text(model, Vec3(at[0], at[1], head)), points});
  }
  std::ranges::stable_sort(curves, {}, [](const auto& curve) { return curve.points.front().x(); });
  figure::Chart chart{
      units.label("axial force", Dimension::force), units.label("below the head", Dimension::length), {curves.back()}};
  if (curves.size() > 1) chart.curves.push_back(curves.front());
  return chart.figure(curves.size() > 1 ? "Force down the piles with the greatest and the least load."
                                        : "Force down the pile.");
}

}  // namespace

std::string field_figures(const model::Model& model, const model::Connections& connections, const Sketch& sketch,
                          const std::vector<std::string>& governing, std::size_t bytes,
                          std::vector<figure::Figure> first, const std::vector<figure::Figure>& last) {
  std::vector<figure::Figure> drawn = std::move(first);
  std::size_t spent = 0;
  int left_out = 0;
  const auto add = [&](const std::function<figure::Figure()>& draw) {
    if (spent > bytes || drawn.size() >= 40) {
      ++left_out;
      return;
    }
    drawn.push_back(draw());
    spent += drawn.back().svg.size();
  };
  for (const std::string& force : section_forces_of(model, sketch))
    add([&] { return figure::member_figure(model, sketch, force); });
  std::vector<const Grid*> grids;
  for (const Grid& grid : sketch.grids) grids.push_back(&grid);
  // Where not all can be shown, the most stressed go first.
  if (grids.size() > 4)
    std::ranges::stable_sort(grids, std::greater{}, [](const Grid* grid) {
      return magnitude_of(grid->peaks, {"m1", "m2", "s1", "s2", "influence"});
    });
  for (const Grid* grid : grids) {
    const bool bends = is_bent(model, *grid);
    for (const std::string& field : contour_fields(model, *grid))
      if (bends || !field.starts_with('m'))
        add([&] { return figure::contour_figure(model, connections, *grid, field, governing); });
    if (!bends || !governing.empty() || grid->fields.contains("influence") ||
        magnitude_of(grid->peaks, {"m1", "m2", "s1", "s2"}) == 0)
      continue;
    add([&] { return figure::cross_figure(model, connections, *grid); });
    if (grid->body.kind == model::BodyKind::slab) add([&] { return figure::flow_figure(model, connections, *grid); });
  }
  std::ranges::copy(last, std::back_inserter(drawn));
  std::string html = figures(drawn);
  if (left_out > 0)
    html +=
        note(fmt::format("{} more figures are left out to keep this file small. ParaView has all fields.", left_out));
  return html;
}

std::vector<figure::Figure> bearing_figures(const model::Model& model, const std::vector<Row>& rows,
                                            const Piece& piles) {
  const Units units(model.units);
  std::vector<figure::Disc> heads;
  std::map<std::string, std::vector<figure::Disc>> stresses;
  for (const auto& [place, values] : rows) {
    if (place.group == "piles" && place.at) heads.push_back({*place.at, values.find("force")->value});
    if (const Value* stress = values.find("stress"); stress != nullptr && place.list == "punching")
      stresses[place.name].push_back({*place.at, stress->value});
  }
  std::vector<figure::Figure> drawn;
  std::vector<model::BodyRef> rafts;
  for (int i = 0; i < std::ssize(model.slabs); ++i)
    if (std::ranges::any_of(model.piles, [&](const model::PileGroup& group) {
          return std::abs(model.soils[group.soil].z - model.slabs[i].z) <= model.reach();
        }))
      rafts.push_back({model::BodyKind::slab, i});
  if (heads.size() > 1)
    drawn.push_back(figure::disc_figure(
        model, heads, rafts, units.label("Pile forces at the head", Dimension::force) + ". Blue is compression."));
  if (piles.fields.contains("axial_force") && !piles.points.empty()) drawn.push_back(pile_chart(model, piles));
  for (int i = 0; i < std::ssize(model.slabs) && drawn.size() < 4; ++i)
    if (const auto found = stresses.find(model.slabs[i].name); found != stresses.end() && found->second.size() > 1)
      drawn.push_back(figure::disc_figure(model, found->second, {{model::BodyKind::slab, i}},
                                          fmt::format("Slab \"{}\", {}. Blue pushes up.", found->first,
                                                      units.label("mean punching stress", Dimension::stress))));
  return drawn;
}

std::vector<figure::Figure> path_figures(const model::Model& model, int analysis, const AnalysisResult& result) {
  if (result.path.empty()) return {};
  std::vector<figure::Figure> drawn;
  const std::optional<model::ProbeQuantity>& until = model.analyses[analysis].until;
  for (int probe = 0; probe < std::ssize(result.path.back().probes); ++probe) {
    const bool leads = until && until->probe == probe;
    if (!leads && (drawn.size() >= 3 || (model.probes[probe].hidden && !drawn.empty()))) continue;
    const auto curve = [&](const std::vector<PathPoint>& path, const std::string& quantity) {
      figure::Points points;
      if (&path == &result.path) points.emplace_back(0, 0);
      for (const PathPoint& point : path)
        if (probe < std::ssize(point.probes) && point.probes[probe].find(quantity) != nullptr)
          points.emplace_back(point.probes[probe].find(quantity)->value, point.load_factor.value);
      return points;
    };
    const auto reach = [&](const std::string& quantity) {
      double largest = 0;
      for (const Vec2& point : curve(result.path, quantity)) largest = std::max(largest, std::abs(point.x()));
      return largest;
    };
    Names quantities{"ux", "uy", "uz"};
    std::ranges::stable_sort(quantities, std::greater{}, reach);
    if (leads && dimension_of(until->quantity) != Dimension::length) quantities = {until->quantity};
    const double largest = reach(quantities.front());
    if (largest <= (leads ? 0 : 1e-12 * model.size)) continue;
    figure::Chart chart{
        Units(model.units).label(quantities.size() > 1 ? "displacement" : quantities[0], dimension_of(quantities[0])),
        "load factor"};
    for (const std::string& quantity : quantities)
      if (reach(quantity) > 1e-3 * largest) chart.curves.push_back({quantity, curve(result.path, quantity)});
    for (const Vec2& point : curve(result.limit_points, quantities.front()))
      chart.marks.push_back({rounded(point.y()), point});
    drawn.push_back(chart.figure(fmt::format("Load path of \"{}\"{}.", model.probes[probe].name,
                                             chart.marks.empty() ? "" : ", with its limit points")));
  }
  return drawn;
}

}  // namespace socle::report
