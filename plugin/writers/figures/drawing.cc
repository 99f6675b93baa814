#include <socle/plugin/writers/figures/drawing.h>
#include <socle/problems/model/bodies.h>

#include <socle/problems/model/shells.h>
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace socle::figure {
namespace {

constexpr double axes_room = 16;

double scale_for(const Box& box, int width, const Drawing::Room& room) {
  const double least = 1e-9 * box.diagonal() + 1e-100;
  return std::min((width - 2 * room.margin) / std::max(box.high.x() - box.low.x(), least),
                  (room.most_height - 2 * room.margin) / std::max(box.high.y() - box.low.y(), least));
}

int width_for(bool is_crowded, const Box& box, const Drawing::Room& room) {
  const double aspect = (box.high.x() - box.low.x()) / (box.high.y() - box.low.y());
  if (aspect > (is_crowded ? 1.1 : 2.8)) return full_width;
  return std::max(aspect > 0.6 ? half_width : third_width, room.least_width);
}

double height_for(bool is_crowded, const Box& box, const Drawing::Room& room) {
  return scale_for(box, width_for(is_crowded, box, room), room) * (box.high.y() - box.low.y()) + 2 * room.margin +
         axes_room + room.footer;
}

/// More height for what is much higher than wide, and no more width than it needs.
Drawing::Room for_tall(const Box& box, Drawing::Room room) {
  const double slenderness = (box.high.y() - box.low.y()) / (box.high.x() - box.low.x());
  if (slenderness > 2) room.least_width = third_width;
  if (slenderness > 1.3) room.most_height = 380;
  return room;
}

/// The angle about z from which to look, unless that shows walls edge on and there are no floors to look at.
double turn_for(const model::Model& model) {
  const auto seen = [&model](double turn) {
    double share = 0;
    double length = 0;
    for (const model::Wall& wall : model.walls)
      for (std::size_t i = 0; i + 1 < wall.plan.size(); ++i) {
        share += std::abs(Vec2(std::cos(turn), std::sin(turn)).dot(wall.plan[i + 1] - wall.plan[i]));
        length += (wall.plan[i + 1] - wall.plan[i]).norm();
      }
    return length > 0 ? share / length : 1;
  };
  return model.slabs.empty() && seen(0.55) < 0.45 ? -0.35 : 0.55;
}

/// The upright lines in (s, z) at which a wall folds.
std::vector<Edge> folds_of(const model::Model& model, const model::Wall& wall) {
  const Box box = Region(wall.outline).bounds();
  std::vector<Edge> folds;
  for (const model::PlanPiece& piece : model::plan_pieces(wall))
    if (piece.from > 0)
      folds.push_back({{piece.from, box.low.y() - model.size}, {piece.from, box.high.y() + model.size}});
  return folds;
}

/// The bare loads and probes on a soil, which has no outline.
std::vector<Vec3> marks_on(const model::Model& model, model::BodyRef soil) {
  std::vector<Vec3> points;
  for (const model::PressureLoad& load : model.pressure_loads)
    if (load.on == soil && load.over)
      for (const Vec2& point : points_along(load.over->edges)) points.push_back(model::from_plane(model, soil, point));
  for (const model::Probe& probe : model.probes)
    if (probe.place.body == soil) points.push_back(probe.place.at);
  return points;
}

}  // namespace

View View::of(const model::Model& model, bool oblique) {
  const Box plan = onto(model::BodyKind::slab).bounds(extent_of(model));
  std::array<bool, 2> is_flat{plan.high.x() - plan.low.x() <= model.reach(),
                              plan.high.y() - plan.low.y() <= model.reach()};
  for (const int axis : {0, 1}) {
    for (const model::PointLoad& load : model.point_loads) is_flat[axis] = is_flat[axis] && load.force[axis] == 0;
    for (const model::LineLoad& load : model.line_loads)
      is_flat[axis] = is_flat[axis] && load.intensity[axis].is_zero();
    for (const model::PressureLoad& load : model.pressure_loads)
      is_flat[axis] = is_flat[axis] && load.axis.value_or(model::is_shell_wall(model, load.on) ? axis : 2) != axis;
    // A column may buckle or sway either way.
    if (std::ranges::any_of(
            model.analyses,
            [](const model::Analysis& one) { return one.type == model::AnalysisType::buckling || one.is_dynamic(); }) &&
        !model.members.empty())
      is_flat[axis] = model.plane_normal == axis;
  }
  if (!oblique && is_flat[1]) return onto(model::BodyKind::wall);
  if (!oblique && is_flat[0]) return {Vec3(0, 1, 0), Vec3(0, 0, 1)};
  const bool faces_y = is_flat[1] || (model.members.empty() && model.slabs.empty() && model.soils.empty() &&
                                      model.walls.size() == 1 && !model.walls[0].is_shell());
  const double turn = faces_y ? 0.25 : is_flat[0] ? 1.3 : turn_for(model);
  const double tilt = faces_y || is_flat[0] ? 0.15 : model.slabs.size() > 2 ? 0.26 : 0.42;  // to see in between floors
  return {Vec3(std::cos(turn), std::sin(turn), 0),
          Vec3(-std::sin(turn) * std::sin(tilt), std::cos(turn) * std::sin(tilt), std::cos(tilt))};
}

View View::onto(model::BodyKind kind) {
  return {Vec3(1, 0, 0), kind == model::BodyKind::wall ? Vec3(0, 0, 1) : Vec3(0, 1, 0)};
}

Box View::bounds(const std::vector<Vec3>& points) const {
  Box box{(*this)(points.front()), (*this)(points.front())};
  for (const Vec3& point : points) box = {box.low.cwiseMin((*this)(point)), box.high.cwiseMax((*this)(point))};
  if (box.diagonal() == 0) box = {box.low - Vec2(1, 1), box.high + Vec2(1, 1)};
  return box;
}

Drawing::Drawing(const model::Model& model, const View& view, const std::vector<Vec3>& extent, const Room& room)
    : Drawing(view.bounds(extent), model, view, room, model.members.size() > 60 && view.up.z() != 0) {}

Drawing::Drawing(const model::Model& model, model::BodyRef body, const Box& box, const Room& room)
    : Drawing(box, model, View::onto(body.kind), model::is_shell_wall(model, body) ? for_tall(box, room) : room,
              false) {
  if (model::is_shell_wall(model, body)) unfolded_ = body;
}

Drawing::Drawing(const Box& box, const model::Model& model, View view, const Room& room, bool is_crowded)
    : Canvas(width_for(is_crowded, box, room), height_for(is_crowded, box, room)),
      model(model),
      units(model.units),
      view_(std::move(view)),
      scale_(scale_for(box, width(), room)),
      origin_(width() / 2.0 - scale_ * box.center().x(), room.margin + scale_ * box.high.y()),
      footer_(room.footer) {}

Vec2 Drawing::at(const Vec3& point) const {
  return unfolded_ ? at(*unfolded_, model::to_plane(model, *unfolded_, point))
                   : Vec2(origin_ + scale_ * direction(point));
}

Vec2 Drawing::at(model::BodyRef plane, const Vec2& point) const {
  if (unfolded_ == plane) return origin_ + scale_ * Vec2(point.x(), -point.y());
  return at(model::from_plane(model, plane, point));
}

Points Drawing::line(model::BodyRef plane, const std::vector<Edge>& edges) const {
  std::vector<Edge> parts;
  const std::vector<Edge> folds = model::is_shell_wall(model, plane) && !unfolded_
                                      ? folds_of(model, model.walls[plane.index])
                                      : std::vector<Edge>();
  for (const Edge& edge : folds.empty() ? std::vector<Edge>() : edges)
    std::ranges::copy(split(edge, folds, model.reach()), std::back_inserter(parts));
  Points points = points_along(folds.empty() ? edges : parts);
  for (Vec2& point : points) point = at(plane, point);
  return points;
}

Path Drawing::outline(model::BodyRef body) const { return outline(body, model::body_region(model, body)); }

Path Drawing::outline(model::BodyRef plane, const Region& region) const {
  Path path;
  for (const std::vector<Edge>& loop : loops_of(region, model.reach())) path.add(line(plane, loop), true);
  return path;
}

void Drawing::draw_axes() {
  const Vec2 corner(16, height() - footer_ - 10);
  Path path;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec2 image = direction(Vec3::Unit(axis));
    if (image.norm() < 0.1) continue;
    path.add_arrow(corner, corner + 16 * image, 3.5);
    text(corner + 16 * image + 5 * image.normalized(), std::string(1, (unfolded_ ? "snz" : "xyz")[axis]),
         Anchor::middle, "faint");
  }
  const double length = round_step(25 / scale_);
  const Vec2 end(width() - 16, corner.y() + 3);
  const Vec2 start(end.x() - length * scale_, end.y());
  for (const Vec2& tick : {start, end}) path.add({tick - Vec2(0, 2.5), tick + Vec2(0, 2.5)});
  path.add({start, end});
  text(start - Vec2(4, 0), units.amount(length, Dimension::length), Anchor::end, "faint");
  draw(path, "axes");
}

Points points_along(const std::vector<Edge>& edges) {
  Points points;
  for (const Edge& edge : edges) {
    const int steps = 1 + static_cast<int>(std::abs(edge.angle()) / 0.08);
    for (int i = 0; i <= steps; ++i) points.push_back(edge.point(1.0 * i / steps));
  }
  return points;
}

std::vector<Vec3> points_along(const model::Member& member) {
  std::vector<Vec3> points;
  const int steps = 1 + static_cast<int>(member.axis.angle() / 0.08);
  for (int i = 0; i <= steps; ++i) points.push_back(member.axis.point(1.0 * i / steps));
  return points;
}

std::vector<std::vector<Edge>> loops_of(const Region& region, double tolerance) {
  // By their starts, along a direction that no grid of holes is likely to be square to.
  const auto key = [](const Vec2& point) { return 0.8 * point.x() + point.y() / std::numbers::pi; };
  std::multimap<double, Edge> left;
  for (const Edge& edge : region.edges) left.emplace(key(edge.from), edge);
  std::vector<std::vector<Edge>> loops;
  while (!left.empty()) {
    std::vector<Edge>& loop = loops.emplace_back();
    for (auto next = left.begin(); next != left.end();) {
      const Vec2 end = loop.emplace_back(left.extract(next).mapped()).to;
      const auto distance = [&end](const auto& entry) { return (entry.second.from - end).norm(); };
      const auto last = left.upper_bound(key(end) + 8 * tolerance);
      next = std::ranges::min_element(left.lower_bound(key(end) - 8 * tolerance), last, {}, distance);
      if (next == last || distance(*next) >= (loop.front().from - end).norm()) next = left.end();
    }
  }
  return loops;
}

const Shape* outline_of(const model::Model& model, model::BodyRef body) {
  if (body.kind == model::BodyKind::slab) return &model.slabs[body.index].outline;
  return body.kind == model::BodyKind::wall ? &model.walls[body.index].outline : nullptr;
}

Mat3 plane_axes(const model::Model& model, model::BodyRef body, const Vec2& at) {
  if (body.kind != model::BodyKind::wall) return Mat3::Identity();
  Mat3 axes{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}};
  for (const model::PlanPiece& piece : model::plan_pieces(model.walls[body.index]))
    if (piece.from == 0 || piece.from < at.x()) axes = piece.frame.axes;
  return axes;
}

std::vector<Vec3> extent_of(const model::Model& model, model::BodyRef body) {
  if (body.kind == model::BodyKind::member) return points_along(model.members[body.index]);
  if (body.kind == model::BodyKind::soil) return marks_on(model, body);
  std::vector<Vec3> points;
  if (body.kind != model::BodyKind::pile) {
    for (const Vec2& point : points_along(outline_of(model, body)->edges))
      points.push_back(model::from_plane(model, body, point));
    if (!model::is_shell_wall(model, body)) return points;
    const Box box = Region(*outline_of(model, body)).bounds();
    for (const Vec2& corner : model.walls[body.index].plan)
      for (const double z : {box.low.y(), box.high.y()}) points.emplace_back(corner.x(), corner.y(), z);
    return points;
  }
  const model::PileGroup& group = model.piles[body.index];
  for (std::size_t i = 0; i < group.at.size(); ++i) {
    const Vec3 head = model::from_plane(model, body, group.at[i]);
    const double radius = group.sizes[i].diameter / 2;
    points.emplace_back(head + Vec3(radius, radius, 0));
    points.emplace_back(head - Vec3(radius, radius, group.sizes[i].length));
  }
  return points;
}

std::vector<Vec3> extent_of(const model::Model& model) {
  std::vector<Vec3> points;
  for (const model::BodyRef body : model::all_bodies(model))
    std::ranges::copy(extent_of(model, body), std::back_inserter(points));
  if (points.empty()) points.emplace_back(0, 0, 0);
  return points;
}

}  // namespace socle::figure
