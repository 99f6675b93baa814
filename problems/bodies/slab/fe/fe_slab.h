#pragma once

#include <socle/problems/bodies/slab/slab.h>

#include <memory>

namespace socle::slab {

/// A Kirchhoff slab on Hsieh-Clough-Tocher triangles.
[[nodiscard]] std::unique_ptr<Slab> make_fe_slab(const Setting& setting, int index, System& system);

}  // namespace socle::slab
