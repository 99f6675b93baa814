#include <fmt/format.h>
#include <socle/problems/analyses/mechanism.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/krylov.h>

#include <Eigen/SparseCholesky>
#include <map>

namespace socle {
namespace {

using SparseMatrix = Eigen::SparseMatrix<double>;

/// How much each rigid motion moves each held functional, relative to the terms that are summed to it.
SparseMatrix holding_matrix(const System& system, const RigidMotions& rigid) {
  std::vector<const LinearForm*> held;
  for (const Link& link : system.links()) held.push_back(&link.form);
  for (const LinearForm& form : rigid.held) held.push_back(&form);
  std::vector<bool> is_held(system.size());
  for (const LinearForm* form : held)
    for (const LinearForm::Term& term : form->terms) is_held[term.unknown] = true;
  std::vector<std::vector<std::pair<int, double>>> moved_by(system.size());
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

}  // namespace

void refuse_mechanism(const Structure& structure) {
  RigidMotions rigid;
  for (const Part* part : structure.parts()) part->add_rigid_motions(rigid);
  const int count = static_cast<int>(rigid.motions.size());
  if (count == 0) return;

  // Inverse iteration finds the mix of motions that is held least.
  const SparseMatrix holding = holding_matrix(structure.system(), rigid);
  const SparseMatrix normal = holding.transpose() * holding;
  const Vector shift = 1e-14 * (Vector(normal.diagonal()).array() + 1);
  const Eigen::SimplicialLDLT<SparseMatrix> factors(normal + SparseMatrix(shift.asDiagonal()));
  Vector mix = random_columns(count, 1);
  for (int iteration = 0; iteration < 20; ++iteration) mix = factors.solve(mix).normalized();
  if ((holding * mix).norm() > 3e-7) return;

  Eigen::Index loosest = 0;
  mix.cwiseAbs().maxCoeff(&loosest);
  const RigidMotions::Motion& motion = rigid.motions[loosest];
  throw NoAnswer(fmt::format("mechanism: nothing holds {} at {} in {}", motion.body, to_text(motion.at),
                             model::dof_names[motion.direction]));
}

}  // namespace socle
