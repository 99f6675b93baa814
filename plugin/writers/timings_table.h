#pragma once

#include <string>

namespace socle {

/// Where this process's time and memory have gone so far.
[[nodiscard]] std::string timings_table();

}  // namespace socle
