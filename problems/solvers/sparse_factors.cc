#include <socle/problems/solvers/sparse_factors.h>

#include <algorithm>
#include <utility>

namespace socle {
namespace {

Triplets triplets_of(const SparseShare& entries) {
  std::size_t count = 0;
  for (const ScaledMatrix& term : entries.sum) count += term.matrix.upper().values.size();
  Triplets all;
  all.rows.reserve(count);
  all.columns.reserve(count);
  all.values.reserve(count);
  entries.for_each([&all](int row, int column, double value) { all.add(row, column, value); });
  return all;
}

}  // namespace

SparseFactors::SparseFactors(const Communicator& communicator, bool likely_definite, double pivot_threshold,
                             int least_piece)
    : communicator_(communicator), least_piece_(least_piece), mumps_(communicator, likely_definite, pivot_threshold) {}

void SparseFactors::factorise(const SparseShare& entries) {
  interior_unknowns_ = 0;
  if (has_definite_interiors_) {
    const std::uint64_t pattern = pattern_of(entries, entries.size);
    if (communicator_.max(std::exchange(pattern_, pattern) == pattern && subdomains_ ? 0 : 1) > 0) {
      subdomains_.reset();
      subdomains_.emplace(entries, least_piece_, communicator_);
    }
  }
  if (has_definite_interiors_ && !subdomains_->is_all_interface()) {
    if (std::optional<Triplets> schur_complement = subdomains_->eliminate(entries)) {
      interior_unknowns_ = entries.size - subdomains_->interface_size();
      return mumps_.factorise(subdomains_->interface_size(), std::move(*schur_complement));
    }
    has_definite_interiors_ = false;
    subdomains_.reset();
  }
  mumps_.factorise(entries.size, triplets_of(entries));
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
