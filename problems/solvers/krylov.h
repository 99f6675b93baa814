#pragma once

#include <socle/problems/solvers/communicator.h>

#include <functional>
#include <optional>

/// Krylov methods from Trilinos, with their bases spread over the ranks. All is collective.
namespace socle {

/// Applies a linear map to each column. Every rank gives and gets whole columns.
using Operator = std::function<Matrix(const Matrix&)>;

/// The solutions of  map(x) = right_sides  by Belos' GMRES, or none unless the norm of each residual falls to its entry
/// of `allowed`. The columns iterate side by side.
[[nodiscard]] std::optional<Matrix> gmres(const Operator& map, const Matrix& right_sides, const Vector& allowed,
                                          const Communicator& communicator);

/// The number of vectors that `leading_subspace` keeps. A space of less than twice this dimension is too small for it.
[[nodiscard]] int krylov_dimension(int count, int block_size);

enum class Leading { by_magnitude, by_value };

/// A basis for the eigenvectors of the `count` largest eigenvalues, by Anasazi's block Krylov-Schur, or none unless all
/// converge. The eigenvalues must be real. One that is repeated more than `block_size` times may be short of vectors.
[[nodiscard]] std::optional<Matrix> leading_subspace(const Operator& map, int size, int count, int block_size,
                                                     Leading leading, double accuracy,
                                                     const Communicator& communicator);

/// The same numbers between -1 and 1 on every rank and in every run.
[[nodiscard]] Matrix random_columns(int size, int count);

}  // namespace socle
