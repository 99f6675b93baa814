#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace socle {

/// `socle hand`, given the arguments that follow "hand". Returns the exit status: 0, 2 for bad input, or 3 for a load
/// at or above buckling.
int run_hand(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& err);

}  // namespace socle
