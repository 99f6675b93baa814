#pragma once

#include <socle/elements/plate/hct_basis.h>

#include <array>
#include <vector>

namespace socle::plate {

/// The Hsieh-Clough-Tocher space on the reference triangle, with tables from which every cell's matrices follow.
///
/// Its dofs are ordered as in HctBasis, but chosen so that an affine map keeps them: edges run from corner e to
/// corner e + 1, and the slope across an edge is taken along its median, from its midpoint to the opposite corner.
class ReferenceHct {
 public:
  /// Built on first use. Throws std::invalid_argument unless the degree is 3, 4 or 5.
  [[nodiscard]] static const ReferenceHct& of(int degree);

  [[nodiscard]] static int piece_at(const Vec2& at);

  /// A rule that is exact for polynomials of `exact_degree` on each piece.
  [[nodiscard]] static std::vector<PiecePoint> quadrature(int exact_degree);

  /// Row m is the jet of monomial m, which is centred on the piece to avoid cancellation. The first is the constant.
  [[nodiscard]] static Matrix monomials(int degree, const Vec2& at, int order, int piece);

  /// The jet of the polynomial with these coefficients on those monomials.
  [[nodiscard]] static Jet polynomial(int degree, const double* coefficients, const Vec2& at, int order, int piece);

  /// The shape functions of a physical cell, from a table that `shapes` gave.
  [[nodiscard]] static Matrix on_cell(const HctBasis& cell, const Matrix& shapes);

  /// From rows for the reference cell's shape functions to rows for those of a physical cell.
  [[nodiscard]] static Matrix on_dofs(const HctBasis& cell, const Matrix& rows) { return cell.from_reference(rows); }

  /// Row i is the jet of shape function i.
  [[nodiscard]] Matrix shapes(const Vec2& at, int order, int piece) const;

  int degree;
  std::vector<HctDof> dofs;            ///< directions are not unit vectors here
  std::array<Matrix, 3> coefficients;  ///< for each piece: shape function by monomial

  /// Row j: dw/dt at an edge's slope point j, 0 <= t <= 1, from w(0), dw/dt(0), w(1), dw/dt(1) and the edge's values.
  Matrix along_edge;

  /// For a <= b among xx, xy, yy: the integral of u_a v_b, plus its transpose if a < b.
  std::array<std::array<Matrix, 3>, 3> curvature_products;
  Matrix mass;
  Vector integrals;
  std::vector<PiecePoint> load_points;
  Matrix weighted_values;  ///< shape function by load point

 private:
  explicit ReferenceHct(int degree);
  void tabulate();
};

/// Sums the work of point forces and moments on a cell's shape functions, for several loads at once. It works on
/// the monomials, and changes the basis only at the end.
class HctWork {
 public:
  /// The cell must outlive it.
  HctWork(const HctBasis& cell, int loads);

  /// `weights` has a column for each load, and a row for each entry of a jet of order 0, 1 or 2.
  void add(const Vec2& at, int piece, const Matrix& weights);

  /// Shape function by load.
  [[nodiscard]] Matrix total() const;

 private:
  const HctBasis& cell_;
  std::array<Matrix, 3> moments_;  ///< for each piece: monomial by load; empty until it is loaded
  int loads_;
};

}  // namespace socle::plate
