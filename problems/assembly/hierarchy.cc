#include <socle/problems/assembly/hierarchy.h>
#include <socle/problems/components/shell/fe/shared_meshing.h>

#include <algorithm>
#include <cassert>
#include <utility>

namespace socle {

Hierarchy::Hierarchy(const model::Model& model, const Communicator& communicator, const model::Analysis* vibration)
    : model_(model),
      communicator_(communicator),
      vibration_(vibration),
      connections_(std::make_shared<model::Connections>(model::connect(model))),
      groups_(groups_of(model, *connections_)),
      built_(groups_.size()),
      foci_(groups_.size()) {}

int Hierarchy::group_of(const Focus& focus) const {
  const model::BodyRef body = connections_->shells[focus.shell].body;
  const auto holds = [&body](const Group& group) {
    if (body.kind == model::BodyKind::wall) return group.wall == body.index;
    return std::ranges::any_of(group.slabs,
                               [&](const auto& alike) { return std::ranges::binary_search(alike, body.index); });
  };
  return static_cast<int>(std::ranges::find_if(groups_, holds) - groups_.begin());
}

void Hierarchy::add_foci(const std::vector<Focus>& foci, const std::vector<int>& levels) {
  for (const Focus& focus : foci) {
    const int g = group_of(focus);
    foci_[g].push_back(focus);
    built_[g].erase(built_[g].lower_bound(levels[g]), built_[g].end());
  }
}

std::shared_ptr<const Structure> Hierarchy::structure(const std::vector<int>& levels, bool deforms) {
  assert(levels.size() == groups_.size());
  const auto setting_at = [&](int level) {
    return Setting{model_, *connections_, communicator_, level, deforms, nullptr, vibration_};
  };
  for (std::size_t g = 0; g < groups_.size(); ++g)
    built_[g].erase(built_[g].begin(), built_[g].lower_bound(levels[g] - 1));
  const auto meshes = std::make_shared<std::map<int, TriangleMesh>>();
  const auto setting_of = [&](std::size_t g) {
    Setting setting = setting_at(levels[g]);
    setting.foci = std::make_shared<const std::vector<Focus>>(foci_[g]);
    setting.meshes = meshes;
    return setting;
  };
  std::vector<shell::MeshOrder> orders;
  for (std::size_t g = 0; g < groups_.size(); ++g)
    if (!built_[g][levels[g]])
      for (std::vector<int>& alike : groups_[g].shells(*connections_))
        orders.push_back({setting_of(g), std::move(alike)});
  *meshes = shell::mesh_in_turns(orders, communicator_);

  std::vector<std::shared_ptr<GroupComponents>> components;
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    std::shared_ptr<GroupComponents>& built = built_[g][levels[g]];
    if (!built) built = std::make_shared<GroupComponents>(groups_[g], setting_of(g));
    components.push_back(built);
  }
  // A mechanism is one at every level.
  return std::make_shared<const Structure>(setting_at(levels.empty() ? 0 : levels.back()), connections_,
                                           std::move(components), std::exchange(is_first_, false), memory_);
}

}  // namespace socle
