#pragma once

#include <socle/problems/bodies/slab/slab.h>

#include <memory>

namespace socle::slab {

/// A slab by boundary elements, which enters the System only through the functionals that other bodies ask for.
///
/// Each such port has a value d and a force f. With the flexibility F between the ports, their values d0 under the
/// loads, and the rigid motions R a that the slab's own lines leave free, it adds the energy
///
///     f . (d - R a - d0) - f . F f / 2 - a . (the work of the loads on those motions).
[[nodiscard]] std::unique_ptr<Slab> make_be_slab(const Setting& setting, int index, System& system);

}  // namespace socle::slab
