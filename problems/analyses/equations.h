#pragma once

#include <socle/problems/analyses/structure.h>
#include <socle/problems/solvers/far_field_solver.h>
#include <socle/problems/solvers/krylov.h>

#include <optional>

namespace socle {

/// The equations of a Structure, and one factorisation of them. The analyses of a level share it. All is collective.
class Equations {
 public:
  explicit Equations(const Structure& structure);

  [[nodiscard]] const Structure& structure() const { return structure_; }

  /// A loading, made ready for the frame and for the bodies under one contact.
  struct Loads {
    model::Loading loading;
    frame::Frame::Loads frame;
    std::optional<Contact> contact;
    Vector bodies, unscaled;  ///< this rank's share; the second does not grow with the load
  };
  [[nodiscard]] Loads loads(const model::Loading& loading) const;

  /// This rank's share of the bodies' and links' loads times `factor`, less their internal forces.
  [[nodiscard]] Vector body_residual(Loads& loads, double factor, const Solution& solution);
  /// The loads less the internal forces. The frame's are summed element by element, which keeps more digits than its
  /// assembled matrix would.
  [[nodiscard]] Vector residual(Loads& loads, const Solution& solution);

  [[nodiscard]] SymmetricMatrix geometric_stiffness(const Loads& loads, const Vector& x) const;

  /// Factorises the elastic stiffness plus `geometric`. With none, earlier factors are used again if they fit.
  void factorise(const Contact& contact, const MatrixSum& geometric = {});
  /// Factorises the bodies' stiffness with this tangent of the frame.
  void factorise_tangent(const Contact& contact, MatrixEntries frame_tangent);

  /// Solves with this tangent by iterating on the factors of an earlier one, to about five digits. None unless that is
  /// faster than to factorise it.
  [[nodiscard]] std::optional<Matrix> solve_by_earlier_factors(const Contact& contact,
                                                               const MatrixEntries& frame_tangent,
                                                               const Matrix& right_sides);

  /// The number of modes in which the factorised matrix, with the bodies' far fields, has negative stiffness.
  [[nodiscard]] int unstable_modes();
  /// False if that count is only an estimate: with a far field, it takes a solve for each unknown at which the frame
  /// stands on the ground, and there may be too many.
  [[nodiscard]] bool counts_exactly() const { return assembled_ || interface_.size() <= largest_counted_interface; }
  /// Whether it also takes less than a search for the lowest buckling factor.
  [[nodiscard]] bool counts_cheaply() const { return assembled_ || interface_.size() <= 12; }
  /// False if a body keeps a far field from the factorisation, so that solves are iterative.
  [[nodiscard]] bool is_assembled() const { return assembled_; }

  /// Adds this rank's share of a further term of the matrix, times its first argument, to its second.
  using Term = std::function<void(const Vector&, Vector&)>;
  /// Solves with the factorised matrix, the bodies' far fields and `further`. Where a column is the residual at that
  /// column of `corrected`, its solution need only be accurate beside that.
  [[nodiscard]] Matrix solve(const Matrix& right_sides, const Matrix& corrected = {}, const Term& further = {});
  /// To about three digits.
  [[nodiscard]] Vector solve_roughly(const Vector& right_side);

  /// 1 for a displacement, the model's size for a rotation, 0 for a force.
  [[nodiscard]] const Vector& weights() const { return weights_; }
  /// The largest weighted unknown.
  [[nodiscard]] double motion(const Vector& x) const { return weights_.cwiseProduct(x).lpNorm<Eigen::Infinity>(); }

 private:
  static constexpr std::size_t largest_counted_interface = 60;

  const SymmetricMatrix& body_matrix(const Contact& contact);
  /// Adds this rank's share.
  void add_far_fields(const Contact& contact, const Vector& x, Vector& y) const;
  void factorise_sum(const Contact& contact, const MatrixSum& sum);
  [[nodiscard]] Vector with_term(const Vector& without, const Term& further);

  const Structure& structure_;
  DirectSolver solver_;
  Vector weights_;
  bool assembled_ = true;
  std::optional<FarFieldSolver> far_fields_;  ///< for the factorised contact
  std::vector<int> interface_;                ///< the frame's unknowns that bear on the ground
  std::optional<SymmetricMatrix> bodies_, members_;
  Contact bodies_contact_, factorised_contact_;
  bool elastic_factors_ = false;
};

}  // namespace socle
