#pragma once

#include <socle/problems/analyses/equations.h>

#include <vector>

namespace socle {

struct BucklingModes {
  std::vector<double> factors;  ///< positive and ascending
  Matrix shapes;                ///< a column for each
};

/// The `count` lowest positive factors in  (K + constant + factor scaled) x = 0,  or all if there are fewer. Where the
/// equations count exactly, a count of negative pivots proves that none was skipped. K + constant must be stable.
[[nodiscard]] BucklingModes buckling_modes(Equations& equations, const Contact& contact, const MatrixSum& constant,
                                           const SymmetricMatrix& scaled, int count);

/// Whether the lowest positive factor of  (K + factor scaled) x = 0  is above 1, without a count of pivots.
[[nodiscard]] bool is_below_buckling(Equations& equations, const Contact& contact, const SymmetricMatrix& scaled);

}  // namespace socle
