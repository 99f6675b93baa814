#pragma once

#include <socle/elements/beam/interior.h>
#include <socle/problems/components/frame/bars.h>
#include <socle/problems/components/frame/cell_state.h>
#include <socle/problems/components/frame/members.h>
#include <socle/problems/components/frame/nodal_load.h>
#include <socle/problems/components/frame/supports.h>

#include <socle/problems/components/frame/rib_bubble.h>
#include <memory>
#include <vector>

namespace socle::frame {

/// All members, with their supports. Each rank holds the elements of a contiguous share of the cells.
class Frame final : public FrameComponent {
 public:
  /// Collective. Throws TooLarge past the limit on elements.
  Frame(const Setting& setting, const RibStations& rib_stations);

  [[nodiscard]] Node joint(int joint) const override;
  [[nodiscard]] std::vector<RibElement> rib_elements(int shell, int rib) const override;
  [[nodiscard]] Wrench section_forces(const Solution& solution, const model::Place& place,
                                      bool just_after) const override;
  void add_level_forces(const Solution& solution, const std::vector<Level>& levels,
                        std::vector<Wrench>& sums) const override;

  void add_stiffness(const Contact& contact, MatrixEntries& matrix) const override;
  void add_mass(const model::Loading& masses, MatrixEntries& matrix) const override;
  [[nodiscard]] LinearForm translation(int axis) const override;
  void update_contact(const Solution& solution, Contact& contact) const override;
  [[nodiscard]] Contact contact_like(const Component&, const Contact& of_other) const override { return of_other; }
  [[nodiscard]] bool is_nonlinear() const override { return true; }
  [[nodiscard]] bool has_linear_part() const override { return false; }
  [[nodiscard]] std::unique_ptr<NonlinearForces> forces_under(const model::Loading& loading,
                                                              const Vector& imperfection) const override;
  void wrap_rotations(const std::vector<bool>& counted, Vector& x, Vector& rate) const override;
  void continue_rotations(const std::vector<Values>& before, std::vector<Values>& probes) const override;

  void add_rigid_motions(RigidMotions& motions) const override;
  void add_influence_load(const model::ProbeQuantity& source, Vector& forces) const override;
  void read_probes(const Solution& solution, bool with_scales, std::vector<Values>& probes) const override;
  void report(const Solution& solution, Snapshot& snapshot) const override;
  void add_displacement_peaks(const Solution& solution, std::vector<Peak>& peaks) const override;
  void draw(const Solution& solution, Picture& picture) const override;
  [[nodiscard]] Wrench applied(const model::Loading& loading) const override;
  void visit_stretches(const std::vector<Solution>& solutions, const field::StretchVisitor& visit) const override;
  [[nodiscard]] bool refines() const override;

 private:
  class Forces;

  /// This rank's share of a loading.
  struct Loads {
    std::vector<beam::Load> elements;
    std::vector<NodalLoad> nodal;
    std::vector<Vector> bubbles;
    std::vector<std::pair<const BarCell*, BarCell::Load>> bars;
  };
  [[nodiscard]] Loads loads(const model::Loading& loading) const;
  [[nodiscard]] std::vector<NodalLoad> nodal_loads(const model::Loading& loading) const;
  /// Of a beam's cell. The intensity may be empty.
  [[nodiscard]] beam::Load load_on(int cell, const beam::Intensity& acting, const model::Loading& loading) const;
  void add_bars();
  void refuse_upward_nodal_masses(const model::Loading& masses) const;
  /// The forces of inertia along a beam's cell, in a mode of vibration. Empty if it has no mass.
  [[nodiscard]] beam::Intensity inertia(int cell, const Solution& solution) const;
  void report_bars(const Solution& solution, Snapshot& snapshot) const;

  [[nodiscard]] const beam::Element& element(int cell) const { return *elements_[cell - share_.begin]; }
  [[nodiscard]] CellState state(int cell, const beam::Load& load, double factor, Theory theory, const Vector& x,
                                const Vector& imperfection = {}) const;
  /// The distributed load on a cell, with that from the slab if it is a rib, and with its inertia.
  [[nodiscard]] beam::Intensity intensity(int cell, const Solution& solution) const;
  struct Interior {
    std::function<beam::SectionState(double t)> at;
  };
  [[nodiscard]] Interior interior(int cell, const Solution& solution) const;

  /// A point of a member in the cell before it and in the cell after it; often the same.
  struct Side {
    int cell;
    double t;
  };
  [[nodiscard]] std::array<Side, 2> sides(const model::Place& place) const;
  /// Where the forces of a point are read: within a rigid joint, at the member's nearest face.
  [[nodiscard]] Side face_of(const Side& side) const;
  /// The motion is that of the member's axis, from its stress-free shape, and the forces are about the centroid.
  [[nodiscard]] beam::SectionState section_at(const Interior& along, const Side& side, const Solution& solution) const;
  /// What the part after a point puts on the part before it.
  [[nodiscard]] Wrench wrench_at(const Solution& solution, const Side& side) const;

  /// The sizes to which errors are relative.
  struct Extremes {
    double displacement = 0, rotation = 0, force = 0, moment = 0;
  };
  [[nodiscard]] Extremes at_joints(const Solution& solution) const;
  /// With the forces at the supports, and in the members at their starts. Collective.
  [[nodiscard]] Extremes in_frame(const Solution& solution) const;
  [[nodiscard]] Extremes along_member(int member, const Solution& solution, const Extremes& frame) const;

  void report_reactions(const Solution& solution, Snapshot& snapshot) const;
  /// With the moment that all forces on the frame gain as it deforms.
  [[nodiscard]] Wrench sum_of_loads(const Solution& solution) const;

  Members members_;
  Layout layout_;
  std::vector<HeldNode> held_;
  Communicator::Range share_;
  std::vector<int> beams_;  ///< those of this rank's cells that are no bars
  std::vector<std::optional<beam::Element>> elements_;
  std::map<int, BarCell> bars_;                     ///< by cell; every rank has all
  std::vector<std::pair<int, RibBubble>> bubbles_;  ///< of this rank's cells
};

}  // namespace socle::frame
