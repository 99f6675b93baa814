#pragma once

#include <socle/problems/assembly/joined_forces.h>
#include <socle/problems/assembly/structure.h>
#include <socle/problems/solvers/far_field_solver.h>
#include <socle/problems/solvers/krylov.h>

#include <optional>

namespace socle {

/// The interface problem of a Structure, and one factorisation of them. The analyses of a level share it. All is
/// collective.
class Equations {
 public:
  explicit Equations(const Structure& structure);

  [[nodiscard]] const Structure& structure() const { return structure_; }

  /// A loading, made ready for the nonlinear components, and for the linear ones under one contact.
  struct Loads {
    model::Loading loading;
    std::shared_ptr<const NonlinearForces> nonlinear;
    std::optional<Contact> contact;
    Vector linear, unscaled;  ///< this rank's share; the second does not grow with the load, and may be empty
  };
  [[nodiscard]] Loads loads(const model::Loading& loading, const Vector& imperfection = {}) const;

  /// This rank's share of the loads on the linear components and the constraints times `factor`, less their internal
  /// forces.
  [[nodiscard]] Vector linear_residual(Loads& loads, double factor, const Solution& solution);
  /// All loads less all internal forces.
  [[nodiscard]] Vector residual(Loads& loads, const Solution& solution);

  [[nodiscard]] SymmetricMatrix geometric_stiffness(const Loads& loads, const Vector& x, const Contact& contact) const;

  /// Factorises the elastic stiffness plus `geometric`. With none, earlier factors are used again if they fit.
  void factorise(const Contact& contact, const MatrixSum& geometric = {});
  /// Factorises the constant stiffness with this tangent of the nonlinear components.
  void factorise_tangent(const Contact& contact, const SymmetricMatrix& tangent);

  /// Frees the matrices and their factors, until the next factorisation.
  void release();

  struct Iterated {
    Matrix x;
    /// An estimate of the largest |1 - lambda| in  tangent v = lambda (earlier tangent) v. While it stays well below 1,
    /// the two have the same number of unstable modes.
    double drift = 0;
  };
  /// Solves with this tangent by iterating on the factors of an earlier one, from `guess`, to about five digits or to
  /// within the motion that is `negligible` in each column. None unless that is faster than to factorise it.
  [[nodiscard]] std::optional<Iterated> solve_by_earlier_factors(const Contact& contact, const SymmetricMatrix& tangent,
                                                                 const Matrix& right_sides, const Matrix& guess,
                                                                 const Vector& negligible);

  /// The number of modes in which the factorised matrix, with its far field, has negative stiffness.
  [[nodiscard]] int unstable_modes();
  /// False if a component keeps a far field from the factorisation, so that solves are iterative.
  [[nodiscard]] bool is_assembled() const { return assembled_; }

  /// Adds this rank's share of a further term of the matrix, times its first argument, to its second.
  using Term = std::function<void(const Vector&, Vector&)>;
  /// Solves with the factorised matrix, its far field and `further`. Where a column is the residual at that
  /// column of `corrected`, its solution need only be accurate beside that.
  [[nodiscard]] Matrix solve(const Matrix& right_sides, const Matrix& corrected = {}, const Term& further = {});
  /// To about three digits.
  [[nodiscard]] Vector solve_roughly(const Vector& right_side);

  /// Whether a shell has a geometric stiffness.
  [[nodiscard]] bool has_nonlinear_shells() const {
    return std::ranges::any_of(problem_.nonlinear(), [](const auto& one) { return one.component->has_linear_part(); });
  }

  /// 1 for a displacement, the model's size for a rotation, 0 for a force.
  [[nodiscard]] const Vector& weights() const { return weights_; }
  /// The largest weighted unknown.
  [[nodiscard]] double motion(const Vector& x) const { return weights_.cwiseProduct(x).lpNorm<Eigen::Infinity>(); }

 private:
  const SymmetricMatrix& constant_matrix(const Contact& contact);
  void factorise_sum(const Contact& contact, const MatrixSum& sum);
  [[nodiscard]] Vector with_term(const Vector& without, const Term& further);

  const Structure& structure_;
  const InterfaceProblem& problem_;
  DirectSolver solver_;
  Vector weights_;
  bool assembled_;
  std::optional<FarFieldSolver> far_field_;            ///< for the factorised contact
  std::optional<SymmetricMatrix> constant_, at_rest_;  ///< of the linear components, and of the others
  Contact constant_contact_, rest_contact_, factorised_contact_;
  bool elastic_factors_ = false;
  Vector drifting_mode_;  ///< of the power iteration for Iterated::drift
};

}  // namespace socle
