#pragma once

#include <socle/problems/bodies/slab/fe/space.h>
#include <socle/problems/bodies/slab/slab.h>

#include <vector>

namespace socle::slab {

/// Slab::work_of for finite elements. Collective.
[[nodiscard]] std::vector<LinearForm> pressure_work(const Plan& plan, const Space& space,
                                                    const std::vector<PressureCell>& cells, int count);

}  // namespace socle::slab
