#pragma once

#include <socle/problems/model/results.h>

#include <optional>
#include <string>
#include <vector>

namespace socle {

/// The extreme of some sort over all bodies, such as the hogging moment in a slab.
struct GoverningPeak {
  int order = 0;  ///< in which the sorts are listed
  std::string what, body, quantity;
  Extreme peak;
  /// Where the value at a point is infinite. `quantity` is then its mean; a displacement has none, and is the greatest
  /// of the other bodies.
  std::optional<Vec3> infinite_at;
};

/// One of each sort that is more than its own tolerance.
[[nodiscard]] std::vector<GoverningPeak> governing_peaks(const model::Model& model,
                                                         const std::vector<BodyPeaks>& peaks);

}  // namespace socle
