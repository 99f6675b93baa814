#include <socle/problems/connections/free_motions.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/krylov.h>

#include <map>
#include <unordered_map>

namespace socle {
namespace {

using SparseMatrix = Eigen::SparseMatrix<double>;

/// How much each rigid motion moves each held functional, relative to the terms that are summed to it.
SparseMatrix holding_matrix(const System& system, const RigidMotions& rigid) {
  std::vector<const LinearForm*> held;
  for (const Constraint& constraint : system.constraints()) held.push_back(&constraint.form);
  for (const LinearForm& form : rigid.held) held.push_back(&form);
  std::vector<bool> is_held(system.size());
  for (const LinearForm* form : held)
    for (const LinearForm::Term& term : form->terms) is_held[term.unknown] = true;
  std::unordered_map<int, std::vector<std::pair<int, double>>> moved_by;
  for (int k = 0; k < std::ssize(rigid.motions); ++k)
    for (const auto& [unknown, value] : rigid.motions[k].unknowns.terms)
      if (is_held[unknown]) moved_by[unknown].emplace_back(k, value);

  std::vector<Eigen::Triplet<double>> entries;
  int rows = 0;
  const auto add_row = [&](const LinearForm& form) {
    std::map<int, std::pair<double, double>> sums;
    double size = 0;
    for (const auto& [unknown, coefficient] : form.terms)
      for (const auto& [motion, value] : moved_by[unknown]) {
        auto& [sum, magnitude] = sums[motion];
        sum += coefficient * value;
        size = std::max(size, magnitude += std::abs(coefficient * value));
      }
    if (size == 0) return;
    for (const auto& [motion, sum] : sums) entries.emplace_back(rows, motion, sum.first / size);
    ++rows;
  };
  for (const LinearForm* form : held) add_row(*form);
  SparseMatrix matrix(rows + 1, std::ssize(rigid.motions));
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

void factorise_shifted(const SparseMatrix& normal, const Vector& shift, Eigen::SimplicialLDLT<SparseMatrix>& factors) {
  factors.compute(normal + SparseMatrix(shift.asDiagonal()));
  if (factors.info() != Eigen::Success || !factors.vectorD().allFinite())
    throw NoAnswer("the numbers overflow: check the units and sizes of the input");
}

}  // namespace

FreeMotions::FreeMotions(const System& system, const RigidMotions& rigid)
    : holding_(holding_matrix(system, rigid)), normal_(holding_.transpose() * holding_) {}

std::optional<Vector> FreeMotions::any() const {
  if (normal_.rows() == 0) return {};
  Eigen::SimplicialLDLT<SparseMatrix> factors;
  factorise_shifted(normal_, 1e-14 * (Vector(normal_.diagonal()).array() + 1), factors);
  Vector mix = random_columns(static_cast<int>(normal_.rows()), 1);
  for (int iteration = 0; iteration < 20; ++iteration) mix = factors.solve(mix).normalized();
  if ((holding_ * mix).norm() > 3e-7) return {};
  return mix;
}

Matrix FreeMotions::projector(Eigen::Index count) const {
  const double shift = 1e-13 * (1 + Vector(normal_.diagonal()).maxCoeff());
  Eigen::SimplicialLDLT<SparseMatrix> factors;
  factorise_shifted(normal_, Vector::Constant(normal_.rows(), shift), factors);
  Matrix columns = Matrix::Identity(normal_.rows(), count);
  for (int power = 0; power < 4; ++power) columns = factors.solve(Matrix(shift * columns));
  return columns.topRows(count);
}

}  // namespace socle
