#pragma once

#include <socle/problems/assembly/group.h>
#include <socle/problems/assembly/interface_problem.h>
#include <socle/problems/results/peaks/memory.h>

#include <socle/problems/results/state.h>
#include <memory>
#include <optional>
#include <vector>

namespace socle {

/// The whole model, with each group at some level: its components, their connections, and the interface problem that is
/// left of them. Solutions are those of that problem. All is collective.
class Structure {
 public:
  /// `setting` is that of the members, which belong to the last group. Throws TooLarge past a size limit, and NoAnswer,
  /// naming a body, a place and a direction, if some part can move without straining anything.
  Structure(const Setting& setting, std::shared_ptr<const model::Connections> connections,
            std::vector<std::shared_ptr<GroupComponents>> groups, bool check_mechanism,
            std::shared_ptr<peaks::Memory> memory);
  Structure(const Structure&) = delete;
  Structure& operator=(const Structure&) = delete;

  [[nodiscard]] const model::Model& model() const { return model_; }
  [[nodiscard]] const Communicator& communicator() const { return communicator_; }
  [[nodiscard]] const InterfaceProblem& problem() const { return *problem_; }
  [[nodiscard]] const System& system() const { return problem_->system(); }

  struct GroupedComponent {
    const Component* component;
    int group;
  };
  /// In the order of the results: the frame, then the walls, slabs and soils of the model.
  [[nodiscard]] const std::vector<GroupedComponent>& components() const { return components_; }
  /// Of all components and connections, interiors included.
  [[nodiscard]] int unknowns() const;

  [[nodiscard]] Solution at_rest(Theory theory) const;
  /// A first guess of the contact, from that of another structure of the same model.
  [[nodiscard]] Contact contact_like(const Structure& other, const Contact& of_other) const;

  /// Names what can move without straining anything under a contact, if slack bars leave such a thing.
  [[nodiscard]] std::optional<std::string> slack_mechanism(const Contact& contact) const;

  /// This rank's share, as Component::add_mass has it. Only for a structure that is built for vibration, as is the
  /// next.
  [[nodiscard]] MatrixEntries mass(const model::Loading& masses) const;
  /// A column for each axis: the unknowns when all that has mass moves by 1 along it.
  [[nodiscard]] Matrix translations() const;

  [[nodiscard]] std::vector<Values> read_probes(const Solution& solution, bool with_scales) const;
  /// Each value names the group that reported it.
  [[nodiscard]] Snapshot report(const Solution& solution) const;
  [[nodiscard]] Snapshot report_without_peaks(const Solution& solution) const;
  /// The same for sums of linear solutions, one for each column of `factors`.
  [[nodiscard]] std::vector<Snapshot> report(const std::vector<Solution>& solutions, const Matrix& factors) const;
  /// The sum of the loads of each case, about the origin.
  [[nodiscard]] std::vector<Wrench> case_totals() const;
  /// As Component::add_foci, for all components.
  [[nodiscard]] std::vector<Focus> foci_at(const Vec3& at, bool over_disc) const;
  /// The largest of ux, uy and uz anywhere, with its sign; in a tie, that with the least x, then y, then z.
  [[nodiscard]] double largest_displacement(const Solution& solution) const;
  [[nodiscard]] Picture draw(const Solution& solution) const;

 private:
  [[nodiscard]] std::vector<ShellComponent*> plates() const;
  void join_shells(const Setting& setting);
  void number();
  [[nodiscard]] std::optional<RigidMotions::Motion> loosest_motion(const Contact& contact) const;
  void condense_parts(const Setting& setting);
  [[nodiscard]] Solution state_of(const Component& component, const Solution& whole) const {
    return coupled_->state_of(coupled_->place_of(component), whole);
  }
  /// It keeps the state of each component that is asked for, and must not outlive `whole`.
  [[nodiscard]] WholeState view_of(const Solution& whole) const;
  [[nodiscard]] std::vector<Values> probes_in(const WholeState& state, bool with_scales,
                                              std::vector<std::string>& warnings) const;
  [[nodiscard]] Snapshot snapshot_of(const WholeState& state, bool is_influence) const;

  const model::Model& model_;
  std::shared_ptr<const model::Connections> connections_;
  Communicator communicator_;
  std::vector<std::shared_ptr<GroupComponents>> groups_;
  std::shared_ptr<peaks::Memory> memory_;  ///< shared by the structures of one model
  std::unique_ptr<FrameComponent> frame_;
  Couplings between_groups_, loose_holds_;
  int first_tie_ = 0;  ///< the multiplier of the first of `between_groups_`
  std::vector<GroupedComponent> components_;
  std::optional<CoupledSystem> coupled_;
  std::optional<InterfaceProblem> problem_;
};

}  // namespace socle
