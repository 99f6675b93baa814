#pragma once

#include <socle/elements/membrane/lagrange_triangle.h>
#include <socle/problems/components/shell/fe/integration.h>
#include <socle/problems/components/shell/in_plane.h>

#include <array>
#include <functional>
#include <map>
#include <vector>

namespace socle::shell {

/// The displacements that a finite-element shell can take in its plane, and their unknowns: u and v of each node.
/// They are continuous, and one degree lower than the deflection, so that stresses and moments converge alike. Shells
/// that are alike share it.
class MembraneSpace : public Triangles {
 public:
  /// Its unknowns start at `first`.
  MembraneSpace(const Plan& plan, TriangleMesh triangles, int first);

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] int first() const { return first_; }
  [[nodiscard]] const std::vector<Vec2>& nodes() const { return nodes_; }

  [[nodiscard]] membrane::LagrangeTriangle element(int cell) const;
  [[nodiscard]] std::vector<int> unknowns(int cell) const;
  [[nodiscard]] Mat3 law(int cell) const { return membrane::plane_stress_law(stiffnesses_[cell], poisson_); }
  [[nodiscard]] Matrix stiffness(int cell) const;
  /// Adds the integral of the displacement times itself, with the weights of a rule: a mass, or a bed of springs.
  void add_mass(const CellRule& rule, MatrixEntries& matrix) const;
  /// Takes the unknowns of a cell to the state at a point.
  [[nodiscard]] Eigen::Matrix<double, 6, Eigen::Dynamic> state_rate(int cell, const membrane::LagrangeTriangle& element,
                                                                    const Vec2& at) const;

  /// Sets the weights on u and v (the rows) for each of some functionals (the columns), at one point of a rule.
  [[nodiscard]] std::vector<LinearForm> integrate(const std::vector<CellRule>& rules, int count,
                                                  const Integrand& integrand) const;
  /// Rules on whole cells.
  [[nodiscard]] std::vector<CellRule> rules_on(Communicator::Range cells, int exact_degree) const;

  /// See InPlane.
  [[nodiscard]] const std::array<LinearForm, 3>& mean_over(const Region& region);
  [[nodiscard]] const std::array<LinearForm, 3>& mean_motion() const { return mean_motion_; }

 private:
  [[nodiscard]] std::array<LinearForm, 3> least_squares_motion(const std::vector<CellRule>& rules) const;
  void number_nodes();

  int degree_;
  int first_;
  double poisson_;
  std::vector<double> stiffnesses_;  ///< of each cell: E times the thickness
  std::vector<Vec2> nodes_;
  std::vector<int> nodes_of_cells_;
  std::array<LinearForm, 3> mean_motion_;
  std::map<std::vector<double>, std::array<LinearForm, 3>> means_;  ///< by the region's edges
};

}  // namespace socle::shell
