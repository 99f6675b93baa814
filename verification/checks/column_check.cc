#include <socle/verification/checks/column_check.h>

#include <fmt/format.h>
#include <socle/problems/model/errors.h>
#include <socle/verification/checks/core_column.h>
#include <socle/verification/checks/member_column.h>
#include <socle/verification/closed_forms/errors.h>

#include <algorithm>
#include <cmath>

namespace socle::checks {
namespace {

constexpr double no_value = std::numeric_limits<double>::infinity();
constexpr int stress_stations = 200;

std::unique_ptr<Column> column_of(const model::Model& model, const model::Connections& connections,
                                  const model::ColumnCheck& check) {
  try {
    return (check.walls.empty() ? member_column : core_column)(model, connections, check);
  } catch (const NotAColumn& reason) {
    throw InputError(check.line, fmt::format("check \"{}\": on: not column-like: {}", check.name, reason.what()));
  }
}

/// The hand method in one bending plane.
struct HandPlane {
  BendingPlane plane;
  hand::Cantilever cantilever;
  double lateral = 0;  ///< the largest first-order moment; 0 if it is only rounding
  double axial = 0;    ///< at the base
  bool spring_known = true;
  std::optional<hand::CantileverSolution> solution;
};

/// One check of one finished analysis.
class ColumnComparison {
 public:
  ColumnComparison(const model::Model& model, const model::ColumnCheck& check, const Column& column,
                   const AnalysisResult& analysis, std::vector<std::string>& warnings)
      : check_(check),
        column_(column),
        warnings_(warnings),
        model_(column.response(analysis.state)),
        order_(analysis.type == model::AnalysisType::linear ? hand::Order::first : hand::Order::second),
        agreement_(std::max(column.accuracy().agreement, 5 * model.mesh.tolerance)) {
    model::Loading loading = model.analyses[check.analysis].loads;
    for (double& factor : loading) factor *= analysis.load_factor.value;
    load_planes(loading);
    choose_springs();
  }

  /// Throws hand::Buckled if the hand method has no answer.
  void judge(CheckResult& result) {
    const double top = model_.top.norm();
    result.model.add("top", top);
    result.model.add("base_moment", model_.base_moment.norm());
    result.model.add("base_spring", base_spring_);

    Vec3 hand_top = Vec3::Zero();
    for (HandPlane& p : planes_)
      if (p.lateral > 0) {
        p.solution = hand::integrate(p.cantilever, order_);
        hand_top += p.solution->at(column_.length()).deflection * p.plane.direction;
      }
    const double hand_stress = *column_.bending_stress(0, hand_moment(0));
    const bool has_criterion = hand_moment(0).norm() > 1e-9 * lateral_ && hand_top.norm() > 0;
    const double allowable_top = has_criterion ? hand_top.norm() * check_.allowable_stress / hand_stress : no_value;
    result.hand.add("top", hand_top.norm());
    result.hand.add("base_moment", hand_moment(0).norm());
    result.hand.add("critical_load", critical_load());
    result.hand.add("allowable_top", allowable_top);

    const double bending = *column_.bending_stress(0, model_.base_moment) / check_.allowable_stress;
    const double utilisation = has_criterion ? top / allowable_top : bending;
    const double stress_utilisation = bending + column_.axial_stress(0, model_.base_axial) / check_.allowable_stress;
    result.model.add("utilisation", utilisation);
    result.model.add("stress_utilisation", stress_utilisation);
    result.passed = utilisation <= 1 && stress_utilisation <= 1;

    if (has_criterion) {
      add_working(hand_top.norm(), hand_stress, result.working);
      compare("top deflection", model_.top, hand_top);
      compare("base moment", model_.base_moment, hand_moment(0));
    } else {
      warn("no lateral load bends the base, so there is no allowable deflection and only the stress is checked");
    }
    if (result.passed) look_above_base();
  }

 private:
  void warn(const std::string& text) { warnings_.push_back(fmt::format("check \"{}\": {}", check_.name, text)); }

  /// The terms of allowable_top = H stress L^2 / (E depth), in the plane with the larger moment. `depth` is that of a
  /// symmetric section with the same bending stress.
  void add_working(double top, double stress, Values& working) const {
    const HandPlane& p = *std::ranges::max_element(planes_, {}, &HandPlane::lateral);
    const double EI = p.cantilever.EI(0);
    const double E = column_.base_modulus();
    const double length = column_.length();
    const double moment = hand_moment(0).norm();
    working.add("length", length);
    working.add("E", E);
    working.add("EI", EI);
    working.add("depth", 2 * EI * stress / (E * moment));
    working.add("mu", EI / (p.cantilever.base_spring * length));
    working.add("axial_load", p.axial);
    working.add("H", 2 * EI * top / (moment * length * length));
  }

  void load_planes(const model::Loading& loading) {
    for (const BendingPlane& plane : column_.planes()) {
      HandPlane& p = planes_.emplace_back(HandPlane{plane, column_.cantilever(loading, plane.direction)});
      statics_ = hand::integrate(p.cantilever, hand::Order::first);
      for (const double height : stations()) p.lateral = std::max(p.lateral, std::abs(statics_->at(height).moment));
      p.axial = statics_->at(0).axial;
      lateral_ = std::max(lateral_, p.lateral);
    }
    for (HandPlane& p : planes_)
      if (p.lateral <= 1e-9 * lateral_ || p.lateral <= 1e-12 * std::abs(p.axial) * column_.length()) p.lateral = 0;
  }

  /// Moment over rotation; infinite where the rotation is only rounding beside the column's own bending.
  [[nodiscard]] double secant(double moment, double rotation) const {
    const double EI = planes_[0].cantilever.EI(0);
    return std::abs(rotation) <= 1e-10 * std::abs(moment) * column_.length() / EI ? model::rigid : moment / rotation;
  }

  /// Each plane takes its own moment over its own rotation, where the moment is large enough to tell.
  void choose_springs() {
    const double moment = model_.base_moment.norm();
    const bool bent = moment > 1e-9 * lateral_ &&
                      std::any_of(planes_.begin(), planes_.end(), [](const HandPlane& p) { return p.lateral > 0; });
    if (bent) base_spring_ = secant(moment, model_.base_tilt.norm());
    for (HandPlane& p : planes_) {
      const double part = model_.base_moment.dot(p.plane.direction);
      const double own = bent && p.lateral > 0 && std::abs(part) > 1e-3 * moment
                             ? secant(part, model_.base_tilt.dot(p.plane.direction))
                             : 0;
      const double otherwise = p.plane.base_spring > 0 ? p.plane.base_spring : base_spring_;
      p.cantilever.base_spring = own > 0 ? own : otherwise;
      p.spring_known = bent || p.plane.base_spring > 0;
      if (!bent) base_spring_ = std::min(base_spring_, p.cantilever.base_spring);
    }
  }

  /// The lowest of the planes that lateral loads act in, or of all if there are none. Where nothing is in compression,
  /// that of a load on top.
  double critical_load() {
    const bool bent = std::any_of(planes_.begin(), planes_.end(), [](const HandPlane& p) { return p.lateral > 0; });
    double load = no_value;
    double lowest_factor = no_value;
    for (const HandPlane& p : planes_) {
      if (!p.spring_known) {
        warn("with no moment at the base its spring is unknown, and so is the critical load");
        return no_value;
      }
      const double factor = hand::critical_factor(p.cantilever);
      lowest_factor = std::min(lowest_factor, factor);
      if (bent && p.lateral == 0) continue;
      hand::Cantilever top_loaded = p.cantilever;
      top_loaded.weight = nullptr;
      top_loaded.point_loads = {{.at = column_.length(), .axial = 1}};
      load = std::min(load, std::isinf(factor) ? hand::critical_factor(top_loaded) : factor * p.axial);
    }
    if (lowest_factor <= 1)
      warn(fmt::format("by hand the column buckles at {:.4g} times its vertical load", lowest_factor));
    return load;
  }

  [[nodiscard]] Vec3 hand_moment(double height) const {
    Vec3 moment = Vec3::Zero();
    for (const HandPlane& p : planes_)
      if (p.solution) moment += p.solution->at(height).moment * p.plane.direction;
    return moment;
  }

  /// Evenly spaced heights, and both sides of each step and point load.
  [[nodiscard]] std::vector<double> stations() const {
    std::vector<double> heights(stress_stations);
    for (int i = 0; i < stress_stations; ++i) heights[i] = column_.length() * i / stress_stations;
    std::vector<double> breaks = planes_[0].cantilever.breaks;
    for (const auto& load : planes_[0].cantilever.point_loads) breaks.push_back(load.at);
    for (const double height : breaks)
      for (const double side : {1 - 1e-12, 1 + 1e-12}) heights.push_back(std::min(height * side, column_.length()));
    return heights;
  }

  void compare(const char* what, const Vec3& modelled, const Vec3& by_hand) {
    const double difference = (modelled - by_hand).norm() / by_hand.norm();
    if (difference <= agreement_) return;
    warn(fmt::format(
        "the model and the hand method disagree by {:.3g} % on the {} ({:.6g} and {:.6g}); the hand method assumes {}",
        100 * difference, what, modelled.norm(), by_hand.norm(), column_.accuracy().assumptions));
  }

  /// The criterion looks at the base alone, but a taper or a step may be stressed more.
  void look_above_base() {
    std::pair<double, double> worst{0, 0};
    for (const double height : stations()) {
      const double stress = column_.bending_stress(height, hand_moment(height)).value_or(0) +
                            column_.axial_stress(height, statics_->at(height).axial);
      worst = std::max(worst, {stress, height});
    }
    if (worst.first > check_.allowable_stress)
      warn(fmt::format("it holds at the base, but {:.4g} above it the stress is {:.4g} times the allowable",
                       worst.second, worst.first / check_.allowable_stress));
  }

  const model::ColumnCheck& check_;
  const Column& column_;
  std::vector<std::string>& warnings_;
  ColumnResponse model_;
  hand::Order order_;
  double agreement_;
  std::vector<HandPlane> planes_;
  std::optional<hand::CantileverSolution> statics_;  ///< for the axial force, which all planes share
  double lateral_ = 0;
  double base_spring_ = no_value;
};

}  // namespace
}  // namespace socle::checks

namespace socle {

void prepare_checks(model::Model& model) {
  if (model.checks.empty()) return;
  std::erase_if(model.probes, [](const model::Probe& probe) { return probe.hidden; });
  const model::Connections connections = model::connect(model);
  for (const model::ColumnCheck& check : model.checks) {
    const model::Analysis& analysis = model.analyses[check.analysis];
    if (!analysis.is_static())
      throw InputError(check.line, fmt::format("check \"{}\": analysis: \"{}\" is of type {}, but a column check needs "
                                               "a linear, second-order or nonlinear one",
                                               check.name, analysis.name,
                                               model::analysis_type_names[static_cast<int>(analysis.type)]));
    checks::column_of(model, connections, check);
    if (check.walls.empty())
      std::ranges::copy(checks::column_probes(model, connections, check), std::back_inserter(model.probes));
  }
}

void run_checks(const model::Model& model, Results& results) {
  if (model.checks.empty()) return;
  const model::Connections connections = model::connect(model);
  for (const model::ColumnCheck& check : model.checks) {
    AnalysisResult& analysis = results.analyses[check.analysis];
    CheckResult& result = analysis.checks.emplace_back(CheckResult{.name = check.name});
    if (analysis.failure) {
      result.message = "its analysis has no answer";
      continue;
    }
    const std::unique_ptr<checks::Column> column = checks::column_of(model, connections, check);
    try {
      checks::ColumnComparison(model, check, *column, analysis, results.warnings).judge(result);
    } catch (const hand::Buckled& error) {
      result.message = fmt::format("by hand, {}", error.what());
    } catch (const std::invalid_argument& error) {
      result.message = fmt::format("the hand method has no answer: {}", error.what());
    }
    if (!result.message.empty())
      results.warnings.push_back(fmt::format("check \"{}\": {}", check.name, result.message));
  }
}

}  // namespace socle
