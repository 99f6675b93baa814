#pragma once

#include <socle/plugin/reader/files/dxf.h>
#include <socle/problems/model/model.h>

#include <optional>

/// What the strokes of a layer add up to.
namespace socle::reader::dxf {

/// A point p of the drawing is scale (p - origin) in the model.
struct View {
  double scale = 1;
  Vec2 origin = Vec2::Zero();
  std::optional<double> gap;
};

/// A layer in the model's coordinates, without repeated vertices.
struct Layer {
  /// Refuses geometry that cannot be used.
  Layer(std::vector<Stroke> drawn, const View& view);

  std::vector<Stroke> strokes;
  double size = 0;  ///< the diagonal of the box round it
  double gap = 0;   ///< ends this close are joined
  std::vector<std::string> warnings;

  /// A point for a message: as the drawing has it, and where that differs, as the model has it too.
  [[nodiscard]] std::string place(const Vec2& point) const;

 private:
  View view_;
};

/// A closed shape, and the first of the strokes that make it.
struct Loop {
  Shape shape;
  int stroke = 0;
};

/// Circles, closed polylines, and loose paths joined end to end, in the order of the drawing. A loop starts as its
/// first stroke does. Refuses a gap or a fork. Strokes that are drawn twice count once, with a warning.
[[nodiscard]] std::vector<Loop> loops_of(Layer& layer, const std::vector<int>& strokes);

/// At least one.
[[nodiscard]] std::vector<Shape> shapes_of(Layer& layer);
/// At least one. They may be apart, and may cross.
[[nodiscard]] std::vector<Edge> lines_of(Layer& layer);

/// A point, the centre of a closed shape, or a block that has neither.
struct Mark {
  Vec2 at;
  double z = 0;
  int line = 0;
  bool is_shape = false;
  std::optional<model::ColumnSize> size;  ///< if it is one circle or one rectangle
};

/// At least one. Figures with the same centre are one mark.
[[nodiscard]] std::vector<Mark> marks_of(Layer& layer);

}  // namespace socle::reader::dxf
