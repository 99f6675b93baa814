#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/direct_solver.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>

namespace socle {
namespace {

/// The number of forces that reach the factorisation.
int free_forces(const System& system) {
  int forces = 0;
  for (int unknown = 0; unknown < system.size(); ++unknown) forces += system.kind(unknown) == Unknown::force ? 1 : 0;
  for (const Constraint& constraint : system.constraints()) {
    if (constraint.role != Constraint::Role::equation) --forces;
    if (constraint.role == Constraint::Role::fixes &&
        system.kind(constraint.form.terms.front().unknown) == Unknown::force)
      --forces;
  }
  return forces;
}

/// The multipliers of line joints have a slight compliance. At the usual threshold thousands of them are put off to the
/// last fronts, which more than doubles the work. As a pivot each acts as a stiff penalty, and the refinement against
/// the residual wins back the digits that this costs.
double pivot_threshold(const System& system) {
  const auto is_compliant = [](const Constraint& constraint) { return constraint.stiffness != model::rigid; };
  return std::ranges::count_if(system.constraints(), is_compliant) > 500 ? 1e-8 : Mumps::usual_pivot_threshold;
}

}  // namespace

void add_constraints(const System& system, const Communicator& communicator, MatrixEntries& matrix) {
  const auto [begin, end] = communicator.share(static_cast<int>(system.constraints().size()));
  for (int i = begin; i < end; ++i) {
    const Constraint& constraint = system.constraints()[i];
    if (constraint.role == Constraint::Role::redundant) continue;
    matrix.couple(constraint.multiplier, constraint.form);
    matrix.add(constraint.multiplier, constraint.multiplier, -1 / constraint.stiffness);
  }
}

DirectSolver::DirectSolver(const System& system, const Communicator& communicator)
    : communicator_(communicator),
      equation_of_(system.size()),
      forces_(free_forces(system)),
      pivot_threshold_(pivot_threshold(system)) {
  for (const Constraint& constraint : system.constraints()) {
    if (constraint.role != Constraint::Role::equation) equation_of_[constraint.multiplier] = -1;
    if (constraint.role != Constraint::Role::fixes) continue;
    const auto [unknown, coefficient] = constraint.form.terms.front();
    equation_of_[unknown] = -1;
    fixings_.push_back({unknown, constraint.multiplier, coefficient});
  }
  for (int unknown = 0; unknown < system.size(); ++unknown) {
    if (system.kind(unknown) == Unknown::imported) equation_of_[unknown] = -1;
    if (equation_of_[unknown] < 0) continue;
    equation_of_[unknown] = static_cast<int>(unknown_of_.size());
    unknown_of_.push_back(unknown);
  }
}

void DirectSolver::factorise(const MatrixSum& sum) {
  const Phase phase("assemble");
  fixed_entries_ = {};
  for (const ScaledMatrix& term : sum)
    term.matrix.for_each_at([this](int unknown) { return equation_of_[unknown] < 0; },
                            [&](int row, int column, double value) {
                              if (value != 0) fixed_entries_.add(row, column, term.factor * value);
                            });
  if (!factors_) factors_.emplace(communicator_, forces_ == 0, pivot_threshold_);
  factors_->factorise({sum, equation_of_, static_cast<int>(unknown_of_.size())});
}

Matrix DirectSolver::fixed_product(const Matrix& x) const {
  Matrix product = Matrix::Zero(x.rows(), x.cols());
  fixed_entries_.add_product(x, product);
  communicator_.sum(std::span(product.data(), product.size()));
  return product;
}

Matrix DirectSolver::solve(const Matrix& right_sides) {
  const Phase phase("substitute");
  Matrix x = Matrix::Zero(right_sides.rows(), right_sides.cols());
  bool settles = false;
  for (const auto& [unknown, reaction, coefficient] : fixings_) {
    x.row(unknown) = right_sides.row(reaction) / coefficient;
    settles = settles || !x.row(unknown).isZero(0);
  }
  Matrix free = right_sides(unknown_of_, Eigen::all);
  if (settles) free -= fixed_product(x)(unknown_of_, Eigen::all);
  factors_.value().solve(free);
  x(unknown_of_, Eigen::all) = free;
  free.resize(0, 0);
  const Matrix held = fixed_product(x);
  for (const auto& [unknown, reaction, coefficient] : fixings_)
    x.row(reaction) = (right_sides.row(unknown) - held.row(unknown)) / coefficient;
  if (!x.allFinite()) throw NoAnswer("the numbers overflow: check the units and sizes of the input");
  return x;
}

}  // namespace socle
