#pragma once

#include <socle/problems/model/connections.h>
#include <socle/problems/model/spans.h>

#include <string>
#include <vector>

/// Vertical loads summed and handed down as by hand, from the input alone.
namespace socle::checks {

/// Upward, with the weight of all bodies.
[[nodiscard]] double vertical_load(const model::Model& model, const model::Connections& connections,
                                   const model::Loading& loading);

/// The foot of a stack of columns, or a place of a support under a slab.
struct ColumnLoad {
  Vec3 at;
  int span = -1;  ///< of a column
  int support = -1, place = 0;
  int floors = 0;
  double area = 0;   ///< summed over those floors
  double force = 0;  ///< compression
};

/// Each part of a floor goes to the nearest column, wall or held edge under it, and a column that stands on a floor
/// hands its force on likewise. Slabs on soil hand on nothing.
[[nodiscard]] std::vector<ColumnLoad> take_down(const model::Model& model, const model::Connections& connections,
                                                const std::vector<model::Span>& spans, const model::Loading& loading);

}  // namespace socle::checks
