#pragma once

#include <socle/problems/solvers/symmetric_matrix.h>

#include <vector>

namespace socle {

struct ScaledMatrix {
  SymmetricMatrix matrix;
  double factor = 1;
};
using MatrixSum = std::vector<ScaledMatrix>;

/// This rank's share of the upper triangle of a matrix that is to be factorised: some rows and columns of a sum.
struct SparseShare {
  const MatrixSum& sum;
  const std::vector<int>& numbers;  ///< for each row of the sum, in ascending order, or -1 if it is left out
  int size = 0;

  /// Calls `visit(row, column, value)` for the entries whose row or column `is_chosen`. Repeats add up.
  template <class Test, class Visit>
  void for_each_at(const Test& is_chosen, const Visit& visit) const {
    for (const ScaledMatrix& term : sum)
      term.matrix.for_each_at([&](int i) { return numbers[i] >= 0 && is_chosen(numbers[i]); },
                              [&](int i, int j, double value) {
                                if (numbers[i] >= 0 && numbers[j] >= 0)
                                  visit(numbers[i], numbers[j], term.factor * value);
                              });
  }

  [[nodiscard]] Vector diagonal() const {
    Vector all = Vector::Zero(size);
    for (const auto& [matrix, factor] : sum) {
      const Vector own = matrix.diagonal();
      for (int i = 0; i < std::ssize(numbers); ++i)
        if (numbers[i] >= 0) all[numbers[i]] += factor * own[i];
    }
    return all;
  }
};

}  // namespace socle
