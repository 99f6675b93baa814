#include <socle/problems/analyses/analysis.h>
#include <socle/problems/analyses/imperfections.h>
#include <socle/problems/analyses/vibration.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <map>

namespace socle {
namespace {

Outcome analyse(Equations& equations, const model::Analysis& analysis, const Contact& guess, bool is_last,
                Imperfections& imperfections, std::optional<Vibration>& vibration) {
  using enum model::AnalysisType;
  try {
    if (analysis.is_dynamic()) {
      const model::Analysis& source =
          analysis.spectrum ? equations.structure().model().analyses[analysis.spectrum->analysis] : analysis;
      if (!vibration) vibration = analyse_vibration(equations, source, guess);
      return analysis.spectrum ? analyse_spectrum(equations.structure(), analysis, *vibration) : vibration->outcome;
    }
    if (analysis.type == linear) return analyse_linear(equations, analysis, guess, is_last);
    if (analysis.type == buckling) return analyse_buckling(equations, analysis, guess);
    if (analysis.type == influence) return analyse_influence(equations, analysis);
    const Imperfections::Shape initial = imperfections.of(analysis);
    Outcome outcome = analysis.type == nonlinear ? analyse_nonlinear(equations, analysis, initial.x)
                                                 : analyse_second_order(equations, analysis, guess, initial.x);
    if (initial.warning) outcome.result.state.warnings.push_back(*initial.warning);
    return outcome;
  } catch (const NoAnswer& error) {
    return {{.failure = error.what()}};
  }
}

/// The outcomes of those of the analyses that can be solved together.
std::map<std::size_t, Outcome> analyse_together(Equations& equations, const std::set<std::size_t>& wanted) {
  const Structure& structure = equations.structure();
  std::vector<std::size_t> indices;
  std::vector<model::Loading> loadings;
  for (const std::size_t i : wanted)
    if (const model::Analysis& analysis = structure.model().analyses[i]; analysis.type == model::AnalysisType::linear) {
      indices.push_back(i);
      loadings.push_back(analysis.loads);
    }
  if (indices.size() < 2 || structure.system().contacts() > 0) return {};
  std::map<std::size_t, Outcome> outcomes;
  try {
    for (std::size_t k = 0;
         Outcome & outcome : analyse_linear_together(equations, loadings, indices.size() == wanted.size()))
      outcomes.emplace(indices[k++], std::move(outcome));
  } catch (const NoAnswer&) {
    return {};  // taken one by one, only those at fault fail
  }
  return outcomes;
}

}  // namespace

void analyse_each(const Structure& structure, const std::set<std::size_t>& wanted,
                  const std::function<Contact(std::size_t)>& guess,
                  const std::function<void(std::size_t, Outcome)>& take) {
  const std::vector<model::Analysis>& analyses = structure.model().analyses;
  std::vector<std::size_t> indices(wanted.begin(), wanted.end());  // `take` may change the set
  std::stable_partition(indices.begin(), indices.end(),
                        [&analyses](std::size_t i) { return !analyses[i].follows_deformation(); });
  Equations equations(structure);
  Imperfections imperfections(equations);
  std::optional<Vibration> vibration;  // a structure is built for one at most
  std::map<std::size_t, Outcome> ready = analyse_together(equations, wanted);
  for (const std::size_t i : indices)
    take(i, ready.contains(i)
                ? std::move(ready[i])
                : analyse(equations, analyses[i], guess(i), i == indices.back(), imperfections, vibration));
}

}  // namespace socle
