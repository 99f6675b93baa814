#include <socle/problems/analyses/linear.h>
#include <socle/problems/analyses/path_corrector.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>
#include <limits>

namespace socle {
namespace {

/// A tangent loses its stability at a drift of 1. The power method comes to the drift from below, so it gets a margin.
constexpr double clear_drift = 0.25;

}  // namespace

double PathMetric::dot(const PathStep& a, const PathStep& b) const {
  return (weights.cwiseProduct(a.x) / motion_extent).dot(weights.cwiseProduct(b.x) / motion_extent) +
         a.factor / factor_extent * b.factor / factor_extent;
}

double PathMetric::angle(const PathStep& a, const PathStep& b) const {
  return std::acos(std::clamp(dot(a, b) / (norm(a) * norm(b)), -1.0, 1.0));
}

void PathMetric::cover(const Vector& x, double factor) {
  motion_extent =
      std::max({motion_extent, weights.cwiseProduct(x).norm(), 1e-11 * weights.lpNorm<Eigen::Infinity>(), 1e-100});
  factor_extent = std::max(factor_extent, std::abs(factor));
}

PathCorrector::PathCorrector(Equations& equations, const model::Loading& loading, const Vector& imperfection,
                             bool counts_each_step)
    : equations_(equations),
      loads_(equations.loads(loading, imperfection)),
      imperfection_(imperfection),
      counts_each_step_(counts_each_step) {}

Matrix PathCorrector::newton_steps(Equilibrium& point, Factors& factors, double accuracy) {
  const Phase phase("assemble");
  const Structure& structure = equations_.structure();
  const Vector& x = point.solution.x;
  NonlinearForces::Linearisation nonlinear =
      loads_.nonlinear->linearise(point.factor, x, point.solution.contact, point.forecast.get());
  point.forecast = std::make_shared<std::any>(std::move(nonlinear.forecast));
  point.largest_bend = structure.communicator().max(nonlinear.largest_bend);
  // At half a turn, an element can no longer tell which way it is bent.
  if (!(point.largest_bend < 2.5)) throw NoAnswer("an element is bent too far");

  Matrix forces(x.size(), 2);
  forces.col(0) = nonlinear.residual + equations_.linear_residual(loads_, point.factor, point.solution);
  forces.col(1) = nonlinear.load_rate + loads_.linear;
  structure.communicator().sum(std::span(forces.data(), forces.size()));
  const SymmetricMatrix tangent(structure.system().size(), std::move(nonlinear.tangent));
  if (factors >= Factors::earlier) {
    Matrix guess = Matrix::Zero(x.size(), 2);
    guess.col(1) = point.tangent.x / point.tangent.factor;
    // The rate only steers the path, so three digits of it will do.
    const Vec2 negligible(0.3 * accuracy * equations_.motion(x), 2e-3 * equations_.motion(guess.col(1)));
    if (auto steps = equations_.solve_by_earlier_factors(point.solution.contact, tangent, forces, guess, negligible)) {
      factors = steps->drift < clear_drift ? Factors::clearly_earlier : Factors::earlier;
      return std::move(steps->x);
    }
    factors = Factors::fresh;
  }
  if (factors == Factors::fresh) equations_.factorise_tangent(point.solution.contact, tangent);
  Equations::Term skew;
  if (has_skew_part() && point.factor != 0)
    skew = [&](const Vector& direction, Vector& y) {
      loads_.nonlinear->add_skew_product(point.factor, x, direction, y);
    };
  return equations_.solve(forces, x, skew);
}

Equilibrium PathCorrector::start() {
  Equilibrium rest{equations_.structure().at_rest(Theory::nonlinear)};
  rest.solution.imperfection = imperfection_;
  Factors factors = Factors::fresh;
  rest.tangent = {newton_steps(rest, factors, 0).col(1), 1};
  has_factors_ = true;
  return rest;
}

void PathCorrector::wrap_rotations(Equilibrium& point) const {
  // An imperfection adds to the rotation vectors as they are.
  if (imperfection_.size() > 0) return;
  const Vector before = point.solution.x;
  equations_.structure().problem().wrap_rotations(point.solution.x, point.tangent.x);
  if (point.solution.x != before)
    point.forecast = std::make_shared<std::any>(
        loads_.nonlinear->linearise(point.factor, point.solution.x, point.solution.contact, nullptr).forecast);
}

void PathCorrector::converge(Equilibrium& point, const PathStep* normal, const PathMetric& metric, double accuracy) {
  const Structure& structure = equations_.structure();
  point.error = std::numeric_limits<double>::infinity();
  point.iterations = 0;
  const bool may_skip_count =
      !counts_each_step_ && normal != nullptr && point.unstable_modes == 0 && has_stable_factors_;
  Factors factors = has_factors_ && !has_skew_part() ? Factors::earlier : Factors::fresh;
  for (int contact_changes = 0; point.iterations < 15 && contact_changes < most_contact_changes;) {
    const Matrix steps = newton_steps(point, factors, accuracy);
    point.tangent = {steps.col(1), 1};
    const double gain =
        normal != nullptr ? -metric.dot(*normal, {steps.col(0)}) / metric.dot(*normal, point.tangent) : 0;
    const Vector change = steps.col(0) + gain * steps.col(1);
    point.solution.x += change;
    point.factor += gain;
    for (std::size_t i = 0; i < loads_.loading.size(); ++i)
      point.solution.loading[i] = point.factor * loads_.loading[i];
    const double before = point.error;
    point.error =
        std::max(relative_change(equations_, change, point.solution.x), std::abs(gain) / metric.factor_extent);
    if (!std::isfinite(point.error)) break;
    if (structure.problem().update_contact(point.solution)) {
      ++contact_changes;
      point.error = std::numeric_limits<double>::infinity();
      factors = Factors::fresh;
      continue;
    }
    ++point.iterations;
    const bool stalled = point.error > before / 2;
    point.is_counted = factors < Factors::earlier;
    if (!point.is_counted) {
      const bool goes_on = may_skip_count && factors == Factors::clearly_earlier && !stalled;
      if (goes_on && point.error <= accuracy) return;
      if (!goes_on) factors = Factors::fresh;
      continue;
    }
    if (point.error <= accuracy || (stalled && factors == Factors::fresh && point.error < 1e-7)) return;
    if (point.iterations > 3 && point.error > 4 * before && point.error > 1e-2) break;
    factors = point.error > 100 * accuracy || stalled ? Factors::fresh : Factors::kept;
  }
  throw NoAnswer("Newton's method does not converge");
}

std::optional<Equilibrium> PathCorrector::advance(const Equilibrium& from, double step_length, Control control,
                                                  const PathMetric& metric, double accuracy) {
  Equilibrium point = from;
  point.solution.x += step_length * from.tangent.x;
  point.factor += step_length * from.tangent.factor;
  try {
    converge(point, control == Control::arc_length ? &from.tangent : nullptr, metric, accuracy);
    if (point.is_counted) point.unstable_modes = equations_.unstable_modes();
    has_stable_factors_ = point.unstable_modes == 0;
    has_factors_ = true;
  } catch (const NoAnswer& error) {
    has_factors_ = false;
    obstacle_ = error.what();
    return {};
  }
  if (metric.dot(point.tangent, {point.solution.x - from.solution.x, point.factor - from.factor}) < 0)
    point.tangent = {-point.tangent.x, -1};
  return point;
}

}  // namespace socle
