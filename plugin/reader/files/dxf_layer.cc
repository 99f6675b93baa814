#include <fmt/format.h>
#include <socle/meshes/box_index.h>
#include <socle/plugin/reader/files/dxf_figures.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <algorithm>
#include <cmath>

namespace socle::reader::dxf {
namespace {

void drop_repeated_vertices(std::vector<Edge>& edges, double gap) {
  std::vector<Edge> kept;
  for (Edge edge : edges) {
    if (!kept.empty()) edge.from = kept.back().to;
    if (std::abs(edge.bulge) < 1e-12) edge.bulge = 0;
    if ((edge.to - edge.from).norm() > gap) kept.push_back(edge);
  }
  if (kept.size() > 1 && (kept.back().to - kept.front().from).norm() <= gap) kept.back().to = kept.front().from;
  edges = std::move(kept);
}

/// Where `a` runs along `b` for more than `gap`, if it does.
std::optional<Vec2> shared_stretch(const Edge& a, const Edge& b, double gap) {
  const std::vector<double> ends = meetings(a, b, gap);
  for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
    const Vec2 middle = a.point((ends[i] + ends[i + 1]) / 2);
    if ((ends[i + 1] - ends[i]) * a.length() > 100 * gap && b.distance(middle) <= gap) return middle;
  }
  return {};
}

}  // namespace

Layer::Layer(std::vector<Stroke> drawn, const View& view) : strokes(std::move(drawn)), view_(view) {
  model::Bounds bounds;
  int fills = 0;
  for (Stroke& stroke : strokes) {
    if (stroke.kind == Stroke::Kind::other)
      throw InputError(stroke.line, fmt::format("socle cannot use this {}; convert it to a polyline of lines and arcs "
                                                "in plan, or move it to another layer",
                                                stroke.name));
    fills += static_cast<int>(stroke.kind == Stroke::Kind::fill);
    stroke.z *= view.scale;
    stroke.radius *= view.scale;
    const auto move = [&](Vec2& point, bool counts) {
      point = view.scale * (point - view.origin);
      if (!(std::abs(point.x()) + std::abs(point.y()) + std::abs(stroke.z) + stroke.radius <= model::limits::magnitude))
        throw InputError(stroke.line, "its coordinates are past the limit on magnitudes");
      if (counts) bounds.include(box_round(point, stroke.kind == Stroke::Kind::circle ? stroke.radius : 0));
    };
    move(stroke.at, stroke.kind == Stroke::Kind::point || stroke.kind == Stroke::Kind::circle);
    for (Edge& edge : stroke.edges) {
      move(edge.from, true);
      move(edge.to, true);
      if (std::abs(edge.bulge) > 1e6 && edge.from != edge.to)
        throw InputError(stroke.line, fmt::format("a bulge of {} is a full circle", edge.bulge));
    }
  }
  size = bounds.diagonal();
  gap = view.gap.value_or(1e-6 * size);
  for (Stroke& stroke : strokes) drop_repeated_vertices(stroke.edges, gap);
  if (fills > 0)
    warnings.push_back(fmt::format("its {} hatches and solids are not read, only lines round them", fills));
}

std::string Layer::place(const Vec2& point) const {
  const Vec2 drawn = point / view_.scale + view_.origin;
  return drawn == point ? to_text(point) : fmt::format("{} ({} in the model)", to_text(drawn), to_text(point));
}

std::vector<Edge> lines_of(Layer& layer) {
  std::vector<Edge> edges;
  std::vector<int> lines;
  for (const Stroke& stroke : layer.strokes) {
    if (stroke.kind == Stroke::Kind::point)
      layer.warnings.push_back(fmt::format("the point at {} is not a line, and is not used", layer.place(stroke.at)));
    const bool is_circle = stroke.kind == Stroke::Kind::circle && stroke.radius > layer.gap;
    for (const Edge& edge : is_circle ? Shape::circle(stroke.at, stroke.radius).edges : stroke.edges) {
      edges.push_back(edge);
      lines.push_back(stroke.line);
    }
  }
  if (edges.empty()) throw InputError(0, "it has no lines");
  std::vector<model::Bounds> boxes(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) boxes[i].include(box_round(edges[i]));
  // A load along such a stretch would act twice.
  model::for_near_pairs(boxes, layer.gap, [&](int i, int j) {
    if (const std::optional<Vec2> at = shared_stretch(edges[i], edges[j], layer.gap))
      throw InputError(lines[j], fmt::format("two lines lie on each other at {}; delete one", layer.place(*at)));
  });
  return edges;
}

}  // namespace socle::reader::dxf
