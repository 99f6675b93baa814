#include <socle/problems/connections/footprints.h>

namespace socle {
namespace {

/// One for each motion, in the shell's axes.
using SixTies = std::array<int, 6>;

SixTies tie_to_footprint(const FrameComponent& frame, int joint, const ShellComponent& plate,
                         std::array<LinearForm, 6> motion, const Vec2& at, Couplings& couplings) {
  const PlaneFrame& plane = plate.geometry().frame;
  const FrameComponent::Node node = frame.joint(joint);
  SixTies ties{};
  for (const int dof : {0, 1, 5, 2, 3, 4})
    ties[dof] = couplings.tie({&frame, mix(node.motion, dof - dof % 3, plane.axes.col(dof % 3))},
                              {&plate, std::move(motion[dof])}, LineAction::at(plane, at, dof));
  if (!plate.geometry().plate.is_elastic) couplings.diaphragm_ties.push_back({ties[0], ties[1], ties[5]});
  return ties;
}

/// A rigid arm from the leader to the follower.
SixTies tie_rigidly(const FrameComponent& frame, const FrameComponent::Node& follower,
                    const FrameComponent::Node& leader, Couplings& couplings) {
  SixTies ties{};
  for (int dof = 0; dof < 6; ++dof) {
    LinearForm led = leader.motion[dof];
    if (dof < 3) led.add(leader.rotation_about(cross(Vec3(follower.at - leader.at), Vec3(Vec3::Unit(dof)))));
    ties[dof] = couplings.tie({&frame, follower.motion[dof]}, {&frame, std::move(led)});
  }
  return ties;
}

/// A rigid joint expands and curls freely with its slab. This is how far that takes a point from the joint's mean
/// motion.
Vec6 free_motion(const model::ThermalStrain& free, const Region& joint, const Vec2& at) {
  const Vec2 arm = at - joint.centroid();
  const double deflection = -free.curvature * (arm.squaredNorm() - std::pow(joint.radius_of_gyration(), 2)) / 2;
  return (Vec6() << free.stretch * arm, deflection, -free.curvature * arm.y(), free.curvature * arm.x(), 0).finished();
}

/// Lets the ties of a point of a rigid joint follow that. A leader that is a rib's node has moved too, and a column
/// not.
void let_expand(const SixTies& ties, const model::Heating& heating, const Region& joint, const Vec2& at,
                const std::optional<Vec2>& moved_leader, Couplings& couplings) {
  for (const auto& [load_case, free] : heating.cases) {
    Vec6 gap = free_motion(free, joint, at);
    if (moved_leader) {
      const Vec6 led = free_motion(free, joint, *moved_leader);
      gap -= led;
      gap[2] -= cross(Vec2(led.segment<2>(3)), Vec2(at - *moved_leader));
    }
    for (int dof = 0; dof < 6; ++dof) couplings.ties[ties[dof]].expansions.push_back({load_case, gap[dof]});
  }
}

/// The forces that work on w, dw/dx and dw/dy at a footprint, as forms of the forces of ties.
struct BearingForces {
  std::array<LinearForm, 3> forms;

  /// Those of six ties at a distance from the footprint, times a sign.
  void add(const SixTies& ties, const Vec2& arm, double sign) {
    forms[0].add(ties[2], sign);
    forms[1].add(ties[2], sign * arm.x()).add(ties[4], -sign);
    forms[2].add(ties[2], sign * arm.y()).add(ties[3], sign);
  }
};

}  // namespace

void join_footprints(const FrameComponent& frame, ShellComponent& plate, Couplings& couplings) {
  const model::Shell& shell = plate.geometry();
  std::vector<BearingForces> bearings;
  for (const auto& [joint, member, at, region, outline] : shell.footprints)
    bearings.emplace_back().add(
        tie_to_footprint(frame, joint, plate, plate.footprint_motion(region, at), at, couplings), Vec2::Zero(), -1);
  for (const auto& [joint, member, at, path] : shell.edge_footprints)
    tie_to_footprint(frame, joint, plate, plate.footprint_motion(path, at), at, couplings);

  for (const auto& [region, footprint, joints] : shell.rigid_joints) {
    if (joints.empty()) continue;
    const int lead = footprint ? shell.footprints[*footprint].joint : joints.front();
    const FrameComponent::Node leader = frame.joint(lead);
    const Vec2 at = shell.frame.in_plane(leader.at);
    if (!footprint)
      let_expand(tie_to_footprint(frame, lead, plate, plate.footprint_motion(region, at), at, couplings),
                 plate.heating(), region, at, {}, couplings);
    for (const int joint : joints) {
      if (joint == lead) continue;
      const FrameComponent::Node follower = frame.joint(joint);
      const SixTies ties = tie_rigidly(frame, follower, leader, couplings);
      let_expand(ties, plate.heating(), region, shell.frame.in_plane(follower.at),
                 footprint ? std::nullopt : std::optional(at), couplings);
      if (footprint) bearings[*footprint].add(ties, shell.frame.in_plane(follower.at) - at, 1);
    }
  }
  for (int footprint = 0; footprint < std::ssize(bearings); ++footprint)
    for (int i = 0; i < 3; ++i)
      couplings.import_forces(plate, plate.footprint_forces(footprint) + i, bearings[footprint].forms[i]);
}

}  // namespace socle
