#pragma once

#include <socle/problems/model/model.h>

#include <string>
#include <vector>

namespace socle::model {

/// Nothing connects to a wall. Adds a warning for each wall that a member, slab or other wall touches.
void warn_of_touched_walls(const Model& model, std::vector<std::string>& warnings);

}  // namespace socle::model
