#pragma once

#include <socle/problems/analyses/equations.h>

#include <vector>

namespace socle {

struct Modes {
  std::vector<double> factors;  ///< positive and ascending
  Matrix shapes;                ///< a column for each
};

/// The `count` lowest positive factors in  (K + constant + factor scaled) x = 0,  or all if there are fewer. A count
/// of negative pivots proves that none was skipped; NoAnswer is thrown if it does not. K + constant must be stable.
/// They are buckling factors if `scaled` is a geometric stiffness, and squares of circular frequencies if it is minus
/// the mass. Anasazi iterates to the relative residual `accuracy`, and the factors get twice its digits.
[[nodiscard]] Modes lowest_modes(Equations& equations, const Contact& contact, const MatrixSum& constant,
                                 const SymmetricMatrix& scaled, int count, double accuracy = 1e-7);

}  // namespace socle
