#pragma once

#include <socle/problems/model/connections.h>
#include <socle/problems/model/results.h>
#include <socle/verification/closed_forms/frequencies.h>

#include <optional>
#include <vector>

namespace socle::checks {

/// The sway of a tower in one of its principal planes, with the mass of one modal analysis.
struct TowerFrequency {
  int analysis = 0;
  Vec3 direction = Vec3::Zero();
  std::optional<double> base_spring;  ///< none if it is not known, and the base is taken as clamped
  hand::FrequencyBounds hand;
  std::optional<int> mode;  ///< the model's with the most mass along the direction, if one has a tenth
};

/// The towers are what the column checks name or, without any, all walls or else all members, if they stand as one
/// upright cantilever.
[[nodiscard]] std::vector<TowerFrequency> tower_frequencies(const model::Model& model,
                                                            const model::Connections& connections,
                                                            const Results& results);

}  // namespace socle::checks
