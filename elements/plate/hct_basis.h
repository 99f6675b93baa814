#pragma once

#include <socle/elements/common/vectors.h>

#include <array>
#include <functional>
#include <vector>

namespace socle::plate {

inline constexpr int min_hct_degree = 3;
inline constexpr int max_hct_degree = 5;

/// Each edge carries degree - 3 values, then degree - 2 normal slopes.
[[nodiscard]] constexpr int hct_dofs_per_edge(int degree) { return 2 * degree - 5; }
[[nodiscard]] constexpr int hct_interior_dofs(int degree) { return 3 * (degree - 2) * (degree - 3) / 2; }
[[nodiscard]] constexpr int hct_dofs(int degree) {
  return 9 + 3 * hct_dofs_per_edge(degree) + hct_interior_dofs(degree);
}

/// A function and its derivatives at a point, indexed by `Derivative`.
using Jet = Eigen::Matrix<double, 10, 1>;
enum Derivative : int { d_0, d_x, d_y, d_xx, d_xy, d_yy, d_xxx, d_xxy, d_xyy, d_yyy };

/// The number of entries of a jet up to derivatives of this order: 1, 3, 6 or 10.
[[nodiscard]] constexpr int jet_size(int order) { return (order + 1) * (order + 2) / 2; }

/// One unknown: the value at `point`, or the slope there along the unit vector `direction`.
struct HctDof {
  enum class Kind { value, slope };
  Kind kind;
  Vec2 point;
  Vec2 direction;  ///< zero for a value
};

struct ValueAndGradient {
  double value;
  Vec2 gradient;
};

struct PiecePoint {
  Vec2 at;
  double weight;
  int piece;
};

/// The affine map from the reference triangle (0, 0), (1, 0), (0, 1). Edge e runs from corner e to corner e + 1, and
/// piece e is the triangle between that edge and the centroid.
class TriangleMap {
 public:
  /// The corners may turn either way. Throws std::invalid_argument if they lie on one line.
  explicit TriangleMap(const std::array<Vec2, 3>& corners);

  [[nodiscard]] const std::array<Vec2, 3>& corners() const { return corners_; }
  [[nodiscard]] double area() const { return area_; }
  [[nodiscard]] Vec2 to_reference(const Vec2& at) const { return inverse_ * (at - corners_[0]); }
  [[nodiscard]] Vec2 to_physical(const Vec2& reference) const;

  /// The piece that holds the point, or whose sector from the centroid does.
  [[nodiscard]] int piece_at(const Vec2& at) const;

  /// The chain rule, in place: each row is a jet of 1, 3, 6 or 10 entries in reference coordinates.
  void push_forward(Eigen::Ref<Matrix> jets) const;

 private:
  std::array<Vec2, 3> corners_;
  Eigen::Matrix2d inverse_;
  double area_;
};

/// A function on one triangle, kept as the coefficients of its three polynomials.
class HctField {
 public:
  /// Derivatives above `order` are left zero. The polynomial of `piece` is continued to points outside it.
  [[nodiscard]] Jet at(const Vec2& point, int order, int piece) const;
  [[nodiscard]] Jet at(const Vec2& point, int order = 3) const { return at(point, order, map_.piece_at(point)); }
  [[nodiscard]] const TriangleMap& map() const { return map_; }

 private:
  friend class HctBasis;
  HctField(int degree, TriangleMap map, Matrix coefficients);

  int degree_;
  TriangleMap map_;
  Matrix coefficients_;
};

/// The Hsieh-Clough-Tocher shape functions on one triangle: all C1 functions that are polynomials of degree 3, 4 or 5
/// on each of its three pieces. The 12, 21 or 33 dofs are in deal.II's order:
///
///     each corner   w, dw/dx, dw/dy
///     each edge     w at degree - 3 even points, then dw/dn at degree - 2 even points
///     interior      w at 0, 3 or 9 points
///
/// So that neighbours agree, an edge's points run from the end that is lesser in (x, y) order, and n points to the
/// left of that direction. Construction is cheap: nothing is inverted.
class HctBasis {
 public:
  /// Throws std::invalid_argument for another degree or a triangle without area.
  HctBasis(int degree, const std::array<Vec2, 3>& corners);

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] int size() const { return hct_dofs(degree_); }
  [[nodiscard]] const TriangleMap& map() const { return map_; }
  [[nodiscard]] std::vector<HctDof> dofs() const;

  /// Row i is the jet of shape function i, up to derivatives of `order` (0 to 3). The polynomials of `piece` are
  /// continued to points outside it.
  [[nodiscard]] Matrix shapes(const Vec2& at, int order, int piece) const;
  [[nodiscard]] Matrix shapes(const Vec2& at, int order) const { return shapes(at, order, map_.piece_at(at)); }

  [[nodiscard]] HctField field(const Eigen::Ref<const Vector>& dof_values) const;

  /// The dof values of a function.
  [[nodiscard]] Vector interpolate(const std::function<ValueAndGradient(const Vec2&)>& function) const;

  /// The integral of D (nu lap u lap v + (1 - nu) hess u : hess v).
  [[nodiscard]] Matrix stiffness(double rigidity, double poisson) const;

  /// The integral of u v.
  [[nodiscard]] Matrix mass() const;

  /// The integral of v: the load vector of a unit pressure.
  [[nodiscard]] Vector load() const;

  /// The integral of q v, exact for a pressure q up to degree + 2.
  [[nodiscard]] Vector load(const std::function<double(const Vec2&)>& pressure) const;

  /// A rule that is exact for polynomials of `exact_degree` on each piece.
  [[nodiscard]] std::vector<PiecePoint> quadrature(int exact_degree) const;

 private:
  friend class ReferenceHct;

  /// Entry of the sparse matrix T that takes these dofs to those of the reference cell.
  struct Link {
    int reference;
    int dof;
    double weight;
  };

  [[nodiscard]] bool is_reversed(int edge) const;
  void link_edge(int edge);
  [[nodiscard]] Matrix from_reference(const Matrix& rows) const;       ///< T' rows
  [[nodiscard]] Matrix form_from_reference(const Matrix& form) const;  ///< T' form T

  int degree_;
  TriangleMap map_;
  std::vector<Link> links_;
};

}  // namespace socle::plate
