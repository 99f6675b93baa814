#pragma once

#include <socle/elements/plate/von_karman.h>
#include <socle/problems/components/nonlinear_forces.h>
#include <socle/problems/components/shell/fe/membrane_space.h>

#include <functional>
#include <memory>
#include <vector>

namespace socle::shell {

/// What second-order theory and von Karman's add to a finite-element shell, whose two spaces have the same mesh.
class GeometricTerms {
 public:
  /// The spaces must outlive it.
  GeometricTerms(const Space& bending, const MembraneSpace& in_plane);

  /// It must outlive them. `free_strain` is that of the loading, as in VonKarmanCell.
  [[nodiscard]] std::unique_ptr<NonlinearForces> forces(Vector imperfection, double free_strain) const;

  /// This rank's share of the moment that the loads gain as the shell deforms, in the axes of its plan, for its part
  /// above each of some values of y.
  [[nodiscard]] std::vector<Vec3> moments_above(const Solution& solution, double free_strain,
                                                const std::vector<double>& levels) const;

  /// What the quadratic part of the strain adds to the membrane forces at a point of a cell.
  [[nodiscard]] Vec3 quadratic_forces(const Solution& solution, int cell, const Vec2& at) const;

 private:
  class Forces;
  struct CellView {
    plate::VonKarmanCell& kernel;
    const std::vector<int>& unknowns;  ///< in the kernel's order
    const std::vector<plate::PiecePoint>& points;
  };
  /// Visits this rank's cells, each at its state.
  void for_each_cell(Theory theory, const Vector& x, const Vector& imperfection, double free_strain,
                     const std::function<void(const CellView&)>& visit) const;

  const Space& bending_;
  const MembraneSpace& in_plane_;
  int exact_degree_;
  /// On the reference triangle.
  std::vector<plate::PiecePoint> rule_;
  plate::ShapeGradients of_deflection_, of_plane_;
};

}  // namespace socle::shell
