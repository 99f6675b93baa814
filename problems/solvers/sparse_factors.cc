#include <socle/problems/solvers/phases.h>
#include <socle/problems/solvers/sparse_factors.h>

#include <algorithm>

namespace socle {

SparseFactors::SparseFactors(const Communicator& communicator, bool likely_definite, double pivot_threshold,
                             int least_piece)
    : communicator_(communicator), least_piece_(least_piece), mumps_(communicator, likely_definite, pivot_threshold) {}

void SparseFactors::factorise(const SparseShare& entries) {
  const Phase phase("factorise");
  interior_unknowns_ = 0;
  if (has_definite_interiors_) {
    using Outcome = Subdomains::Outcome;
    Outcome outcome = subdomains_ ? subdomains_->eliminate(entries) : Outcome::outside_graph;
    if (outcome == Outcome::outside_graph) {
      subdomains_.reset();
      outcome = subdomains_.emplace(entries, least_piece_, communicator_).eliminate(entries);
    }
    if (outcome == Outcome::factorised) {
      interior_unknowns_ = entries.size - subdomains_->interface_size();
      return mumps_.factorise(subdomains_->interface_size(), subdomains_->schur_complement(entries));
    }
    has_definite_interiors_ = false;
    subdomains_.reset();
  }
  mumps_.factorise(entries.size, Triplets::of(entries));
}

double SparseFactors::cost_in_substitutions() const {
  const double operations = mumps_.operations() + (subdomains_ ? subdomains_->operations() : 0);
  return operations / (4 * std::max(1.0, mumps_.entries() + (subdomains_ ? subdomains_->entries() : 0)));
}

void SparseFactors::solve(Matrix& columns) {
  if (interior_unknowns_ == 0 || columns.size() == 0) return mumps_.solve(columns);
  subdomains_->solve(columns, [this](Matrix& on_interface) { mumps_.solve(on_interface); });
}

}  // namespace socle
