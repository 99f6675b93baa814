#pragma once

#include <socle/problems/components/state.h>
#include <socle/problems/solvers/matrix_entries.h>

#include <any>

namespace socle {

/// The loads and internal forces of a component whose tangent changes with its state, under one loading. What is
/// "added" is this rank's share, and nothing communicates.
class NonlinearForces {
 public:
  virtual ~NonlinearForces() = default;

  /// Adds the loads less the internal forces. Summed element by element, they keep more digits than a matrix would.
  virtual void add_residual(Theory theory, const Vector& x, const Contact& contact, Vector& residual) const = 0;

  /// Of second-order theory, for the internal forces in the state x.
  virtual void add_geometric_stiffness(const Vector& x, const Contact& contact, MatrixEntries& matrix) const = 0;

  struct Linearisation {
    Vector residual, load_rate;
    MatrixEntries tangent;  ///< its symmetric part
    /// The internal forces as a linear function of the unknowns and the load factor, in the component's own terms.
    std::any forecast;
    double largest_bend = 0;  ///< of any element, in radians
  };
  /// For large rotations. The geometric stiffness takes its forces from `forecast`, made at the iteration before, if
  /// there is one: forces from the strains themselves overshoot wildly in slender members, and stall Newton's method.
  [[nodiscard]] virtual Linearisation linearise(double factor, const Vector& x, const Contact& contact,
                                                const std::any* forecast) const = 0;

  /// Whether moments about fixed axes act. They have no potential, so the tangent is not symmetric.
  [[nodiscard]] virtual bool has_skew_part() const = 0;
  /// Adds the skew part of the tangent at x, times `direction`.
  virtual void add_skew_product(double factor, const Vector& x, const Vector& direction, Vector& y) const = 0;
};

}  // namespace socle
