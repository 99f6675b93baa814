#include <fmt/format.h>
#include <socle/problems/assembly/added_component.h>
#include <socle/problems/assembly/structure.h>
#include <socle/problems/components/frame/frame.h>
#include <socle/problems/connections/diaphragm.h>
#include <socle/problems/connections/footprints.h>
#include <socle/problems/connections/free_motions.h>
#include <socle/problems/connections/ribs.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/results/peaks/peaks.h>
#include <socle/problems/solvers/phases.h>

#include <socle/problems/connections/line_joints.h>
#include <socle/problems/results/cores.h>
#include <socle/problems/results/level_cuts.h>
#include <socle/problems/results/ribs.h>
#include <socle/problems/results/storeys.h>
#include <socle/problems/results/wall_cuts.h>
#include <algorithm>
#include <cassert>
#include <utility>

namespace socle {
namespace {

/// The component that reads a probe.
model::BodyRef reader_of(const model::Model& model, const model::Probe& probe) {
  const model::BodyRef& body = probe.place.body;
  if (body.kind == model::BodyKind::member) return {model::BodyKind::member, 0};
  return body.kind == model::BodyKind::pile ? model::BodyRef{model::BodyKind::soil, model.piles[body.index].soil}
                                            : body;
}

std::string describe(const RigidMotions::Motion& motion) {
  return fmt::format("nothing holds {} at {} in {}", motion.body, to_text(motion.at),
                     model::dof_names[motion.direction]);
}

/// A mode has no size of its own, and is drawn with a largest displacement of 1.
void normalise(Picture& picture, double size, const Communicator& communicator) {
  std::array<double, 2> largest{};
  for (const auto& [name, piece] : picture)
    for (int kind = 0; const char* key : {"displacement", "rotation"}) {
      if (const auto field = piece.fields.find(key); field != piece.fields.end())
        for (const double value : field->second.values) largest[kind] = std::max(largest[kind], std::abs(value));
      ++kind;
    }
  communicator.max(largest);
  const double unit = largest[0] > 1e-6 * size * largest[1] ? largest[0] : largest[1];
  for (auto& [name, piece] : picture)
    for (auto& [key, field] : piece.fields)
      if (unit > 0 && (key == "displacement" || key == "rotation"))
        for (double& value : field.values) value /= unit;
}

void claim(Values& values, int group) {
  for (auto& [name, value] : values.entries) value.group = group;
}

}  // namespace

Structure::Structure(const Setting& setting, std::shared_ptr<const model::Connections> connections,
                     std::vector<std::shared_ptr<GroupComponents>> groups, bool check_mechanism,
                     std::shared_ptr<peaks::Memory> memory)
    : model_(setting.model),
      connections_(std::move(connections)),
      communicator_(setting.communicator),
      groups_(std::move(groups)),
      memory_(std::move(memory)) {
  const Phase phase("mesh and couple");
  join_shells(setting);
  number();
  for (const auto& group : groups_) coupled_->connect(group->couplings);
  first_tie_ = coupled_->connect(between_groups_);
  loose_holds_ = hold_loose_diaphragms(plates(), frame_.get(), *coupled_);
  coupled_->connect(loose_holds_);
  if (const auto motion = check_mechanism ? loosest_motion(Contact(coupled_->system().contacts())) : std::nullopt)
    throw NoAnswer(fmt::format("mechanism: {}{}", describe(*motion), motion->advice));
  condense_parts(setting);
}

std::vector<ShellComponent*> Structure::plates() const {
  std::vector<ShellComponent*> all(connections_->shells.size());
  for (const auto& group : groups_)
    for (const auto& [shell, plate] : group->plates) all[shell] = plate;
  return all;
}

void Structure::join_shells(const Setting& setting) {
  const std::vector<ShellComponent*> all = plates();
  for (const model::LineJoint& joint : connections_->line_joints)
    join_along_line(joint, *all[joint.shell], *all[joint.hub], between_groups_);
  if (model_.members.empty()) return;
  frame_ = std::make_unique<frame::Frame>(setting, rib_stations(all));
  for (ShellComponent* plate : all) {
    join_footprints(*frame_, *plate, between_groups_);
    join_ribs(*frame_, *plate, between_groups_);
  }
  for (const auto& group : groups_)
    for (const AddedComponent* added : group->added) added->join_frame(*frame_, between_groups_);
}

void Structure::number() {
  std::vector<const Component*> in_order;
  const auto add = [&](Component& component, std::size_t group) {
    component.finish();
    in_order.push_back(&component);
    components_.push_back({&component, static_cast<int>(group)});
  };
  for (std::size_t group = 0; group < groups_.size(); ++group)
    for (const auto& part : groups_[group]->parts)
      for (const auto& component : part) add(*component, group);
  if (frame_) add(*frame_, groups_.size() - 1);
  coupled_.emplace(model_.size, in_order);

  using enum model::BodyKind;
  std::ranges::stable_sort(components_, {}, [](const GroupedComponent& one) {
    constexpr std::array order{member, wall, slab, soil};
    const model::BodyRef& body = one.component->body();
    return std::pair(std::ranges::find(order, body.kind) - order.begin(), body.index);
  });
}

std::optional<RigidMotions::Motion> Structure::loosest_motion(const Contact& contact) const {
  RigidMotions rigid;
  for (const auto& [component, group] : components_) {
    RigidMotions own;
    component->add_rigid_motions(own);
    for (auto& [entry, form] : own.held_while_taut)
      if (contact[coupled_->place_of(*component).first_contact() + entry] == 0) own.held.push_back(std::move(form));
    coupled_->add_rigid_motions(*component, std::move(own), rigid);
  }
  const std::optional<Vector> mix = FreeMotions(coupled_->system(), rigid).any();
  if (!mix) return {};
  Eigen::Index loosest = 0;
  mix->cwiseAbs().maxCoeff(&loosest);
  return std::move(rigid.motions[loosest]);
}

std::optional<std::string> Structure::slack_mechanism(const Contact& contact) const {
  if (!frame_ || coupled_->place_of(*frame_).own_contact(contact) == Contact(frame_->system().contacts())) return {};
  const std::optional<RigidMotions::Motion> motion = loosest_motion(contact);
  return motion ? std::optional("with its slack bars left out, " + describe(*motion)) : std::nullopt;
}

MatrixEntries Structure::mass(const model::Loading& masses) const {
  assert(!problem_->has_substructures());
  MatrixEntries all;
  communicator_.run_collectively([&] {
    for (const PlacedComponent& placed : coupled_->components()) {
      MatrixEntries own;
      placed->add_mass(masses, own);
      all.append(std::move(own), placed.first());
    }
  });
  return all;
}

Matrix Structure::translations() const {
  Matrix columns = Matrix::Zero(system().size(), 3);
  for (const PlacedComponent& placed : coupled_->components())
    for (int axis = 0; axis < 3; ++axis) placed->translation(axis).shift(placed.first()).add_to(columns.col(axis), 1);
  return columns;
}

void Structure::condense_parts(const Setting& setting) {
  std::vector<Part> parts;
  std::vector<const CondensedPart*> condensed;
  for (const auto& group : groups_) {
    std::vector<Part> own;
    for (const auto& components : group->parts)
      own.push_back({{&coupled_->place_of(*components.front()), components.size()}});
    if (setting.vibration != nullptr) group->condensed.resize(own.size());
    if (group->condensed.empty())
      group->condensed = condense(own, *coupled_, model_, setting.divide_members, communicator_);
    parts.insert(parts.end(), own.begin(), own.end());
    for (const std::optional<CondensedPart>& one : group->condensed) condensed.push_back(one ? &*one : nullptr);
  }
  if (frame_) {
    parts.push_back({{&coupled_->place_of(*frame_), 1}});
    condensed.push_back(nullptr);
  }
  problem_.emplace(*coupled_, parts, condensed, model_, communicator_);
}

int Structure::unknowns() const {
  int count = 0;
  for (int i = 0; i < coupled_->system().size(); ++i) count += coupled_->system().kind(i) == Unknown::imported ? 0 : 1;
  for (const auto& [component, group] : components_) count += component->inner_unknowns();
  return count;
}

Solution Structure::at_rest(Theory theory) const {
  return {Vector::Zero(system().size()), model::Loading(model_.cases.size()), Contact(system().contacts()), theory};
}

Contact Structure::contact_like(const Structure& other, const Contact& of_other) const {
  Contact contact;
  for (auto before = other.coupled_->components().begin(); const PlacedComponent& placed : coupled_->components()) {
    const Contact own = before->own_contact(of_other);
    std::ranges::copy(&**before == &*placed ? own : placed->contact_like(**before, own), std::back_inserter(contact));
    ++before;
  }
  return contact;
}

WholeState Structure::view_of(const Solution& whole) const {
  const std::vector<ShellComponent*> shells = plates();
  const auto of = [this, &whole, states = std::make_shared<std::map<const Component*, Solution>>()](
                      const Component& component) -> const Solution& {
    const auto [entry, is_new] = states->try_emplace(&component);
    if (is_new) entry->second = state_of(component, whole);
    return entry->second;
  };
  const auto tie_force = [this, &whole](int tie) { return -whole.x[first_tie_ + tie]; };
  return {model_, *connections_, frame_.get(), {shells.begin(), shells.end()}, of, between_groups_, tie_force};
}

std::vector<Values> Structure::probes_in(const WholeState& state, bool with_scales,
                                         std::vector<std::string>& warnings) const {
  std::vector<Values> probes(model_.probes.size());
  for (const GroupedComponent& one : components_) {
    std::vector<std::size_t> own;
    for (std::size_t p = 0; p < probes.size(); ++p)
      if (reader_of(model_, model_.probes[p]) == one.component->body()) own.push_back(p);
    if (!own.empty()) one.component->read_probes(state.of(*one.component), with_scales, probes);
    for (const std::size_t p : own) claim(probes[p], one.group);
  }
  add_flange_totals(state, probes, warnings);
  return probes;
}

std::vector<Values> Structure::read_probes(const Solution& solution, bool with_scales) const {
  const Phase phase("recover");
  if (model_.probes.empty()) return {};
  const Solution whole = problem_->recover(solution);
  std::vector<std::string> warnings;
  return probes_in(view_of(whole), with_scales, warnings);
}

Snapshot Structure::snapshot_of(const WholeState& state, bool is_influence) const {
  Snapshot snapshot;
  snapshot.probes = probes_in(state, true, snapshot.warnings);
  for (const auto& [component, group] : components_) {
    const std::size_t records = snapshot.records.size();
    component->report(state.of(*component), snapshot);
    for (Record& record : std::span(snapshot.records).subspan(records)) claim(record.values, group);
  }
  if (is_influence) return snapshot;
  add_wall_cuts(state, snapshot);
  add_level_cuts(state, snapshot);
  add_storeys(state, snapshot);
  add_core_responses(state, snapshot);
  warn_of_rigid_ribs(state, snapshot);
  return snapshot;
}

Snapshot Structure::report_without_peaks(const Solution& solution) const {
  const Phase phase("recover");
  const Solution whole = problem_->recover(solution);
  return snapshot_of(view_of(whole), solution.influence.has_value());
}

Snapshot Structure::report(const Solution& solution) const {
  return std::move(report({solution}, Matrix::Ones(1, 1)).front());
}

std::vector<Snapshot> Structure::report(const std::vector<Solution>& solutions, const Matrix& factors) const {
  const Phase phase("recover");
  std::vector<Solution> wholes;
  wholes.reserve(solutions.size());
  for (const Solution& solution : solutions) wholes.push_back(problem_->recover(solution));
  std::vector<peaks::Offer> offers;
  offers.reserve(components_.size());
  for (const auto& [component, group] : components_) {
    offers.push_back({component, group});
    for (const Solution& whole : wholes) offers.back().states.push_back(state_of(*component, whole));
  }
  std::vector<Snapshot> snapshots;
  for (const auto& column : factors.colwise()) {
    const Solution sum = sum_of(wholes, column);
    const WholeState state = view_of(sum);
    snapshots.push_back(snapshot_of(state, false));
    for (peaks::Offer& offer : offers)
      if (std::optional<field::Outlook> outlook = offer.component->outlook(state.of(*offer.component)))
        offer.outlooks.push_back(std::move(*outlook));
  }
  const Phase search("peaks");
  peaks::add_peaks({model_, *connections_, communicator_, factors, *memory_}, offers, snapshots);
  return snapshots;
}

std::vector<Wrench> Structure::case_totals() const {
  std::vector<Wrench> totals(model_.cases.size());
  for (std::size_t i = 0; i < totals.size(); ++i) {
    model::Loading unit(totals.size());
    unit[i] = 1;
    for (const auto& [component, group] : components_) totals[i] += component->applied(unit);
  }
  return totals;
}

std::vector<Focus> Structure::foci_at(const Vec3& at, bool over_disc) const {
  std::vector<Focus> foci;
  for (const auto& [component, group] : components_) component->add_foci(at, over_disc, foci);
  return foci;
}

double Structure::largest_displacement(const Solution& solution) const {
  const Phase phase("recover");
  const Solution whole = problem_->recover(solution);
  std::vector<Peak> peaks;
  for (const auto& [component, group] : components_)
    component->add_displacement_peaks(state_of(*component, whole), peaks);
  const auto keep_highest = [&](const auto& merit, double tolerance) {
    double highest = -model::rigid;
    for (const Peak& peak : peaks) highest = std::max(highest, merit(peak));
    highest = communicator_.max(highest);
    std::erase_if(peaks, [&](const Peak& peak) { return merit(peak) < highest - tolerance; });
    return highest;
  };
  const double largest =
      std::max(0.0, keep_highest([](const Peak& peak) { return std::abs(peak.value); }, model::rigid));
  // The mesh must not decide between peaks that symmetry makes equal.
  keep_highest([](const Peak& peak) { return std::abs(peak.value); }, 5e-3 * largest);
  for (int axis = 0; axis < 3; ++axis)
    keep_highest([axis](const Peak& peak) { return -peak.at[axis]; }, 5e-3 * model_.size);
  return std::copysign(largest, keep_highest([](const Peak& peak) { return peak.value; }, 0));
}

Picture Structure::draw(const Solution& solution) const {
  const Phase phase("draw");
  using enum model::BodyKind;
  const std::map<model::BodyKind, std::string> piece_names{{wall, "walls"}, {slab, "slabs"}, {soil, "soil"}};
  const Solution whole = problem_->recover(solution);
  Picture picture;
  for (const auto& [component, group] : components_) {
    component->draw(state_of(*component, whole), picture);
    const auto [kind, index] = component->body();
    const auto piece = kind == member ? picture.end() : picture.find(piece_names.at(kind));
    if (piece == picture.end()) continue;
    const std::size_t points = piece->second.points.size();
    piece->second.fields["body"].values.resize(points, index);
    // A body may lack fields that others of its kind have.
    for (auto& [name, field] : piece->second.fields) field.values.resize(points * field.components);
  }
  if (!solution.inertia.empty()) normalise(picture, model_.size, communicator_);
  return picture;
}

}  // namespace socle
