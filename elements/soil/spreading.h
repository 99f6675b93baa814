#pragma once

#include <socle/elements/soil/strata.h>

namespace socle::soil {

/// The length over which a raft of rigidity D spreads a force: l^3 = D W(1 / l), with the transformed flexibility W.
/// That is 2 D (1 - nu^2) / E on a half-space. `guess` may be wrong by some orders of magnitude.
[[nodiscard]] double spreading_length(const Strata& strata, double rigidity, double guess);

}  // namespace socle::soil
