#pragma once

#include <socle/problems/analyses/accuracy.h>
#include <limits>

#include <set>
#include <string>
#include <unordered_map>

namespace socle {

/// The largest estimated error of an analysis, relative to its scale, and what has it.
struct WorstError {
  double error = 0;
  std::string of;
};

/// The errors of one analysis, as its groups are refined or held. That of a value is
///
///     max(share, r / (1 - r)) |its last change|  +  the changes that the held groups made in their last refinement,
///
/// where r is the observed rate: the ratio of the worst change to that of the step before. r / (1 - r) sums the changes
/// still to come, and takes over if they shrink more slowly than the components promise.
///
/// Peaks of forces and means each have a rate of their own, and do not count as the worst. Those that miss the
/// tolerance are pursued by steps that refine little else.
class ErrorEstimate {
 public:
  explicit ErrorEstimate(double tolerance) : tolerance_(tolerance) {}

  /// Sets the error of each value, to no less than `rounding` times its scale. The worst is infinite if the results
  /// differ in kind.
  void update(const Differences& step, double share, double rounding);
  /// The same after a step that only pursued the values which `missed`. Theirs is the change in that step, but no less
  /// than the share that the displacements have. The others keep their errors, unless they have changed by more.
  void update_after_pursuit(const Differences& step, const std::set<std::string>& pursued);

  struct Missed {
    Differences::Change change;
    double error = 0;       ///< relative to its scale
    bool converges = true;  ///< false if the last pursuit did not halve that
  };
  /// The peaks of forces and the means that miss the tolerance, the worst first.
  [[nodiscard]] const std::vector<Missed>& missed() const { return missed_; }

  [[nodiscard]] const WorstError& worst() const { return worst_; }
  /// Those that reported a value which misses the tolerance.
  [[nodiscard]] const std::set<int>& limiting_groups() const { return limiting_; }
  /// Whether the changes have stopped shrinking, so that more levels would not help.
  [[nodiscard]] bool stalls() const { return slow_steps_ >= 3; }
  /// Whether the last was far larger than an earlier one, and far from the tolerance.
  [[nodiscard]] bool diverges() const { return last_change_ > std::max(3 * least_change_, 10 * tolerance_); }

  /// Whether some groups, whose last refinement had this effect, leave enough of the tolerance to the others.
  [[nodiscard]] bool can_hold(const std::set<int>& groups, const Differences& effect) const;
  void hold(const Differences& effect);
  /// True if the held groups alone use up the tolerance of some value, as when its scale has dropped.
  [[nodiscard]] bool is_limited_by_held_groups() const { return is_limited_by_held_; }
  /// To be called if all groups are refined again.
  void release() { held_.clear(); }

 private:
  [[nodiscard]] double held_error(const std::string& name) const;
  /// The factor on the change of a peak or a mean that covers its changes to come.
  [[nodiscard]] double own_share_of(const Differences::Change& change) const;
  void start_update();
  void enter(const Differences::Change& change, double error, bool converges);
  void finish_update(const Differences& step);

  struct Earlier {
    double change = 0;
    double error = 0;
    bool converges = true;
  };

  double tolerance_;
  std::vector<Missed> missed_;
  std::unordered_map<std::string, Earlier> earlier_, latest_;  ///< by the name of the value
  WorstError worst_;
  std::set<int> limiting_;
  std::unordered_map<std::string, double> held_;  ///< by the name of the value
  bool is_limited_by_held_ = false;
  double last_change_ = 0;                                         ///< the worst, relative
  double least_change_ = std::numeric_limits<double>::infinity();  ///< of those so far
  int slow_steps_ = 0;                                             ///< since that last fell
};

}  // namespace socle
