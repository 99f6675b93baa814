#pragma once

#include <socle/problems/analyses/equations.h>
#include <functional>
#include <set>

#include <vector>

/// The analyses, each on one level of refinement. They are collective, and throw NoAnswer where nothing is to be kept.
/// Those that search for the contact start from a `guess`. An `imperfection` is as in Solution.
namespace socle {

struct Outcome {
  AnalysisResult result;
  std::vector<Solution> pictures;
  /// The relative error that the solver left, from rounding.
  double rounding = 0;
  /// The failure may be that of too few elements.
  bool too_coarse = false;
};

/// If it `is_last` to use the equations, their memory goes to the search for its results.
[[nodiscard]] Outcome analyse_linear(Equations& equations, const model::Analysis& analysis, const Contact& guess,
                                     bool is_last);
/// Faster than one by one. For a structure that has no contacts.
[[nodiscard]] std::vector<Outcome> analyse_linear_together(Equations& equations,
                                                           const std::vector<model::Loading>& loadings, bool is_last);
[[nodiscard]] Outcome analyse_influence(Equations& equations, const model::Analysis& analysis);
[[nodiscard]] Outcome analyse_second_order(Equations& equations, const model::Analysis& analysis, const Contact& guess,
                                           const Vector& imperfection);
[[nodiscard]] Outcome analyse_buckling(Equations& equations, const model::Analysis& analysis, const Contact& guess);
[[nodiscard]] Outcome analyse_nonlinear(Equations& equations, const model::Analysis& analysis,
                                        const Vector& imperfection);

/// Runs some analyses of the model, and hands over each outcome as it comes, a failure too. The linear ones go first,
/// and share one factorisation.
void analyse_each(const Structure& structure, const std::set<std::size_t>& wanted,
                  const std::function<Contact(std::size_t)>& guess,
                  const std::function<void(std::size_t, Outcome)>& take);

}  // namespace socle
