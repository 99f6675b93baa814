#pragma once

#include <socle/plugin/hand/flags.h>
#include <socle/plugin/hand/sheet.h>

#include <string>
#include <vector>

namespace socle::hand {

/// One subcommand of `socle hand`.
struct Topic {
  struct Flag {
    std::string name, value, help;
    bool repeats = false;
  };

  std::string name, summary;
  std::string example;  ///< its flags
  std::vector<Flag> flags;
  Sheet (*run)(const Flags&) = nullptr;
};

[[nodiscard]] Topic cantilever_topic();
[[nodiscard]] Topic column_topic();
[[nodiscard]] Topic criterion_topic();
[[nodiscard]] Topic frequency_topic();
[[nodiscard]] Topic coupled_walls_topic();
[[nodiscard]] Topic plate_topic();
[[nodiscard]] Topic plate_buckling_topic();
[[nodiscard]] Topic large_deflection_topic();
[[nodiscard]] Topic flat_slab_topic();
[[nodiscard]] Topic settlement_topic();
[[nodiscard]] Topic bonded_disc_topic();
[[nodiscard]] Topic lateral_pile_topic();

}  // namespace socle::hand
