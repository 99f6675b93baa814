#include <fmt/format.h>
#include <socle/problems/analyses/analysis.h>
#include <socle/problems/analyses/error_estimate.h>
#include <socle/problems/analyses/pursuit.h>
#include <socle/problems/analyses/refinement.h>
#include <socle/problems/analyses/solve.h>
#include <socle/problems/assembly/hierarchy.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/validate.h>

#include <algorithm>
#include <map>
#include <set>

namespace socle {
namespace {

constexpr int most_levels = 12;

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

const model::Analysis* vibration_of(const model::Model& model, const model::Analysis& analysis) {
  if (!analysis.is_dynamic()) return nullptr;
  return analysis.spectrum ? &model.analyses[analysis.spectrum->analysis] : &analysis;
}

/// Whether straight beams need dividing for it.
bool divides_members(const model::Analysis& analysis) {
  return analysis.follows_deformation() || analysis.is_dynamic();
}

/// Solves every analysis on finer and finer levels, until its error is within the tolerance. All groups of components
/// are refined at first. One that proves to limit no value then stays at its level. Each solution shows where its peaks
/// need smaller elements, and the first level is solved again with those, so that the second can confirm them.
class AccuracyLoop {
 public:
  /// It takes a modal analysis with its spectra or, if `vibration` is null, all the others.
  AccuracyLoop(const model::Model& model, const model::Analysis* vibration, const Communicator& communicator,
               const Listener& progress, Results& results)
      : model_(model),
        progress_(progress),
        hierarchy_(model, communicator, vibration),
        refinement_(hierarchy_.groups()),
        results_(results),
        estimates_(model.analyses.size(), ErrorEstimate(model.mesh.tolerance)) {
    for (std::size_t i = 0; i < model.analyses.size(); ++i)
      if (vibration_of(model, model.analyses[i]) == vibration) pending_.insert(i);
  }

  [[nodiscard]] const model::Connections& connections() const { return hierarchy_.connections(); }

  void run() {
    const std::set<std::size_t> own = pending_;
    for (int round = 0; !pending_.empty(); ++round) try {
        if (round == most_levels) throw TooLarge(fmt::format("the limit is {} levels of refinement", most_levels));
        if (round > 0) take_step();
        const auto structure = hierarchy_.structure(refinement_.levels(), deforms());
        work_ = work_by_group(*structure);
        if (round == 0) results_.case_totals = structure->case_totals();
        analyse_pending(*structure, [&](std::size_t i, Outcome outcome) { record(i, std::move(outcome), structure); });
        keep_envelopes_together();
        if (step_ == Step::level && needs_level()) choose_groups(*structure);
      } catch (const TooLarge& limit) {
        if (round == 0) throw InputError(model_.mesh.line, fmt::format("the model is too large: {}", limit.what()));
        while (!pending_.empty()) fall_short(*pending_.begin(), limit.what());
      } catch (const NoAnswer& error) {
        for (const std::size_t i : std::exchange(pending_, {})) results_.analyses[i] = {.failure = error.what()};
      }
    for (const std::size_t i : own) conclude(i);
  }

 private:
  enum class Step { first, first_with_foci, level, pursuit };

  [[nodiscard]] bool has_comparison() const { return step_ >= Step::level; }
  [[nodiscard]] bool needs_level() const {
    return std::ranges::any_of(pending_,
                               [this](std::size_t i) { return !pursuits_.contains(i) && !settled_.contains(i); });
  }

  void take_step() {
    std::vector<const std::vector<Focus>*> wanted;
    wanted.reserve(pending_.size());
    for (const std::size_t i : pending_) wanted.push_back(&results_.analyses[i].state.foci);
    std::vector<Focus> foci = affordable_foci(wanted, hierarchy_, work_);
    const bool repeats = step_ == Step::first && !foci.empty() && affords_repetition(work_, deforms());
    step_ = repeats ? Step::first_with_foci : needs_level() ? Step::level : Step::pursuit;
    if (step_ == Step::level) {
      std::erase_if(foci, [this](const Focus& focus) { return refinement_.holds(hierarchy_.group_of(focus)); });
      refinement_.refine();
    }
    if (step_ == Step::pursuit) {
      std::set<int> groups;
      for (const auto& [i, pursuit] : pursuits_) {
        std::ranges::copy(pursuit.foci, std::back_inserter(foci));
        groups.insert(pursuit.groups.begin(), pursuit.groups.end());
      }
      refinement_.raise(groups);
      ++pursuit_steps_;
    }
    hierarchy_.add_foci(foci, refinement_.levels());
  }

  [[nodiscard]] bool deforms() const {
    return std::ranges::any_of(pending_, [this](std::size_t i) { return divides_members(model_.analyses[i]); });
  }

  /// Each starts from the contact that it found last.
  void analyse_pending(const Structure& structure, const std::function<void(std::size_t, Outcome)>& take) const {
    const auto guess = [&](std::size_t i) {
      const auto last = contacts_.find(i);
      return last == contacts_.end() ? Contact(structure.system().contacts())
                                     : structure.contact_like(*last->second.first, last->second.second);
    };
    analyse_each(structure, pending_, guess, take);
  }

  /// Holds those groups whose last refinement changed little. That is measured: they are taken one level back.
  void choose_groups(const Structure& structure) {
    if (std::ranges::any_of(pending_, [this](std::size_t i) { return estimates_[i].is_limited_by_held_groups(); })) {
      refinement_.release();
      for (ErrorEstimate& estimate : estimates_) estimate.release();
      return;
    }
    std::set<int> limiting;
    for (const std::size_t i : pending_)
      limiting.insert(estimates_[i].limiting_groups().begin(), estimates_[i].limiting_groups().end());
    for (const std::set<int>& groups : refinement_.candidates(structure, limiting)) {
      if (!refinement_.leaves_any(structure, groups)) continue;
      std::map<std::size_t, Differences> effects;
      bool is_small = true;
      analyse_pending(*hierarchy_.structure(refinement_.one_back(groups), deforms()),
                      [&](std::size_t i, const Outcome& outcome) {
                        effects[i] = compare(model_, results_.analyses[i], outcome.result);
                        is_small = is_small && estimates_[i].can_hold(groups, effects[i]);
                      });
      if (!is_small) continue;
      refinement_.hold(groups);
      for (const auto& [i, effect] : effects) estimates_[i].hold(effect);
    }
  }

  void record(std::size_t i, Outcome outcome, const std::shared_ptr<const Structure>& structure) {
    const WorstError& worst = estimates_[i].worst();
    if (!outcome.result.failure && has_nan(outcome.result.state))
      outcome = {{.failure = "the numbers overflow: check the units and sizes of the input"}};
    AnalysisResult& result = outcome.result;
    // A failure after two levels have agreed closely is one of arithmetic, not of the structure.
    if (result.failure && !results_.analyses[i].failure && !worst.of.empty() &&
        (worst.error < 1e-5 || step_ == Step::pursuit))
      return fall_short(i, "the next level failed (" + *result.failure + ")");
    // The tiny cells at a slab's corners cost a digit that no tolerance misses.
    if (outcome.rounding >
        (hierarchy_.connections().shells.empty() ? 1e-6 : std::clamp(model_.mesh.tolerance / 100, 1e-6, 1e-5)))
      result.state.warnings.push_back(
          fmt::format("the equations are ill-conditioned: rounding leaves about {:.0f} digits of the displacements",
                      std::floor(-std::log10(outcome.rounding))));
    const std::optional<std::string> tear = tear_in(result.state, model_, hierarchy_.connections());
    if (tear) result.state.warnings.push_back(*tear);
    result.type = model_.analyses[i].type;
    result.unknowns = structure->unknowns();
    contacts_.erase(i);
    if (!outcome.pictures.empty()) contacts_[i] = {structure, outcome.pictures.back().contact};
    result.pictures = static_cast<int>(outcome.pictures.size());
    result.picture_of = [structure, states = std::move(outcome.pictures)](int step) {
      return structure->draw(states.at(step));
    };
    settled_.erase(i);
    if (is_settled(*structure, i, outcome)) {
      pending_.erase(i);
      if (!result.failure) settled_.insert(i);
    }
    if (progress_)
      progress_(fmt::format("{}: {} unknowns{}", model_.analyses[i].name, result.unknowns,
                            has_comparison() && std::isfinite(worst.error)
                                ? fmt::format(", error {:.1e} in {}", worst.error, worst.of)
                                : ""),
                share_done());
    results_.analyses[i] = std::move(result);
    if (tear && pending_.contains(i) && has_comparison()) return fall_short(i, "a pile slips");
    const bool diverges = step_ == Step::level && estimates_[i].diverges() && !is_small(work_);
    if (pending_.contains(i) && (estimates_[i].stalls() || diverges))
      fall_short(i, "finer elements bring it no nearer");
  }

  /// By the digits that are reached. The last level takes the longest, so the rest count for little.
  [[nodiscard]] double share_done() const {
    double done = 0;
    for (std::size_t i = 0; i < estimates_.size(); ++i)
      if (!pending_.contains(i) && (results_.analyses[i].unknowns > 0 || results_.analyses[i].failure)) ++done;
    for (const std::size_t i : pending_)
      if (const double error = estimates_[i].worst().error; error > 0)
        done += 0.5 * std::clamp(std::log(error) / std::log(model_.mesh.tolerance), 0.0, 1.0);
    return done / estimates_.size();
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
  bool is_settled(const Structure& structure, std::size_t i, Outcome& outcome) {
    AnalysisResult& result = outcome.result;
    const bool deforms = divides_members(model_.analyses[i]);
    // Beams are exact in linear statics, and bars always.
    bool bodies_refine = false;
    bool members_refine = false;
    for (const auto& [component, group] : structure.components())
      (component->has_linear_part() ? bodies_refine : members_refine) |= component->refines();
    const bool refines = !model_.mesh.size && (bodies_refine || (deforms && members_refine));
    if (!refines) {
      const bool exact = !bodies_refine && model_.slabs.empty() &&
                         (!deforms || std::ranges::all_of(model_.members, &model::Member::is_bar));
      // The ground's kernels come from tables, and what follows the deformation from iterations.
      const double least = std::max(outcome.rounding, model_.soils.empty() && !deforms ? 0 : 1e-7);
      if (exact) ErrorEstimate(model_.mesh.tolerance).update(compare(model_, result, result), 0, least);
      if (!exact && !model_.mesh.size)
        result.state.warnings.emplace_back("the model fixes its own elements, so there is no error estimate");
      return true;
    }
    warn_of_fixed_elements(deforms, result);
    if (!has_comparison()) return false;
    const Differences step = compare(model_, result, results_.analyses[i]);
    ErrorEstimate& estimate = estimates_[i];
    // Two levels do not show what they have in common: the solvers' tolerances, and that near points count as one.
    const double least = std::max(outcome.rounding, bodies_refine ? model_.mesh.tolerance / 30 : 0);
    // Doubling the members' elements cuts their error 16-fold, or 4-fold in shear. Bodies promise only 3-fold.
    if (step_ == Step::level) estimate.update(step, bodies_refine ? 1 : 1.0 / 3, least);
    if (step_ == Step::pursuit) estimate.update_after_pursuit(step, pursuits_[i].values);
    pursuits_.erase(i);
    const double error = estimate.worst().error;
    if (result.failure) return !outcome.too_coarse && error <= std::max(model_.mesh.tolerance, 1e-3);
    if (error > model_.mesh.tolerance) return false;
    Pursuit pursuit = pursuit_of(estimate.missed(), structure, deforms, pursuit_steps_);
    if (pursuit.values.empty()) return true;
    pursuits_[i] = std::move(pursuit);
    return false;
  }

  void warn_of_fixed_elements(bool deforms, AnalysisResult& result) const {
    std::set<int> ribs;
    for (const model::Shell& slab : hierarchy_.connections().shells)
      for (const model::Rib& rib : slab.ribs) ribs.insert(rib.member);
    for (int m = 0; m < std::ssize(model_.members); ++m)
      if (model_.members[m].divisions && (deforms || ribs.contains(m))) {
        result.state.warnings.push_back(fmt::format(
            "the error estimates leave out members with divisions, such as \"{}\"", model_.members[m].name));
        break;
      }
  }

  /// Keeps the last level's result, and says what it reached.
  void fall_short(std::size_t i, const std::string& cause) {
    pending_.erase(i);
    if (settled_.erase(i) + pursuits_.erase(i) > 0) return;
    const WorstError& worst = estimates_[i].worst();
    std::string reached = fmt::format("it reached {:.2g}, in {}", worst.error, worst.of);
    if (std::isinf(worst.error)) reached = worst.of + " still changes";
    if (worst.of.empty()) reached = "there is no error estimate";
    results_.analyses[i].state.warnings.push_back(
        fmt::format("the tolerance {:g} is not met, because {}; {}", model_.mesh.tolerance, cause, reached));
  }

  void conclude(std::size_t i) {
    const model::Analysis& analysis = model_.analyses[i];
    AnalysisResult& result = results_.analyses[i];
    if (const std::optional<std::string> shortfall = shortfall_of(estimates_[i].missed(), model_.mesh.tolerance);
        shortfall && !result.failure)
      result.state.warnings.push_back(*shortfall);
    result.name = analysis.name;
    result.type = analysis.type;
    if (result.failure) result.factors.clear();
    if (const double error = imbalance(model_, result.state);
        !result.failure && !analysis.is_dynamic() && error > std::max(model_.mesh.tolerance, 1e-4))
      result.state.warnings.push_back(fmt::format("the reactions miss the loads by {:.2g} of the largest", error));

    std::set<std::string> said;
    for (const std::string& warning : result.state.warnings)
      if (said.insert(warning).second) results_.warnings.push_back(fmt::format("{}: {}", analysis.name, warning));
  }

  const model::Model& model_;
  const Listener& progress_;
  Hierarchy hierarchy_;
  Refinement refinement_;
  Results& results_;
  std::vector<ErrorEstimate> estimates_;
  std::map<std::size_t, std::pair<std::shared_ptr<const Structure>, Contact>> contacts_;
  std::set<std::size_t> pending_;
  std::set<std::size_t> settled_;            ///< those whose last result meets the tolerance
  std::map<std::size_t, Pursuit> pursuits_;  ///< of those in which only peaks of forces and means miss it
  Step step_ = Step::first;
  int pursuit_steps_ = 0;
  std::vector<double> work_;  ///< of each group, in the last step
};

}  // namespace

Results solve(const model::Model& model, const Communicator& communicator, const Listener& progress) {
  model::validate(model);
  Results results{std::vector<AnalysisResult>(model.analyses.size()), model.warnings};
  // Vibration needs other meshes and other factors than the rest, so each modal analysis is refined on its own.
  std::vector<const model::Analysis*> vibrations;
  for (const model::Analysis& analysis : model.analyses)
    if (analysis.type == model::AnalysisType::modal) vibrations.push_back(&analysis);
  if (!std::ranges::all_of(model.analyses, &model::Analysis::is_dynamic)) vibrations.push_back(nullptr);
  for (const model::Analysis* vibration : vibrations) {
    AccuracyLoop loop(model, vibration, communicator, progress, results);
    if (vibration == vibrations.front())
      std::ranges::copy(loop.connections().warnings, std::back_inserter(results.warnings));
    loop.run();
  }
  return results;
}

}  // namespace socle
