#include <fmt/format.h>
#include <socle/plugin/writers/figures/structure.h>
#include <socle/problems/model/bodies.h>

#include <socle/plugin/writers/figures/scene.h>
#include <algorithm>
#include <cmath>

namespace socle::figure {
namespace {

/// In plan, all that stands or lies on a soil.
std::vector<Vec3> site_of(const model::Model& model, int soil) {
  std::vector<Vec3> points = extent_of(model, {model::BodyKind::soil, soil});
  const auto add = [&](model::BodyKind kind, const auto& bodies) {
    for (int i = 0; i < std::ssize(bodies); ++i)
      if (bodies[i].soil == soil) std::ranges::copy(extent_of(model, {kind, i}), std::back_inserter(points));
  };
  add(model::BodyKind::slab, model.slabs);
  add(model::BodyKind::pile, model.piles);
  return points;
}

std::vector<Vec3> surface_of(const model::Model& model, int soil) {
  const std::vector<Vec3> site = site_of(model, soil);
  if (site.empty()) return {};
  const Box box = View::onto(model::BodyKind::soil).bounds(site);
  const double margin = 0.08 * box.diagonal();
  const double z = model.soils[soil].z;
  return {Vec3(box.low.x() - margin, box.low.y() - margin, z), Vec3(box.high.x() + margin, box.low.y() - margin, z),
          Vec3(box.high.x() + margin, box.high.y() + margin, z), Vec3(box.low.x() - margin, box.high.y() + margin, z)};
}

Points images_of(const Drawing& drawing, const std::vector<Vec3>& points) {
  Points images;
  for (const Vec3& point : points) images.push_back(drawing.at(point));
  return images;
}

void draw_piles(Drawing& drawing, std::string_view style, std::optional<int> soil = {}) {
  const model::Model& model = drawing.model;
  Path path;
  for (int index = 0; const model::PileGroup& group : model.piles) {
    const model::BodyRef body{model::BodyKind::pile, index++};
    for (std::size_t i = 0; i < group.at.size() && soil.value_or(group.soil) == group.soil;
         i += stride_for(group.at.size(), 1500)) {
      const Vec3 head = model::from_plane(model, body, group.at[i]);
      const Vec2 top = drawing.at(head);
      const Vec2 toe =
          drawing.at(Vec3(head.x(), head.y(), std::min(head.z(), model.soils[group.soil].z) - group.sizes[i].length));
      const Vec2 side(std::max(0.5, group.sizes[i].diameter / 2 * drawing.scale()), 0);
      path.add({top - side, top + side, toe + side, toe - side}, true);
    }
  }
  drawing.draw(path, style);
}

/// The breadth of members that are broad enough to show it.
void add_breadths(const Drawing& drawing, Scene& scene) {
  for (const model::Member& member : drawing.model.members) {
    Points sides;
    double broadest = 0;
    for (int i = 0; i <= 16; ++i) {
      const beam::Section section = member.sections.section_at(i / 16.0);
      const Mat3 axes = member.axis.axes(i / 16.0);
      const Vec2 across = left_of(drawing.direction(axes.col(0))).normalized();
      const double half = drawing.scale() / 2 *
                          std::max({section.d, section.b * std::abs(across.dot(drawing.direction(axes.col(1)))),
                                    section.h * std::abs(across.dot(drawing.direction(axes.col(2))))});
      const Vec2 at = drawing.at(Vec3(member.axis.point(i / 16.0) + axes.rightCols<2>() * member.offset));
      sides.insert(sides.begin() + i, {at + half * across, at - half * across});
      broadest = std::max(broadest, half);
    }
    if (broadest > 2) scene.add_breadth(member.axis.point(0), member.axis.point(1), sides, "body");
  }
}

void draw_releases(Drawing& drawing) {
  Path path;
  for (const model::Member& member : drawing.model.members)
    for (const int end : {0, 1}) {
      const double inset = std::min(0.3, 5 / (drawing.scale() * member.axis.length()));
      if (member.ends[end] != model::all_rigid)
        path.add_circle(drawing.at(member.axis.point(end == 0 ? inset : 1 - inset)), 2.2);
    }
  if (drawing.model.members.size() <= 500) drawing.draw(path, "release");
}

}  // namespace

void draw_probes_and_cuts(Drawing& drawing, const std::vector<model::BodyRef>& on) {
  const auto is_shown = [&on](model::BodyRef body) { return on.empty() || std::ranges::count(on, body) > 0; };
  Path cuts;
  int count = 0;
  for (const model::Cut& cut : drawing.model.cuts) {
    if (!is_shown(cut.on) || ++count > 100) continue;
    const Points line = drawing.line(cut.on, cut.along);
    // On a wall it may turn a corner.
    const bool turns = model::is_shell_wall(drawing.model, cut.on);
    for (std::size_t i = 0; i + 2 < line.size() && turns; ++i) cuts.add({line[i], line[i + 1]});
    cuts.add_arrow(turns ? line[line.size() - 2] : line.front(), line.back());
    if (!on.empty()) drawing.label(line.back(), cut.name, "cut");
  }
  drawing.draw(cuts, "cut");
  Path marks;
  for (const model::Probe& probe : drawing.model.probes) {
    if (probe.hidden || !is_shown(probe.place.body) || ++count > 300) continue;
    marks.add_circle(drawing.at(probe.place.at), 2.4);
    if (count <= 40) drawing.label(drawing.at(probe.place.at), probe.name, "probe");
  }
  drawing.draw(marks, "probe");
}

void draw_bodies(Drawing& drawing, bool faint) {
  const model::Model& model = drawing.model;
  draw_piles(drawing, faint ? "plate faint" : "pile");
  for (int i = 0; i < std::ssize(model.soils) && !faint; ++i)
    drawing.draw(Path(images_of(drawing, surface_of(model, i)), true), "ground");
  Scene scene(drawing);
  for (const Face& face : scene.faces())
    scene.add(face, drawing.outline(face.body, face.region), faint ? "plate faint" : "plate" + scene.shading(face));
  if (!faint && model.members.size() <= 200) add_breadths(drawing, scene);
  const std::string style = fmt::format("member{}{}", faint ? " faint" : "", is_dense(model) ? " thin" : "");
  for (std::size_t i = 0; i < model.members.size(); i += stride_for(model.members.size(), most_members)) {
    const std::vector<Vec3> places = points_along(model.members[i]);
    scene.add_line(places, images_of(drawing, places), style);
  }
  scene.paint();
}

bool is_dense(const model::Model& model) { return model.members.size() > 200 || model.slabs.size() > 12; }

double height_for_storeys(const model::Model& model, double usual) {
  return std::clamp(16.0 * model.slabs.size(), usual, 420.0);
}

std::vector<Vec3> extent_with_ground(const model::Model& model) {
  std::vector<Vec3> extent = extent_of(model);
  for (int i = 0; i < std::ssize(model.soils); ++i) std::ranges::copy(surface_of(model, i), std::back_inserter(extent));
  return extent;
}

Figure model_figure(const model::Model& model) {
  Drawing drawing(model, View::of(model), extent_with_ground(model),
                  {.least_width = half_width, .most_height = height_for_storeys(model, 340)});
  drawing.draw_axes();
  draw_bodies(drawing, false);
  draw_releases(drawing);
  draw_supports(drawing);
  draw_probes_and_cuts(drawing, {});
  const auto names = std::ranges::count(model.members, 0, &model::Member::copy);
  for (const model::Member& member : model.members)
    if (names <= 25 && member.copy == 0) drawing.label(drawing.at(member.axis.point(0.5)), member.name, "faint");
  const std::size_t stride = stride_for(model.members.size(), most_members);
  return drawing.finish(stride > 1 ? fmt::format("The model. Figures show one member in {}.", stride) : "The model.");
}

Figure ground_figure(const model::Model& model, int soil) {
  const model::Soil& given = model.soils[soil];
  std::vector<Vec3> site = site_of(model, soil);
  site.emplace_back(site.empty() ? 0 : site[0].x(), 0, given.z);
  const View view = View::onto(model::BodyKind::wall);
  const Box box = view.bounds(site);
  double depth = 0;
  for (const auto& layer : given.strata) depth += std::isfinite(layer.thickness) ? layer.thickness : 0;
  const bool on_rock = std::isfinite(given.strata.back().thickness);
  const double bottom =
      given.z - std::max({depth, given.z - box.low.y(), 0.3 * box.diagonal()}) * (on_rock ? 1.1 : 1.25);
  const double span = std::max(2 * (box.high.x() - box.low.x()), 1.1 * (given.z - bottom));
  const double left = box.low.x() - 0.08 * span;
  const double right = left + 1.1 * span;
  Drawing drawing(model, view, {Vec3(left, 0, bottom), Vec3(right, 0, given.z)},
                  {.margin = 16, .least_width = half_width});
  drawing.draw_axes();
  const auto band = [&](double from, double to, double top, double foot) {
    return Path(images_of(drawing, {Vec3(from, 0, top), Vec3(to, 0, top), Vec3(to, 0, foot), Vec3(from, 0, foot)}),
                true);
  };
  double top = given.z;
  const auto add_layer = [&](double thickness, std::string_view fill, const std::string& text) {
    const double foot = std::max(top - thickness, bottom);
    drawing.draw(band(left, right, top, foot), "ground", fill);
    drawing.label(drawing.at(Vec3(right, 0, (top + foot) / 2)), text, "plain", Vec2(-1, 0));
    top = foot;
  };
  for (int i = 0; const auto& layer : given.strata)
    add_layer(layer.thickness, i++ % 2 == 0 ? "#e9ddc3" : "#d6c59f",
              fmt::format(
                  "{}E = {}",
                  std::isfinite(layer.thickness) ? drawing.units.amount(layer.thickness, Dimension::length) + ", " : "",
                  rounded(layer.elastic.E)));
  if (on_rock) add_layer(model::rigid, "#a9adb3", "rock");
  draw_piles(drawing, "pile", soil);
  for (const model::Slab& slab : model.slabs)
    if (const Box plan = slab.region().bounds(); slab.soil == soil)
      drawing.draw(band(plan.low.x(), plan.high.x(), slab.z + std::min(slab.thickness, 14 / drawing.scale()), slab.z),
                   "pile");
  return drawing.finish(fmt::format("The layers of soil \"{}\".", given.name));
}

}  // namespace socle::figure
