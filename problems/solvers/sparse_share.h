#pragma once

#include <socle/problems/solvers/symmetric_matrix.h>

#include <cstdint>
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

  /// Calls `visit(row, column, value)`. Repeats add up.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const auto& [matrix, factor] : sum) {
      const SparseRows& upper = matrix.upper();
      for (int i = 0; i < upper.size(); ++i)
        for (std::size_t k = upper.starts[i], end = upper.starts[i + 1]; k < end && numbers[i] >= 0; ++k)
          if (const int column = numbers[upper.columns[k]]; column >= 0)
            visit(numbers[i], column, factor * upper.values[k]);
    }
  }
};

}  // namespace socle
