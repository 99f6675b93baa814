#include <fmt/format.h>
#include <socle/plugin/reader/files/dxf.h>
#include <socle/plugin/reader/names.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <algorithm>
#include <cmath>

namespace socle::reader::dxf {
namespace {

/// Takes the points of a block to the drawing.
struct Affine {
  Vec2 x = Vec2::UnitX(), y = Vec2::UnitY(), offset = Vec2::Zero();
  double z = 1, lift = 0;

  [[nodiscard]] Vec2 turn(const Vec2& p) const { return p.x() * x + p.y() * y; }
  [[nodiscard]] Vec2 operator()(const Vec2& p) const { return turn(p) + offset; }
  [[nodiscard]] bool keeps_circles() const {
    return std::abs(x.norm() - y.norm()) <= 1e-9 * x.norm() && std::abs(x.dot(y)) <= 1e-9 * x.squaredNorm();
  }
};

/// For one copy of a block that is inserted in the space of `outer`.
Affine placed(const Affine& outer, const Entity& insert, const Block& block, int column, int row) {
  const Placement& how = insert.placement;
  const double side = how.is_mirrored ? -1 : 1;
  const auto exact = [](double value) { return std::abs(value) < 1e-15 ? 0 : value; };
  const Vec2 along(side * exact(std::cos(how.angle)), exact(std::sin(how.angle)));
  const Vec2 across = side * left_of(along);
  Affine map{.x = outer.turn(how.scale.x() * along),
             .y = outer.turn(how.scale.y() * across),
             .z = outer.z * side * how.scale.z()};
  map.offset = outer(insert.stroke.at + column * how.step.x() * along + row * how.step.y() * across) -
               map.turn(Vec2(block.base.x(), block.base.y()));
  map.lift = outer.z * insert.stroke.z + outer.lift - map.z * block.base.z();
  return map;
}

Stroke moved(Stroke stroke, const Affine& map) {
  const bool is_round = stroke.kind == Stroke::Kind::circle || std::ranges::any_of(stroke.edges, &Edge::is_arc);
  if (is_round && !map.keeps_circles()) {
    stroke.kind = Stroke::Kind::other;
    stroke.name = "circle or arc that its block stretches to an ellipse";
  }
  stroke.at = map(stroke.at);
  stroke.z = map.z * stroke.z + map.lift;
  stroke.radius *= map.x.norm();
  for (Edge& edge : stroke.edges)
    edge = {map(edge.from), map(edge.to), cross(map.x, map.y) < 0 ? -edge.bulge : edge.bulge};
  return stroke;
}

class LayerCollector {
 public:
  LayerCollector(const Drawing& drawing, int layer, int most_edges)
      : drawing_(drawing), layer_(layer), most_edges_(most_edges) {}

  std::vector<Stroke> strokes;

  /// `host` is the layer that layer 0 stands for.
  void collect(const Block& block, const Affine& map, int host, int symbol, int depth) {
    for (const Entity& entity : block.entities) {
      if (++entities_ > model::limits::inserted_entities)
        refuse_count(entity, "entities in inserted blocks", model::limits::inserted_entities);
      const int layer = entity.layer == 0 ? host : entity.layer;
      if (entity.stroke.kind == Stroke::Kind::insert)
        insert(entity, map, layer, symbol, depth + 1);
      else if (layer == layer_)
        add(moved(entity.stroke, map), symbol);
    }
  }

 private:
  [[noreturn]] static void refuse_count(const Entity& entity, std::string_view what, int limit) {
    throw InputError(entity.stroke.line, fmt::format("there are more {} than the limit of {}", what, limit));
  }

  void add(Stroke stroke, int symbol) {
    edges_ += std::max<long>(1, std::ssize(stroke.edges));
    if (edges_ > most_edges_)
      throw InputError(stroke.line, fmt::format("the layer has more edges than the limit of {}{}", most_edges_,
                                                model::limits::how_to_raise));
    stroke.symbol = symbol;
    strokes.push_back(std::move(stroke));
  }

  void insert(const Entity& entity, const Affine& outer, int layer, int symbol, int depth) {
    const auto found = drawing_.blocks.find(entity.stroke.name);
    if (found == drawing_.blocks.end())
      throw InputError(entity.stroke.line, fmt::format("the block \"{:.200}\" is not defined", entity.stroke.name));
    if (depth > model::limits::nesting)
      throw InputError(entity.stroke.line, fmt::format("the block \"{:.200}\" holds itself, or its nesting passes the "
                                                       "limit of {}",
                                                       entity.stroke.name, model::limits::nesting));
    inserts_ += 1.0 * entity.placement.rows * entity.placement.columns;
    if (inserts_ > model::limits::inserts) refuse_count(entity, "block inserts", model::limits::inserts);
    const Block& block = found->second;
    for (int row = 0; row < entity.placement.rows; ++row)
      for (int column = 0; column < entity.placement.columns; ++column) {
        const Affine map = placed(outer, entity, block, column, row);
        const int own = layer == layer_ ? static_cast<int>(strokes.size()) : symbol;
        if (layer == layer_)
          add(moved({Stroke::Kind::insert, entity.stroke.line, Vec2(block.base.x(), block.base.y()), block.base.z()},
                    map),
              symbol);
        collect(block, map, layer, own, depth);
      }
  }

  const Drawing& drawing_;
  int layer_, most_edges_;
  long entities_ = 0, edges_ = 0;
  double inserts_ = 0;
};

}  // namespace

std::vector<Stroke> strokes_on(const Drawing& drawing, std::string_view layer, int most_edges) {
  const std::vector<std::string>& names = drawing.layers;
  const auto found =
      std::ranges::find_if(names, [&](const std::string& name) { return same_but_for_case(name, layer); });
  if (found == names.end()) {
    const Words all(names.begin(), names.end());
    constexpr long most_listed = 60;
    std::string cause = unknown("layer", layer, all);
    if (all.size() > 8)
      cause += fmt::format("; those with geometry are {:.200}{}",
                           fmt::join(all.begin(), all.begin() + std::min(std::ssize(all), most_listed), ", "),
                           std::ssize(all) > most_listed ? ", ..." : "");
    throw InputError(0, cause);
  }
  LayerCollector collector(drawing, static_cast<int>(found - names.begin()), most_edges);
  collector.collect(drawing.model_space, {}, 0, -1, 0);
  return std::move(collector.strokes);
}

}  // namespace socle::reader::dxf
