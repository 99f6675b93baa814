#include <fmt/format.h>
#include <socle/meshes/box_index.h>
#include <socle/plugin/reader/files/dxf_figures.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace socle::reader::dxf {
namespace {

std::optional<model::ColumnSize> size_of(const Shape& shape, const Vec2& center, double gap) {
  const std::vector<Edge>& edges = shape.edges;
  const double radius = (edges.front().from - center).norm();
  const auto is_on_circle = [&](const Vec2& point) { return std::abs((point - center).norm() - radius) <= 2 * gap; };
  if (!std::ranges::all_of(edges, [&](const Edge& edge) { return is_on_circle(edge.from); })) return {};
  if (std::ranges::all_of(edges, [&](const Edge& edge) { return edge.is_arc() && is_on_circle(edge.point(0.5)); }))
    return model::ColumnSize{.size = Vec2(2 * radius, 2 * radius), .is_round = true};
  // Four corners equally far from the centroid make a rectangle.
  if (edges.size() != 4 || std::ranges::any_of(edges, &Edge::is_arc)) return {};
  return model::ColumnSize{Vec2(edges[0].length(), edges[1].length()), edges[0].tangent(0)};
}

class MarkFinder {
 public:
  explicit MarkFinder(Layer& layer) : layer_(layer) {}

  std::vector<Mark> find() {
    std::map<int, std::vector<int>> by_symbol;
    std::vector<char> holds_symbols(layer_.strokes.size());
    for (int i = 0; i < std::ssize(layer_.strokes); ++i) {
      const Stroke& stroke = layer_.strokes[i];
      if (stroke.kind == Stroke::Kind::insert) by_symbol.try_emplace(i);
      if (stroke.kind == Stroke::Kind::insert && stroke.symbol >= 0) holds_symbols[stroke.symbol] = 1;
      by_symbol[stroke.symbol].push_back(i);
    }
    int guessed = 0;
    for (const auto& [symbol, strokes] : by_symbol) {
      const std::size_t before = found_.size();
      add_figures(strokes, symbol >= 0);
      if (symbol < 0 || found_.size() > before || holds_symbols[symbol]) continue;
      add(symbol, layer_.strokes[symbol].at);
      ++guessed;
    }
    if (guessed > 0)
      layer_.warnings.push_back(fmt::format(
          "{} of its blocks hold no point or closed shape on this layer, so their insertion points are the places",
          guessed));
    if (found_.empty()) throw InputError(0, "it has no point, circle, closed shape or block");
    std::ranges::stable_sort(found_, {}, &Found::stroke);
    return merged_marks();
  }

 private:
  struct Found {
    int stroke;
    Mark mark;
  };

  Mark& add(int stroke, const Vec2& at) {
    found_.push_back({stroke, {at, layer_.strokes[stroke].z, layer_.strokes[stroke].line}});
    return found_.back().mark;
  }

  void add_loops(const std::vector<int>& strokes) {
    for (const auto& [shape, stroke] : loops_of(layer_, strokes)) {
      Mark& mark = add(stroke, shape.is_circle ? layer_.strokes[stroke].at : Region(shape).centroid());
      mark.is_shape = true;
      mark.size = size_of(shape, mark.at, layer_.gap);
    }
  }

  void add_figures(const std::vector<int>& strokes, bool is_symbol) {
    const std::size_t before = found_.size();
    std::vector<int> closed;
    std::vector<int> open;
    for (const int index : strokes) {
      const Stroke& stroke = layer_.strokes[index];
      if (stroke.kind == Stroke::Kind::point) add(index, stroke.at);
      (stroke.edges.empty() || stroke.edges.front().from == stroke.edges.back().to ? closed : open).push_back(index);
    }
    add_loops(closed);
    // A line through the middle of a figure is a part of its cross.
    std::vector<Box> centers;
    for (std::size_t i = before; i < found_.size(); ++i) centers.push_back(box_round(found_[i].mark.at, layer_.gap));
    const BoxIndex index(centers);
    std::erase_if(open, [&](int stroke) {
      const std::vector<Edge>& edges = layer_.strokes[stroke].edges;
      return edges.size() == 1 && !index.meeting(box_round(edges.front().point(0.5), layer_.gap)).empty();
    });
    try {
      add_loops(open);
    } catch (const InputError& fault) {
      // A symbol may have any other lines.
      if (!is_symbol) throw;
      if (!std::exchange(has_loose_lines_, true))
        layer_.warnings.push_back(fmt::format("in blocks, lines that close no shape are not used ({})", fault.what()));
    }
  }

  [[nodiscard]] std::vector<Mark> merged_marks() const {
    std::vector<Mark> marks;
    BoxIndex centers;
    for (const Found& found : found_) {
      const Mark& mark = found.mark;
      const std::vector<int> near = centers.meeting(box_round(mark.at, layer_.gap));
      const auto same = std::ranges::find_if(near, [&](int i) { return std::abs(marks[i].z - mark.z) <= layer_.gap; });
      if (near.size() > 1000)
        throw InputError(mark.line, "over 1000 figures lie above each other at " + layer_.place(mark.at));
      if (same == near.end()) {
        marks.push_back(mark);
        centers.add({mark.at, mark.at});
      } else if (Mark& known = marks[*same]; !known.is_shape) {
        known = mark;
      } else if (mark.is_shape && !(mark.size && known.size && mark.size->is_round == known.size->is_round &&
                                    (mark.size->size - known.size->size).norm() <= layer_.gap)) {
        known.size.reset();
      }
    }
    return marks;
  }

  Layer& layer_;
  std::vector<Found> found_;
  bool has_loose_lines_ = false;
};

}  // namespace

std::vector<Mark> marks_of(Layer& layer) { return MarkFinder(layer).find(); }

}  // namespace socle::reader::dxf
