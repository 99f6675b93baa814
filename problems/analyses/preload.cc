#include <fmt/format.h>
#include <socle/problems/analyses/linear.h>
#include <socle/problems/analyses/modes.h>
#include <socle/problems/analyses/preload.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <map>

namespace socle {

MatrixSum constant_stiffness(Equations& equations, const model::Loading& loading, Solution& state) {
  Equations::Loads preload = equations.loads(loading);
  solve_linear(equations, preload, state);
  MatrixSum constant{{equations.geometric_stiffness(preload, state.x, state.contact)}};
  equations.factorise(state.contact, constant);
  if (equations.unstable_modes() == 0) return constant;
  const Modes alone = lowest_modes(equations, state.contact, {}, constant.front().matrix, 1);
  throw NoAnswer(
      fmt::format("the constant load is itself above buckling, with a factor of {:.3g}", alone.factors.at(0)));
}

std::optional<std::string> taut_bars_text(const model::Model& model, const Snapshot& state) {
  std::array<std::map<std::string_view, int>, 2> counts;  // taut and slack, by name
  for (const BarForce& bar : state.bars)
    if (model.members[bar.member].can_slacken()) ++counts[bar.is_slack ? 1 : 0][model.members[bar.member].name];
  if (counts[0].empty() && counts[1].empty()) return {};
  const auto list = [](const std::map<std::string_view, int>& of) {
    std::vector<std::string> names;
    for (const auto& [name, count] : of)
      if (names.size() < 8)
        names.push_back(count == 1 ? fmt::format(R"("{}")", name) : fmt::format(R"({} of "{}")", count, name));
    if (of.size() > names.size()) names.emplace_back("more");
    return names.empty() ? "none" : fmt::format("{}", fmt::join(names, ", "));
  };
  return fmt::format(
      "the ties and struts that its preload leaves taut act both ways, and the slack ones not at all. "
      "Taut: {}. Slack: {}",
      list(counts[0]), list(counts[1]));
}

}  // namespace socle
