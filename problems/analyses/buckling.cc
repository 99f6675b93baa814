#include <fmt/format.h>
#include <socle/problems/analyses/analysis.h>
#include <socle/problems/analyses/linear.h>
#include <socle/problems/analyses/modes.h>
#include <socle/problems/analyses/preload.h>
#include <socle/problems/model/errors.h>

#include <algorithm>

namespace socle {
namespace {

/// A mode, scaled so that the largest displacement of what buckles is 1; a pure twist, so that its largest rotation is.
Solution mode_of(const Structure& structure, const Vector& shape, const Contact& contact) {
  double displacement = 0;
  double rotation = 0;
  for (const auto& [component, first, size] : structure.problem().nonlinear())
    for (int i = first; i < first + size; ++i) {
      const Unknown kind = structure.system().kind(i);
      if (kind != Unknown::displacement && kind != Unknown::rotation) continue;
      double& largest = kind == Unknown::rotation ? rotation : displacement;
      if (std::abs(shape[i]) > std::abs(largest)) largest = shape[i];
    }
  Solution mode = structure.at_rest(Theory::linear);
  mode.x =
      shape / (std::abs(displacement) > 1e-6 * structure.model().size * std::abs(rotation) ? displacement : rotation);
  mode.contact = contact;
  mode.is_mode = true;
  return mode;
}

/// A bar stays straight, so its own buckling is no mode.
void warn_of_euler_loads(const model::Model& model, const std::vector<double>& factors, Snapshot& state) {
  if (state.bars.empty()) return;
  const BarForce bar = std::ranges::max(state.bars, {}, &BarForce::euler_share);
  if (bar.euler_share > 0 && (factors.empty() || bar.euler_share * factors.front() > 1))
    state.warnings.push_back(
        fmt::format(R"(bar "{}" at {} buckles on its own before any of these modes: it reaches its )"
                    "Euler load at {:.4g} times all the loads",
                    model.members[bar.member].name, to_text(bar.middle), 1 / bar.euler_share));
}

}  // namespace

Outcome analyse_buckling(Equations& equations, const model::Analysis& analysis, const Contact& guess) {
  const Structure& structure = equations.structure();
  model::Loading all = analysis.loads;
  for (std::size_t i = 0; i < analysis.constant.size(); ++i) all[i] += analysis.constant[i];
  Equations::Loads all_loads = equations.loads(all);
  Solution state = structure.at_rest(Theory::linear);
  Outcome outcome{.rounding = solve_linear_with_contact(equations, all_loads, guess, state)};
  refuse_slack_mechanism(structure, state.contact);
  outcome.result.state = structure.report_without_peaks(state);

  MatrixSum constant;
  Vector scaled_state = state.x;
  if (all != analysis.loads) {
    constant = constant_stiffness(equations, analysis.constant, state);
    scaled_state -= state.x;
  }
  const SymmetricMatrix scaled =
      equations.geometric_stiffness(equations.loads(analysis.loads), scaled_state, state.contact);
  const Modes modes = lowest_modes(equations, state.contact, constant, scaled, analysis.modes);

  for (int i = 0; i < std::ssize(modes.factors); ++i) {
    outcome.result.factors.push_back({modes.factors[i], modes.factors[i]});
    Solution& mode = outcome.pictures.emplace_back(mode_of(structure, modes.shapes.col(i), state.contact));
    // A shell's unknowns are not its displacements.
    if (!equations.has_nonlinear_shells()) continue;
    if (const double largest = structure.largest_displacement(mode); std::abs(largest) > 1e-6) mode.x /= largest;
  }
  std::vector<std::string>& warnings = outcome.result.state.warnings;
  if (modes.factors.empty()) {
    warnings.emplace_back("no positive multiple of these loads buckles a member" +
                          std::string(equations.has_nonlinear_shells() ? ", slab or wall" : ""));
    outcome.pictures.push_back(state);
  } else if (std::ssize(modes.factors) < analysis.modes) {
    warnings.push_back(fmt::format("these elements have only {} of the {} buckling modes asked for",
                                   modes.factors.size(), analysis.modes));
  }
  if (std::optional<std::string> text = taut_bars_text(structure.model(), outcome.result.state))
    warnings.push_back(std::move(*text));
  warn_of_euler_loads(structure.model(), modes.factors, outcome.result.state);
  if (!modes.factors.empty() && modes.factors.front() < 1)
    warnings.push_back(fmt::format("the load is above buckling: its lowest factor is {:.4g}", modes.factors.front()));
  return outcome;
}

}  // namespace socle
