#include <fmt/format.h>
#include <socle/problems/analyses/accuracy.h>
#include <socle/problems/analyses/analysis.h>
#include <socle/problems/analyses/mechanism.h>
#include <socle/problems/analyses/solve.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <map>
#include <set>

namespace socle {
namespace {

constexpr int most_levels = 12;

bool follows_deformation(const model::Analysis& analysis) {
  return analysis.type != model::AnalysisType::linear && analysis.type != model::AnalysisType::influence;
}

Outcome analyse(Equations& equations, const model::Analysis& analysis) {
  constexpr std::array by_type{analyse_linear, analyse_second_order, analyse_nonlinear, analyse_buckling,
                               analyse_influence};
  try {
    return by_type[static_cast<int>(analysis.type)](equations, analysis);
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
    for (std::size_t k = 0; Outcome & outcome : analyse_linear_together(equations, loadings))
      outcomes.emplace(indices[k++], std::move(outcome));
  } catch (const NoAnswer&) {
    return {};  // taken one by one, only those at fault fail
  }
  return outcomes;
}

/// An infinity stands for a value that theory makes infinite. NaN stands for nothing.
bool has_nan(const Snapshot& state) {
  const auto in_values = [](const Values& values) {
    return std::ranges::any_of(values.entries, [](const auto& entry) { return std::isnan(entry.second.value); });
  };
  const auto in_reaction = [](const auto& entry) {
    return !entry.second.total.force.allFinite() || !entry.second.total.moment.allFinite();
  };
  return std::ranges::any_of(state.probes, in_values) ||
         std::ranges::any_of(state.records, in_values, &Record::values) ||
         std::ranges::any_of(state.reactions, in_reaction);
}

/// Solves every analysis on finer and finer levels, until two agree within the tolerance.
class AccuracyLoop {
 public:
  AccuracyLoop(const model::Model& model, const Team& team, const Listener& progress)
      : model_(model),
        team_(team),
        progress_(progress),
        connections_(std::make_shared<model::Connections>(model::connect(model))),
        results_{std::vector<AnalysisResult>(model.analyses.size()), model.warnings},
        worst_(model.analyses.size()) {
    for (std::size_t i = 0; i < model.analyses.size(); ++i) pending_.insert(i);
    results_.warnings.insert(results_.warnings.end(), connections_->warnings.begin(), connections_->warnings.end());
  }

  Results run() {
    for (int level = 0; !pending_.empty(); ++level) try {
        if (level == most_levels) throw TooLarge(fmt::format("the limit is {} levels of refinement", most_levels));
        solve_level(level);
        keep_envelopes_together();
      } catch (const TooLarge& limit) {
        if (level == 0) throw InputError(model_.mesh.line, fmt::format("the model is too large: {}", limit.what()));
        while (!pending_.empty()) fall_short(*pending_.begin(), limit.what());
      } catch (const NoAnswer& error) {
        for (const std::size_t i : std::exchange(pending_, {})) results_.analyses[i] = {.failure = error.what()};
      }
    for (std::size_t i = 0; i < model_.analyses.size(); ++i) conclude(model_.analyses[i], results_.analyses[i]);
    return std::move(results_);
  }

 private:
  void solve_level(int level) {
    const bool divide = std::any_of(pending_.begin(), pending_.end(),
                                    [&](std::size_t i) { return follows_deformation(model_.analyses[i]); });
    const auto structure = std::make_shared<const Structure>(model_, connections_, team_, level, divide);
    if (level == 0) refuse_mechanism(*structure);
    Equations equations(*structure);
    // The linear analyses go first, and share one factorisation.
    std::map<std::size_t, Outcome> ready = analyse_together(equations, pending_);
    for (const bool later : {false, true})
      for (const std::size_t i : std::set(pending_))
        if (const model::Analysis& analysis = model_.analyses[i]; follows_deformation(analysis) == later)
          record(i, ready.contains(i) ? std::move(ready[i]) : analyse(equations, analysis), structure, level);
  }

  void record(std::size_t i, Outcome outcome, const std::shared_ptr<const Structure>& structure, int level) {
    if (!outcome.result.failure && has_nan(outcome.result.state))
      outcome = {{.failure = "the numbers overflow: check the units and sizes of the input"}};
    AnalysisResult& result = outcome.result;
    // A failure after two levels have agreed closely is one of arithmetic, not of the structure.
    if (result.failure && !results_.analyses[i].failure && !worst_[i].of.empty() && worst_[i].error < 1e-5)
      return fall_short(i, "the next level failed (" + *result.failure + ")");
    // The tiny cells at a slab's corners cost a digit that no tolerance misses.
    if (outcome.rounding > (model_.slabs.empty() ? 1e-6 : std::clamp(model_.mesh.tolerance / 100, 1e-6, 1e-5)))
      result.state.warnings.push_back(
          fmt::format("the equations are ill-conditioned: rounding leaves about {:.0f} digits of the displacements",
                      std::floor(-std::log10(outcome.rounding))));
    result.type = model_.analyses[i].type;
    result.unknowns = structure->system().size();
    for (const auto& body : structure->bodies()) result.unknowns += body->inner_unknowns();
    result.pictures = static_cast<int>(outcome.pictures.size());
    result.picture_of = [structure, states = std::move(outcome.pictures)](int step) {
      return structure->draw(states.at(step));
    };
    settled_.erase(i);
    if (is_settled(*structure, level, i, outcome)) {
      pending_.erase(i);
      if (!result.failure) settled_.insert(i);
    }
    if (progress_)
      progress_(fmt::format("{}: {} unknowns{}", model_.analyses[i].name, result.unknowns,
                            level > 0 && std::isfinite(worst_[i].error)
                                ? fmt::format(", error {:.1e} in {}", worst_[i].error, worst_[i].of)
                                : ""),
                share_done());
    results_.analyses[i] = std::move(result);
  }

  /// By the digits that are reached. The last level takes the longest, so the rest count for little.
  [[nodiscard]] double share_done() const {
    auto done = static_cast<double>(worst_.size() - pending_.size());
    for (const std::size_t i : pending_)
      if (worst_[i].error > 0)
        done += 0.5 * std::clamp(std::log(worst_[i].error) / std::log(model_.mesh.tolerance), 0.0, 1.0);
    return done / worst_.size();
  }

  /// The analyses of an envelope go on to the same level, so that their fields have the same points.
  void keep_envelopes_together() {
    for (std::size_t before = 0; std::exchange(before, pending_.size()) != pending_.size();)
      for (const model::Envelope& envelope : model_.envelopes)
        if (std::ranges::any_of(envelope.analyses, [this](int i) { return pending_.contains(i); }))
          for (const int i : envelope.analyses)
            if (settled_.contains(i)) pending_.insert(i);
  }

  /// Estimates the errors of an outcome, and says whether it is final.
  bool is_settled(const Structure& structure, int level, std::size_t i, Outcome& outcome) {
    AnalysisResult& result = outcome.result;
    const bool deforms = follows_deformation(model_.analyses[i]);
    const auto& bodies = structure.bodies();
    const bool bodies_refine =
        std::any_of(bodies.begin(), bodies.end(), [](const auto& body) { return body->refines(); });
    const bool refines = !model_.mesh.size && (bodies_refine || (deforms && structure.frame().refines()));
    if (!refines) {
      const bool exact = !bodies_refine && model_.slabs.empty() && !(deforms && !model_.members.empty());
      if (exact) estimate_errors(model_, result, AnalysisResult(result), 0, outcome.rounding);
      if (!exact && !model_.mesh.size)
        result.state.warnings.emplace_back("the model fixes its own elements, so there is no error estimate");
      return true;
    }
    warn_of_fixed_elements(deforms, result);
    if (level == 0) return false;
    // Doubling the members' elements cuts their error 16-fold, or 4-fold in shear. Bodies promise only 3-fold.
    worst_[i] = estimate_errors(model_, result, results_.analyses[i], bodies_refine ? 1 : 1.0 / 3, outcome.rounding);
    if (result.failure) return !outcome.too_coarse && worst_[i].error <= std::max(model_.mesh.tolerance, 1e-3);
    return worst_[i].error <= model_.mesh.tolerance;
  }

  void warn_of_fixed_elements(bool deforms, AnalysisResult& result) const {
    std::set<int> ribs;
    for (const model::SlabConnections& slab : connections_->slabs)
      for (const model::Rib& rib : slab.ribs) ribs.insert(rib.member);
    for (int m = 0; m < std::ssize(model_.members); ++m)
      if (model_.members[m].divisions && (deforms || ribs.contains(m))) {
        result.state.warnings.push_back(fmt::format(
            "the error estimates leave out members with divisions, such as \"{}\"", model_.members[m].name));
        break;
      }
    for (const model::Slab& slab : model_.slabs)
      if (slab.mesh)
        result.state.warnings.push_back(
            fmt::format("the error estimates leave out slab \"{}\", which has its own mesh", slab.name));
  }

  /// Keeps the last level's result, and says what it reached.
  void fall_short(std::size_t i, const std::string& cause) {
    pending_.erase(i);
    if (settled_.erase(i) > 0) return;
    const WorstError& worst = worst_[i];
    std::string reached = fmt::format("it reached {:.2g}, in {}", worst.error, worst.of);
    if (std::isinf(worst.error)) reached = worst.of + " still changes";
    if (worst.of.empty()) reached = "there is no error estimate";
    results_.analyses[i].state.warnings.push_back(
        fmt::format("the tolerance {:g} is not met, because {}; {}", model_.mesh.tolerance, cause, reached));
  }

  void conclude(const model::Analysis& analysis, AnalysisResult& result) {
    result.name = analysis.name;
    result.type = analysis.type;
    if (result.failure) result.factors.clear();
    if (const double error = imbalance(model_, result.state);
        !result.failure && error > std::max(model_.mesh.tolerance, 1e-4))
      result.state.warnings.push_back(fmt::format("the reactions miss the loads by {:.2g} of the largest", error));
    std::set<std::string> said;
    for (const std::string& warning : result.state.warnings)
      if (said.insert(warning).second) results_.warnings.push_back(fmt::format("{}: {}", analysis.name, warning));
  }

  const model::Model& model_;
  Team team_;
  const Listener& progress_;
  std::shared_ptr<const model::Connections> connections_;
  Results results_;
  std::vector<WorstError> worst_;
  std::set<std::size_t> pending_;
  std::set<std::size_t> settled_;  ///< those whose last result meets the tolerance
};

}  // namespace

Results solve(const model::Model& model, const Team& team, const Listener& progress) {
  return AccuracyLoop(model, team, progress).run();
}

}  // namespace socle
