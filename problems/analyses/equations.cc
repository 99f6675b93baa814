#include <socle/problems/analyses/equations.h>
#include <socle/problems/model/errors.h>

namespace socle {

Equations::Equations(const Structure& structure)
    : structure_(structure), solver_(structure.system(), structure.team()), weights_(structure.system().size()) {
  const System& system = structure.system();
  for (int i = 0; i < system.size(); ++i)
    weights_[i] = system.kind(i) == Unknown::force ? 0 : system.kind(i) == Unknown::rotation ? system.length() : 1;
  for (const auto& body : structure.bodies()) assembled_ = assembled_ && !body->has_far_field();
}

Equations::Loads Equations::loads(const model::Loading& loading) const {
  Loads loads{loading};
  structure_.team().together([&] { loads.frame = structure_.frame().loads(loading); });
  return loads;
}

const SymmetricMatrix& Equations::body_matrix(const Contact& contact) {
  if (bodies_ && contact == bodies_contact_) return *bodies_;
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
  for (const auto& body : structure_.bodies())
    if (body->has_far_field()) body->add_far_field(solution.contact, -solution.x, residual);
  return residual;
}

Vector Equations::residual(Loads& loads, const Solution& solution) {
  Vector residual = body_residual(loads, 1, solution);
  structure_.frame().add_residual(loads.frame, 1, solution.theory, solution.x, residual);
  structure_.team().sum(residual);
  return residual;
}

SymmetricMatrix Equations::geometric_stiffness(const Loads& loads, const Vector& x) const {
  MatrixEntries entries;
  structure_.frame().add_geometric_stiffness(loads.frame, x, entries);
  return {structure_.system().size(), std::move(entries)};
}

void Equations::factorise(const Contact& contact, const MatrixSum& geometric) {
  if (geometric.empty() && elastic_factors_ && contact == factorised_contact_) return;
  if (!members_) {
    MatrixEntries entries;
    structure_.frame().add_material_stiffness(entries);
    members_.emplace(structure_.system().size(), std::move(entries));
  }
  MatrixSum sum{{body_matrix(contact)}, {*members_}};
  sum.insert(sum.end(), geometric.begin(), geometric.end());
  elastic_factors_ = false;
  solver_.factorise(sum);
  elastic_factors_ = geometric.empty();
  factorised_contact_ = contact;
}

void Equations::factorise_tangent(const Contact& contact, MatrixEntries frame_tangent) {
  elastic_factors_ = false;
  solver_.factorise({{body_matrix(contact)}, {{structure_.system().size(), std::move(frame_tangent)}}});
  factorised_contact_ = contact;
}

// With A the factorised matrix and B the rest, GMRES solves  x + A^-1 B x = A^-1 b,  in unknowns of like size.
Vector Equations::iterate(const Vector& direct, const Term& further) {
  const auto is_force = weights_.array() == 0;
  const double largest_force = is_force.select(direct, 0).lpNorm<Eigen::Infinity>();
  const double largest_motion = motion(direct);
  const Vector scale =
      is_force.select(largest_force > 0 && largest_motion > 0 ? largest_motion / largest_force : 1, weights_);
  const Operator preconditioned = [&](const Matrix& scaled) -> Matrix {
    const Vector x = scaled.cwiseQuotient(scale);
    Vector rest = Vector::Zero(x.size());
    for (const auto& body : structure_.bodies())
      if (body->has_far_field()) body->add_far_field(factorised_contact_, x, rest);
    if (further) further(x, rest);
    structure_.team().sum(rest);
    return scaled + scale.cwiseProduct(solver_.solve(rest));
  };
  const std::optional<Vector> scaled = gmres(preconditioned, scale.cwiseProduct(direct), 1e-9, structure_.team());
  if (!scaled) throw NoAnswer("the iterative solver did not converge");
  return scaled->cwiseQuotient(scale);
}

Matrix Equations::solve(const Matrix& right_sides, const Term& further) {
  Matrix x = solver_.solve(right_sides);
  if (!x.allFinite()) throw NoAnswer("the numbers overflow: check the units and sizes of the input");
  if (!assembled_ || further)
    for (int k = 0; k < x.cols(); ++k) x.col(k) = iterate(x.col(k), further);
  return x;
}

}  // namespace socle
