#pragma once

#include <string_view>
#include <vector>

namespace socle {

/// What this process has spent on one kind of work.
struct PhaseCost {
  std::string_view name;
  double seconds = 0;
  double megabytes = 0;  ///< by which it raised the peak of the memory in use
  int calls = 0;
};

/// Charges the time that it lives to `name`, a literal, but for the time of other phases within it.
class Phase {
 public:
  explicit Phase(std::string_view name);
  ~Phase();
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;

 private:
  int outer_;
};

/// Up to now, in the order in which the phases first began. The first, "other", has all the rest since the program's
/// start, so the megabytes add up to the peak.
[[nodiscard]] std::vector<PhaseCost> phase_costs();

}  // namespace socle
