#pragma once

#include <socle/problems/solvers/sparse_share.h>

#include <cstdint>
#include <utility>
#include <vector>

namespace socle {

/// This rank's entries of one triangle of a symmetric matrix, numbered from 1 as MUMPS takes them. Repeats add up.
struct Triplets {
  std::vector<int> rows, columns;
  std::vector<double> values;

  /// They have no repeats.
  [[nodiscard]] static Triplets of(const SparseShare& entries) {
    SparseRows upper = SparseRows::of(
        entries.size, [&entries](const auto& add) { entries.for_each_at([](int /*unknown*/) { return true; }, add); });
    upper.merge_repeats();
    Triplets all{{}, std::move(upper.columns), std::move(upper.values)};
    all.rows.reserve(all.columns.size());
    for (int row = 1; row <= entries.size; ++row) all.rows.resize(upper.starts[row], row);
    for (int& column : all.columns) ++column;
    return all;
  }

  /// These two number from 0.
  void add(int row, int column, double value) {
    rows.push_back(row + 1);
    columns.push_back(column + 1);
    values.push_back(value);
  }
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t k = 0; k < values.size(); ++k) visit(rows[k] - 1, columns[k] - 1, values[k]);
  }
};

/// Finds the runs of unknowns that have the same neighbours, as those of one node do. An ordering can treat each run as
/// one vertex of a much smaller graph. Neighbours are compared by a hash; a collision would only cost a little fill.
struct Neighbours {
  explicit Neighbours(int size) : hashes(size) {}

  void add(int row, int column) {
    hashes[row] += hash(column + 1);
    if (row != column) hashes[column] += hash(row + 1);
  }
  [[nodiscard]] static std::uint64_t hash(std::uint64_t number) {
    number *= 0x9E3779B97F4A7C15;
    return (number ^ (number >> 29)) * 0xBF58476D1CE4E5B9;
  }

  /// The first unknown of each run, and then the end.
  [[nodiscard]] std::vector<int> runs() const {
    std::vector<int> firsts{0};
    for (int i = 1; i <= std::ssize(hashes); ++i)
      if (i == std::ssize(hashes) || hashes[i] != hashes[i - 1]) firsts.push_back(i);
    return firsts;
  }

  std::vector<std::uint64_t> hashes;  ///< sums, so those of several ranks add up
};

}  // namespace socle
