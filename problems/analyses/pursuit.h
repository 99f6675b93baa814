#pragma once

#include <socle/problems/analyses/error_estimate.h>
#include <socle/problems/assembly/hierarchy.h>

#include <optional>
#include <set>
#include <string>
#include <vector>

/// What is spent on peaks of forces and on means, beyond the levels that all other values need. `work` is that of
/// `work_by_group`.
namespace socle {

/// Of some lists, each with the most needed first, as many as add about a fifth to the elements of each group.
[[nodiscard]] std::vector<Focus> affordable_foci(const std::vector<const std::vector<Focus>*>& lists,
                                                 const Hierarchy& hierarchy, const std::vector<double>& work);

/// Whether the first level is cheap enough to be solved again with its foci, so that the second can confirm them.
[[nodiscard]] bool affords_repetition(const std::vector<double>& work, bool deforms);

/// A step that refines only for the values that miss the tolerance, once all others meet it.
struct Pursuit {
  std::set<std::string> values;  ///< by name
  std::vector<Focus> foci;
  std::set<int> groups;  ///< that go up a level, for values which no focus reaches
};

/// A small model pursues all that converge, and a larger one only those that are far off. `steps` counts the pursuits
/// so far.
[[nodiscard]] Pursuit pursuit_of(const std::vector<ErrorEstimate::Missed>& missed, const Structure& structure,
                                 bool deforms, int steps);

/// Where a pile slips under a raft that bears on the soil beside it, the soil is torn at the pile's head, and finer
/// elements only pass more load round the slip. If so in this state, a warning.
[[nodiscard]] std::optional<std::string> tear_in(const Snapshot& state, const model::Model& model,
                                                 const model::Connections& connections);

/// The warning for the significant values that are left far off.
[[nodiscard]] std::optional<std::string> shortfall_of(const std::vector<ErrorEstimate::Missed>& missed,
                                                      double tolerance);

}  // namespace socle
