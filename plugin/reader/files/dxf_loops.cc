#include <fmt/format.h>
#include <socle/meshes/box_index.h>
#include <socle/plugin/reader/files/dxf_figures.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace socle::reader::dxf {
namespace {

std::vector<Edge> backwards(const std::vector<Edge>& edges) {
  std::vector<Edge> reversed(edges.size());
  std::transform(edges.rbegin(), edges.rend(), reversed.begin(), [](const Edge& edge) { return edge.reversed(); });
  return reversed;
}

/// The middle of a stroke's edges, which is the same whichever way and from wherever it was drawn.
Vec2 middle_of(const Stroke& stroke) {
  if (stroke.kind == Stroke::Kind::circle) return stroke.at;
  Vec2 sum = Vec2::Zero();
  for (const Edge& edge : stroke.edges) sum += edge.point(0.5) - stroke.edges.front().from;
  return stroke.edges.front().from + sum / static_cast<double>(stroke.edges.size());
}

bool is_same_stroke(const Stroke& a, const Stroke& b, double gap) {
  if (a.kind != b.kind || a.edges.size() != b.edges.size()) return false;
  if (a.kind == Stroke::Kind::circle) return std::abs(a.radius - b.radius) <= gap;
  const auto is_same = [gap](const Edge& p, const Edge& q) {
    return (p.from - q.from).norm() <= gap && (p.to - q.to).norm() <= gap &&
           (p.point(0.5) - q.point(0.5)).norm() <= gap;
  };
  for (std::vector<Edge> edges : {b.edges, backwards(b.edges)}) {
    const auto first = std::ranges::find_if(edges, [&](const Edge& edge) { return is_same(edge, a.edges.front()); });
    std::rotate(edges.begin(), first, edges.end());
    if (std::ranges::equal(a.edges, edges, is_same)) return true;
  }
  return false;
}

/// Those of the strokes that have a length, without the copies.
std::vector<int> distinct(Layer& layer, const std::vector<int>& strokes) {
  std::vector<int> kept;
  BoxIndex middles;
  bool has_warned = false;
  for (const int index : strokes) {
    const Stroke& stroke = layer.strokes[index];
    if (stroke.kind == Stroke::Kind::circle ? stroke.radius <= layer.gap : stroke.edges.empty()) continue;
    const Vec2 middle = middle_of(stroke);
    const std::vector<int> near = middles.meeting(box_round(middle, layer.gap));
    if (near.size() > 100)
      throw InputError(stroke.line, "over 100 figures have their middle at " + layer.place(middle));
    if (std::ranges::none_of(near, [&](int i) { return is_same_stroke(layer.strokes[kept[i]], stroke, layer.gap); })) {
      kept.push_back(index);
      middles.add({middle, middle});
    } else if (!std::exchange(has_warned, true)) {
      layer.warnings.push_back(fmt::format("figures that are drawn twice count once, as at {}", layer.place(middle)));
    }
  }
  return kept;
}

/// Joins open paths. Path i has the ends 2 i and 2 i + 1.
class Chains {
 public:
  Chains(const Layer& layer, std::vector<int> paths) : layer_(layer), paths_(std::move(paths)) {
    std::vector<Box> boxes(2 * paths_.size());
    for (int end = 0; end < std::ssize(boxes); ++end) boxes[end] = {at(end), at(end)};
    const BoxIndex index(boxes);
    for (int end = 0; end < std::ssize(boxes); ++end) {
      std::vector<int> others = index.meeting(box_round(at(end), layer.gap));
      std::erase(others, end);
      if (others.size() > 1)
        refuse(end, fmt::format("{} lines end at {}, so it is not clear how the shape runs on; draw each shape as a "
                                "closed polyline",
                                others.size() + 1, layer.place(at(end))));
      partner_.push_back(others.empty() ? -1 : others.front());
    }
    if (const auto loose = std::ranges::find(partner_, -1); loose != partner_.end())
      refuse_gap(static_cast<int>(loose - partner_.begin()));
  }

  void add_loops(std::vector<Loop>& loops) const {
    std::vector<char> is_used(paths_.size());
    for (int first = 0; first < std::ssize(paths_); ++first) {
      std::vector<Edge> edges;
      for (int end = 2 * first; !is_used[end / 2]; end = partner_[end ^ 1]) {
        is_used[end / 2] = 1;
        for (const Edge& edge : end % 2 == 0 ? stroke(end).edges : backwards(stroke(end).edges)) edges.push_back(edge);
      }
      for (std::size_t i = 0; i < edges.size(); ++i) edges[i].to = edges[(i + 1) % edges.size()].from;
      if (!edges.empty()) loops.push_back({{edges}, paths_[first]});
    }
  }

 private:
  [[nodiscard]] const Stroke& stroke(int end) const { return layer_.strokes[paths_[end / 2]]; }
  [[nodiscard]] const Vec2& at(int end) const {
    return end % 2 == 0 ? stroke(end).edges.front().from : stroke(end).edges.back().to;
  }
  [[noreturn]] void refuse(int end, const std::string& cause) const { throw InputError(stroke(end).line, cause); }

  [[noreturn]] void refuse_gap(int end) const {
    int nearest = end;
    double gap = std::numeric_limits<double>::infinity();
    for (int other = 0; other < std::ssize(partner_); ++other)
      if (const double apart = (at(other) - at(end)).norm(); other != end && partner_[other] < 0 && apart < gap) {
        gap = apart;
        nearest = other;
      }
    refuse(end, fmt::format("the shape does not close: there is a gap of {:.4g} between {} and {}; close it in the "
                            "drawing{}",
                            gap, layer_.place(at(end)), layer_.place(at(nearest)),
                            gap < 0.01 * layer_.size ? fmt::format(", or allow it with gap = {:.2g}", 1.5 * gap) : ""));
  }

  const Layer& layer_;
  std::vector<int> paths_;
  std::vector<int> partner_;  ///< the end that each end meets
};

}  // namespace

std::vector<Loop> loops_of(Layer& layer, const std::vector<int>& strokes) {
  std::vector<Loop> loops;
  std::vector<int> open;
  for (const int index : distinct(layer, strokes)) {
    const Stroke& stroke = layer.strokes[index];
    if (stroke.kind == Stroke::Kind::circle)
      loops.push_back({Shape::circle(stroke.at, stroke.radius), index});
    else if (stroke.edges.front().from == stroke.edges.back().to)
      loops.push_back({{stroke.edges}, index});
    else
      open.push_back(index);
  }
  Chains(layer, std::move(open)).add_loops(loops);
  std::ranges::sort(loops, {}, &Loop::stroke);
  for (const auto& [shape, stroke] : loops)
    if (!(std::abs(shape.signed_area()) > layer.gap * layer.gap) ||
        std::ranges::any_of(shape.edges, [](const Edge& edge) { return edge.from == edge.to; }))
      throw InputError(layer.strokes[stroke].line,
                       fmt::format("the shape through {} encloses no area, or crosses itself",
                                   layer.place(shape.edges.front().from)));
  return loops;
}

std::vector<Shape> shapes_of(Layer& layer) {
  std::vector<int> all(layer.strokes.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<Shape> shapes;
  for (Loop& loop : loops_of(layer, all)) shapes.push_back(std::move(loop.shape));
  if (shapes.empty()) throw InputError(0, "it has no closed shape");
  return shapes;
}

}  // namespace socle::reader::dxf
