#include <fmt/format.h>
#include <socle/problems/analyses/linear.h>
#include <socle/problems/analyses/modes.h>
#include <socle/problems/analyses/preload.h>
#include <socle/problems/analyses/vibration.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/phases.h>

#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle {
namespace {

Matrix whole_product(const SymmetricMatrix& matrix, const Matrix& x, const Communicator& communicator) {
  Matrix y = matrix.product(x);
  communicator.sum(std::span(y.data(), y.size()));
  return y;
}

SymmetricMatrix negative_mass(const Structure& structure, const model::Loading& masses) {
  const Phase phase("assemble");
  MatrixEntries entries = structure.mass(masses);
  entries.negate();
  return {structure.system().size(), std::move(entries)};
}

/// The modes of one frequency are any mix of each other. Givens rotations give the first of them all the effective mass
/// along x, the next the rest along y, and so on. Each mode then takes the sign of its largest participation.
void align_modes(const std::vector<double>& squares, double gap, double mass, Matrix& shapes, Matrix& participations) {
  for (int begin = 0, end = 0; begin < std::ssize(squares); begin = end) {
    while (end < std::ssize(squares) && squares[end] <= (1 + gap) * squares[begin]) ++end;
    for (int axis = 0, lead = begin; axis < 3 && lead + 1 < end; ++axis) {
      if (participations.col(axis).segment(lead, end - lead).squaredNorm() < 1e-6 * mass) continue;
      for (int other = lead + 1; other < end; ++other) {
        Eigen::JacobiRotation<double> turn;
        turn.makeGivens(participations(lead, axis), participations(other, axis));
        participations.applyOnTheLeft(lead, other, turn.adjoint());
        shapes.applyOnTheRight(lead, other, turn);
      }
      ++lead;
    }
  }
  for (int k = 0; k < shapes.cols(); ++k)
    if (participations.row(k).maxCoeff() < -participations.row(k).minCoeff()) {
      participations.row(k) *= -1;
      shapes.col(k) *= -1;
    }
}

NaturalMode natural_mode(const std::vector<double>& squares, int k, const Vec3& shares) {
  const double frequency = std::sqrt(squares[k]) / (2 * std::numbers::pi);
  // The shapes of close frequencies mix with any small change, and the last has a neighbour that is not known.
  const bool stands_apart =
      (k == 0 || squares[k] > 1.2 * squares[k - 1]) && k + 1 < std::ssize(squares) && squares[k + 1] > 1.2 * squares[k];
  NaturalMode mode{{frequency, frequency}};
  for (int axis = 0; const char* name : {"x", "y", "z"})
    mode.effective_mass.add(name, shares[axis++], stands_apart ? 1 : 0);
  return mode;
}

void add_warnings(const model::Model& model, const model::Analysis& analysis, AnalysisResult& result) {
  std::vector<std::string>& warnings = result.state.warnings;
  if (std::ssize(result.modes) < analysis.modes)
    warnings.push_back(
        fmt::format("these masses have only {} of the {} modes asked for", result.modes.size(), analysis.modes));
  for (const model::PressureLoad& load : model.pressure_loads)
    if (load.on.kind == model::BodyKind::soil && analysis.mass[load.load_case] != 0)
      warnings.push_back(
          fmt::format(R"(the ground has no mass, so the pressure on soil "{}" in case "{}" is none either)",
                      model.soils[load.on.index].name, model.cases[load.load_case].name));
  if (!analysis.follows_deformation() && std::ranges::any_of(model.members, &model::Member::can_slacken))
    warnings.emplace_back(
        "without a preload in `constant`, all ties and struts count as taut and none as slack. Where they "
        "cross, both act, which is twice as stiff as bracing that is not prestressed");
  else if (std::optional<std::string> text = taut_bars_text(model, result.state))
    warnings.push_back(std::move(*text));
}

}  // namespace

Vibration analyse_vibration(Equations& equations, const model::Analysis& analysis, const Contact& guess) {
  const Structure& structure = equations.structure();
  const model::Model& model = structure.model();
  Vibration vibration;
  AnalysisResult& result = vibration.outcome.result;
  model::Loading masses = analysis.mass;
  for (double& factor : masses) factor /= analysis.g;
  const SymmetricMatrix scaled = negative_mass(structure, masses);
  const Matrix translations = structure.translations();
  const Matrix inertia = -whole_product(scaled, translations, structure.communicator());
  result.mass = translations.col(2).dot(inertia.col(2));

  Solution state = structure.at_rest(Theory::linear);
  MatrixSum constant;
  if (analysis.follows_deformation()) {
    Equations::Loads preload = equations.loads(analysis.constant);
    vibration.outcome.rounding = solve_linear_with_contact(equations, preload, guess, state);
    refuse_slack_mechanism(structure, state.contact);
    if (std::ranges::any_of(model.members, &model::Member::is_bar)) {
      Snapshot loaded = structure.report_without_peaks(state);
      result.state.bars = std::move(loaded.bars);
      std::ranges::copy_if(loaded.warnings, std::back_inserter(result.state.warnings),
                           [](const std::string& warning) { return warning.starts_with("bar "); });
    }
    constant = constant_stiffness(equations, analysis.constant, state);
  }
  const bool has_spectrum = std::ranges::any_of(model.analyses, [&](const model::Analysis& one) {
    return one.spectrum && &model.analyses[one.spectrum->analysis] == &analysis;
  });
  const bool has_shells = !model.slabs.empty() || !model.walls.empty();
  const double accuracy = has_shells ? model.mesh.tolerance / (has_spectrum ? 100 : 10) : 1e-7;
  Modes modes = lowest_modes(equations, state.contact, constant, scaled, analysis.modes, accuracy);
  if (modes.factors.empty()) throw NoAnswer("mass: its load cases have no downward load on anything that can move");
  if (has_spectrum && std::ssize(modes.factors) == analysis.modes) {
    constant.push_back({scaled, (1 + 2 * model.mesh.tolerance) * modes.factors.back()});
    equations.factorise(state.contact, constant);
    vibration.splits_a_frequency = equations.unstable_modes() > analysis.modes;
  }

  const Matrix forces = -whole_product(scaled, modes.shapes, structure.communicator());
  for (int k = 0; k < forces.cols(); ++k) modes.shapes.col(k) /= std::sqrt(modes.shapes.col(k).dot(forces.col(k)));
  vibration.participations = modes.shapes.transpose() * inertia;
  align_modes(modes.factors, has_shells ? model.mesh.tolerance / 5 : 1e-7, result.mass, modes.shapes,
              vibration.participations);
  for (int k = 0; k < forces.cols(); ++k) {
    result.modes.push_back(natural_mode(modes.factors, k, vibration.participations.row(k).cwiseAbs2() / result.mass));
    Solution& mode = vibration.outcome.pictures.emplace_back(structure.at_rest(Theory::linear));
    mode.x = modes.shapes.col(k);
    mode.contact = state.contact;
    mode.is_mode = true;
    for (const double factor : masses) mode.inertia.push_back(modes.factors[k] * factor);
  }
  vibration.outcome.rounding = std::max(vibration.outcome.rounding, 1e-10);
  add_warnings(model, analysis, result);
  return vibration;
}

}  // namespace socle
