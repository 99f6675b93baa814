#pragma once

#include <socle/elements/beam/configuration.h>
#include <socle/elements/beam/released_end.h>
#include <socle/problems/components/frame/layout.h>

#include <optional>

namespace socle::frame {

/// A cell at given values of its unknowns: its element behind its arms and releases, under a load times a factor.
/// Vectors and matrices are in the order of `Cell::unknowns`.
class CellState {
 public:
  /// The arguments that are references must outlive it, but for the last two. The `imperfection` may be empty.
  CellState(const model::Member& member, const Cell& cell, const beam::Element& element, const beam::Load& load,
            double factor, Theory theory, const Vector& x, const Vector& imperfection = {});

  [[nodiscard]] Theory theory() const { return theory_; }
  [[nodiscard]] const Vector& unknowns() const { return unknowns_; }
  /// The motion of the element's own ends. Like the unknowns, it includes the imperfection.
  [[nodiscard]] const beam::Dofs& dofs() const { return dofs_; }
  [[nodiscard]] const beam::Basic& basic_forces() const { return basic_; }
  /// The rotation from one end to the other.
  [[nodiscard]] double bend() const { return configuration_->deformation().segment<3>(3).norm(); }

  /// The forces on the element's own ends.
  [[nodiscard]] beam::Dofs end_forces() const;
  /// The forces that hold the cell here; for a stiff cell, then the misfit of its strain.
  [[nodiscard]] Vector forces() const;
  /// Minus the derivative of `forces` by the factor.
  [[nodiscard]] Vector load_rate() const;

  [[nodiscard]] Matrix material_stiffness() const;
  [[nodiscard]] Matrix geometric_stiffness(const beam::Basic& basic) const;

  [[nodiscard]] Matrix mass(const beam::Density& density) const { return to_unknowns(element_.mass(density)); }

  /// The basic forces as a linear function of the unknowns and, last, the factor.
  [[nodiscard]] Matrix basic_rate() const;

 private:
  [[nodiscard]] beam::Dofs first_order_forces(const beam::Basic& basic) const;
  [[nodiscard]] Vector to_unknowns(const beam::Dofs& forces) const;
  [[nodiscard]] Matrix to_unknowns(const beam::Stiffness& stiffness) const;
  [[nodiscard]] Matrix strain_rate() const;
  /// Those of a joint, and those of the release if there is one.
  [[nodiscard]] std::vector<int> release_variables(int end) const;

  const Cell& cell_;
  const beam::Element& element_;
  const beam::Load& load_;
  double factor_;
  Theory theory_;
  Vector unknowns_;
  std::array<std::optional<beam::ReleasedEnd>, 2> releases_;
  Matrix dof_rate_;  ///< of `dofs` by the unknowns; empty where the two are the same
  beam::Dofs dofs_;
  std::optional<beam::Configuration> configuration_;
  beam::Basic misfit_, basic_;
  beam::Dofs load_forces_;
};

}  // namespace socle::frame
