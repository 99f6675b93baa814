#pragma once

#include <socle/elements/common/vectors.h>
#include <socle/elements/soil/strata.h>

/// Elastic ground under vertical forces. In this namespace depth, forces and settlement are all positive downward.
namespace socle::soil {

/// Settlement of a half-space at `depth` and horizontal distance `r` from a unit force on its surface:
///
///     w = (1 + nu) / (2 pi E) [z^2 / R^3 + 2 (1 - nu) / R],    R^2 = r^2 + z^2
[[nodiscard]] double boussinesq(const Elastic& soil, double r, double depth = 0);

/// The same for a unit force buried at `force_depth`.
[[nodiscard]] double mindlin(const Elastic& soil, double r, double depth, double force_depth);

/// Mindlin's whole solution: displacement i under a unit force j, `apart` from it in plan. Both have z up.
[[nodiscard]] Mat3 mindlin_tensor(const Elastic& soil, const Vec2& apart, double depth, double force_depth);

}  // namespace socle::soil
