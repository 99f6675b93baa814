#include <fmt/format.h>
#include <socle/meshes/disjoint_sets.h>
#include <socle/problems/components/frame/motions.h>

#include <map>

namespace socle::frame {
namespace {

constexpr std::string_view pin_jointed =
    R"(; for members that are pinned at both ends, give kind = "truss" in place of the releases)";

/// Members and joints that move as one.
struct Group {
  int first_motion = 0;
  Vec3 origin;
  double size = 0;

  /// The displacement and rotation of a point in each of the six motions.
  [[nodiscard]] Eigen::Matrix<double, 6, 6> motion_at(const Vec3& point) const {
    Eigen::Matrix<double, 6, 6> motion = Eigen::Matrix<double, 6, 6>::Identity();
    for (int axis = 0; axis < 3; ++axis)
      motion.block<3, 1>(0, 3 + axis) = cross(Vec3(Vec3::Unit(axis)), Vec3(point - origin));
    motion.rightCols<3>() /= size;
    return motion;
  }

  void move(int first_unknown, const Eigen::Matrix<double, 6, 6>& motion, RigidMotions& motions) const {
    for (int k = 0; k < 6; ++k)
      for (int dof = 0; dof < 6; ++dof)
        motions.motions[first_motion + k].unknowns.add(first_unknown + dof, motion(dof, k));
  }
};

/// Items are the members, then the joints.
DisjointSets join_rigidly(const Setting& setting) {
  const int members = static_cast<int>(setting.model.members.size());
  DisjointSets sets(members + static_cast<int>(setting.connections.joints.size()));
  for (int m = 0; m < members; ++m)
    for (const auto& [fraction, joint] : setting.connections.stops[m])
      if (const model::Member& member = setting.model.members[m];
          !member.is_bar() && ((fraction > 0 && fraction < 1) || member.ends[fraction > 0 ? 1 : 0] == model::all_rigid))
        sets.merge(m, members + joint);
  return sets;
}

}  // namespace

void add_rigid_motions(const Setting& setting, const Layout& layout, RigidMotions& motions) {
  const std::vector<model::Member>& members = setting.model.members;
  const std::vector<Vec3>& joints = setting.connections.joints;
  const int first_joint = static_cast<int>(members.size());
  DisjointSets sets = join_rigidly(setting);
  std::map<int, Group> groups;
  const auto include = [&](int item, const Vec3& point, double size, const std::string& name, bool is_released) {
    const auto [entry, is_new] =
        groups.try_emplace(sets.find(item), Group{static_cast<int>(motions.motions.size()), point});
    for (int direction = 0; direction < 6 && is_new; ++direction)
      motions.motions.push_back({{}, name, point, direction, is_released && direction >= 3 ? pin_jointed : ""});
    entry->second.size = std::max({entry->second.size, size, (point - entry->second.origin).norm()});
  };
  for (int m = 0; m < first_joint; ++m)
    if (!members[m].is_bar())
      include(m, members[m].axis.point(0), members[m].axis.length(), fmt::format("member \"{}\"", members[m].name),
              members[m].ends[0] != model::all_rigid && members[m].ends[1] != model::all_rigid);
  for (int m = 0; m < first_joint; ++m)
    for (const auto& [fraction, joint] : setting.connections.stops[m])
      include(first_joint + joint, joints[joint], members[m].axis.length(),
              fmt::format("the joint {} member \"{}\"", members[m].is_bar() ? "of" : "beyond the release of",
                          members[m].name),
              true);

  for (int joint = 0; joint < std::ssize(joints); ++joint) {
    const Group& group = groups.at(sets.find(first_joint + joint));
    group.move(Layout::joint_unknown(joint), group.motion_at(joints[joint]), motions);
  }
  for (const Cell& cell : layout.cells) {
    if (cell.is_bar) continue;
    const Group& group = groups.at(sets.find(cell.member));
    if (cell.unknowns[0] >= Layout::joint_unknown(static_cast<int>(joints.size())))
      group.move(cell.unknowns[0], group.motion_at(cell.ends[0]), motions);
    for (const int end : {0, 1}) {
      if (!cell.released[end]) continue;
      const Group& joint = groups.at(sets.find(first_joint + cell.unknowns[6 * end] / 6));
      if (&joint == &group) continue;
      Eigen::Matrix<double, 6, 6> to_local = Eigen::Matrix<double, 6, 6>::Zero();
      to_local.topLeftCorner<3, 3>() = to_local.bottomRightCorner<3, 3>() =
          members[cell.member].axis.axes(end).transpose();
      const int relative = cell.unknowns[cell.release_offset(end)];
      const Vec3 centroid = cell.ends[end] + arm_of(members[cell.member], end);
      group.move(relative, to_local * group.motion_at(centroid), motions);
      joint.move(relative, -to_local * joint.motion_at(centroid), motions);
    }
  }
}

}  // namespace socle::frame
