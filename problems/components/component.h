#pragma once

#include <socle/problems/components/fields.h>
#include <socle/problems/components/nonlinear_forces.h>
#include <socle/problems/model/connections.h>
#include <socle/problems/model/results.h>
#include <socle/problems/solvers/communicator.h>
#include <socle/problems/solvers/system.h>

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace socle {

struct TriangleMesh;

/// What a component is built from. The model and its connections outlive the component.
struct Setting {
  const model::Model& model;
  const model::Connections& connections;
  Communicator communicator;
  /// The component's step of refinement, from 0. Each step should cut its error at least threefold, since the change
  /// from the step before is reported as the error. With `model.mesh.size` there is only step 0.
  int level = 0;
  /// Whether an analysis follows the deformation or has inertia, so that straight members need dividing too.
  bool divide_members = false;
  /// Where the shells need smaller elements than their level gives them; null for nowhere.
  std::shared_ptr<const std::vector<Focus>> foci;
  /// The modal analysis for which it is built, with its spectra; null if it is built for all the others. Mass acts on
  /// the interiors and enters the count of pivots, so nothing is then condensed or kept from the factorisation.
  const model::Analysis* vibration = nullptr;
  /// Meshes that are made already, by the first of the shells that share each. A shell takes its own out.
  std::shared_ptr<std::map<int, TriangleMesh>> meshes;
  /// Likewise, the rank that assembles all of a shell's matrices. The ranks share the cells of the other shells.
  std::map<int, int> holders;

  /// Whether one of the analyses for which it is built needs a geometric stiffness.
  [[nodiscard]] bool follows_deformation() const {
    if (vibration != nullptr) return vibration->follows_deformation();
    return std::ranges::any_of(model.analyses,
                               [](const auto& one) { return !one.is_dynamic() && one.follows_deformation(); });
  }
};

/// The motions that strain no component, and what holds them. Any mix of them that nothing holds is a mechanism.
struct RigidMotions {
  struct Motion {
    LinearForm unknowns;  ///< the value of each unknown that moves, scaled so that the body moves by about 1
    std::string body;     ///< as a message names it: slab "floor"
    Vec3 at;
    int direction;            ///< into model::dof_names
    std::string_view advice;  ///< for the message, if it is loose
  };
  std::vector<Motion> motions;
  /// Functionals that a component's own matrix resists, such as edge springs or soil. Constraints need not be listed.
  std::vector<LinearForm> held;
  /// Those that it resists only while an entry of its contact is 0.
  std::vector<std::pair<int, LinearForm>> held_while_taut;
};

struct Peak {
  double value;
  Vec3 at;
};

/// A level across which forces are summed. Nothing lies exactly on it.
struct Level {
  double z = 0;
  std::vector<model::BodyRef> on;  ///< none for all members and walls
  bool needs_moments = true;

  [[nodiscard]] bool cuts(const model::BodyRef& body) const { return on.empty() || std::ranges::count(on, body) > 0; }
};

/// A part of the structure that knows only its own unknowns: the frame, a slab, a wall or a soil with its piles. They
/// are numbered from 0 in its own System, alike on every rank, and so is every vector, matrix and Solution here.
///
/// With a constant tangent its equations are  K(contact) x = f(loading, contact) + f0(contact).  Functions that "add"
/// add this rank's share and must not communicate; terms that every rank knows are added by one rank only.
class Component {
 public:
  Component(const Component&) = delete;
  Component& operator=(const Component&) = delete;
  virtual ~Component() = default;

  /// The frame is the body {member, 0}, and piles belong to their soil.
  [[nodiscard]] const model::BodyRef& body() const { return body_; }
  [[nodiscard]] const System& system() const { return system_; }
  /// Those that it solves for on its own, outside its System.
  [[nodiscard]] virtual int inner_unknowns() const { return 0; }
  /// False if a higher level would change nothing.
  [[nodiscard]] virtual bool refines() const { return true; }

  /// To be called once the connections have asked for every trace. After that the component does not change, and they
  /// may only ask for the same traces again. Collective.
  virtual void finish() { system_.close(); }

  /// @name Equations
  /// @{

  /// The tangent at rest.
  virtual void add_stiffness(const Contact& contact, MatrixEntries& matrix) const = 0;
  /// Linear in `loading`.
  virtual void add_loads(const model::Loading& /*loading*/, const Contact&, Vector& /*forces*/) const {}
  /// f0: forces that do not grow with the load, such as that of a pile at its capacity.
  virtual void add_contact_forces(const Contact&, Vector& /*forces*/) const {}
  /// If the probe is on this component, adds the functional that gives its quantity.
  virtual void add_influence_load(const model::ProbeQuantity& source, Vector& forces) const = 0;
  /// Adds all of them, alike on every rank.
  virtual void add_rigid_motions(RigidMotions& motions) const = 0;

  /// Revises `contact` in the light of `solution`. Throws NoAnswer if no contact can carry the loads. Collective.
  virtual void update_contact(const Solution& /*solution*/, Contact& /*contact*/) const {}

  /// A first guess of its contact, from that of the same body at another level.
  [[nodiscard]] virtual Contact contact_like(const Component& /*other*/, const Contact& /*of_other*/) const {
    return Contact(system_.contacts());
  }

  /// The forces among which a dense block of K is left out of `add_stiffness`, to be applied instead.
  [[nodiscard]] virtual Communicator::Range far_field_unknowns() const { return {0, 0}; }
  /// This rank's share of that block times x, which has a row for each of those unknowns.
  [[nodiscard]] virtual Matrix far_field_product(const Contact&, const Matrix& x) const { return 0 * x; }

  /// @}
  /// @name Inertia
  /// @{

  /// The consistent mass matrix. With the factors `masses`, its downward loads are masses that act in all three
  /// directions. Throws InputError where they sum to an upward one.
  virtual void add_mass(const model::Loading& /*masses*/, MatrixEntries& /*matrix*/) const {}
  /// Its unknowns when it moves by 1 along a global axis, if it has mass. Alike on every rank.
  [[nodiscard]] virtual LinearForm translation(int /*axis*/) const { return {}; }

  /// @}
  /// @name Static condensation
  /// @{

  /// The few unknowns that carry those of its rigid motions which no soil holds, so that K is regular among the
  /// others. None if there are no such unknowns, and it cannot be condensed.
  [[nodiscard]] virtual std::optional<std::vector<int>> rigid_unknowns() const { return {}; }
  /// Components with the same identity have the same unknowns, K and constraints, but for their rigid unknowns.
  [[nodiscard]] virtual const void* stiffness_identity() const { return this; }

  /// @}
  /// @name A tangent that changes with the state
  /// @{

  [[nodiscard]] virtual bool is_nonlinear() const { return false; }
  /// If so, `add_stiffness` and `add_loads` hold at every state, and `forces_under` gives only what goes beyond them.
  [[nodiscard]] virtual bool has_linear_part() const { return true; }
  /// Null unless it is nonlinear. `imperfection` is as in Solution.
  [[nodiscard]] virtual std::unique_ptr<NonlinearForces> forces_under(const model::Loading&,
                                                                      const Vector& /*imperfection*/) const {
    return nullptr;
  }
  /// Shortens rotation vectors that have passed half a turn, since they are singular at a whole one, and carries a
  /// rate of x along. It leaves those that have a `counted` unknown, whose turns a spring or a connection counts.
  virtual void wrap_rotations(const std::vector<bool>& /*counted*/, Vector& /*x*/, Vector& /*rate*/) const {}
  /// Gives the rotation at each of its probes the number of whole turns that continues `before`.
  virtual void continue_rotations(const std::vector<Values>& /*before*/, std::vector<Values>& /*probes*/) const {}

  /// @}
  /// @name Results. All are collective.
  /// @{

  /// Fills in this component's probes, at the index that they have in the model. For an influence surface, each has the
  /// single value "influence". Called at every load step; the scales may be left 0 unless `with_scales`.
  virtual void read_probes(const Solution& solution, bool with_scales, std::vector<Values>& probes) const = 0;
  /// The sum of its loads, where they stand at rest.
  [[nodiscard]] virtual Wrench applied(const model::Loading&) const { return {}; }
  /// Adds its reactions, applied loads, records and warnings.
  virtual void report(const Solution& solution, Snapshot& snapshot) const = 0;
  /// Adds, for each level that cuts it, what its upper part puts on its lower one. A wall gives that by statics, as its
  /// loads and reactions above the level, and leaves out the forces of its connections.
  virtual void add_level_forces(const Solution&, const std::vector<Level>&, std::vector<Wrench>& /*sums*/) const {}
  /// Appends, of this rank's share, the local extremes of ux, uy and uz that may be the largest of all. They are found
  /// between the nodes.
  virtual void add_displacement_peaks(const Solution&, std::vector<Peak>& /*peaks*/) const {}
  /// Appends this rank's share to the piece of its kind.
  virtual void draw(const Solution& solution, Picture& picture) const = 0;

  /// @}
  /// @name Fields, on which peaks and means are found. The first three are collective.
  /// @{

  /// None unless it is a flat body, which then has the next two as well.
  [[nodiscard]] virtual std::optional<field::Outlook> outlook(const Solution&) const { return {}; }
  [[nodiscard]] virtual field::Sheet field_sheet() const { return {}; }
  /// It must not outlive the solution.
  [[nodiscard]] virtual field::PlaneField plane_field(const Solution&) const { return {}; }
  /// Passes on this rank's share of its members or piles, in several states.
  virtual void visit_stretches(const std::vector<Solution>&, const field::StretchVisitor&) const {}
  /// If a global point lies on it and it can be refined locally, adds foci that halve its elements there or, with
  /// `over_disc`, all over the disc of a mean.
  virtual void add_foci(const Vec3& /*at*/, bool /*over_disc*/, std::vector<Focus>& /*foci*/) const {}

  /// @}

 protected:
  Component(const Setting& setting, const model::BodyRef& body)
      : setting_(setting), system_(setting.model.size), body_(body) {}

  const Setting setting_;
  System system_;

 private:
  model::BodyRef body_;
};

}  // namespace socle
