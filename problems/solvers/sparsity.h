#pragma once

#include <cstdint>
#include <vector>

namespace socle {

/// This rank's entries of one triangle of a symmetric matrix, numbered from 1 as MUMPS takes them. Repeats add up.
struct Triplets {
  std::vector<int> rows, columns;
  std::vector<double> values;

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

  std::vector<std::uint64_t> hashes;  ///< sums, so those of several ranks add up
};

/// A hash of the places of some entries, in their order.
template <class Entries>
[[nodiscard]] std::uint64_t pattern_of(const Entries& entries, int size) {
  std::uint64_t sum = size;
  std::uint64_t odd = 1;
  entries.for_each([&](int row, int column, double /*value*/) {
    sum += (odd += 2) * Neighbours::hash(static_cast<std::uint64_t>(row + 1) << 32 | column);
  });
  return sum;
}

}  // namespace socle
