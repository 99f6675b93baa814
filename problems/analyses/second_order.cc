#include <fmt/format.h>
#include <socle/problems/analyses/analysis.h>
#include <socle/problems/analyses/linear.h>
#include <socle/problems/analyses/modes.h>
#include <socle/problems/model/errors.h>

#include <limits>

namespace socle {
namespace {

std::optional<double> lowest_factor(Equations& equations, const Equations::Loads& loads, const Solution& state) {
  const Modes modes =
      lowest_modes(equations, state.contact, {}, equations.geometric_stiffness(loads, state.x, state.contact), 1);
  if (modes.factors.empty()) return {};
  return modes.factors.front();
}

/// The failure carries the factor, so that the accuracy loop refines that too.
Outcome refuse_unstable(Equations& equations, const Equations::Loads& loads, const Solution& first_order,
                        const std::string& otherwise) {
  const std::optional<double> factor = lowest_factor(equations, loads, first_order);
  if (!factor) throw NoAnswer(otherwise);
  Outcome outcome;
  outcome.result.factors.push_back({*factor, *factor});
  outcome.result.failure =
      *factor <= 1
          ? fmt::format("the load is above buckling: its buckling factor is {:.4g}", *factor)
          : fmt::format("{}; the buckling factor of the first-order forces is {:.4g}. Try type = \"nonlinear\"",
                        otherwise, *factor);
  return outcome;
}

}  // namespace

// Solves  (K + K_G(x)) x = f  by fixed-point iteration. K_G is factorised anew only while that pays.
Outcome analyse_second_order(Equations& equations, const model::Analysis& analysis, const Contact& guess,
                             const Vector& imperfection) {
  const Structure& structure = equations.structure();
  Equations::Loads loads = equations.loads(analysis.loads);
  Solution first_order = structure.at_rest(Theory::linear);
  const double rounding = solve_linear_with_contact(equations, loads, guess, first_order);
  refuse_slack_mechanism(structure, first_order.contact);
  double enough = std::max(equations.is_assembled() ? 1e-10 : 1e-7, 10 * rounding);
  if (equations.has_nonlinear_shells()) enough = std::max(enough, 1e-3 * structure.model().mesh.tolerance);
  const std::string unstable = "the structure passes its buckling load as the deformation shifts its forces";

  Solution solution = first_order;
  solution.theory = Theory::second_order;
  solution.imperfection = imperfection;
  // The perfect structure's first-order forces are the first guess.
  if (imperfection.size() > 0) loads = equations.loads(analysis.loads, imperfection);
  Vector factorised_at;
  double error = std::numeric_limits<double>::infinity();
  bool refactorise = true;
  for (int iteration = 0; iteration < most_contact_changes; ++iteration) {
    if (refactorise) {
      equations.factorise(solution.contact, {{equations.geometric_stiffness(loads, solution.x, solution.contact)}});
      // With a far field a count is dear, and is left to the end.
      if (equations.is_assembled() && equations.unstable_modes() > 0)
        return refuse_unstable(equations, loads, first_order, unstable);
      factorised_at = solution.x;
    }
    const Vector change = equations.solve(equations.residual(loads, solution), solution.x);
    solution.x += change;
    const double before = std::exchange(error, relative_change(equations, change, solution.x));
    const bool settled = error <= enough || (error > 0.9 * before && error < 1e-7);
    refactorise = structure.problem().update_contact(solution) ||
                  relative_change(equations, solution.x - factorised_at, solution.x) > 1e-2;
    if (!settled || refactorise) continue;
    if (!equations.is_assembled() && equations.unstable_modes() > 0)
      return refuse_unstable(equations, loads, first_order, unstable);
    return {{.state = structure.report(solution)}, {solution}, std::max(error, rounding)};
  }
  return refuse_unstable(equations, loads, first_order, "no convergence: the section forces do not settle");
}

}  // namespace socle
