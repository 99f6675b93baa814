#pragma once

#include <socle/problems/bodies/slab/be/features.h>
#include <socle/problems/bodies/slab/be/layout.h>
#include <socle/problems/bodies/slab/landmarks.h>

#include <vector>

namespace socle::slab::be {

/// How the panels approach one vertex of a layout.
struct Corner {
  bool is_smooth = false;  ///< nothing changes there
  double tip = 0;          ///< the length of the panels that touch it
  /// An obtuse corner between hinged edges converges too slowly for any grading. Its last two panels give way to an
  /// arc of curvature c with a rotational spring D (1 - nu) c, which makes the energy that of the polygon: the
  /// integral of D (lap w)^2 / 2.
  bool is_rounded = false;
};

/// For each vertex. Throws InputError where rounding errors would stop the grading short of the tolerance.
[[nodiscard]] std::vector<Corner> plan_corners(const Layout& layout, const std::vector<Landmark>& landmarks,
                                               const Features& features);

}  // namespace socle::slab::be
