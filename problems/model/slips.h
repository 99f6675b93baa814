#pragma once

#include <socle/problems/model/connections.h>
#include <socle/problems/model/plate_index.h>

namespace socle::model {

/// Adds warnings for what is valid but seldom meant: a member's end that nearly touches another member or a slab,
/// members that lie in each other, and a slab too thick for thin-plate theory.
void warn_of_slips(const Model& model, const std::vector<PlateIndex>& slabs, Connections& connections);

}  // namespace socle::model
