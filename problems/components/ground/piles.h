#pragma once

#include <socle/problems/components/ground/continuum.h>
#include <socle/problems/components/traces.h>

#include <array>
#include <optional>
#include <vector>

namespace socle::ground {

/// What has let go keeps this fraction of its stiffness. A foundation that fails then moves absurdly far, which can be
/// told and explained, in place of leaving a singular matrix.
inline constexpr double residual_stiffness = 1e-10;

/// The piles in one soil. A pile's head imports the mean motion of the slab above it, or else has unknowns of
/// its own: only uz in smooth contact, and all six in bonded contact, where a hinged head keeps its rotations. At its
/// capacity it slips: the head goes down, by a further unknown, while the pile stays behind.
class Piles {
 public:
  /// Adds the piles to the continuum.
  Piles(const Setting& setting, int soil, Continuum& continuum);
  /// Adds the unknowns of the heads, to a system that starts with the continuum's shapes.
  void declare(System& system);
  [[nodiscard]] std::vector<GroundComponent::PileTop> tops() const;

  void add_stiffness(const Contact& contact, MatrixEntries& matrix) const;
  void add_loads(const model::Loading& loading, Vector& forces) const;
  void add_contact_forces(const Contact& contact, Vector& forces) const;
  void add_influence_load(const model::ProbeQuantity& source, Vector& forces) const;
  void add_rigid_motions(RigidMotions& motions) const;
  void update_contact(const Solution& solution, Contact& contact) const;
  /// Throws NoAnswer if only the residual stiffness holds a head.
  void check_holds(const Solution& solution) const;

  void read_probes(const Solution& solution, std::vector<Values>& probes) const;
  void report(const Solution& solution, Snapshot& snapshot) const;
  [[nodiscard]] Wrench applied(const model::Loading& loading) const;
  void visit_stretches(const std::vector<Solution>& solutions, const field::StretchVisitor& visit) const;
  void draw(const Solution& solution, Picture& picture) const;

  /// The sum of the head forces under a slab, if it has piles.
  [[nodiscard]] std::optional<double> force_under(int slab, const Solution& solution) const;

 private:
  struct Head {
    Vec2 at;
    model::PileSize size;
    soil::Pile pile;
    int first = 0;  ///< its first shape
    int slab = -1;
    int under_slab = 0;  ///< its place in the connections of that slab
    double z = 0;
    /// In the order of model::dof_names: the unknown of each motion or -1, and what the pile puts on the head.
    std::array<int, 6> motion{-1, -1, -1, -1, -1, -1};
    std::array<LinearForm, 6> forces;
    int slip = -1;  ///< the unknown, if it has a capacity
    int contact = -1;

    [[nodiscard]] const LinearForm& force() const { return forces[2]; }
    [[nodiscard]] LinearForm base_force() const { return LinearForm::of(first + pile.axial_shapes() - 1); }
    [[nodiscard]] Vector amounts(const Solution& solution) const { return solution.x.segment(first, pile.shapes()); }
    [[nodiscard]] Vec6 motion_in(const Solution& solution) const;
    [[nodiscard]] Wrench wrench_in(const Solution& solution) const;
    [[nodiscard]] soil::LoadedPile loaded(const Solution& solution) const {
      return {pile, amounts(solution), motion_in(solution)};
    }
    [[nodiscard]] Vec3 point(double depth) const { return {at.x(), at.y(), z + pile.head_depth() - depth}; }
  };
  struct Group {
    int index;
    const model::PileGroup& given;
    std::vector<Head> heads;
  };
  struct Largest {
    double force = 0;
    double uz = 0;  ///< of any displacement
    double rotation = 0;
    double shear = 0;
    double moment = 0;

    [[nodiscard]] double of_motion(int dof) const { return dof < 3 ? uz : rotation; }
  };

  /// Null unless the place is on one of these piles.
  [[nodiscard]] const Group* group_at(const model::Place& place) const;
  [[nodiscard]] static Largest largest(const Group& group, const Solution& solution);
  void report(const Group& group, const Solution& solution, Snapshot& snapshot) const;
  void warn_of_free_length(const Group& group, const Solution& solution, Snapshot& snapshot) const;

  const model::Model& model_;
  const model::Connections& connections_;
  Communicator communicator_;
  const model::Soil& soil_;
  std::vector<Group> groups_;
};

}  // namespace socle::ground
