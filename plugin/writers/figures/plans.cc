// Plans of slabs and elevations of walls.
#include <fmt/format.h>
#include <socle/plugin/writers/figures/structure.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace socle::figure {
namespace {

/// The walls that stand on a slab, for `side` 1, or that carry it, for -1, at their thickness.
Path walls_beside(const Drawing& drawing, const model::Connections& connections, int slab, int side) {
  const model::Shell& floor = connections.shells[slab];
  const double reach = drawing.model.reach();
  const double z = floor.plate.z + side * 10 * reach;
  Path path;
  for (const model::Shell& panel : connections.shells) {
    if (!panel.is_wall()) continue;
    const auto [low, high] = panel.region.bounds();
    if (z < low.y() || z > high.y()) continue;
    const auto in_plan = [&](const Vec2& point) { return floor.frame.in_plane(panel.frame.global(point)); };
    const Vec2 half = std::max(panel.plate.thickness, 2 / drawing.scale()) / 2 * panel.frame.normal().head<2>();
    for (const Edge& solid : split({{low.x(), z}, {high.x(), z}}, panel.region.edges, reach)) {
      if (!panel.region.contains(solid.point(0.5), 0)) continue;
      for (const Edge& part : split({in_plan(solid.from), in_plan(solid.to)}, floor.region.edges, reach))
        if (floor.region.contains(part.point(0.5), reach))
          path.add(drawing.line(floor.body, {{part.from - half, part.to - half}, {part.to + half, part.from + half}}),
                   true);
    }
  }
  return path;
}

void draw_slab_details(Drawing& drawing, const model::Connections& connections, model::BodyRef body) {
  const model::Shell& met = connections.shells[body.index];
  Path dashed;
  Path columns;
  Path ribs;
  for (const model::Zone& zone : drawing.model.slabs[body.index].zones)
    dashed.add(drawing.line(body, zone.outline.edges), true);
  for (std::size_t i = 0; i < met.piles.size(); i += stride_for(met.piles.size(), 1500)) {
    const model::PileHead& head = met.piles[i];
    dashed.add_circle(drawing.at(body, head.at),
                      drawing.model.piles[head.group].sizes[head.pile].diameter / 2 * drawing.scale());
  }
  for (const model::Footprint& footprint : met.footprints)
    columns.add(drawing.line(body, footprint.outline.edges), true);
  for (const model::Rib& rib : met.ribs) ribs.add(drawing.line(body, {rib.path}));
  drawing.draw(dashed, "hidden");
  drawing.draw(walls_beside(drawing, connections, body.index, -1), "outline thin");
  drawing.draw(walls_beside(drawing, connections, body.index, 1), "column");
  drawing.draw(columns, "outline");
  drawing.draw(ribs, "member");
}

/// Its folds, and where slabs, walls and members join it.
void draw_wall_details(Drawing& drawing, const model::Connections& connections, model::BodyRef body) {
  Path joints;
  Path ends;
  Path ribs;
  for (const model::Shell& panel : connections.shells) {
    if (panel.body != body) continue;
    for (const Edge& joint : panel.joints) joints.add(drawing.line(body, {joint}));
    for (const model::Footprint& footprint : panel.footprints)
      ends.add(drawing.line(body, footprint.outline.edges), true);
    for (const model::EdgeFootprint& footprint : panel.edge_footprints) ribs.add(drawing.line(body, {footprint.path}));
    for (const model::Rib& rib : panel.ribs) ribs.add(drawing.line(body, {rib.path}));
  }
  drawing.draw(joints, "joint");
  drawing.draw(ends, "outline");
  drawing.draw(ribs, "member");
}

void draw_level_cuts(Drawing& drawing, model::BodyRef wall, const Box& box) {
  Path path;
  for (const model::LevelCut& cut : drawing.model.level_cuts) {
    if (cut.z < box.low.y() || cut.z > box.high.y() || (!cut.on.empty() && std::ranges::count(cut.on, wall) == 0))
      continue;
    const Points line = drawing.line(wall, {{{box.low.x(), cut.z}, {box.high.x(), cut.z}}});
    path.add(line);
    drawing.label(line.back(), cut.name, "cut");
  }
  drawing.draw(path, "cut");
}

/// All that a slab's plan shows but its probes and cuts, rounded and in no order.
using Likeness = std::set<std::array<double, 7>>;

Likeness likeness_of(const model::Model& model, const model::Shell& slab) {
  Likeness marks;
  const auto add = [&](int kind, const Edge& given, double number = 0) {
    const auto steps = [&](const Vec2& at) {
      return std::pair(std::round(at.x() / (100 * model.reach())), std::round(at.y() / (100 * model.reach())));
    };
    const Edge edge = steps(given.from) < steps(given.to) ? given : given.reversed();
    marks.insert({1.0 * kind, steps(edge.from).first, steps(edge.from).second, steps(edge.to).first,
                  steps(edge.to).second, std::round(1e6 * edge.bulge), number});
  };
  for (const Edge& edge : slab.region.edges) add(0, edge, slab.plate.thickness);
  for (std::size_t i = 0; i < slab.plate.edges.size(); ++i) {
    add(1, slab.plate.outline.edges[i], slab.plate.edges[i].k);
    add(2, slab.plate.outline.edges[i], slab.plate.edges[i].k_phi);
  }
  for (const model::Zone& zone : slab.plate.zones)
    for (const Edge& edge : zone.outline.edges) add(3, edge, zone.thickness);
  for (const model::Footprint& footprint : slab.footprints)
    for (const Edge& edge : footprint.outline.edges) add(4, edge);
  for (const model::Rib& rib : slab.ribs) add(5, rib.path);
  for (const model::PileHead& head : slab.piles) add(6, {head.at, head.at});
  for (const Edge& joint : slab.joints) add(7, joint);
  for (const model::Support& support : model.supports) {
    if (support.on != slab.body) continue;
    for (const Edge& edge : support.along) add(8, edge, support.line);
    for (const model::Place& place : support.places) add(9, {place.at.head<2>(), place.at.head<2>()}, support.line);
  }
  return marks;
}

/// A name that several columns share stands beside the first.
void draw_names(Drawing& drawing, const model::Connections& connections, const model::Shell& slab) {
  const model::Model& model = drawing.model;
  std::map<std::string, std::vector<Vec2>> columns;
  std::set<std::array<long, 2>> named;
  const auto add = [&](const std::string& name, const Vec2& at) {
    if (named.insert({std::lround(at.x() / (100 * model.reach())), std::lround(at.y() / (100 * model.reach()))}).second)
      columns[name].push_back(at);
  };
  for (const model::Footprint& footprint : slab.footprints) add(model.members[footprint.member].name, footprint.at);
  for (const model::Support& support : model.supports)
    for (const model::Place& place : support.places)
      if (place.body == slab.body) add(support.name, place.at.head<2>());
  for (const model::PileHead& head : slab.piles) add(model.piles[head.group].name, head.at);
  std::map<std::string, std::pair<double, Vec3>> walls;
  for (const model::Shell& panel : connections.shells) {
    const auto [low, high] = panel.region.bounds();
    const Vec3 middle = panel.frame.global({(low.x() + high.x()) / 2, slab.plate.z});
    if (!panel.is_wall() || slab.plate.z < low.y() - model.reach() || slab.plate.z > high.y() + model.reach() ||
        !Region(slab.plate.outline).contains(middle.head<2>(), model.reach()))
      continue;
    if (auto& [length, at] = walls[panel.plate.name]; high.x() - low.x() > length)
      std::tie(length, at) = std::pair(high.x() - low.x(), middle);
  }
  for (const auto& [name, longest] : walls) drawing.label(drawing.at(longest.second), name, "name", Vec2(0, 1));
  for (const auto& [name, places] : columns)
    drawing.label(drawing.at(slab.body, places.front()),
                  places.size() > 1 ? fmt::format("{} ({} ×)", name, places.size()) : name, "name");
}

}  // namespace

std::string subject_of(const model::Model& model, const std::vector<model::BodyRef>& alike) {
  if (alike.size() == 1) return model::body_title(model, alike.front());
  const std::string& name = model::body_name(model, alike.front());
  if (alike.front().kind == model::BodyKind::wall)
    return fmt::format("{}, the first of {}", model::body_title(model, alike.front()), alike.size());
  std::vector<std::string> levels;
  levels.reserve(alike.size());
  for (const model::BodyRef slab : alike) levels.push_back(rounded(model.slabs[slab.index].z));
  if (levels.size() > 4) levels = {levels[0], levels[1], "…", levels.back()};
  const std::string& last = model::body_name(model, alike.back());
  return fmt::format("the {} slabs \"{}\"{} at z = {}", alike.size(), name,
                     last == name ? "" : fmt::format(" to \"{}\"", last), fmt::join(levels, ", "));
}

void draw_grid_lines(Drawing& drawing, const Box& box) {
  const double beyond = 9 / drawing.scale();
  Path lines;
  std::array<double, 2> last{-model::rigid, -model::rigid};
  std::vector<model::GridLine> all = drawing.model.grid_lines;
  std::ranges::stable_sort(all, {}, &model::GridLine::at);
  for (const auto& [name, axis, at] : all) {
    if (at < box.low[axis] - beyond || at > box.high[axis] + beyond) continue;
    const Vec2 from = drawing.at(axis == 0 ? Vec3(at, box.high.y() + beyond, 0) : Vec3(box.low.x() - beyond, at, 0));
    lines.add({from, drawing.at(axis == 0 ? Vec3(at, box.low.y(), 0) : Vec3(box.high.x(), at, 0))});
    if ((at - last[axis]) * drawing.scale() < (axis == 0 ? text_width(name) + 2 : 9)) continue;
    last[axis] = at;
    drawing.text(from - (axis == 0 ? Vec2(0, 6) : Vec2(2, 0)), name,
                 axis == 0 ? Canvas::Anchor::middle : Canvas::Anchor::end, "grid");
  }
  drawing.draw(lines, "grid");
}

void draw_details(Drawing& drawing, const model::Connections& connections, model::BodyRef body) {
  if (body.kind == model::BodyKind::slab) draw_grid_lines(drawing, connections.shells[body.index].region.bounds());
  drawing.draw(drawing.outline(body), "outline");
  (body.kind == model::BodyKind::slab ? draw_slab_details : draw_wall_details)(drawing, connections, body);
  draw_supports(drawing, body);
}

std::vector<std::vector<model::BodyRef>> alike_plates(const model::Model& model,
                                                      const model::Connections& connections) {
  std::vector<std::vector<model::BodyRef>> groups;
  std::map<Likeness, std::size_t> known;
  for (std::size_t i = 0; i < model.slabs.size(); ++i) {
    const auto [group, is_new] = known.try_emplace(likeness_of(model, connections.shells[i]), groups.size());
    if (is_new) groups.emplace_back();
    groups[group->second].push_back(connections.shells[i].body);
  }
  for (int i = 0; i < std::ssize(model.walls); ++i)
    if (model.walls[i].copy == 0) groups.push_back(model::copies_of(model, {model::BodyKind::wall, i}));
  return groups;
}

Figure plan_figure(const model::Model& model, const model::Connections& connections,
                   const std::vector<model::BodyRef>& alike) {
  const model::BodyRef body = alike.front();
  const bool is_slab = body.kind == model::BodyKind::slab;
  const Box box = model::body_region(model, body).bounds();
  Drawing drawing(model, body, box, {.margin = 24, .least_width = half_width});
  drawing.draw_axes();
  drawing.draw(drawing.outline(body), "plate");
  draw_details(drawing, connections, body);
  if (is_slab) draw_names(drawing, connections, connections.shells[body.index]);
  draw_probes_and_cuts(drawing, is_slab ? alike : std::vector{body});
  if (model::is_shell_wall(model, body)) draw_level_cuts(drawing, body, box);
  const bool is_folded = !is_slab && model.walls[body.index].plan.size() > 2;
  return drawing.finish(
      fmt::format("{} of {}: {} × {}, {} thick.",
                  is_slab     ? "Plan"
                  : is_folded ? "Unfolded elevation"
                              : "Elevation",
                  subject_of(model, alike), rounded(box.high.x() - box.low.x()),
                  drawing.units.amount(box.high.y() - box.low.y(), Dimension::length),
                  drawing.units.amount(is_slab ? model.slabs[body.index].thickness : model.walls[body.index].thickness,
                                       Dimension::length)));
}

}  // namespace socle::figure
