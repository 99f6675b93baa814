#pragma once

#include <socle/elements/soil/patch.h>
#include <socle/elements/soil/radial_table.h>
#include <socle/elements/soil/strata.h>

#include <vector>

namespace socle::soil {

/// A vertical elastic bar from the surface down. Its shapes are the loads that it puts on the ground: on each segment
/// the three of a Span, spread uniformly round the shaft, and last a unit force spread uniformly over the toe.
struct Pile {
  double radius = 0;
  double axial_stiffness = 0;  ///< E A
  std::vector<double> cuts;    ///< the depths of the segments' ends, from 0; every change of layer is among them

  bool operator==(const Pile&) const = default;

  [[nodiscard]] int shapes() const { return 3 * static_cast<int>(cuts.size()) - 2; }
  /// The compression in the bar at a depth, for each shape. At depth 0 this is the head force.
  [[nodiscard]] Vector axial_forces(double depth) const;
  /// How much less than the head the bar settles at a depth, for each shape.
  [[nodiscard]] Vector shortening(double depth) const;
};

/// The flexibility among the shapes of one pile: that of the ground, plus that of the bar held at its head.
[[nodiscard]] Matrix own_flexibility(const Strata& strata, const Pile& pile);

/// The flexibility between two piles that do not overlap, over the distance between their axes up to `reach`. Function
/// i + a.shapes() j of the table belongs to shape i of `a` and shape j of `b`.
[[nodiscard]] RadialTable mutual_flexibility(const Strata& strata, const Pile& a, const Pile& b, double reach);

/// The settlement of the surface under each shape, over the distance from the axis up to `reach`.
[[nodiscard]] RadialTable surface_settlements(const Strata& strata, const Pile& pile, double reach);

/// The flexibility between the shapes of a pile at `axis` (rows) and those of a cell, given `surface_settlements`.
[[nodiscard]] Matrix flexibility(const RadialTable& settlements, const Vec2& axis, double radius, const Patch& cell);

}  // namespace socle::soil
