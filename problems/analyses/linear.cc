#include <fmt/format.h>
#include <socle/problems/analyses/analysis.h>
#include <socle/problems/analyses/linear.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <limits>
#include <random>

namespace socle {
namespace {

/// Changing all contacts at once is quick, but can go round in a circle. Changing some at random breaks out of it.
class ContactSearch {
 public:
  /// Returns false once the contact is right.
  bool revise(const Structure& structure, Solution& solution) {
    tried_.push_back(solution.contact);
    if (!structure.problem().update_contact(solution)) return false;
    const Contact wanted = solution.contact;
    const Contact& last = tried_.back();
    if (std::ranges::find(tried_, wanted) == tried_.end()) return true;
    do
      for (std::size_t i = 0; i < wanted.size(); ++i) solution.contact[i] = coin_() % 2 == 0 ? wanted[i] : last[i];
    while (solution.contact == last);
    return true;
  }

 private:
  std::vector<Contact> tried_;
  std::mt19937 coin_;
};

/// Iterative refinement of several solutions under one contact, since MUMPS substitutes many columns almost as fast as
/// one. Returns each one's last correction, which measures what rounding leaves.
std::vector<double> solve_side_by_side(Equations& equations, std::span<Equations::Loads> loads,
                                       std::span<Solution> solutions, const Vector& further) {
  const model::Model& model = equations.structure().model();
  equations.factorise(solutions.front().contact);
  // A frame alone is exact to rounding. Anything else has a larger error of its own.
  const bool is_exact = std::ranges::none_of(equations.structure().components(),
                                             [](const auto& one) { return one.component->has_linear_part(); });
  double enough = is_exact ? 1e-11 : std::clamp(1e-4 * model.mesh.tolerance, 1e-11, 1e-7);
  if (!equations.is_assembled()) enough = 1e-7;
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    solutions[i].loading = loads[i].loading;
    solutions[i].x.setZero();
    open.push_back(i);
  }
  std::vector<double> errors(solutions.size(), std::numeric_limits<double>::infinity());
  for (int pass = 0; pass < 30 && !open.empty(); ++pass) {
    Matrix residuals(solutions.front().x.size(), std::ssize(open));
    Matrix corrected(residuals.rows(), equations.is_assembled() ? 0 : residuals.cols());
    for (int k = 0; k < residuals.cols(); ++k)
      residuals.col(k) = equations.residual(loads[open[k]], solutions[open[k]]);
    for (int k = 0; k < corrected.cols(); ++k) corrected.col(k) = solutions[open[k]].x;
    if (further.size() > 0) residuals.colwise() += further;
    const Matrix changes = equations.solve(residuals, corrected);
    for (int column = 0; const std::size_t i : std::exchange(open, {})) {
      const Vector change = changes.col(column++);
      solutions[i].x += change;
      const double before = std::exchange(errors[i], relative_change(equations, change, solutions[i].x));
      if (pass == 0 || (errors[i] > enough && errors[i] <= before / 2)) open.push_back(i);
    }
  }
  for (double& error : errors) {
    error = std::max(error, equations.structure().problem().rounding());
    if (error > std::max(model.mesh.tolerance, 1e-6))
      throw NoAnswer(
          fmt::format("rounding leaves an error of {:.1g} in the displacements: stiffnesses differ too much, or "
                      "the structure is nearly a mechanism",
                      error));
    error = std::max(error, 1e-15);
  }
  return errors;
}

/// With their roundings.
std::pair<std::vector<Solution>, std::vector<double>> solve_each(Equations& equations,
                                                                 const std::vector<model::Loading>& loadings) {
  std::vector<Solution> solutions(loadings.size(), equations.structure().at_rest(Theory::linear));
  std::vector<double> roundings;
  while (roundings.size() < loadings.size()) {
    std::vector<Equations::Loads> loads;
    for (std::size_t i = roundings.size(); i < loadings.size() && std::ssize(loads) < DirectSolver::side_by_side; ++i)
      loads.push_back(equations.loads(loadings[i]));
    const std::span batch = std::span(solutions).subspan(roundings.size(), loads.size());
    std::ranges::copy(solve_side_by_side(equations, loads, batch, {}), std::back_inserter(roundings));
  }
  return {std::move(solutions), std::move(roundings)};
}

/// The load cases that some loadings use, each alone, and a column with their factors for each loading.
std::pair<std::vector<model::Loading>, Matrix> cases_in(const std::vector<model::Loading>& loadings) {
  std::vector<model::Loading> units;
  Matrix factors(loadings.front().size(), loadings.size());
  for (std::size_t i = 0; i < loadings.front().size(); ++i) {
    for (int k = 0; k < factors.cols(); ++k) factors(std::ssize(units), k) = loadings[k][i];
    if (!factors.row(std::ssize(units)).isZero(0)) units.emplace_back(loadings.front().size())[i] = 1;
  }
  factors.conservativeResize(std::ssize(units), Eigen::NoChange);
  return {std::move(units), std::move(factors)};
}

}  // namespace

double relative_change(const Equations& equations, const Vector& change, const Vector& x) {
  return equations.motion(change) / std::max(equations.motion(x), 1e-11 * equations.structure().model().size);
}

double solve_linear(Equations& equations, Equations::Loads& loads, Solution& solution, const Vector& further) {
  return solve_side_by_side(equations, {&loads, 1}, {&solution, 1}, further).front();
}

double solve_linear_with_contact(Equations& equations, Equations::Loads& loads, const Contact& guess,
                                 Solution& solution) {
  // Rough corrections find the contact at a fraction of the cost; exact solves then confirm it.
  solution.loading = loads.loading;
  solution.contact = guess;
  ContactSearch search;
  for (int change = 0; !solution.contact.empty() && change < most_contact_changes / 5; ++change) {
    equations.factorise(solution.contact);
    solution.x += equations.solve_roughly(equations.residual(loads, solution));
    if (!search.revise(equations.structure(), solution)) break;
  }
  try {
    for (int change = 0; change < most_contact_changes; ++change) {
      const double rounding = solve_linear(equations, loads, solution);
      if (!search.revise(equations.structure(), solution)) return rounding;
    }
  } catch (const NoAnswer&) {
    refuse_slack_mechanism(equations.structure(), solution.contact);
    throw;
  }
  throw NoAnswer("no convergence: the contact with the ground, or the set of slack bars, does not settle");
}

void refuse_slack_mechanism(const Structure& structure, const Contact& contact) {
  if (const std::optional<std::string> loose = structure.slack_mechanism(contact))
    throw NoAnswer(
        fmt::format("mechanism: {}; a small sideways load or a prestress, such as a cooling, keeps ties taut", *loose));
}

Outcome analyse_linear(Equations& equations, const model::Analysis& analysis, const Contact& guess, bool is_last) {
  Equations::Loads loads = equations.loads(analysis.loads);
  Solution solution = equations.structure().at_rest(Theory::linear);
  const double rounding = solve_linear_with_contact(equations, loads, guess, solution);
  if (is_last) equations.release();
  Snapshot state = equations.structure().report(solution);
  if (const std::optional<std::string> loose = equations.structure().slack_mechanism(solution.contact))
    state.warnings.push_back(*loose + "; the forces hold, but it is free to move that way until a bar acts");
  return {{.state = std::move(state)}, {solution}, rounding};
}

std::vector<Outcome> analyse_linear_together(Equations& equations, const std::vector<model::Loading>& loadings,
                                             bool is_last) {
  const auto [units, factors] = cases_in(loadings);
  // Where there are more combinations than load cases, each is a sum of its cases.
  const bool superposes = !units.empty() && units.size() < loadings.size();
  const auto [solutions, roundings] = solve_each(equations, superposes ? units : loadings);
  if (is_last) equations.release();
  std::vector<Outcome> outcomes;
  if (!superposes) {
    for (std::size_t i = 0; i < solutions.size(); ++i)
      outcomes.push_back({{.state = equations.structure().report(solutions[i])}, {solutions[i]}, roundings[i]});
    return outcomes;
  }
  for (int i = 0; Snapshot & state : equations.structure().report(solutions, factors)) {
    double rounding = 1e-15;
    for (int k = 0; k < factors.rows(); ++k)
      if (factors(k, i) != 0) rounding = std::max(rounding, roundings[k]);
    outcomes.push_back({{.state = std::move(state)}, {sum_of(solutions, factors.col(i++))}, rounding});
  }
  return outcomes;
}

// By Betti's theorem, the influence surface of a functional is the deflection under that functional as a load.
Outcome analyse_influence(Equations& equations, const model::Analysis& analysis) {
  const Structure& structure = equations.structure();
  Solution solution = structure.at_rest(Theory::linear);
  solution.influence = analysis.influence;
  const Vector functional = structure.problem().influence_load(*analysis.influence);
  Equations::Loads none = equations.loads(solution.loading);
  const double rounding = solve_linear(equations, none, solution, functional);

  Snapshot state = structure.report_without_peaks(solution);
  state = {.probes = std::move(state.probes), .warnings = std::move(state.warnings)};
  if (!solution.contact.empty())
    state.warnings.emplace_back(
        "an influence surface assumes full contact, with no lift-off, no pile at its capacity and no slack bar");
  return {{.state = std::move(state)}, {solution}, rounding};
}

}  // namespace socle
