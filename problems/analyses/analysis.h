#pragma once

#include <socle/problems/analyses/equations.h>

#include <vector>

/// The analyses, each on one level of refinement. They are collective, and throw NoAnswer where nothing is to be kept.
namespace socle {

struct Outcome {
  AnalysisResult result;
  std::vector<Solution> pictures;
  /// The relative error that the solver left, from rounding.
  double rounding = 0;
  /// The failure may be that of too few elements.
  bool too_coarse = false;
};

[[nodiscard]] Outcome analyse_linear(Equations& equations, const model::Analysis& analysis);
/// Faster than one by one. For a structure that has no contacts.
[[nodiscard]] std::vector<Outcome> analyse_linear_together(Equations& equations,
                                                           const std::vector<model::Loading>& loadings);
[[nodiscard]] Outcome analyse_influence(Equations& equations, const model::Analysis& analysis);
[[nodiscard]] Outcome analyse_second_order(Equations& equations, const model::Analysis& analysis);
[[nodiscard]] Outcome analyse_buckling(Equations& equations, const model::Analysis& analysis);
[[nodiscard]] Outcome analyse_nonlinear(Equations& equations, const model::Analysis& analysis);

}  // namespace socle
