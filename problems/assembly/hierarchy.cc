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
      foci_(groups_.size()),
      holdings_(groups_.size()) {}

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

void Hierarchy::choose_holders(const std::map<int, TriangleMesh>& meshes, const std::vector<int>& levels,
                               bool deforms) {
  std::vector<double> loads(communicator_.size());
  std::vector<double> jobs;
  std::vector<Holding*> open;
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    if (!built_[g][levels[g]]) holdings_[g].clear();
    for (const auto& [shell, holding] : holdings_[g])
      if (holding.rank >= 0) loads[holding.rank] += holding.cells;
    if (groups_[g].kind == model::BodyKind::soil) continue;
    for (const std::vector<int>& alike : groups_[g].shells(*connections_)) {
      const auto mesh = meshes.find(alike.front());
      if (mesh == meshes.end() || (vibration_ == nullptr && (deforms || alike.size() > 1))) continue;
      jobs.push_back(static_cast<double>(alike.size()) * mesh->second.size());
      open.push_back(&(holdings_[g][alike.front()] = {-1, jobs.back()}));
    }
  }
  for (auto holding = open.begin(); const int rank : communicator_.deal(jobs, loads)) (*holding++)->rank = rank;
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
    for (const auto& [shell, holding] : holdings_[g])
      if (holding.rank >= 0) setting.holders[shell] = holding.rank;
    return setting;
  };
  std::vector<shell::MeshOrder> orders;
  for (std::size_t g = 0; g < groups_.size(); ++g)
    if (!built_[g][levels[g]])
      for (std::vector<int>& alike : groups_[g].shells(*connections_))
        orders.push_back({setting_of(g), std::move(alike)});
  *meshes = shell::mesh_in_turns(orders, communicator_);
  choose_holders(*meshes, levels, deforms);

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
