#pragma once

#include <socle/problems/assembly/condensed_part.h>

#include <memory>
#include <optional>
#include <vector>

namespace socle {

/// The equations on which analyses iterate: those of a CoupledSystem, with the interior of each condensed part replaced
/// by its Schur complement. Vectors, matrices and solutions are in its own numbering. What is "added" is this rank's
/// share.
class InterfaceProblem {
 public:
  /// `condensed` has an entry for each part, null unless that is condensed. All must outlive the problem.
  InterfaceProblem(const CoupledSystem& coupled, const std::vector<Part>& parts,
                   const std::vector<const CondensedPart*>& condensed, const model::Model& model,
                   const Communicator& communicator);

  [[nodiscard]] const System& system() const { return restricted_ ? *restricted_ : coupled_.system(); }
  [[nodiscard]] bool has_substructures() const { return !substructures_.empty(); }
  /// The relative error that rounding left in them.
  [[nodiscard]] double rounding() const;
  [[nodiscard]] const PlacedComponent& place_of(const Component& component) const {
    return coupled_.place_of(component);
  }

  /// @name What has a constant tangent, and the constraints
  /// @{
  void add_constant_stiffness(const Contact& contact, MatrixEntries& matrix) const;
  void add_loads(const model::Loading& loading, const Contact& contact, Vector& forces) const;
  void add_contact_forces(const Contact& contact, Vector& forces) const;
  /// What `add_constant_stiffness` leaves out, if anything.
  [[nodiscard]] std::optional<FarField> far_field(const Contact& contact) const;
  /// The unknowns through which other parts load those that have a far field.
  [[nodiscard]] const std::vector<int>& far_field_interface() const { return far_field_interface_; }
  /// @}

  /// @name What has a tangent that changes
  /// @{
  struct Nonlinear {
    const Component* component;
    int first, size;
  };
  [[nodiscard]] const std::vector<Nonlinear>& nonlinear() const { return nonlinear_; }
  /// Of those that have no linear part.
  void add_stiffness_at_rest(const Contact& contact, MatrixEntries& matrix) const;
  /// See Component.
  void wrap_rotations(Vector& x, Vector& rate) const;
  /// @}

  /// Whole. Collective.
  [[nodiscard]] Vector influence_load(const model::ProbeQuantity& source) const;

  /// Revises the solution's contact. True if it changed. Collective.
  bool update_contact(Solution& solution) const;

  /// The state of the CoupledSystem, with all interiors recovered.
  [[nodiscard]] Solution recover(const Solution& solution) const;

 private:
  struct Condensed {
    const CondensedPart* part;
    int first;
    std::vector<int> unknowns, columns;  ///< of the interface, and what each puts on the interior

    [[nodiscard]] const Substructure& substructure() const { return *part->shared->substructure; }
    /// Adds -K_bi K_ii^-1 f_i, for `factor` times a column.
    void add_condensed_load(int column, double factor, Vector& forces) const;
  };

  [[nodiscard]] int index_of(int unknown) const { return index_of_.empty() ? unknown : index_of_[unknown]; }
  /// Adds entries that are numbered as in the coupled system.
  void add_renumbered(MatrixEntries whole, MatrixEntries& matrix) const;
  void add_forces(const PlacedComponent& placed, const Vector& own, Vector& forces) const;
  [[nodiscard]] Condensed interface_of(const Part& part, const CondensedPart& condensed) const;
  void add_far_field_interface(const Part& part);
  [[nodiscard]] int influence_column(const Condensed& condensed, const model::ProbeQuantity& source) const;
  /// The state of the CoupledSystem, with all interiors 0.
  [[nodiscard]] Solution scatter(const Solution& solution) const;

  const CoupledSystem& coupled_;
  const model::Model& model_;
  Communicator communicator_;
  std::vector<int> index_of_;  ///< for each unknown of the whole, or -1; empty if nothing is condensed
  std::optional<System> restricted_;
  std::vector<const PlacedComponent*> constant_;  ///< those that are not condensed
  std::vector<Nonlinear> nonlinear_;
  std::vector<Condensed> substructures_;
  std::vector<int> far_field_interface_;
};

}  // namespace socle
