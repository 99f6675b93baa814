#include <socle/problems/components/ground/low_rank.h>
#include <socle/problems/solvers/blas.h>

#include <algorithm>
#include <cmath>

namespace socle::ground {

LowRank cross_approximation(int rows, int columns, const std::function<Vector(int)>& row,
                            const std::function<Vector(int)>& column, double error, int checks) {
  LowRank result{Matrix(rows, 0), Matrix(columns, 0)};
  auto& [left, right] = result;
  Vector unused = Vector::Ones(rows);
  int rank = 0;
  int pivot_row = 0;
  int spread = 0;
  for (int passed = 0; passed < checks && rank < std::min(rows, columns);) {
    const Vector across = row(pivot_row) - blas::product(right.leftCols(rank), Vector(left.row(pivot_row).head(rank)));
    unused[pivot_row] = 0;
    if (across.norm() <= error * std::sqrt(columns)) {
      ++passed;
      pivot_row = static_cast<int>(std::fmod(++spread * 0.6180339887, 1) * rows);
      continue;
    }
    passed = 0;
    if (rank == left.cols()) {
      left.conservativeResize(rows, 2 * rank + 16);
      right.conservativeResize(columns, 2 * rank + 16);
    }
    int pivot_column = 0;
    across.cwiseAbs().maxCoeff(&pivot_column);
    left.col(rank) =
        column(pivot_column) - blas::product(left.leftCols(rank), Vector(right.row(pivot_column).head(rank)));
    right.col(rank) = across / across[pivot_column];
    left.col(rank++).cwiseAbs().cwiseProduct(unused).maxCoeff(&pivot_row);
  }
  left.conservativeResize(rows, rank);
  right.conservativeResize(columns, rank);
  return result;
}

}  // namespace socle::ground
