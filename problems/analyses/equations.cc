#include <socle/problems/analyses/equations.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/krylov.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>
#include <limits>

namespace socle {

Equations::Equations(const Structure& structure)
    : structure_(structure),
      problem_(structure.problem()),
      solver_(problem_.system(), structure.communicator()),
      weights_(problem_.system().weights()),
      assembled_(!problem_.far_field(Contact(problem_.system().contacts()))) {}

Equations::Loads Equations::loads(const model::Loading& loading, const Vector& imperfection) const {
  Loads loads{loading};
  structure_.communicator().run_collectively(
      [&] { loads.nonlinear = std::make_shared<JoinedForces>(problem_, loading, imperfection); });
  return loads;
}

const SymmetricMatrix& Equations::constant_matrix(const Contact& contact) {
  if (constant_ && contact == constant_contact_) return *constant_;
  const Phase phase("assemble");
  constant_.reset();
  structure_.communicator().run_collectively([&] {
    MatrixEntries entries;
    problem_.add_constant_stiffness(contact, entries);
    constant_.emplace(problem_.system().size(), std::move(entries));
  });
  constant_contact_ = contact;
  return *constant_;
}

Vector Equations::linear_residual(Loads& loads, double factor, const Solution& solution) {
  if (loads.contact != solution.contact) {
    loads.linear = loads.unscaled = Vector::Zero(solution.x.size());
    structure_.communicator().run_collectively([&] {
      problem_.add_loads(loads.loading, solution.contact, loads.linear);
      problem_.add_contact_forces(solution.contact, loads.unscaled);
    });
    if (loads.unscaled.isZero(0)) loads.unscaled.resize(0);
    loads.contact = solution.contact;
  }
  Vector residual = factor * loads.linear;
  if (loads.unscaled.size() > 0) residual += loads.unscaled;
  if (solution.x.isZero(0)) return residual;
  constant_matrix(solution.contact).add_product(solution.x, residual, -1);
  if (const std::optional<FarField> far = problem_.far_field(solution.contact)) {
    const Phase phase("far field");
    const Vector forces = far->product(solution.x(far->unknowns));
    if (structure_.communicator().is_first()) residual(far->unknowns) -= forces;
  }
  return residual;
}

Vector Equations::residual(Loads& loads, const Solution& solution) {
  const Phase phase("assemble");
  Vector residual = linear_residual(loads, 1, solution);
  loads.nonlinear->add_residual(solution.theory, solution.x, solution.contact, residual);
  structure_.communicator().sum(residual);
  return residual;
}

SymmetricMatrix Equations::geometric_stiffness(const Loads& loads, const Vector& x, const Contact& contact) const {
  const Phase phase("assemble");
  MatrixEntries entries;
  loads.nonlinear->add_geometric_stiffness(x, contact, entries);
  return {problem_.system().size(), std::move(entries)};
}

void Equations::factorise(const Contact& contact, const MatrixSum& geometric) {
  if (geometric.empty() && elastic_factors_ && contact == factorised_contact_) return;
  if (!at_rest_ ||
      (contact != rest_contact_ && std::ranges::any_of(structure_.model().members, &model::Member::can_slacken))) {
    const Phase phase("assemble");
    MatrixEntries entries;
    problem_.add_stiffness_at_rest(contact, entries);
    rest_contact_ = contact;
    at_rest_.emplace(structure_.system().size(), std::move(entries));
  }
  MatrixSum sum{{constant_matrix(contact)}, {*at_rest_}};
  sum.insert(sum.end(), geometric.begin(), geometric.end());
  factorise_sum(contact, sum);
  elastic_factors_ = geometric.empty();
}

void Equations::factorise_tangent(const Contact& contact, const SymmetricMatrix& tangent) {
  factorise_sum(contact, {{constant_matrix(contact)}, {tangent}});
}

void Equations::release() {
  far_field_.reset();
  solver_.release();
  constant_.reset();
  at_rest_.reset();
  elastic_factors_ = false;
}

// A further column without a right side is multiplied by I - earlier^-1 tangent in each pass: the power method.
std::optional<Equations::Iterated> Equations::solve_by_earlier_factors(const Contact& contact,
                                                                       const SymmetricMatrix& tangent,
                                                                       const Matrix& right_sides, const Matrix& guess,
                                                                       const Vector& negligible) {
  if (!assembled_ || contact != factorised_contact_ || !solver_.is_dear_to_factorise()) return {};
  const Eigen::Index count = right_sides.cols();
  if (drifting_mode_.size() == 0)
    drifting_mode_ = weights_.cwiseSign().cwiseProduct(random_columns(static_cast<int>(weights_.size()), 1));
  Matrix x(guess.rows(), count + 1);
  x << guess, drifting_mode_;
  Iterated found;
  for (double error = std::numeric_limits<double>::infinity(); error > 1;) {
    x.col(count) /= std::max(motion(x.col(count)), 1e-300);
    Matrix forces = constant_matrix(contact).product(x) + tangent.product(x);
    structure_.communicator().sum(std::span(forces.data(), forces.size()));
    forces.leftCols(count) -= right_sides;
    const Matrix change = solver_.solve(forces);
    x -= change;
    found.drift = motion(x.col(count));
    const double before = std::exchange(error, 0);
    for (int k = 0; k < count; ++k)
      error = std::max(error, motion(change.col(k)) / std::max({1e-4 * motion(x.col(k)), negligible[k], 1e-300}));
    if (!(error < before / 4 || error <= 1)) return {};
  }
  drifting_mode_ = found.drift > 0 ? x.col(count) : Vector();
  found.x = x.leftCols(count);
  return found;
}

void Equations::factorise_sum(const Contact& contact, const MatrixSum& sum) {
  elastic_factors_ = false;
  if (contact != factorised_contact_) far_field_.reset();
  factorised_contact_ = contact;
  solver_.factorise(sum);
  if (assembled_) return;
  if (far_field_) return far_field_->notice_new_factors();
  Vector diagonal = constant_matrix(contact).diagonal();
  structure_.communicator().sum(diagonal);
  far_field_.emplace(FarFieldEquations(solver_, *problem_.far_field(contact), diagonal), solver_,
                     problem_.far_field_interface(), structure_.communicator());
}

int Equations::unstable_modes() {
  const bool corrects = far_field_ && !elastic_factors_;
  return solver_.unstable_modes() + (corrects ? far_field_->further_negative_pivots(weights_) : 0);
}

// With A the matrix without the term B, GMRES solves  x + A^-1 B x = A^-1 b,  in unknowns of like size.
Vector Equations::with_term(const Vector& without, const Term& further) {
  const auto is_force = weights_.array() == 0;
  const double largest_force = is_force.select(without, 0).lpNorm<Eigen::Infinity>();
  const double largest_motion = motion(without);
  const Vector scale =
      is_force.select(largest_force > 0 && largest_motion > 0 ? largest_motion / largest_force : 1, weights_);
  const Operator preconditioned = [&](const Matrix& scaled) -> Matrix {
    Vector rest = Vector::Zero(scaled.size());
    further(scaled.cwiseQuotient(scale), rest);
    structure_.communicator().sum(rest);
    return scaled + scale.cwiseProduct(solve(rest));
  };
  const Vector right_side = scale.cwiseProduct(without);
  const std::optional<Matrix> scaled =
      gmres(preconditioned, right_side, Vector::Constant(1, (assembled_ ? 1e-9 : 1e-6) * right_side.norm()),
            structure_.communicator());
  if (!scaled) throw NoAnswer("the iterative solver did not converge");
  return scaled->cwiseQuotient(scale);
}

Matrix Equations::solve(const Matrix& right_sides, const Matrix& corrected, const Term& further) {
  Matrix x = solver_.solve(right_sides);
  if (far_field_) {
    Vector beside = Vector::Zero(x.cols());
    for (int k = 0; k < corrected.cols(); ++k) beside[k] = far_field_->size_of(corrected.col(k));
    x = far_field_->solve(x, 1e-8, beside);
  }
  for (int k = 0; further && k < x.cols(); ++k) x.col(k) = with_term(x.col(k), further);
  return x;
}

Vector Equations::solve_roughly(const Vector& right_side) {
  const Vector direct = solver_.solve(right_side);
  return far_field_ ? Vector(far_field_->solve(direct, 1e-3, Vector::Zero(1))) : direct;
}

}  // namespace socle
