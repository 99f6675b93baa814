#pragma once

#include <socle/elements/common/vectors.h>

#include <functional>

namespace socle::ground {

/// The matrix left * right^T.
struct LowRank {
  Matrix left;
  Matrix right;
};

/// Adaptive cross approximation of a matrix from a few of its rows and columns. It stops when the root mean square of
/// what is left falls below `error`, in the last cross and in so many rows spread over the matrix.
[[nodiscard]] LowRank cross_approximation(int rows, int columns, const std::function<Vector(int)>& row,
                                          const std::function<Vector(int)>& column, double error, int checks);

}  // namespace socle::ground
