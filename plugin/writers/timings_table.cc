#include <fmt/format.h>
#include <socle/plugin/writers/text_table.h>
#include <socle/plugin/writers/timings_table.h>
#include <socle/problems/solvers/phases.h>

namespace socle {

std::string timings_table() {
  TextRows rows{{"phase", "calls", "seconds", "rise in peak MB"}};
  const auto add = [&rows](const PhaseCost& cost) {
    rows.push_back({std::string(cost.name), cost.calls > 0 ? fmt::format("{:5}", cost.calls) : "",
                    fmt::format("{:7.2f}", cost.seconds), fmt::format("{:6.0f}", cost.megabytes)});
  };
  PhaseCost total{"total"};
  for (const PhaseCost& cost : phase_costs()) {
    add(cost);
    total.seconds += cost.seconds;
    total.megabytes += cost.megabytes;
  }
  add(total);
  return "timings of the first rank\n" + text_table(rows);
}

}  // namespace socle
