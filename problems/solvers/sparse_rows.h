#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace socle {

/// A square matrix in compressed rows, whose columns are in no order. Filling an Epetra_CrsMatrix takes twice as long.
struct SparseRows {
  std::vector<std::size_t> starts{0};  ///< of each row, and then the end
  std::vector<int> columns;
  std::vector<double> values;

  /// `entries(add)` must call `add(row, column, value)` for each entry. It is called twice, and repeats are left as
  /// they are.
  template <class Entries>
  [[nodiscard]] static SparseRows of(int size, const Entries& entries) {
    SparseRows matrix{std::vector<std::size_t>(size + 1)};
    entries([&matrix](int row, int /*column*/, double /*value*/) { ++matrix.starts[row + 1]; });
    std::partial_sum(matrix.starts.begin(), matrix.starts.end(), matrix.starts.begin());
    matrix.columns.resize(matrix.starts.back());
    matrix.values.resize(matrix.starts.back());
    std::vector<std::size_t> next = matrix.starts;
    entries([&](int row, int column, double value) {
      matrix.columns[next[row]] = column;
      matrix.values[next[row]++] = value;
    });
    return matrix;
  }

  [[nodiscard]] int size() const { return static_cast<int>(starts.size()) - 1; }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int row = 0; row < size(); ++row)
      for (std::size_t k = starts[row]; k < starts[row + 1]; ++k) visit(row, columns[k], values[k]);
  }

  /// Adds up the entries that have the same place.
  void merge_repeats();
};

}  // namespace socle
