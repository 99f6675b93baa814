#include <socle/meshes/disjoint_sets.h>
#include <socle/problems/assembly/added_component.h>
#include <socle/problems/assembly/group.h>
#include <socle/problems/components/ground/ground.h>
#include <socle/problems/components/shell/make_shells.h>
#include <socle/problems/components/wall/wall.h>
#include <socle/problems/connections/foundations.h>
#include <socle/problems/solvers/phases.h>

#include <utility>

namespace socle {
namespace {

int item_of_addition(const model::Model& model, int addition) {
  return static_cast<int>(model.slabs.size() + model.soils.size()) + addition;
}

/// Items are the slabs, then the soils, then the additions. Each slab is joined to the continuum under it, that of its
/// piles, and the additions that touch it.
DisjointSets coupled_bodies(const model::Model& model, const model::Connections& connections) {
  const int slabs = static_cast<int>(model.slabs.size());
  DisjointSets sets(item_of_addition(model, static_cast<int>(model.additions.size())));
  for (int added = 0; added < std::ssize(model.additions); ++added)
    for (const int slab : model.additions[added].slabs) sets.merge(slab, item_of_addition(model, added));
  for (int slab = 0; slab < slabs; ++slab) {
    if (const std::optional<int> soil = model.slabs[slab].soil; soil && !model.soils[*soil].is_winkler())
      sets.merge(slab, slabs + *soil);
    for (const model::PileHead& head : connections.shells[slab].piles)
      sets.merge(slab, slabs + model.piles[head.group].soil);
  }
  return sets;
}

}  // namespace

std::vector<Group> groups_of(const model::Model& model, const model::Connections& connections) {
  const int slabs = static_cast<int>(model.slabs.size());
  const std::vector<std::vector<int>> alike = alike_slabs(model, connections);
  DisjointSets sets = coupled_bodies(model, connections);
  for (const std::vector<int>& set : alike)
    for (const int slab : set) sets.merge(slab, set.front());
  std::map<std::pair<int, int>, int> slab_of_rib;
  for (int slab = 0; slab < slabs; ++slab) {
    if (model.slabs[slab].soil) sets.merge(slab, slabs + *model.slabs[slab].soil);
    for (const model::Rib& rib : connections.shells[slab].ribs)
      sets.merge(slab, slab_of_rib.try_emplace({rib.member, rib.first_stop}, slab).first->second);
  }

  std::vector<Group> groups;
  groups.reserve(model.walls.size());
  for (int wall = 0; wall < std::ssize(model.walls); ++wall) groups.push_back({model::BodyKind::wall, {}, {}, wall});
  std::map<int, std::size_t> group_of_set;
  const auto group_of = [&](int item) -> Group& {
    const auto [entry, is_new] = group_of_set.emplace(sets.find(item), groups.size());
    return is_new ? groups.emplace_back(Group{model::BodyKind::slab}) : groups[entry->second];
  };
  for (const std::vector<int>& set : alike) group_of(set.front()).slabs.push_back(set);
  for (int soil = 0; soil < std::ssize(model.soils); ++soil) {
    Group& group = group_of(slabs + soil);
    group.kind = model::BodyKind::soil;
    group.soils.push_back(soil);
  }
  for (int added = 0; added < std::ssize(model.additions); ++added)
    group_of(item_of_addition(model, added)).additions.push_back(added);
  if (!model.members.empty()) groups.push_back({model::BodyKind::member});
  return groups;
}

std::vector<std::vector<int>> Group::shells(const model::Connections& connections) const {
  std::vector<std::vector<int>> sets = slabs;
  for (int shell = 0; wall && shell < std::ssize(connections.shells); ++shell)
    if (connections.shells[shell].body == model::BodyRef{model::BodyKind::wall, *wall}) sets.push_back({shell});
  return sets;
}

GroupComponents::GroupComponents(const Group& group, const Setting& setting) {
  const Phase phase("mesh and couple");
  if (group.wall && !setting.model.walls[*group.wall].is_shell())
    parts.emplace_back().push_back(make_wall(setting, *group.wall));
  for (const std::vector<int>& alone :
       group.wall ? group.shells(setting.connections) : std::vector<std::vector<int>>()) {
    std::unique_ptr<ShellComponent> panel = std::move(make_shells(setting, alone).front());
    plates[alone.front()] = panel.get();
    parts.emplace_back().push_back(std::move(panel));
  }

  DisjointSets coupled = coupled_bodies(setting.model, setting.connections);
  std::map<int, std::size_t> part_of_set;
  const auto add = [&](int item, std::unique_ptr<Component> component) {
    const auto [entry, is_new] = part_of_set.emplace(coupled.find(item), parts.size());
    (is_new ? parts.emplace_back() : parts[entry->second]).push_back(std::move(component));
  };
  for (const std::vector<int>& alike : group.slabs)
    for (std::unique_ptr<ShellComponent>& plate : make_shells(setting, alike)) {
      const int slab = plate->body().index;
      plates[slab] = plate.get();
      add(slab, std::move(plate));
    }
  for (const int soil : group.soils) {
    std::unique_ptr<GroundComponent> ground = make_ground(setting, soil);
    join_foundations(setting.connections, *ground, plates, couplings);
    add(static_cast<int>(setting.model.slabs.size()) + soil, std::move(ground));
  }
  for (const int addition : group.additions) {
    auto component = std::make_unique<AddedComponent>(setting, addition, plates, couplings);
    added.push_back(component.get());
    add(item_of_addition(setting.model, addition), std::move(component));
  }
}

}  // namespace socle
