#include <fmt/format.h>
#include <socle/meshes/disjoint_sets.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/in_plane.h>
#include <socle/problems/model/plane_warnings.h>

#include <algorithm>

namespace socle::model {
namespace {

/// Whether the dofs that a slab's supports list hold both its slides and its spin.
bool lists_every_motion(const Model& model, int slab, bool springs_count) {
  std::array<Bounds, 2> holding;  // the places that hold ux, and uy
  bool holds_spin = false;
  for (const Support& support : model.supports) {
    if (support.on != BodyRef{BodyKind::slab, slab}) continue;
    const auto holds = [&](int dof) {
      return springs_count ? support.stiffness[dof] > 0 : support.stiffness[dof] == rigid;
    };
    holds_spin = holds_spin || holds(5);
    for (const int dof : {0, 1}) {
      if (!holds(dof)) continue;
      for (const Place& place : support.places) holding[dof].include(place.at);
      for (const Edge& edge : support.along) holding[dof].include(box_round(edge));
    }
  }
  const double lever_x = holding[0].high.y() - holding[0].low.y();
  const double lever_y = holding[1].high.x() - holding[1].low.x();
  return std::min(lever_x, lever_y) >= 0 && (holds_spin || std::max(lever_x, lever_y) > model.reach());
}

/// The sets of connected members and walls, and the places at which each is anchored. Its nodes are the joints, and
/// then the shells.
class Frameworks {
 public:
  Frameworks(const Model& model, const Connections& connections, const Ties& ties)
      : joints_(static_cast<int>(connections.joints.size())),
        sets_(joints_ + static_cast<int>(connections.shells.size())),
        supports_(joints_ + connections.shells.size()),
        slabs_(supports_.size()),
        carriers_(model.slabs.size()) {
    for (const std::vector<MemberStop>& stops : connections.stops)
      for (const MemberStop& stop : stops) sets_.merge(stops.front().joint, stop.joint);
    const auto meet = [&](int node, int shell) {
      if (connections.shells[shell].is_wall())
        sets_.merge(node, joints_ + shell);
      else
        carriers_[shell].push_back(node);
    };
    for (int joint = 0; joint < joints_; ++joint) {
      for (const Ties::Passage& passage : ties.members_at(joint))
        sets_.merge(joint, connections.stops[passage.member].front().joint);
      for (const int shell : ties.shells_at(joint)) meet(joint, shell);
    }
    for (const LineJoint& line : connections.line_joints) meet(joints_ + line.hub, line.shell);
    for (std::size_t slab = 0; slab < carriers_.size(); ++slab)
      for (const int node : carriers_[slab]) slabs_[sets_.find(node)].include(Vec3(0, 0, model.slabs[slab].z));
    add_supports(model, connections);
  }

  /// Whether members or walls that meet the slab stand on something lower, or hang from a support.
  [[nodiscard]] bool could_sway(int slab, double z, double reach) {
    return std::ranges::any_of(carriers_[slab], [&](int node) {
      const int set = sets_.find(node);
      return std::min(supports_[set].low.z(), slabs_[set].low.z()) < z - 2 * reach ||
             supports_[set].high.z() > z + 2 * reach;
    });
  }

 private:
  void add_supports(const Model& model, const Connections& connections) {
    const auto hold_wall = [&](const Place& place) {
      supports_[sets_.find(joints_ + connections.shell_at(place))].include(place.at);
    };
    for (const Support& support : model.supports) {
      for (const Place& place : support.places)
        if (place.body.kind == BodyKind::member) supports_[sets_.find(connections.joint_at(place))].include(place.at);
      if (!is_shell_wall(model, support.on)) continue;
      std::ranges::for_each(support.places, hold_wall);
      for (const Edge& edge : support.along) hold_wall({support.on, from_plane(model, support.on, edge.point(0.5))});
    }
    for (int index = 0; index < std::ssize(connections.shells); ++index) {
      const Shell& shell = connections.shells[index];
      for (std::size_t i = 0; shell.is_wall() && i < shell.outline_edges.size(); ++i)
        if (shell.is_held_at(shell.outline_edges[i]))
          supports_[sets_.find(joints_ + index)].include(shell.frame.global(shell.region.edges[i].point(0.5)));
    }
  }

  int joints_;
  DisjointSets sets_;
  std::vector<Bounds> supports_, slabs_;
  std::vector<std::vector<int>> carriers_;  ///< the nodes that meet each slab
};

}  // namespace

void warn_of_plane_holds(const Model& model, const Connections& connections, const Ties& ties,
                         GatheredWarnings& warnings) {
  Frameworks frameworks(model, connections, ties);
  for (int index = 0; index < std::ssize(model.slabs); ++index) {
    const PlaneHolds holds = plane_holds(model, connections, index);
    const std::string title = body_title(model, {BodyKind::slab, index});
    const int line = model.slabs[index].line;
    if (holds.has_springs && (holds.on_ground || holds.is_held_whole()))
      warnings.add("idle springs", title,
                   fmt::format("line {}: the springs in the plane of {} take no force, since {}", line, title,
                               holds.on_ground ? "the ground holds it rigidly there"
                                               : "its edges hold it rigidly there; in_plane = \"free\" lets it go"));
    if (holds.is_bonded && (holds.on_ground || holds.is_held_whole()))
      warnings.add(
          "idle bond", title,
          fmt::format("line {}: the bonded ground takes none of the horizontal load on {}, since {}", line, title,
                      holds.on_ground ? "a smooth soil holds it rigidly in its plane"
                                      : "its edges hold it rigidly in its plane; in_plane = \"free\" lets it go"));
    if (holds.is_given || holds.is_bonded || holds.on_ground || !(holds.is_propped || holds.is_hinged)) continue;
    if (frameworks.could_sway(index, model.slabs[index].z, model.reach()) &&
        !lists_every_motion(model, index, !holds.is_held_whole()))
      warnings.add(
          "no sway", title,
          fmt::format("line {}: {} is held in its plane by {}, so the {} that carry it cannot sway and "
                      "get none of its horizontal load; give it in_plane = \"free\" to let it go, or \"fixed\" "
                      "to keep it held",
                      line, title, holds.is_hinged ? "its edges" : "what props it, even in dofs that are not listed",
                      connections.shells[index].joints.empty() ? "members" : "members and walls"));
  }
}

}  // namespace socle::model
