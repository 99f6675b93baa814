#pragma once

#include <socle/problems/model/results.h>

#include <string>

namespace socle {

/// The largest estimated error of an analysis, relative to its scale, and what has it.
struct WorstError {
  double error = 0;
  std::string of;
};

/// Gives each value of `fine` an error of `share` times its change from `coarse`, and no less than `rounding` times its
/// scale. The worst is infinite if the two differ in kind, as in their number of limit points.
WorstError estimate_errors(const model::Model& model, AnalysisResult& fine, const AnalysisResult& coarse, double share,
                           double rounding);

/// By how much the reactions fail to balance the loads, relative to the largest of them.
[[nodiscard]] double imbalance(const model::Model& model, const Snapshot& state);

}  // namespace socle
