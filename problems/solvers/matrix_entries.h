#pragma once

#include <socle/problems/solvers/linear_form.h>

#include <algorithm>
#include <span>
#include <vector>

namespace socle {

/// Calls `visit(row, column, value)`, with the row not above the column, for a symmetric block whose upper triangle is
/// packed column by column. A negative unknown is left out.
template <class Visit>
void for_each_in_block(std::span<const int> unknowns, const double* upper, const Visit& visit) {
  for (std::size_t j = 0; j < unknowns.size(); upper += ++j)
    for (std::size_t i = 0; i <= j && unknowns[j] >= 0; ++i)
      if (unknowns[i] >= 0) visit(std::min(unknowns[i], unknowns[j]), std::max(unknowns[i], unknowns[j]), upper[i]);
}

/// One rank's contributions to a symmetric matrix. Repeated entries add up, also between ranks. Element matrices stay
/// dense blocks, which need no index for each entry.
struct MatrixEntries {
  struct Entry {
    int row;
    int column;  ///< not below `row`
    double value;
  };
  /// As for `for_each_in_block`.
  struct Block {
    std::vector<int> unknowns;
    std::vector<double> upper;
  };
  std::vector<Entry> singles;
  std::vector<Block> blocks;

  /// Adds `value` to (i, j) and, if they differ, to (j, i).
  void add(int i, int j, double value) { singles.push_back({std::min(i, j), std::max(i, j), value}); }
  /// Adds a symmetric block on distinct unknowns.
  void add(std::span<const int> unknowns, const Eigen::Ref<const Matrix>& block);
  /// Adds `form` as the row and the column of `unknown`, which the form must not hold.
  void couple(int unknown, const LinearForm& form, double factor = 1);
  /// Adds those of a matrix whose unknown 0 is `first` here.
  void append(MatrixEntries other, int first = 0);

  void negate();

  /// Gives each unknown the number `number_of(unknown)`. Where that is negative, the entries leave, and
  /// `take(row, column, value)` gets them with their old numbers.
  template <class Number, class Take>
  void renumber(const Number& number_of, const Take& take) {
    std::size_t kept = 0;
    for (const auto [row, column, value] : singles)
      if (const int i = number_of(row), j = number_of(column); i >= 0 && j >= 0)
        singles[kept++] = {std::min(i, j), std::max(i, j), value};
      else
        take(row, column, value);
    singles.resize(kept);
    const auto leaves = [&number_of](int unknown) { return unknown >= 0 && number_of(unknown) < 0; };
    for (Block& block : blocks) {
      if (std::ranges::any_of(block.unknowns, leaves))
        for_each_in_block(block.unknowns, block.upper.data(), [&](int row, int column, double value) {
          if (leaves(row) || leaves(column)) take(row, column, value);
        });
      for (int& unknown : block.unknowns) unknown = unknown < 0 ? -1 : number_of(unknown);
    }
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const auto& [row, column, value] : singles) visit(row, column, value);
    for (const Block& block : blocks) for_each_in_block(block.unknowns, block.upper.data(), visit);
  }

  /// y += (these entries) x. SymmetricMatrix is faster for many.
  void add_product(const Matrix& x, Matrix& y) const;
};

}  // namespace socle
