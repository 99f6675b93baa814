#include <socle/problems/analyses/equations.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>

namespace socle {
namespace {

void add_entries(const ScaledMatrix& term, MatrixEntries& entries) {
  term.matrix.for_each_row([&](int row, std::span<const int> columns, std::span<const double> values) {
    for (std::size_t i = 0; i < columns.size(); ++i) entries.add(row, columns[i], term.factor * values[i]);
  });
}

}  // namespace

Equations::Equations(const Structure& structure)
    : structure_(structure), solver_(structure.system(), structure.team()), weights_(structure.system().size()) {
  const System& system = structure.system();
  for (int i = 0; i < system.size(); ++i)
    weights_[i] = system.kind(i) == Unknown::force ? 0 : system.kind(i) == Unknown::rotation ? system.length() : 1;
  for (const auto& body : structure.bodies()) assembled_ = assembled_ && !body->has_far_field();
  if (!assembled_)
    interface_.assign(structure.frame().layout().on_ground.begin(), structure.frame().layout().on_ground.end());
}

Equations::Loads Equations::loads(const model::Loading& loading) const {
  Loads loads{loading};
  structure_.team().together([&] { loads.frame = structure_.frame().loads(loading); });
  return loads;
}

const SymmetricMatrix& Equations::body_matrix(const Contact& contact) {
  if (bodies_ && contact == bodies_contact_) return *bodies_;
  const Phase phase("assemble");
  bodies_.reset();
  structure_.team().together([&] {
    MatrixEntries entries;
    for (const auto& body : structure_.bodies()) body->add_stiffness(contact, entries);
    add_links(structure_.system(), structure_.team(), entries);
    bodies_.emplace(structure_.system().size(), std::move(entries));
  });
  bodies_contact_ = contact;
  return *bodies_;
}

void Equations::add_far_fields(const Contact& contact, const Vector& x, Vector& y) const {
  const Phase phase("far field");
  for (const auto& body : structure_.bodies())
    if (body->has_far_field()) body->add_far_field(contact, x, y);
}

Vector Equations::body_residual(Loads& loads, double factor, const Solution& solution) {
  if (loads.contact != solution.contact) {
    loads.bodies = loads.unscaled = Vector::Zero(solution.x.size());
    structure_.team().together([&] {
      for (const auto& body : structure_.bodies()) {
        body->add_loads(loads.loading, solution.contact, loads.bodies);
        body->add_contact_forces(solution.contact, loads.unscaled);
      }
    });
    for (const Link& link : structure_.system().links())
      if (link.settlement && link.role != Link::Role::redundant && structure_.team().is_first())
        loads.bodies[link.unknown] = loads.loading[link.settlement->load_case] * link.settlement->value;
    loads.contact = solution.contact;
  }
  Vector residual = factor * loads.bodies + loads.unscaled;
  if (solution.x.isZero(0)) return residual;
  body_matrix(solution.contact).add_product(solution.x, residual, -1);
  if (!assembled_) add_far_fields(solution.contact, -solution.x, residual);
  return residual;
}

Vector Equations::residual(Loads& loads, const Solution& solution) {
  const Phase phase("assemble");
  Vector residual = body_residual(loads, 1, solution);
  structure_.frame().add_residual(loads.frame, 1, solution.theory, solution.x, residual);
  structure_.team().sum(residual);
  return residual;
}

SymmetricMatrix Equations::geometric_stiffness(const Loads& loads, const Vector& x) const {
  const Phase phase("assemble");
  MatrixEntries entries;
  structure_.frame().add_geometric_stiffness(loads.frame, x, entries);
  return {structure_.system().size(), std::move(entries)};
}

void Equations::factorise(const Contact& contact, const MatrixSum& geometric) {
  if (geometric.empty() && elastic_factors_ && contact == factorised_contact_) return;
  if (!members_) {
    const Phase phase("assemble");
    MatrixEntries entries;
    structure_.frame().add_material_stiffness(entries);
    members_.emplace(structure_.system().size(), std::move(entries));
  }
  if (geometric.empty()) {
    factorise_sum(contact, {{body_matrix(contact)}, {*members_}});
    elastic_factors_ = true;
    return;
  }
  // Merged, the frame's matrices have one pattern, so the solver keeps its ordering.
  MatrixEntries tangent;
  add_entries({*members_}, tangent);
  for (const ScaledMatrix& term : geometric) add_entries(term, tangent);
  factorise_tangent(contact, std::move(tangent));
}

void Equations::factorise_tangent(const Contact& contact, MatrixEntries frame_tangent) {
  const Phase phase("assemble");
  factorise_sum(contact, {{body_matrix(contact)}, {{structure_.system().size(), std::move(frame_tangent)}}});
}

std::optional<Matrix> Equations::solve_by_earlier_factors(const Contact& contact, const MatrixEntries& frame_tangent,
                                                          const Matrix& right_sides) {
  if (!assembled_ || contact != factorised_contact_ || !solver_.is_dear_to_factorise()) return {};
  Matrix x = solver_.solve(right_sides);
  double error = 1;
  while (error > 1e-4) {
    Matrix forces = Matrix::Zero(x.rows(), x.cols());
    frame_tangent.add_product(x, forces);
    for (int k = 0; k < x.cols(); ++k) {
      Vector of_bodies = Vector::Zero(x.rows());
      body_matrix(contact).add_product(x.col(k), of_bodies);
      forces.col(k) += of_bodies;
    }
    structure_.team().sum(std::span(forces.data(), forces.size()));
    const Matrix change = solver_.solve(right_sides - forces);
    x += change;
    const double before = std::exchange(error, 0);
    for (int k = 0; k < x.cols(); ++k)
      error = std::max(error, motion(change.col(k)) / std::max(motion(x.col(k)), 1e-300));
    if (!(error < before / 5)) return {};
  }
  return x;
}

void Equations::factorise_sum(const Contact& contact, const MatrixSum& sum) {
  elastic_factors_ = false;
  if (contact != factorised_contact_) far_fields_.reset();
  factorised_contact_ = contact;
  solver_.factorise(sum);
  if (assembled_) return;
  if (far_fields_) return far_fields_->notice_new_factors();
  Vector diagonal = body_matrix(contact).diagonal();
  structure_.team().sum(diagonal);
  const auto product = [this](const Vector& x) {
    Vector y = Vector::Zero(x.size());
    add_far_fields(factorised_contact_, x, y);
    structure_.team().sum(y);
    return y;
  };
  far_fields_.emplace(solver_, product, diagonal, structure_.team());
}

int Equations::unstable_modes() {
  const bool corrects = far_fields_ && counts_exactly() && !elastic_factors_;
  return solver_.unstable_modes() + (corrects ? far_fields_->further_negative_pivots(interface_, weights_) : 0);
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
    structure_.team().sum(rest);
    return scaled + scale.cwiseProduct(solve(rest));
  };
  const Vector right_side = scale.cwiseProduct(without);
  const std::optional<Matrix> scaled =
      gmres(preconditioned, right_side, Vector::Constant(1, (assembled_ ? 1e-9 : 1e-6) * right_side.norm()),
            structure_.team());
  if (!scaled) throw NoAnswer("the iterative solver did not converge");
  return scaled->cwiseQuotient(scale);
}

Matrix Equations::solve(const Matrix& right_sides, const Matrix& corrected, const Term& further) {
  Matrix x = solver_.solve(right_sides);
  if (far_fields_) {
    Vector beside = Vector::Zero(x.cols());
    for (int k = 0; k < corrected.cols(); ++k) beside[k] = far_fields_->size_of(corrected.col(k));
    x = far_fields_->solve(x, 1e-8, beside);
  }
  for (int k = 0; further && k < x.cols(); ++k) x.col(k) = with_term(x.col(k), further);
  return x;
}

Vector Equations::solve_roughly(const Vector& right_side) {
  const Vector direct = solver_.solve(right_side);
  return far_fields_ ? Vector(far_fields_->solve(direct, 1e-3, Vector::Zero(1))) : direct;
}

}  // namespace socle
