#pragma once

#include <socle/meshes/plane_frame.h>
#include <socle/problems/model/heating.h>
#include <socle/problems/model/results.h>

#include <array>
#include <bitset>
#include <functional>
#include <optional>
#include <vector>

/// What a component offers of its results at every point, so that peaks and means are written once for all.
namespace socle::field {

/// The results at a point of a flat body that are linear in its state, in its own axes. Forces are per length.
enum Entry : int { u, v, w, mx, my, mxy, qx, qy, nx, ny, nxy, pressure, entries };
using State = Eigen::Matrix<double, entries, 1>;

/// Results of one kind have one scale, and are infinite at the same points.
enum Kind : int { sway, deflection, moment, shear, membrane, soil_pressure, kinds };
using Kinds = std::bitset<kinds>;

/// The parts of a state that are found apart, as bits: w to qy; u, v and nx to nxy; and the pressure. With
/// `roughly`, a costly field need only show where it is largest.
enum Part : unsigned { bending = 1, plane = 2, contact = 4, roughly = 8 };

/// A point, and one very close to it that tells which side of a line is meant.
struct Spot {
  Vec2 at = Vec2::Zero();
  Vec2 beside = at;
};

struct Reading {
  State state = State::Zero();
  Vec2 slope = Vec2::Zero();
  double rigidity = 0;
  double plane_rigidity = 0;             ///< E t / (1 - nu^2)
  Vec3 quadratic_forces = Vec3::Zero();  ///< the part of nx, ny and nxy that u and v do not give
};

/// A flat body in one state. Its functions do not communicate.
struct PlaneField {
  std::function<Reading(const Spot&, unsigned parts)> at;
  /// The integral of the pressure over a disc. Empty if the pressure is smooth enough for a quadrature rule.
  std::function<double(const Vec2& center, double radius)> pressure_on_disc;
  bool has_quadratic_forces = false;
  model::ThermalStrain free;  ///< the part of the strain that causes no force
};

/// A point from which a search may start.
struct Seed {
  Spot spot;
  double spacing = 0;  ///< to its neighbours: half the size of its element
  int twin = -1;       ///< the same point in the next element. The two differ only by their errors
  /// Whether the edge of a footprint or a load runs between the twins. Only their moments must then be equal.
  bool is_at_load = false;
  /// Whether such an edge ends or turns here. A column's moment acts as line forces on the edges of its footprint, and
  /// round the end of one the moments vary as r log r, which elements follow only to first order.
  bool is_at_load_corner = false;
};

/// What is known of a flat body in any state. Points are in the coordinates of its frame.
struct Sheet {
  model::BodyRef body;
  PlaneFrame frame;
  Region region;
  std::vector<Region> rigid_joints;  ///< which have no forces
  Kinds kinds;
  double poisson = 0;
  double thickness = 0;
  double averaging = 0;                      ///< the diameter of the disc
  int level = 0;                             ///< of refinement
  std::vector<std::pair<int, Vec2>> probes;  ///< each with its index in the model

  std::vector<Edge> lines;      ///< the boundary, and all across which forces may jump. They meet only at their ends
  std::vector<Edge> strips;     ///< line loads
  std::vector<Region> patches;  ///< on which a load or a support bears
  std::vector<Vec2> points;     ///< at which some result may be infinite
  /// If not 0, the pressure is infinite all along the boundary, and rough within this distance of it.
  double rim = 0;

  /// Those of a mesh. Without any they are spread evenly.
  std::vector<Seed> seeds;
  bool is_costly = false;  ///< each point is a sum over all elements
  /// Its number among the shells, if a Focus refines it, and then the power of the size with which moments converge.
  std::optional<int> shell;
  int order = 0;
};

/// A point at which theory makes results infinite.
struct Singularity {
  Vec2 at;
  double radius = 0;  ///< of its surroundings, which hold no other
  Kinds kinds;
  /// Of those kinds, the ones that grow toward it as positive multiples of `growth`. The field tells how the others do.
  Kinds known;
  std::vector<State> growth;
  bool is_load = false;  ///< unlike a corner, it cannot be idle
};

/// That of a point load in the plane. A force moves its point without limit along itself, and a moment in all
/// directions.
[[nodiscard]] inline Singularity load_in_plane(const Vec2& at, double radius, const Vec2& force, bool has_moment) {
  Singularity load{at, radius, Kinds().set(sway).set(membrane), Kinds().set(sway), {State::Zero()}, true};
  load.growth[0].head<2>() = has_moment ? Vec2::Ones() : force;
  if (has_moment) load.growth.emplace_back(-load.growth[0]);
  return load;
}

/// What is known of a flat body in one state, before its peaks are sought.
struct Outlook {
  std::array<double, kinds> scales{};  ///< as in Value
  std::vector<Singularity> singularities;
  bool is_local = false;  ///< whether a rank can make its sheet and its fields without the others
};

/// Along a member or a pile: ux, uy and uz, then N, Vy, Vz, T, My and Mz. A pile has uz, and its force in place of N.
using Section = Eigen::Matrix<double, 9, 1>;

/// A part of a member or a pile along which the results are smooth.
struct Stretch {
  model::BodyRef body;
  std::array<double, 2> span{};  ///< as fractions of a member's length
  bool has_forces = true;        ///< false in a rigid joint
  std::function<Vec3(double t)> point;
  std::vector<std::function<Section(double t)>> sections;  ///< in each state that was asked for
};
using StretchVisitor = std::function<void(const Stretch&)>;

}  // namespace socle::field
