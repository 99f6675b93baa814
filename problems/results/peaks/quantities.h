#pragma once

#include <socle/problems/components/fields.h>

#include <string>
#include <vector>

namespace socle::peaks {

/// All that is formed from a state: the global displacements; mx, my, mxy, m1, m2 and Wood and Armer's four; qx and qy;
/// nx, ny, nxy and their principal values, which are stresses in a wall; and the pressure.
using Derived = Eigen::Matrix<double, 20, 1>;
[[nodiscard]] Derived derive(const field::Sheet& sheet, const field::State& state);

/// A result of a flat body that has peaks.
struct Quantity {
  std::string name;
  field::Kind kind;
  int entry;           ///< in Derived
  unsigned parts = 0;  ///< of the state that it needs
  bool is_mean = false;
};

/// Those that a slab, a wall or a soil may have, with the means last.
[[nodiscard]] const std::vector<Quantity>& quantities_of(model::BodyKind kind);

/// The least value of a greater principal value or a bottom moment, and the greatest of their opposites, lie on kinks:
/// sign times the value is a - |(b, c)|. This takes Derived to (a, b, c). None for other peaks.
using ConeMap = Eigen::Matrix<double, 3, Derived::RowsAtCompileTime>;
[[nodiscard]] std::optional<ConeMap> cone_of(const Quantity& quantity, int sign);

/// Shear forces and soil pressure are allowed this many times the tolerance.
[[nodiscard]] inline double looseness(field::Kind kind) {
  return kind == field::shear || kind == field::soil_pressure ? shear_looseness : 1;
}

}  // namespace socle::peaks
