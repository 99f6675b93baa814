#pragma once

#include <socle/problems/bodies/ground/continuum.h>
#include <socle/problems/bodies/slab/slab.h>

#include <optional>
#include <vector>

namespace socle::ground {

/// What has let go keeps this fraction of its stiffness. A foundation that fails then moves absurdly far, which can be
/// told and explained, in place of leaving a singular matrix.
inline constexpr double residual_stiffness = 1e-10;

/// The piles in one soil. A pile's head moves with the mean deflection of the slab above it, or else has an unknown of
/// its own. At its capacity it slips: the head goes down, by a further unknown, while the pile stays behind.
class Piles {
 public:
  /// Adds the piles to the continuum.
  Piles(const Setting& setting, int soil, Continuum& continuum);
  /// The continuum's shapes are the unknowns from `first_unknown` on.
  void join(const std::vector<Slab*>& slabs, int first_unknown, System& system);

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
  void draw(const Solution& solution, Picture& picture) const;

  /// The sum of the head forces under a slab, if it has piles.
  [[nodiscard]] std::optional<double> force_under(int slab, const Solution& solution) const;

 private:
  struct Head {
    Vec2 at;
    model::PileSize size;
    soil::Pile pile;
    int first = 0;  ///< its first shape, and once joined its first unknown
    int slab = -1;
    LinearForm uz;
    LinearForm force;
    int slip = -1;  ///< the unknown, if it has a capacity
    int contact = -1;

    [[nodiscard]] LinearForm base_force() const { return LinearForm::of(first + pile.shapes() - 1); }
    [[nodiscard]] Vector amounts(const Solution& solution) const { return solution.x.segment(first, pile.shapes()); }
  };
  struct Group {
    int index;
    const model::PileGroup& given;
    std::vector<Head> heads;
  };
  struct Largest {
    double force = 0;
    double uz = 0;
  };

  /// Null unless the place is on one of these piles.
  [[nodiscard]] const Group* group_at(const model::Place& place) const;
  [[nodiscard]] static Largest largest(const Group& group, const Solution& solution);
  void report(const Group& group, const Solution& solution, Snapshot& snapshot) const;

  const model::Model& model_;
  const model::Connections& connections_;
  Team team_;
  double z_;
  std::vector<Group> groups_;
};

}  // namespace socle::ground
