#include <fmt/format.h>
#include <socle/problems/components/ground/piles.h>
#include <socle/problems/components/ground/sizes.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/pile_levels.h>

#include <algorithm>

namespace socle::ground {

Piles::Piles(const Setting& setting, int soil, Continuum& continuum)
    : model_(setting.model),
      connections_(setting.connections),
      communicator_(setting.communicator),
      soil_(model_.soils[soil]) {
  for (int index = 0; index < std::ssize(model_.piles); ++index) {
    const model::PileGroup& given = model_.piles[index];
    if (given.soil != soil) continue;
    if (model_.soils[soil].approximate)
      throw InputError(given.line, fmt::format("soil: \"{}\" has layering = \"approximate\", a rule for loads on the "
                                               "surface only; piles need layering = \"exact\"",
                                               model_.soils[soil].name));
    Group& group = groups_.emplace_back(Group{index, given});
    for (std::size_t i = 0; i < given.at.size(); ++i) {
      const soil::Pile pile = divided_pile(setting, given, i);
      group.heads.push_back({given.at[i], given.sizes[i], pile, continuum.add_pile(pile, given.at[i])});
      group.heads.back().z = model::pile_levels(model_, soil, given.at[i]).head;
    }
  }
}

void Piles::declare(System& system) {
  for (int slab = 0; slab < std::ssize(connections_.shells); ++slab)
    for (int i = 0; i < std::ssize(connections_.shells[slab].piles); ++i) {
      const model::PileHead& under = connections_.shells[slab].piles[i];
      if (const auto group = std::ranges::find(groups_, under.group, &Group::index); group != groups_.end()) {
        group->heads[under.pile].slab = slab;
        group->heads[under.pile].under_slab = i;
      }
    }
  for (Group& group : groups_) {
    for (Head& head : group.heads) {
      const Matrix resultants = head.pile.section_forces(head.pile.head_depth());
      for (int dof = 0; dof < 6; ++dof) {
        if (dof != 2 && !soil_.is_bonded) continue;
        const bool is_own = head.slab < 0 || (dof >= 3 && group.given.is_hinged);
        head.forces[dof] = LinearForm::of(Vector(resultants.row(dof))).shift(head.first);
        head.motion[dof] = system.add_unknowns(1, !is_own   ? Unknown::imported
                                                  : dof < 3 ? Unknown::displacement
                                                            : Unknown::rotation);
      }
      if (!head.size.capacity) continue;
      head.slip = system.add_unknowns(1, Unknown::displacement);
      head.contact = system.add_contacts(1);
    }
  }
}

std::vector<GroundComponent::PileTop> Piles::tops() const {
  std::vector<GroundComponent::PileTop> tops;
  for (const Group& group : groups_)
    for (const Head& head : group.heads) {
      if (head.slab < 0) continue;
      GroundComponent::PileTop& top =
          tops.emplace_back(GroundComponent::PileTop{head.slab, head.under_slab, head.motion[2], head.force()});
      if (!soil_.is_bonded) continue;
      top.motions.assign(head.motion.begin(), head.motion.begin() + (group.given.is_hinged ? 3 : 6));
      if (!group.given.is_hinged) top.couples = {LinearForm().add(head.forces[4], -1), head.forces[3]};
    }
  return tops;
}

void Piles::add_stiffness(const Contact& contact, MatrixEntries& matrix) const {
  for (const Group& group : groups_)
    for (std::size_t i = communicator_.rank(); i < group.heads.size(); i += communicator_.size()) {
      const Head& head = group.heads[i];
      for (int dof = 0; dof < 6; ++dof) matrix.couple(head.motion[dof], head.forces[dof], -1);
      if (head.slip < 0) continue;
      const bool slips = contact[head.contact] != 0;
      matrix.couple(head.slip, head.force(), slips ? -1 : 0);
      matrix.add(head.slip, head.slip, (slips ? residual_stiffness : 1) * head.pile.axial_stiffness / head.size.length);
    }
}

const Piles::Group* Piles::group_at(const model::Place& place) const {
  const auto group = std::ranges::find(groups_, place.body.index, &Group::index);
  return place.body.kind == model::BodyKind::pile && group != groups_.end() ? &*group : nullptr;
}

void Piles::add_loads(const model::Loading& loading, Vector& forces) const {
  if (!communicator_.is_first()) return;
  for (const model::PointLoad& load : model_.point_loads)
    if (const Group* group = group_at(load.place))
      for (int dof = 0; dof < 6; ++dof)
        if (const int unknown = group->heads[static_cast<int>(load.place.fraction)].motion[dof]; unknown >= 0)
          forces[unknown] += loading[load.load_case] * (dof < 3 ? load.force[dof] : load.moment[dof - 3]);
}

void Piles::add_contact_forces(const Contact& contact, Vector& forces) const {
  if (!communicator_.is_first()) return;
  for (const Group& group : groups_)
    for (const Head& head : group.heads)
      if (head.slip >= 0 && contact[head.contact] != 0) forces[head.slip] -= *head.size.capacity;
}

void Piles::add_influence_load(const model::ProbeQuantity& source, Vector& forces) const {
  const model::Place& place = model_.probes[source.probe].place;
  const Group* group = group_at(place);
  if (group == nullptr || !communicator_.is_first()) return;
  const Head& head = group->heads[static_cast<int>(place.fraction)];
  for (int dof = 0; dof < 6; ++dof)
    if (source.quantity == model::dof_names[dof] && head.motion[dof] >= 0) forces[head.motion[dof]] += 1;
  if (source.quantity == "force") head.force().add_to(forces, 1);
  if (source.quantity == "base_force") head.base_force().add_to(forces, 1);
}

void Piles::add_rigid_motions(RigidMotions& motions) const {
  for (const Group& group : groups_)
    for (const Head& head : group.heads)
      for (int dof = 0; dof < (group.given.is_hinged ? 3 : 6) && head.slab >= 0; ++dof)
        if (head.motion[dof] >= 0) motions.held.push_back(LinearForm::of(head.motion[dof]));
}

void Piles::update_contact(const Solution& solution, Contact& contact) const {
  for (const Group& group : groups_)
    for (const Head& head : group.heads) {
      if (head.slip < 0) continue;
      const bool slips = solution.contact[head.contact] != 0
                             ? solution.x[head.slip] >= 0
                             : head.force()(solution.x) > (1 + 1e-7) * *head.size.capacity;
      contact[head.contact] = slips ? 1 : 0;
    }
}

void Piles::check_holds(const Solution& solution) const {
  for (const Group& group : groups_)
    for (const Head& head : group.heads)
      if (head.slip >= 0 && solution.x[head.slip] > head.size.length)
        throw NoAnswer(fmt::format(
            "piles \"{}\" cannot carry the load: at their capacity of {}, the pile at {} {}", group.given.name,
            *head.size.capacity, to_text(head.at),
            head.slab < 0 ? "sinks without limit"
                          : fmt::format("lets slab \"{}\" sink or overturn", model_.slabs[head.slab].name)));
}

}  // namespace socle::ground
