#pragma once

#include <socle/elements/soil/cell.h>
#include <socle/elements/soil/patch.h>
#include <socle/elements/soil/surface.h>

#include <vector>

namespace socle::soil {

/// Galerkin's flexibility matrix of the ground, symmetric and positive definite: entry (i, j) is the integral of shape
/// i times the settlement under shape j. With B_ij the work of shape i on a plate's unknown j, the plate (deflection w,
/// upward) and the pressure p (compression) obey
///
///     [  K  -B^T ] [ w ]   [ f ]
///     [ -B  -F   ] [ p ] = [ 0 ]
///
/// The shapes are numbered from 0, by the cells.
[[nodiscard]] Matrix flexibility(const Surface& surface, const std::vector<Cell>& cells);

/// The settlement at a point under each shape.
[[nodiscard]] Vector settlements(const Surface& surface, const std::vector<Cell>& cells, const Vec2& at);

/// A cell with what its integrals need, worked out once.
struct PreparedCell {
  explicit PreparedCell(const Cell& cell) : cell(cell), patch(cell), potential(cell) {}

  Cell cell;
  Patch patch;
  Potential potential;
};

using Mat6 = Eigen::Matrix<double, 6, 6>;

/// The part of the flexibility between the shapes of `a` (rows) and those of `b`.
[[nodiscard]] Mat6 flexibility(const Surface& surface, const PreparedCell& a, const PreparedCell& b);

[[nodiscard]] Vec6 settlements(const Surface& surface, const PreparedCell& cell, const Vec2& at);

/// The same three in bonded contact, where a cell has its six shapes for the traction along x, then y, then z.
[[nodiscard]] Eigen::Matrix<double, 18, 18> flexibility(const BondedSurface& surface, const PreparedCell& a,
                                                        const PreparedCell& b);
[[nodiscard]] Eigen::Matrix<double, 3, 18> displacements(const BondedSurface& surface, const PreparedCell& cell,
                                                         const Vec2& at);
/// Of n shapes, shape i along the axis k is the number i + k n.
[[nodiscard]] Matrix flexibility(const BondedSurface& surface, const std::vector<Cell>& cells);

}  // namespace socle::soil
