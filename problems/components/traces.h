#pragma once

#include <socle/problems/components/component.h>

#include <socle/problems/components/line_action.h>
#include <socle/problems/model/pressure_cell.h>
#include <array>
#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

/// All that a connection may know of a component. A trace is a sparse functional of the component's unknowns that gives
/// a weighted mean of its motion, at a point, along a curve or over a patch, and is exact for rigid motions. What a
/// component needs to know of its neighbours comes back as imported unknowns. Every rank asks for the same traces, and
/// gets each whole.
namespace socle {

/// The sum of three forms from `first` on, with these weights.
[[nodiscard]] inline LinearForm mix(std::span<const LinearForm> forms, int first, const Vec3& weights) {
  LinearForm sum;
  for (int i = 0; i < 3; ++i)
    if (weights[i] != 0) sum.add(forms[first + i], weights[i]);
  return sum;
}

/// A slab or a panel of a wall, whichever method solves it. Points and motions are in the axes of its frame, in which
/// the displacements are (u, v, w).
class ShellComponent : public Component {
 public:
  /// Its number among the shells of the model's connections.
  [[nodiscard]] int index() const { return index_; }
  [[nodiscard]] const model::Shell& geometry() const { return setting_.connections.shells[index_]; }
  [[nodiscard]] virtual const model::Heating& heating() const = 0;

  /// u, v and the turn at a point, if it is rigid in its plane.
  [[nodiscard]] virtual std::array<LinearForm, 3> in_plane_at(const Vec2& at) const = 0;

  [[nodiscard]] virtual LinearForm deflection_at(const Vec2& at) = 0;
  /// u or v.
  [[nodiscard]] virtual LinearForm plane_displacement_at(const Vec2& at, int axis) const = 0;

  /// The directions in which rigid edges or walls hold the slope at a point, each with that slope.
  [[nodiscard]] virtual std::vector<std::pair<Vec2, LinearForm>> held_slopes_at(const Vec2& at) = 0;

  /// The means of w, dw/dx and dw/dy over a footprint or pile head of the model's connections.
  [[nodiscard]] virtual std::array<LinearForm, 3> mean_over(const Region& region) = 0;

  /// The mean motion of a footprint, as three displacements and three rotations at a point. In the plane it is the
  /// least-squares fit, and the tilt is the mean slope.
  [[nodiscard]] virtual std::array<LinearForm, 6> footprint_motion(const Region& region, const Vec2& at) = 0;
  [[nodiscard]] virtual std::array<LinearForm, 6> footprint_motion(const Edge& path, const Vec2& at) = 0;

  /// Where to divide a rib or line joint: parameters ascending from 0 to 1. On each part, the shell resolves a load
  /// that works on this motion and has up to `line_terms()` Legendre terms.
  [[nodiscard]] virtual std::vector<double> stations_along(const Edge& path, LineMotion motion) const = 0;
  [[nodiscard]] virtual int line_terms() const = 0;

  /// The means over a part of a line of a motion times each of the first `terms` Legendre shapes.
  [[nodiscard]] virtual std::vector<LinearForm> moments_along(const Edge& part, LineMotion motion, int terms) = 0;

  /// For each of `count` pressure shapes, the integral of the shape times w. Cells may overhang a curved edge slightly.
  [[nodiscard]] virtual std::vector<LinearForm> assemble_coupling_matrix(const std::vector<PressureCell>& cells,
                                                                         int count) = 0;

  /// The same with u, and then with v.
  [[nodiscard]] virtual std::vector<LinearForm> plane_coupling_matrix(const std::vector<PressureCell>& cells,
                                                                      int count) const = 0;

  /// For a footprint or a pile head of its connections, the first of three imported unknowns: the forces that work on
  /// w, dw/dx and dw/dy there.
  [[nodiscard]] virtual int footprint_forces(int footprint) const = 0;
  [[nodiscard]] virtual int pile_forces(int head) const = 0;

  /// The three mean motions in its plane, which are orthonormal over its area.
  struct PlaneMotions {
    RigidMotions rigid;
    std::array<LinearForm, 3> amounts;
  };
  [[nodiscard]] virtual PlaneMotions plane_motions() const = 0;
  /// If a slide or spin that the whole structure leaves free is to be held, and is no mechanism: the first of three
  /// imported unknowns, the forces of that hold.
  [[nodiscard]] virtual std::optional<int> loose_hold_forces() const = 0;

  /// @name Fields, for results that span several components. All are collective.
  /// @{

  struct Sway {
    Vec3 mean;       ///< u and v of the centroid, and the turn, by least squares
    double largest;  ///< of all its displacements
  };
  [[nodiscard]] virtual Sway sway(const Solution& solution) const = 0;

  /// What a probe would read at each of some points.
  [[nodiscard]] virtual std::vector<Values> values_at(const Solution& solution,
                                                      const std::vector<Vec2>& points) const = 0;

  /// Global, in the order of model::dof_names.
  [[nodiscard]] virtual Vec6 motions_at(const Solution& solution, const Vec2& at) const = 0;

  /// A stretch of a straight cut that has the shell on its right.
  struct Section {
    Edge piece;
    Vec3 forces;       ///< in the plane, of the left side on the right one: fx, fy and the moment about the origin
    double stiffness;  ///< E times the area
    double scale;      ///< the largest force per length on the shell
  };
  /// Of an elastic shell.
  [[nodiscard]] virtual std::vector<Section> sections_along(const Solution& solution, const Edge& line) const = 0;

  /// What the left side of a straight cut puts on the right one by bending.
  struct BendingSection {
    Wrench forces;
    bool has_shear;  ///< false if the cut meets a singular point that leaves only the moment definite
  };
  [[nodiscard]] virtual BendingSection bending_across(const Solution& solution, const Edge& line) const = 0;

  /// @}

 protected:
  ShellComponent(const Setting& setting, int index)
      : Component(setting, setting.connections.shells[index].body), index_(index) {}

 private:
  int index_;
};

/// Where the ribs must have nodes, by their member and first stop: parameters ascending from 0 to 1.
using RibStations = std::map<std::pair<int, int>, std::vector<double>>;

/// Members and their joints.
class FrameComponent : public Component {
 public:
  struct Node {
    int number;
    Vec3 at;
    std::array<LinearForm, 6> motion;  ///< in the order of model::dof_names

    [[nodiscard]] LinearForm displacement_along(const Vec3& axis) const { return mix(motion, 0, axis); }
    [[nodiscard]] LinearForm rotation_about(const Vec3& axis) const { return mix(motion, 3, axis); }
  };
  [[nodiscard]] virtual Node joint(int joint) const = 0;

  /// The Legendre terms of each line load between a rib's element and its shell.
  static constexpr int rib_terms = 2;
  struct RibElement {
    Edge part;
    std::array<Node, 2> ends;
    /// As `ShellComponent::moments_along`, by motion. There are none in the plane of a rigid slab.
    std::map<LineMotion, std::vector<LinearForm>> moments;
    int forces;  ///< the first of the imported unknowns that work on them, in their order
  };
  /// Those of one rib of a shell, from its start to its end.
  [[nodiscard]] virtual std::vector<RibElement> rib_elements(int shell, int rib) const = 0;

  /// What the part of a member after a place puts on the part before it, at the centroid. Collective.
  [[nodiscard]] virtual Wrench section_forces(const Solution& solution, const model::Place& place,
                                              bool just_after) const = 0;

 protected:
  using Component::Component;
};

/// A soil with its piles. It imports the motion of the plates that rest on it.
class GroundComponent : public Component {
 public:
  struct ContactArea {
    int slab;
    std::vector<PressureCell> cells;
    /// Imported: for each pressure shape, its integral times the plate's deflection.
    Communicator::Range deflections;
    std::function<ContactPressure(const Solution& of_ground)> pressure;
    bool is_bonded = false;  ///< if so, the same with ux and then with uy follow those
  };
  [[nodiscard]] virtual std::vector<ContactArea> contact_areas() const { return {}; }

  struct PileTop {
    int slab;
    int head;        ///< in the connections of that slab
    int deflection;  ///< imported: the plate's mean over the head
    LinearForm force;
    /// Of a bonded pile, in place of that: imported, the first three or all six motions of its footprint.
    std::vector<int> motions;
    std::array<LinearForm, 2> couples;  ///< that work on dw/dx and dw/dy
  };
  [[nodiscard]] virtual std::vector<PileTop> pile_tops() const { return {}; }

  /// A point at which the ground reports the displacement of the plate above it, which it imports.
  struct CoveredPoint {
    int slab;
    Vec2 at;
    int deflection;
    bool is_bonded = false;  ///< if so, ux and uy follow
  };
  [[nodiscard]] virtual std::vector<CoveredPoint> covered_points() const { return {}; }

  /// Of its surface. It does not communicate.
  [[nodiscard]] virtual double uz_at(const Solution& solution, const Vec2& at) const = 0;

 protected:
  using Component::Component;
};

}  // namespace socle
