#include <fmt/format.h>
#include <socle/problems/analyses/pursuit.h>
#include <socle/problems/analyses/refinement.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <numeric>

namespace socle {
namespace {

/// About as much work as takes one second, and ten.
constexpr double little_work = 3e4;
constexpr double much_work = 3e5;

/// An analysis that follows the deformation factorises many times.
double cost_of(const std::vector<double>& work, bool deforms) {
  return (deforms ? 10 : 1) * std::accumulate(work.begin(), work.end(), 0.0);
}

bool is_far_off(const ErrorEstimate::Missed& one, double tolerance) {
  return one.change.is_significant && one.error > 10 * tolerance;
}

}  // namespace

std::vector<Focus> affordable_foci(const std::vector<const std::vector<Focus>*>& lists, const Hierarchy& hierarchy,
                                   const std::vector<double>& work) {
  constexpr double work_of_a_focus = 600;
  std::vector<std::vector<Focus>> by_group(work.size());
  std::size_t longest = 0;
  for (const std::vector<Focus>* list : lists) longest = std::max(longest, list->size());
  for (std::size_t i = 0; i < longest; ++i)
    for (const std::vector<Focus>* list : lists) {
      if (i >= list->size()) continue;
      const Focus& focus = (*list)[i];
      const int group = hierarchy.group_of(focus);
      const auto covers = [&focus](const Focus& other) { return other.covers(focus); };
      if (by_group[group].size() < 4 + 0.2 * work[group] / work_of_a_focus &&
          std::ranges::none_of(by_group[group], covers))
        by_group[group].push_back(focus);
    }
  std::vector<Focus> foci;
  for (const std::vector<Focus>& own : by_group) foci.insert(foci.end(), own.begin(), own.end());
  return foci;
}

bool affords_repetition(const std::vector<double>& work, bool deforms) {
  return cost_of(work, deforms) < much_work / 3;
}

Pursuit pursuit_of(const std::vector<ErrorEstimate::Missed>& missed, const Structure& structure, bool deforms,
                   int steps) {
  const std::vector<double> work = work_by_group(structure);
  const double cost = cost_of(work, deforms);
  Pursuit pursuit;
  if (cost > much_work || steps >= (cost < little_work ? 2 : 1)) return pursuit;
  const auto& [first, first_group] = structure.components().front();
  for (const ErrorEstimate::Missed& one : missed) {
    const Differences::Change& change = one.change;
    const bool is_urgent = is_far_off(one, structure.model().mesh.tolerance);
    if (!one.converges || (cost > little_work && !is_urgent) || pursuit.values.size() == 24) continue;
    const std::vector<Focus> foci =
        change.is_in_shell ? structure.foci_at(*change.place, change.is_mean) : std::vector<Focus>();
    // A whole level costs several times as much as the last.
    if (foci.empty() && (!is_urgent || steps > 0 || cost > much_work / 6)) continue;
    pursuit.values.insert(change.name);
    pursuit.foci.insert(pursuit.foci.end(), foci.begin(), foci.end());
    // The forces in members follow from all the rest.
    const bool is_member = first->body().kind == model::BodyKind::member && first_group == change.group;
    for (int group = 0; foci.empty() && group < std::ssize(work); ++group)
      if (is_member || group == change.group) pursuit.groups.insert(group);
  }
  return pursuit;
}

std::optional<std::string> tear_in(const Snapshot& state, const model::Model& model,
                                   const model::Connections& connections) {
  for (const model::Shell& shell : connections.shells)
    for (const model::PileHead& head : shell.piles) {
      const model::PileGroup& group = model.piles[head.group];
      const std::optional<double>& capacity = group.sizes[head.pile].capacity;
      if (!capacity || shell.plate.soil != group.soil) continue;
      const auto record =
          std::ranges::find(state.records, fmt::format("piles/{}/each/{}", group.name, head.pile), &Record::path);
      if (record != state.records.end() && record->values.find("force")->value > (1 - 1e-6) * *capacity)
        return fmt::format(
            "the pile of \"{}\" at {} slips at its capacity under a raft that bears on the soil, and forces near such "
            "a "
            "pile do not settle with finer elements: allow several per cent on them, whatever their estimates",
            group.name, to_text(head.at));
    }
  return {};
}

std::optional<std::string> shortfall_of(const std::vector<ErrorEstimate::Missed>& missed, double tolerance) {
  const auto is_told = [tolerance](const ErrorEstimate::Missed& one) { return is_far_off(one, tolerance); };
  const auto worst = std::ranges::find_if(missed, is_told);
  if (worst == missed.end()) return {};
  const auto others = std::ranges::count_if(missed, is_told) - 1;
  const Differences::Change& change = worst->change;
  return fmt::format(
      "{} at [{:.4g}] is known only to within {:.2g}, because {}{}", change.name, fmt::join(*change.place, ", "),
      worst->error * change.scale,
      worst->converges ? "finer elements there would cost too much" : "finer elements bring it little nearer",
      others > 0 ? fmt::format("; see the estimates of {} more", others) : "");
}

}  // namespace socle
