#pragma once

#include <socle/elements/beam/theory.h>
#include <socle/problems/model/connections.h>
#include <socle/problems/model/model.h>
#include <socle/problems/model/results.h>
#include <socle/problems/solvers/system.h>
#include <socle/problems/solvers/team.h>

#include <cstdint>
#include <string>
#include <vector>

namespace socle {

/// What a body is built from. It outlives the body.
struct Setting {
  const model::Model& model;
  const model::Connections& connections;
  Team team;
  /// The step of the accuracy loop, from 0. Each step should cut a body's error at least threefold, since the change
  /// from the step before is reported as the error. With `model.mesh.size` there is only step 0.
  int level = 0;
  /// Whether an analysis follows the deformation, so that straight members need dividing too.
  bool divide_members = false;
};

/// Which contacts have let go or yielded. The meaning of an entry belongs to the body that added it; 0 is full contact.
using Contact = std::vector<std::int8_t>;

/// One state of the whole structure. Every rank holds all of it.
struct Solution {
  Vector x;
  model::Loading loading;  ///< with the load factor; all zero for a buckling mode or an influence surface
  Contact contact;
  Theory theory = Theory::linear;
  /// If set, x answers `add_influence_load`, and the influence of a unit downward force at a point is -uz there.
  std::optional<model::ProbeQuantity> influence;
  bool is_mode = false;  ///< a buckling mode: forces have no meaning
};

/// The motions that strain no body, and what holds them. Any mix of them that nothing holds is a mechanism.
struct RigidMotions {
  struct Motion {
    LinearForm unknowns;  ///< the value of each unknown that moves, scaled so that the body moves by about 1
    std::string body;     ///< as a message names it: slab "floor"
    Vec3 at;
    int direction;  ///< into model::dof_names
  };
  std::vector<Motion> motions;
  /// Functionals that a body's own matrix resists, such as edge springs or soil. Links need not be listed.
  std::vector<LinearForm> held;
};

/// A part of the structure, as far as its results go. Its constructor adds its unknowns and links to the System, alike
/// on every rank. Functions that add "this rank's share" must not communicate; terms that every rank knows are added
/// by one rank only.
class Part {
 public:
  virtual ~Part() = default;

  /// Adds all of this part's motions, alike on every rank.
  virtual void add_rigid_motions(RigidMotions& motions) const = 0;

  /// If the probe is on this part, adds this rank's share of the functional that gives its quantity.
  virtual void add_influence_load(const model::ProbeQuantity& source, Vector& forces) const = 0;

  /// Fills in this part's probes, at the index that they have in the model. For an influence surface, each has the
  /// single value "influence". Called at every load step; the scales may be left 0 unless `with_scales`. Collective.
  virtual void read_probes(const Solution& solution, bool with_scales, std::vector<Values>& probes) const = 0;
  /// Adds this part's reactions, applied loads, records, monitors and warnings. Collective.
  virtual void report(const Solution& solution, Snapshot& snapshot) const = 0;
  /// Appends this rank's share to the piece of its kind. Collective.
  virtual void draw(const Solution& solution, Picture& picture) const = 0;

  /// False if a higher level would change nothing in this part.
  [[nodiscard]] virtual bool refines() const { return true; }
};

/// A geometrically linear part: anything but the frame. Together with the frame, the bodies form the symmetric
/// equations  K(contact) x = f(loading, contact) + f0(contact).
class Body : public Part {
 public:
  /// Called once all bodies exist, and so once every functional of this body has been asked for. Collective.
  virtual void finish(System&) {}

  // These add this rank's share.
  virtual void add_stiffness(const Contact& contact, MatrixEntries& matrix) const = 0;
  /// A block too large to assemble is applied instead: y += (the part of K that `add_stiffness` left out) x. The solver
  /// then iterates, with the assembled matrix as its preconditioner.
  virtual void add_far_field(const Contact&, const Vector& /*x*/, Vector& /*y*/) const {}
  /// Linear in `loading`.
  virtual void add_loads(const model::Loading& loading, const Contact& contact, Vector& forces) const = 0;
  /// f0: forces that do not grow with the load, such as that of a pile at its capacity.
  virtual void add_contact_forces(const Contact&, Vector& /*forces*/) const {}

  [[nodiscard]] virtual bool has_far_field() const { return false; }
  /// Those that it solves for on its own, outside the System.
  [[nodiscard]] virtual int inner_unknowns() const { return 0; }

  /// Revises this body's entries of `contact` in the light of `solution`. Throws NoAnswer if no contact can carry the
  /// loads. Collective.
  virtual void update_contact(const Solution& /*solution*/, Contact& /*contact*/) const {}
};

}  // namespace socle
