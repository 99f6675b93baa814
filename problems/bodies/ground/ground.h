#pragma once

#include <socle/problems/bodies/slab/slab.h>

#include <memory>
#include <vector>

namespace socle {

/// The soil `index` of the model with its piles, joined to the slabs that rest on them. `slabs` has one entry for each
/// slab of the model. Collective. Throws TooLarge past the size limit.
[[nodiscard]] std::unique_ptr<Body> make_ground(const Setting& setting, int index, const std::vector<Slab*>& slabs,
                                                System& system);

}  // namespace socle
