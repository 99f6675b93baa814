#pragma once

#include <socle/problems/model/model.h>

#include <map>

namespace socle::checks {

/// The settlement of a slab on soil by hand, where each slab on soil passes on its force in `forces`, and no pile takes
/// any. On springs it is the mean pressure over their modulus. On a continuum each slab is a rectangle of its area and
/// proportions under a uniform pressure, and the settlement is that at the characteristic point, where a limp and a
/// rigid raft settle alike (Grasshoff).
[[nodiscard]] double raft_settlement(const model::Model& model, int slab, const std::map<int, double>& forces);

}  // namespace socle::checks
