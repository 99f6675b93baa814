#pragma once

#include <socle/problems/components/fields.h>

#include <map>
#include <tuple>
#include <vector>

namespace socle::peaks {

/// Where this rank has found the peaks of costly sheets. A peak hardly moves from one level to the next, so there it
/// need only be read again.
struct Memory {
  /// The place of the component in the results, the loading, the theory, and the slot of the peak.
  using Key = std::tuple<int, model::Loading, int, int>;
  struct Top {
    field::Spot spot;
    double height = 0;
  };
  std::map<Key, Top> tops;
};

}  // namespace socle::peaks
