#include <socle/meshes/planar_graph.h>

#include <algorithm>
#include <cmath>

namespace socle {

int PlanarGraph::add(const Vec2& point) {
  const auto known = [this](const Vec2& at) {
    const int nearest = vertex_index_.nearest(at);
    return nearest >= 0 && (vertices_[nearest] - at).norm() <= 2 * tolerance_ ? nearest : -1;
  };
  if (const int vertex = known(point); vertex >= 0) return vertex;
  std::vector<int> through = segment_index_.meeting(box_round(point, tolerance_));
  std::erase_if(through, [&](int s) { return segments_[s].path.distance(point) > tolerance_; });
  Vec2 at = point;
  if (!through.empty()) at = segments_[through.front()].path.point(segments_[through.front()].path.nearest(point));

  const int vertex = static_cast<int>(vertices_.size());
  vertices_.push_back(at);
  vertex_index_.add({at, at});
  for (const int s : through) {
    const Segment whole = segments_[s];
    const double t = whole.path.nearest(at);
    segments_[s] = {whole.from, vertex, {whole.path.from, at, whole.path.part(0, t).bulge}, whole.tags};
    segments_.push_back({vertex, whole.to, {at, whole.path.to, whole.path.part(t, 1).bulge}, whole.tags});
    segment_index_.add(box_round(segments_.back().path, tolerance_));
  }
  return vertex;
}

void PlanarGraph::add(const Edge& curve, int tag) {
  std::vector<std::pair<double, int>> stops{{0, add(curve.from)}, {1, add(curve.to)}};
  const auto stop_at = [&](int vertex) {
    if (std::ranges::none_of(stops, [vertex](const auto& stop) { return stop.second == vertex; }))
      stops.emplace_back(curve.nearest(vertices_[vertex]), vertex);
  };
  for (const Edge& other : paths_near(curve, tolerance_))
    for (const double t : meetings(curve, other, tolerance_)) stop_at(add(curve.point(t)));
  for (const int vertex : vertex_index_.meeting(box_round(curve, tolerance_)))
    if (curve.distance(vertices_[vertex]) <= tolerance_) stop_at(vertex);
  std::ranges::sort(stops);
  for (std::size_t i = 0; i + 1 < stops.size(); ++i)
    join(stops[i].second, stops[i + 1].second, curve.part(stops[i].first, stops[i + 1].first).bulge, tag);
}

void PlanarGraph::join(int from, int to, double bulge, int tag) {
  if (from == to) return;
  const Edge path{vertices_[from], vertices_[to], bulge};
  const Vec2 middle = path.point(0.5);
  for (const int s : segment_index_.meeting(box_round(middle, 3 * tolerance_))) {
    Segment& known = segments_[s];
    if (std::minmax(known.from, known.to) != std::minmax(from, to)) continue;
    if (known.path.distance(middle) > 3 * tolerance_) continue;
    if (tag >= 0) known.tags.push_back(tag);
    return;
  }
  segments_.push_back({from, to, path, tag >= 0 ? std::vector{tag} : std::vector<int>{}});
  segment_index_.add(box_round(path, tolerance_));
}

void PlanarGraph::add_if_clear(const Vec2& point, double gap) {
  if (clearance(point, gap) >= gap) add(point);
}

void PlanarGraph::add_if_clear(const Edge& curve, double gap) {
  for (const Edge& part : split(curve, paths_near(curve, tolerance_), tolerance_))
    if (is_clear(part, gap)) add(part, -1);
}

bool PlanarGraph::is_clear(const Edge& part, double gap) const {
  if (part.length() < gap || clearance(part.from, gap) < gap || clearance(part.to, gap) < gap) return false;
  for (const int vertex : vertex_index_.meeting(box_round(part, gap)))
    if (const double distance = part.distance(vertices_[vertex]); distance > 2 * tolerance_ && distance < gap)
      return false;
  const auto is_close = [&](const Edge& other) {
    bool meets = false;
    for (const auto& [end, leaving] : {std::pair(part.from, part.tangent(0)), {part.to, -part.tangent(1)}}) {
      if (other.distance(end) > 2 * tolerance_) continue;
      meets = true;
      const double alignment = leaving.dot(other.tangent(other.nearest(end)));
      const Vec2& ahead = alignment > 0 ? other.to : other.from;
      if (std::abs(alignment) > 0.985 && (ahead - end).norm() > 2 * tolerance_) return true;
    }
    if (meets) return other.distance(part.point(0.5)) < gap / 20;
    // Ends have been seen to. Arcs may come closest between them: project to and fro.
    Vec2 closest = part.point(0.5);
    for (int step = 0; step < 8; ++step) closest = part.point(part.nearest(other.point(other.nearest(closest))));
    return other.distance(closest) < gap;
  };
  return std::ranges::none_of(paths_near(part, gap), is_close);
}

std::vector<Edge> PlanarGraph::paths_near(const Edge& curve, double margin) const {
  std::vector<Edge> paths;
  for (const int s : segment_index_.meeting(box_round(curve, margin))) paths.push_back(segments_[s].path);
  return paths;
}

double PlanarGraph::clearance(const Vec2& point, double limit) const {
  const auto include = [&](double distance) {
    if (distance > 2 * tolerance_) limit = std::min(limit, distance);
  };
  for (const int vertex : vertex_index_.meeting(box_round(point, limit))) include((vertices_[vertex] - point).norm());
  for (const int s : segment_index_.meeting(box_round(point, limit))) include(segments_[s].path.distance(point));
  return limit;
}

double PlanarGraph::width_at(const Segment& segment, const Vec2& point, double limit) const {
  for (const int s : segment_index_.meeting(box_round(point, limit))) {
    const Segment& other = segments_[s];
    if (other.from != segment.from && other.from != segment.to && other.to != segment.from && other.to != segment.to)
      limit = std::min(limit, other.path.distance(point));
  }
  return limit;
}

}  // namespace socle
