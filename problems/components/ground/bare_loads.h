#pragma once

#include <socle/elements/soil/flexibility.h>
#include <socle/problems/components/component.h>

#include <vector>

namespace socle::ground {

/// A pressure that stands straight on a soil, with its best quadratic fit on each of some cells.
struct BareLoad {
  const model::PressureLoad& given;
  Region region;
  std::vector<soil::PreparedCell> cells;
  std::vector<Vec6> pressures;  ///< on each cell, the amounts of its shapes
  Wrench resultant;

  [[nodiscard]] double factor(const model::Loading& loading) const { return loading[given.load_case]; }
  /// False if the cells carry it exactly.
  [[nodiscard]] bool is_approximate() const;
};

[[nodiscard]] std::vector<BareLoad> bare_loads(const Setting& setting, int soil);

/// What a traction along an axis amounts to, on a cell at the height z.
[[nodiscard]] Wrench traction_resultant(const soil::Cell& cell, const Vec6& traction, double z, int axis);

}  // namespace socle::ground
