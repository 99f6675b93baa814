#pragma once

#include <socle/problems/model/connections.h>

#include <vector>

namespace socle::model {

/// Fills in the joints and the stops of each member. `cuts` holds, for each member, further fractions that need a stop.
void find_joints(const Model& model, const std::vector<std::vector<double>>& cuts, Connections& connections);

}  // namespace socle::model
