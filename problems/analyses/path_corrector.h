#pragma once

#include <socle/problems/analyses/equations.h>
#include <any>

#include <memory>
#include <optional>
#include <string>

namespace socle {

/// A step in the unknowns and the load factor.
struct PathStep {
  Vector x;
  double factor = 0;
};

/// Lengths and angles along the path. The motion and the load factor are each measured against their extent so far,
/// so neither the units nor the size of the reference load matter.
struct PathMetric {
  Vector weights;
  double motion_extent = 0, factor_extent = 0;

  [[nodiscard]] double dot(const PathStep& a, const PathStep& b) const;
  [[nodiscard]] double norm(const PathStep& a) const { return std::sqrt(dot(a, a)); }
  [[nodiscard]] double angle(const PathStep& a, const PathStep& b) const;
  void cover(const Vector& x, double factor);
};

/// A point of equilibrium under large rotations.
struct Equilibrium {
  Solution solution;
  double factor = 0;
  PathStep tangent;  ///< points onward; its factor is 1 or -1
  int unstable_modes = 0;
  bool is_counted = true;  ///< false if that number is an earlier point's, whose tangent was seen to be much the same
  int iterations = 0;
  double error = 0;                          ///< the last correction, relative
  double largest_bend = 0;                   ///< of any element
  std::shared_ptr<const std::any> forecast;  ///< see NonlinearForces
};

/// Newton's method from one point of the path to the next. All is collective.
class PathCorrector {
 public:
  /// Unless it `counts_each_step`, steps by arc length may do without a factorisation while the path is clearly stable.
  PathCorrector(Equations& equations, const model::Loading& loading, const Vector& imperfection, bool counts_each_step);

  [[nodiscard]] Equilibrium start();

  enum class Control {
    arc_length,  ///< correct at right angles to the tangent
    load         ///< keep the predicted load factor
  };
  /// Predicts `from + step_length * tangent` and corrects until the last change is below `accuracy`, relative to the
  /// solution. None if that fails; `obstacle` then says why.
  [[nodiscard]] std::optional<Equilibrium> advance(const Equilibrium& from, double step_length, Control control,
                                                   const PathMetric& metric, double accuracy);

  /// Shortens rotation vectors that have passed half a turn, ready for the next step.
  void wrap_rotations(Equilibrium& point) const;

  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }
  /// Whether moments about fixed axes act. They have no potential, so the tangent is not symmetric.
  [[nodiscard]] bool has_skew_part() const { return loads_.nonlinear->has_skew_part(); }

 private:
  /// `earlier` are those of another point, on which the solve iterates; `clearly_earlier` if they also have its
  /// inertia.
  enum class Factors { fresh, kept, earlier, clearly_earlier };
  /// The corrections for the residual and for a unit of load, as two columns. `factors` becomes what was used.
  Matrix newton_steps(Equilibrium& point, Factors& factors, double accuracy);
  void converge(Equilibrium& point, const PathStep* normal, const PathMetric& metric, double accuracy);

  Equations& equations_;
  Equations::Loads loads_;
  Vector imperfection_;
  bool counts_each_step_;
  bool has_factors_ = false;  ///< false after a step has failed, which may have been in the factorisation
  bool has_stable_factors_ = true;
  std::string obstacle_;
};

}  // namespace socle
