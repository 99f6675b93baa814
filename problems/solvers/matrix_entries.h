#pragma once

#include <socle/problems/solvers/linear_form.h>

#include <algorithm>
#include <span>
#include <vector>

namespace socle {

/// One rank's contributions to a symmetric matrix. Repeated entries add up, also between ranks.
struct MatrixEntries {
  struct Entry {
    int row;
    int column;  ///< not below `row`
    double value;
  };
  std::vector<Entry> entries;

  /// For this many more entries. Room that is never filled takes no memory.
  void make_room(std::size_t more) {
    if (entries.size() + more > entries.capacity()) entries.reserve(2 * (entries.size() + more));
  }

  /// Adds `value` to (i, j) and, if they differ, to (j, i).
  void add(int i, int j, double value) { entries.push_back({std::min(i, j), std::max(i, j), value}); }

  /// Adds a symmetric block on distinct unknowns.
  void add(std::span<const int> unknowns, const Eigen::Ref<const Matrix>& block) {
    for (int j = 0; j < std::ssize(unknowns); ++j)
      for (int i = 0; i <= j; ++i) add(unknowns[i], unknowns[j], block(i, j));
  }

  /// Adds those of a matrix whose unknown 0 is `first` here.
  void append(MatrixEntries other, int first) {
    for (Entry& entry : other.entries) entry = {first + entry.row, first + entry.column, entry.value};
    if (entries.empty())
      entries = std::move(other.entries);
    else
      entries.insert(entries.end(), other.entries.begin(), other.entries.end());
  }

  /// y += (these entries) x
  void add_product(const Matrix& x, Matrix& y) const {
    for (const auto& [row, column, value] : entries)
      for (int k = 0; k < x.cols(); ++k) {
        y(row, k) += value * x(column, k);
        if (row != column) y(column, k) += value * x(row, k);
      }
  }

  /// Adds `form` as the row and the column of `unknown`, which the form must not hold.
  void couple(int unknown, const LinearForm& form, double factor = 1) {
    for (const auto& [other, coefficient] : form.terms) add(unknown, other, factor * coefficient);
  }
};

}  // namespace socle
