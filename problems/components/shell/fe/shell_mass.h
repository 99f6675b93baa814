#pragma once

#include <socle/problems/components/shell/fe/membrane_space.h>
#include <socle/problems/components/shell/masses.h>

#include <vector>

namespace socle::shell {

/// This rank's share of the consistent mass of a finite-element shell: the integral of density u . v, with no rotary
/// inertia.
class ShellMass {
 public:
  /// The references must outlive it. Throws InputError where the loads sum to an upward one.
  ShellMass(const Plan& plan, const Loads& loads, const Space& space, const model::Loading& factors);

  void add_across(MatrixEntries& matrix) const;
  void add_in_plane(const MembraneSpace& membrane, MatrixEntries& matrix) const;
  /// Of a rigid plane, with u, v and the turn at the plan's origin.
  void add_in_plane(const std::array<LinearForm, 3>& rigid, MatrixEntries& matrix) const;

  /// The sum of mass times displacement over the part above each of some values of y. Global.
  [[nodiscard]] std::vector<Wrench> forces_above(const MembraneSpace& membrane, const Vector& x,
                                                 const std::vector<double>& levels) const;

 private:
  /// `net` is the sum of the masses of that kind at a point.
  void add_rules(std::vector<CellRule> rules, const std::function<double(const CellRule&, int point)>& density,
                 double (Masses::*net)(const Vec2&) const);
  [[nodiscard]] std::vector<CellRule> whole_cells(int exact_degree) const;
  /// Visits the rules, and those of the uniform mass.
  void for_each_rule(int exact_degree, const std::function<void(const CellRule&)>& visit) const;

  const Plan& plan_;
  const Space& space_;
  Masses masses_;
  std::vector<CellRule> rules_;  ///< their weights are masses; they leave out the uniform one
};

}  // namespace socle::shell
