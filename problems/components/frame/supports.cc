#include <fmt/format.h>
#include <socle/problems/components/frame/supports.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <set>

namespace socle::frame {
namespace {

HeldNode hold(const model::Support& support, int first_unknown, System& system) {
  HeldNode held;
  for (int dof = 0; dof < 6; ++dof) {
    std::optional<Settlement> settlement;
    if (support.move[dof] != 0) settlement = Settlement{*support.move_case, support.move[dof], support.line};
    held.constraints[dof] = support.stiffness[dof] > 0 ? system.constrain(LinearForm::of(first_unknown + dof),
                                                                          support.stiffness[dof], settlement)
                                                       : -1;
  }
  return held;
}

void constrain_releases(const model::Model& model, const Layout& layout, System& system) {
  for (const Cell& cell : layout.cells)
    for (const int end : {0, 1})
      for (int dof = 0; dof < 6 && cell.released[end]; ++dof)
        if (const double stiffness = model.members[cell.member].ends[end][dof]; stiffness > 0)
          system.constrain(LinearForm::of(cell.unknowns[cell.release_offset(end) + dof]), stiffness);
}

/// At each node, holds the displacement along the plane's normal and the rotations about the other two axes.
void hold_in_plane(int normal, const Layout& layout, System& system, std::vector<HeldNode>& held) {
  std::set<int> done;
  for (const Cell& cell : layout.cells)
    for (const int end : {0, 1}) {
      const int first = cell.unknowns[6 * end];
      if (!done.insert(first).second) continue;
      HeldNode& node = held.emplace_back(HeldNode{.unknown = first, .place = cell.ends[end]});
      for (int dof = 0; dof < 6; ++dof)
        node.constraints[dof] = (dof % 3 == normal) == (dof < 3) ? system.constrain(LinearForm::of(first + dof)) : -1;
    }
}

/// A joint of bars alone has no rotations, so those that no support has are held.
void hold_pins(const Setting& setting, const Layout& layout, const std::vector<HeldNode>& held, System& system) {
  std::set<int> pins;
  for (const Cell& cell : layout.cells)
    for (const int rotation : {3, 4, 5, 9, 10, 11})
      if (cell.is_bar) pins.insert(cell.unknowns[rotation]);
  if (pins.empty()) return;
  for (const Cell& cell : layout.cells)
    for (const int rotation : {3, 4, 5, 9, 10, 11})
      if (!cell.is_bar) pins.erase(cell.unknowns[rotation]);
  const auto release = [&pins](int joint) {
    for (int dof = 3; dof < 6; ++dof) pins.erase(Layout::joint_unknown(joint) + dof);
  };
  for (const model::Shell& shell : setting.connections.shells) {
    for (const model::Footprint& footprint : shell.footprints) release(footprint.joint);
    for (const model::EdgeFootprint& footprint : shell.edge_footprints) release(footprint.joint);
    for (const model::RigidJoint& joint : shell.rigid_joints) std::ranges::for_each(joint.joints, release);
  }
  for (const HeldNode& node : held)
    for (int dof = 3; dof < 6; ++dof)
      if (node.constraints[dof] >= 0) pins.erase(node.unknown + dof);
  for (const model::PointLoad& load : setting.model.point_loads)
    for (int axis = 0; axis < 3 && load.place.body.kind == model::BodyKind::member; ++axis)
      if (load.moment[axis] != 0 &&
          pins.contains(Layout::joint_unknown(setting.connections.joint_at(load.place)) + 3 + axis))
        throw InputError(
            load.line, fmt::format("moment: there are only bars at {}, which take no moment", to_text(load.place.at)));
  for (const int rotation : pins) system.constrain(LinearForm::of(rotation));
}

}  // namespace

std::vector<HeldNode> constrain_frame(const Setting& setting, const Layout& layout, System& system) {
  const model::Model& model = setting.model;
  std::vector<HeldNode> held;
  for (int s = 0; s < std::ssize(model.supports); ++s)
    for (const model::Place& place : model.supports[s].places) {
      if (place.body.kind != model::BodyKind::member) continue;
      const int joint = setting.connections.joint_at(place);
      HeldNode& node = held.emplace_back(hold(model.supports[s], Layout::joint_unknown(joint), system));
      node.support = s;
      node.unknown = Layout::joint_unknown(joint);
      node.place = setting.connections.joints[joint];
    }
  constrain_releases(model, layout, system);
  if (model.plane_normal) hold_in_plane(*model.plane_normal, layout, system, held);
  hold_pins(setting, layout, held, system);
  return held;
}

}  // namespace socle::frame
