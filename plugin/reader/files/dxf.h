#pragma once

#include <socle/meshes/edge.h>

#include <map>
#include <string>
#include <string_view>
#include <vector>

/// Drawings in DXF, seen in plan. All of it throws InputError with the lines of the DXF file.
namespace socle::reader::dxf {

/// One entity's geometry.
struct Stroke {
  enum class Kind {
    point,
    circle,
    path,    ///< a line, arc or polyline
    insert,  ///< of a block; on a layer, it stands in front of the block's strokes
    fill,    ///< a hatch or solid, which is not read
    other,   ///< geometry that cannot be used
  };
  Kind kind = Kind::other;
  int line = 0;
  Vec2 at = Vec2::Zero();  ///< of a point, the centre of a circle, or where a block is inserted
  double z = 0;
  double radius = 0;
  std::vector<Edge> edges;  ///< of a path, end to end
  std::string name;         ///< of the block, or of the type of a fill or other entity
  int symbol = -1;          ///< on a layer, the index of the innermost insert that brought it there
};

/// How a block is laid out: scaled, repeated in an array, turned, and moved to the insert's place.
struct Placement {
  Vec3 scale = Vec3::Ones();
  double angle = 0;
  int columns = 1, rows = 1;
  Vec2 step = Vec2::Zero();
  bool is_mirrored = false;  ///< drawn from below, so that its x runs to the left
};

struct Entity {
  Stroke stroke;
  int layer = 0;
  Placement placement;  ///< of an insert
};

struct Block {
  Vec3 base = Vec3::Zero();
  std::vector<Entity> entities;
};

struct Drawing {
  std::string_view unit;  ///< such as "mm", if the file names one
  /// Layer 0 comes first. In a block, it stands for the layer of the insert.
  std::vector<std::string> layers{"0"};
  Block model_space;
  std::map<std::string, Block> blocks;  ///< by name in lower case
};

[[nodiscard]] Drawing parse(std::string_view bytes);

/// What lies on a layer, with all blocks laid out.
[[nodiscard]] std::vector<Stroke> strokes_on(const Drawing& drawing, std::string_view layer, int most_edges);

}  // namespace socle::reader::dxf
