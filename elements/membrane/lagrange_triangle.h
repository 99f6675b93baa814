#pragma once

#include <socle/elements/plate/hct_basis.h>

#include <array>
#include <vector>

/// Finite elements for plane stress. Forces are per length: stress times thickness.
namespace socle::membrane {

inline constexpr int min_degree = 2;
inline constexpr int max_degree = 4;

[[nodiscard]] constexpr int node_count(int degree) { return (degree + 1) * (degree + 2) / 2; }

/// Takes the strains (du/dx, dv/dy, du/dy + dv/dx) to (nx, ny, nxy). `stiffness` is E times the thickness.
[[nodiscard]] Mat3 plane_stress_law(double stiffness, double poisson);

/// Where the degree - 1 inner nodes of a side lie, between 0 and 1. With the ends they are Gauss-Lobatto points, so two
/// cells that share them on an arc differ between them only by what is orthogonal to polynomials of low degree.
[[nodiscard]] std::vector<double> side_nodes(int degree);

/// A displacement on one triangle, kept as the coefficients of its polynomials.
class LagrangeField {
 public:
  /// The rows are u and v, each with its value and its gradient.
  [[nodiscard]] Eigen::Matrix<double, 2, 3> at(const Vec2& point) const;

 private:
  friend class LagrangeTriangle;
  LagrangeField(int degree, plate::TriangleMap map) : degree_(degree), map_(std::move(map)) {}

  int degree_;
  plate::TriangleMap map_;
  Eigen::Matrix<double, 2, Eigen::Dynamic, 0, 2, node_count(max_degree)> coefficients_;
};

/// The Lagrange polynomials on one triangle; deal.II 9.4's FE_SimplexP stops at degree 2. The nodes are the corners,
/// the inner nodes of each side from its corner to the next, and then the interior.
class LagrangeTriangle {
 public:
  /// Throws std::invalid_argument for another degree or a triangle without area.
  LagrangeTriangle(int degree, const std::array<Vec2, 3>& corners);

  /// Moves the nodes, such as onto a curved side. The shape functions stay polynomials in x and y.
  void move_nodes(const std::vector<Vec2>& nodes);

  [[nodiscard]] int size() const { return node_count(degree_); }
  /// Before any is moved.
  [[nodiscard]] std::vector<Vec2> nodes() const;

  /// Row i is the value and the gradient of shape function i.
  [[nodiscard]] Matrix shapes(const Vec2& at) const;

  /// From u and v of each node in turn.
  [[nodiscard]] LagrangeField field(const Vector& values) const;

  /// On u and v of each node in turn, over the straight triangle with its nodes in place.
  [[nodiscard]] Matrix stiffness(const Mat3& law) const;
  /// The same by a rule.
  [[nodiscard]] Matrix stiffness(const Mat3& law, const std::vector<plate::PiecePoint>& rule) const;
  /// On the nodes, for u and for v alike. The weights of the rule are masses.
  [[nodiscard]] Matrix mass(const std::vector<plate::PiecePoint>& rule) const;

 private:
  int degree_;
  plate::TriangleMap map_;
  Matrix moved_;  ///< the monomials of each shape function, if nodes were moved
};

}  // namespace socle::membrane
