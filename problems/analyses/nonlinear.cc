#include <fmt/format.h>
#include <socle/problems/analyses/analysis.h>
#include <socle/problems/analyses/path_corrector.h>
#include <socle/problems/model/errors.h>

#include <algorithm>

namespace socle {
namespace {

constexpr int most_path_steps = 2000;
constexpr double largest_rotation_step = 0.3;
/// Steps, in the path's metric: below this a change of stability is taken for a bifurcation, not for a sharp turn.
constexpr double bifurcation_step = 1e-5;
constexpr double smallest_step = 1e-9;

/// A count has found unstable modes after a point whose own were not counted, so it is not known where they began.
struct UncountedInstability {};

/// Follows the load path by arc length, choosing its steps so that it misses no turn and jumps to no other branch.
class PathFollower {
 public:
  PathFollower(Equations& equations, const model::Analysis& analysis, const Vector& imperfection, bool counts_each_step)
      : structure_(equations.structure()),
        analysis_(analysis),
        corrector_(equations, analysis.loads, imperfection, counts_each_step),
        metric_{equations.weights()},
        accuracy_(std::clamp(structure_.model().mesh.tolerance / 1000, 1e-9, 1e-6)),
        here_(corrector_.start()),
        probes_(structure_.read_probes(here_.solution, false)) {
    // Only nonlinear components can leave a straight path, and the many unknowns of a slab would hide that.
    if (!structure_.problem().nonlinear().empty()) metric_.weights.setZero();
    for (const auto& [component, first, size] : structure_.problem().nonlinear())
      metric_.weights.segment(first, size) = equations.weights().segment(first, size);
  }

  Outcome follow() {
    double step_length = first_step_length();
    bool grow = true;
    for (int attempt = 0; !arrived_; ++attempt) {
      if (here_.factor == 0 && outcome_.pictures.empty()) metric_.motion_extent = metric_.factor_extent = 0;
      if (metric_.factor_extent == 0) metric_.cover(step_length * here_.tangent.x, step_length);
      const double length = step_length * metric_.norm(here_.tangent);
      if (length < smallest_step || step_length < 1e-100) return give_up("no convergence: " + obstacle_);
      if (attempt > most_path_steps || has_strayed()) return give_up("the path does not get there");
      const std::optional<double> next = try_step(step_length, length, grow);
      step_length = next.value_or(step_length / 2);
      grow = next.has_value();
    }
    Snapshot state = structure_.report(here_.solution);
    continue_rotations(state.probes);
    outcome_.result.state = std::move(state);
    outcome_.rounding = here_.error;
    return finish();
  }

 private:
  using Control = PathCorrector::Control;

  void continue_rotations(std::vector<Values>& probes) const {
    for (const auto& one : structure_.problem().nonlinear()) one.component->continue_rotations(probes_, probes);
  }

  [[nodiscard]] std::vector<Values> probes_at(const Equilibrium& point, bool with_scales = false) const {
    std::vector<Values> probes = structure_.read_probes(point.solution, with_scales);
    continue_rotations(probes);
    return probes;
  }

  /// How far the quantity of `until` is past its value.
  [[nodiscard]] double excess(const std::vector<Values>& probes) const {
    const Value* now = probes[analysis_.until->probe].find(analysis_.until->quantity);
    if (now == nullptr || !std::isfinite(now->value))
      throw NoAnswer("until: that quantity is not finite at that probe");
    return now->value - analysis_.until->value;
  }

  /// The step length within which no node turns or moves too far.
  [[nodiscard]] double safe_step_length() const {
    const double fastest = metric_.weights.cwiseProduct(here_.tangent.x).lpNorm<Eigen::Infinity>();
    return largest_rotation_step * structure_.model().size / std::max(fastest, 1e-100);
  }

  [[nodiscard]] double first_step_length() const {
    if (!analysis_.until) return std::min(0.25, safe_step_length() / 3);
    if (here_.tangent.x.isZero(0)) throw NoAnswer("until: this analysis has no load, so the path leads nowhere");
    Equilibrium linear = here_;
    linear.solution = {here_.tangent.x, analysis_.loads, here_.solution.contact};
    const double rate = std::abs(excess(structure_.read_probes(linear.solution, false)) - excess(probes_));
    const double to_target = analysis_.until->value != 0 ? std::abs(analysis_.until->value) / rate : safe_step_length();
    return std::min(to_target / 10, safe_step_length() / 10);
  }

  [[nodiscard]] bool has_strayed() const {
    for (const auto& [component, first, size] : structure_.problem().nonlinear())
      for (int i = first; i < first + size; ++i)
        if (structure_.system().kind(i) == Unknown::displacement &&
            std::abs(here_.solution.x[i]) > 10 * structure_.model().size)
          return true;
    return !analysis_.until && here_.factor < -2 * highest_;
  }

  /// Finds the point between here and `end` at which `measure` is 0, by the Illinois variant of regula falsi.
  template <class Measure>
  std::optional<Equilibrium> locate(const Equilibrium& end, double& step_length, const Measure& measure,
                                    double accuracy) {
    std::array<double, 2> at{0, step_length};
    std::array<double, 2> value{measure(here_), measure(end)};
    const double enough = accuracy * (std::abs(value[0]) + std::abs(value[1]));
    const double narrowest = 1e-12 * step_length;
    for (int iteration = 0, last_side = -1; iteration < 60; ++iteration) {
      step_length = (at[0] * value[1] - at[1] * value[0]) / (value[1] - value[0]);
      std::optional<Equilibrium> point = corrector_.advance(here_, step_length, Control::arc_length, metric_, 1e-9);
      if (!point) break;
      const double found = measure(*point);
      if (std::abs(found) <= enough || at[1] - at[0] < narrowest) return point;
      const int side = found * value[1] > 0 ? 1 : 0;
      if (side == last_side) value[1 - side] /= 2;
      at[side] = step_length;
      value[side] = found;
      last_side = side;
    }
    obstacle_ = corrector_.obstacle();
    return {};
  }

  /// Whether the step follows the path closely enough to be sure that nothing lies within it.
  [[nodiscard]] bool is_smooth(const Equilibrium& next, double length) const {
    if (next.solution.contact != here_.solution.contact) return true;
    const PathStep chord{next.solution.x - here_.solution.x, next.factor - here_.factor};
    const bool gentle = metric_.angle(here_.tangent, next.tangent) < 0.5 && metric_.angle(here_.tangent, chord) < 0.3;
    // A limit point, and nothing else, changes the number of unstable modes by one.
    const int limits = next.tangent.factor != here_.tangent.factor ? 1 : 0;
    const bool explained = std::abs(next.unstable_modes - here_.unstable_modes) == limits;
    return gentle && (explained || bifurcation_ || length < bifurcation_step);
  }

  /// Returns the length of the step after it, or none if this one has to be shorter.
  std::optional<double> try_step(double step_length, double length, bool grow) {
    bool lands = !analysis_.until && here_.tangent.factor > 0 && here_.factor + 1.05 * step_length >= 1;
    if (lands) step_length = 1 - here_.factor;
    std::optional<Equilibrium> next = corrector_.advance(
        here_, step_length, lands ? Control::load : Control::arc_length, metric_, lands ? accuracy_ / 10 : accuracy_);
    if (next && next->unstable_modes > 0 && !here_.is_counted) throw UncountedInstability();
    obstacle_ = next ? "the path turns too sharply" : corrector_.obstacle();
    if (!next || !is_smooth(*next, length)) return {};
    if (!analysis_.until && !lands && next->factor > 1) return {};

    std::vector<Values> probes = probes_at(*next);
    if (analysis_.until && excess(probes_) != 0 && excess(probes) * excess(probes_) <= 0) {
      next = locate(
          *next, step_length, [&](const Equilibrium& point) { return excess(probes_at(point)); }, 1e-9);
      if (!next) return {};
      probes = probes_at(*next);
      lands = true;
    }
    const bool turns = next->tangent.factor != here_.tangent.factor;
    if (turns && !add_limit_point(*next, step_length)) return {};
    if (next->unstable_modes > here_.unstable_modes + (turns ? 1 : 0) && !bifurcation_) bifurcation_ = next->factor;
    arrived_ = lands;
    return accept(std::move(*next), std::move(probes), step_length, grow);
  }

  bool add_limit_point(const Equilibrium& past, double step_length) {
    const auto slope = [&](const Equilibrium& point) { return point.tangent.factor / metric_.norm(point.tangent); };
    const std::optional<Equilibrium> limit = locate(past, step_length, slope, 1e-6);
    if (!limit || (!analysis_.until && limit->factor > 1)) return false;
    highest_ = std::max(highest_, limit->factor);
    outcome_.result.limit_points.push_back({{limit->factor}, probes_at(*limit, true)});
    return true;
  }

  double accept(Equilibrium next, std::vector<Values> probes, double step_length, bool grow) {
    const double turn = metric_.angle(here_.tangent, next.tangent);
    double growth = std::clamp(0.2 / std::max(turn, 1e-9), 0.5, grow && next.iterations <= 6 ? 2.0 : 1.0);
    if (analysis_.until && analysis_.until->value != 0)
      growth =
          std::min(growth, std::max(0.5, 0.1 * std::abs(analysis_.until->value / (excess(probes) - excess(probes_)))));
    metric_.cover(next.solution.x, next.factor);
    const double length = step_length * metric_.norm(here_.tangent);
    here_ = std::move(next);
    probes_ = std::move(probes);
    highest_ = std::max(highest_, here_.factor);
    largest_bend_ = std::max(largest_bend_, here_.largest_bend);
    // The tiny steps that close in on a bifurcation would only clutter the path.
    unrecorded_ += length + turn;
    if (arrived_ || unrecorded_ > 0.02) {
      outcome_.result.path.push_back({{here_.factor}, probes_});
      outcome_.pictures.push_back(here_.solution);
      unrecorded_ = 0;
    }
    if (!arrived_) corrector_.wrap_rotations(here_);
    const double onward = std::min(std::min(growth * length, 1.5) / metric_.norm(here_.tangent), safe_step_length());
    return analysis_.until ? onward : std::min(onward, 0.25);
  }

  Outcome give_up(const std::string& cause) {
    const std::string goal =
        analysis_.until ? fmt::format("{} = {:g}", analysis_.until->quantity, analysis_.until->value) : "load factor 1";
    std::string& message = outcome_.result.failure.emplace(
        fmt::format("{} was not reached; the path ends at load factor {:.4g}: {}", goal, here_.factor, cause));
    if (!outcome_.result.limit_points.empty())
      message += fmt::format(". The load has a limit point at factor {:.4g}",
                             outcome_.result.limit_points.front().load_factor.value);
    outcome_.too_coarse = largest_bend_ > 0.5;
    return finish();
  }

  Outcome finish() {
    AnalysisResult& result = outcome_.result;
    result.load_factor = {here_.factor, metric_.factor_extent};
    double largest_limit = 0;
    for (const PathPoint& limit : result.limit_points)
      largest_limit = std::max(largest_limit, std::abs(limit.load_factor.value));
    for (PathPoint& limit : result.limit_points) limit.load_factor.scale = largest_limit;

    std::vector<std::string>& warnings = result.state.warnings;
    if (bifurcation_)
      warnings.push_back(
          fmt::format("the path passes a bifurcation at load factor {:.4g} and is no longer stable beyond it; add an "
                      "imperfection to follow the buckled branch{}",
                      *bifurcation_,
                      corrector_.has_skew_part() ? ". Under moments about fixed axes this test is only a guide" : ""));
    if (!analysis_.until && !result.limit_points.empty() && !result.failure)
      warnings.push_back(
          fmt::format("the structure snaps through: the load passes a limit point at factor {:.4g} before it reaches 1",
                      result.limit_points.front().load_factor.value));
    // Coarse elements can show a bifurcation where there is none, so its place has to settle too, to 1 %.
    if (!corrector_.has_skew_part())
      result.state.monitors["the load factor of the bifurcation"] = {
          bifurcation_.value_or(0),
          std::abs(bifurcation_.value_or(metric_.factor_extent)) * 0.01 / structure_.model().mesh.tolerance};
    const bool refines =
        std::ranges::any_of(structure_.problem().nonlinear(), [](const auto& one) { return one.component->refines(); });
    if (largest_bend_ > 0.7 && (structure_.model().mesh.size || !refines))
      warnings.push_back(
          fmt::format("an element bends through {:.2g} radians, too far for an accurate result; use more divisions",
                      largest_bend_));
    return std::move(outcome_);
  }

  const Structure& structure_;
  const model::Analysis& analysis_;
  PathCorrector corrector_;
  PathMetric metric_;
  double accuracy_;
  Equilibrium here_;
  std::vector<Values> probes_;
  Outcome outcome_;
  std::string obstacle_;
  std::optional<double> bifurcation_;
  double highest_ = 0, largest_bend_ = 0, unrecorded_ = 0;
  bool arrived_ = false;
};

}  // namespace

Outcome analyse_nonlinear(Equations& equations, const model::Analysis& analysis, const Vector& imperfection) {
  // Without `until`, the last step is known to be the last, and is always counted.
  try {
    return PathFollower(equations, analysis, imperfection, analysis.until.has_value()).follow();
  } catch (const UncountedInstability&) {
    return PathFollower(equations, analysis, imperfection, true).follow();
  }
}

}  // namespace socle
