#pragma once

#include <socle/meshes/planar_graph.h>
#include <socle/problems/components/component.h>
#include <socle/problems/model/heating.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace socle::shell {

/// w, dw/dx and dw/dy at a point, or the forces that work on them.
using Motion = Vec3;

/// The work of vertical forces on the deflections 1, x and y of the plan: their resultant.
using Resultant = Vec3;

[[nodiscard]] inline Resultant resultant_of(const Motion& force, const Vec2& at) {
  return force + force[0] * Vec3(0, at.x(), at.y());
}

/// uz, rx or ry, by its index in model::dof_names, as weights on a Motion.
[[nodiscard]] inline Motion motion_of(int dof) { return dof == 2 ? Motion(1, 0, 0) : Motion(0, 3 - dof, 4 - dof); }

struct Restraint {
  static constexpr int deflection = 2;
  static constexpr int across = -1;
  int dof = deflection;  ///< uz, rx or ry, or the slope `across` the line
  double stiffness = 0;
  std::optional<Settlement> settlement;

  [[nodiscard]] bool is_rigid() const { return stiffness == model::rigid; }
  [[nodiscard]] Motion weights(const Vec2& tangent) const {
    return dof == across ? Motion(0, -tangent.y(), tangent.x()) : motion_of(dof);
  }
};

/// What a support holds of uz, rx and ry.
[[nodiscard]] std::vector<Restraint> restraints_of(const model::Support& support);

struct Line {
  /// A `wall` is a rigid or sprung line under a slab. A `joint` is one with other shells, or with a support of a wall.
  enum class Kind { edge, hole, wall, zone, rib, joint };
  Kind kind;
  Edge path;                          ///< on the boundary, with the slab on its left
  int owner = 0;                      ///< the edge as the user counts them, from 0, or the support that is the wall
  std::vector<Restraint> restraints;  ///< that of the deflection first
  model::WallEdge in_plane;           ///< of an edge

  [[nodiscard]] bool is_boundary() const { return kind == Kind::edge || kind == Kind::hole; }
  /// Whether another elastic body carries it.
  [[nodiscard]] bool is_backed() const { return kind == Kind::rib || kind == Kind::joint; }
  [[nodiscard]] bool is_rigid() const { return std::ranges::any_of(restraints, &Restraint::is_rigid); }
  [[nodiscard]] bool holds_deflection() const {
    return !restraints.empty() && restraints.front().dof == Restraint::deflection && restraints.front().is_rigid();
  }
};

struct Zone {
  Region region;
  double thickness;
};

/// A slab or a panel of a wall, and all that touches it. Its `local` coordinates are those of its frame, measured from
/// its middle, so that no result depends on where it is.
class Plan {
 public:
  Plan(const Setting& setting, int index);

  const Setting& setting;
  const int index;  ///< among the shells of the model's connections
  const model::Shell& connections;
  const model::Slab& plate;
  const model::BodyRef body;
  const Vec2 origin;
  const PlaneFrame frame;  ///< of the local coordinates
  const double reach;
  const Region region;
  const double span;  ///< 2 area / perimeter: the radius of a disc, half the side of a square, the width of a strip
  const model::Heating heating;

  [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }  ///< the boundary first
  [[nodiscard]] const std::vector<Zone>& zones() const { return zones_; }
  /// The lines cut against each other, tagged with their index.
  [[nodiscard]] const PlanarGraph& graph() const { return graph_; }
  [[nodiscard]] std::vector<int> lines_through(const Vec2& at) const;

  [[nodiscard]] Vec2 local(const Vec2& global) const { return global - origin; }
  [[nodiscard]] Edge local(const Edge& global) const {
    return {global.from - origin, global.to - origin, global.bulge};
  }
  [[nodiscard]] Region local(Region global) const;
  /// In local coordinates, and moved onto a corner or line that it touches.
  [[nodiscard]] Vec2 place(const Vec3& global) const;
  [[nodiscard]] Vec3 global(const Vec2& at) const { return frame.global(at); }
  /// The parts of a path that lie on the shell. What runs along a fold of a wall belongs to the first of its panels.
  [[nodiscard]] std::vector<Edge> parts_of(const Edge& global) const;
  [[nodiscard]] Wrench wrench(const Resultant& resultant) const;
  /// Of fx, fy and the moment about the origin.
  [[nodiscard]] Wrench plane_wrench(const Vec3& forces) const;

  [[nodiscard]] double thickness_at(const Vec2& at) const;
  /// A rigid joint is a zone that is stiffer by so much that its strain stays well within the tolerance.
  [[nodiscard]] bool is_in_rigid_joint(const Vec2& at) const;
  [[nodiscard]] double stiffening_at(const Vec2& at) const;
  /// Whether this is the rigidity of a rigid joint.
  [[nodiscard]] bool is_stiffened(double rigidity) const;
  /// E times the thickness.
  [[nodiscard]] double plane_stiffness_at(const Vec2& at) const;
  [[nodiscard]] double rigidity(double thickness) const;
  [[nodiscard]] double rigidity_at(const Vec2& at) const;
  [[nodiscard]] double least_rigidity() const;

  [[nodiscard]] const model::Soil* soil() const { return plate.soil ? &setting.model.soils[*plate.soil] : nullptr; }
  /// Of the springs that bond it to a Winkler soil, or 0.
  [[nodiscard]] double horizontal_modulus() const { return soil() != nullptr ? soil()->k_h : 0; }
  [[nodiscard]] bool is_on_winkler_soil() const { return soil() != nullptr && soil()->is_winkler(); }
  [[nodiscard]] bool is_wall() const { return connections.is_wall(); }
  [[nodiscard]] bool holds(const model::Place& place) const {
    return place.body == body && setting.connections.shell_at(place) == index;
  }
  /// The indices in the model of the supports of its body, and of the probes on it.
  [[nodiscard]] std::vector<int> supports() const;
  [[nodiscard]] const std::vector<int>& probes() const { return probes_; }
  /// Those supports that hold its bending by themselves. A wall's hold it in global axes, so they are left to
  /// WeakHolds.
  [[nodiscard]] std::vector<int> bending_supports() const { return is_wall() ? std::vector<int>() : supports(); }
  /// Whether a support is all that is reported under its name, and has a single place.
  [[nodiscard]] bool is_single(const model::Support& support) const;
  [[nodiscard]] std::string title() const;

 private:
  void add_boundary();
  void add_inner_lines();

  std::vector<Line> lines_;
  std::vector<Zone> zones_;
  std::vector<Region> rigid_joints_;
  BoxIndex rigid_index_;
  std::vector<int> probes_;
  PlanarGraph graph_;
  BoxIndex line_index_;
};

/// The global motion that is most like one in the axes of the plan. Both are indices into model::dof_names.
[[nodiscard]] int nearest_global_dof(const Plan& plan, int dof);

}  // namespace socle::shell
