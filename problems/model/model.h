#pragma once

#include <socle/elements/beam/section.h>
#include <socle/elements/soil/strata.h>
#include <socle/meshes/member_axis.h>
#include <socle/meshes/region.h>
#include <socle/problems/model/expression.h>

#include <array>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace socle {
struct TriangleMesh;
class UserComponent;
}  // namespace socle

/// What a model file says, with names resolved to indices. Each `line` is a line of that file, for messages; a model
/// that is built in code leaves it 0. Later releases add members at the ends of these structs, so initialise by name.
namespace socle::model {

/// The stiffness of a restraint: 0 is free, `rigid` is held, anything between is a spring.
inline constexpr double rigid = std::numeric_limits<double>::infinity();

inline constexpr std::array<std::string_view, 6> dof_names{"ux", "uy", "uz", "rx", "ry", "rz"};
using Restraints = std::array<double, 6>;  ///< in the order of `dof_names`
inline constexpr Restraints all_rigid{rigid, rigid, rigid, rigid, rigid, rigid};

enum class BodyKind { member, slab, wall, soil, pile };

struct BodyRef {
  BodyKind kind = BodyKind::member;
  int index = 0;  ///< into the model's list of that kind
  bool operator==(const BodyRef&) const = default;
};

struct Material {
  double E = 0, nu = 0, weight = 0;
  double alpha = 0;  ///< of thermal expansion
  [[nodiscard]] double shear_modulus() const { return E / (2 * (1 + nu)); }
};

/// All but a beam are bars, with axial force only. A tie goes slack in compression, and a strut in tension.
enum class MemberKind { beam, truss, tie, strut };
inline constexpr std::array<std::string_view, 4> member_kind_names{"beam", "truss", "tie", "strut"};

struct Member {
  std::string name;
  int line = 0;
  MemberAxis axis;
  Material material;
  beam::SectionProfile sections;
  std::array<Restraints, 2> ends{all_rigid, all_rigid};  ///< how each end holds its joint, in local axes
  std::optional<int> divisions;
  Vec2 offset = Vec2::Zero();    ///< of the centroid from the axis, along local y and z
  std::optional<double> flange;  ///< the width of slab that a rib's total forces include
  bool joins_crossings = false;  ///< given by its levels, so it joins every member that crosses its axis
  /// Bodies under one name follow each other in their list, and are counted from 0.
  int copy = 0;
  MemberKind kind = MemberKind::beam;

  [[nodiscard]] bool is_bar() const { return kind != MemberKind::beam; }
  [[nodiscard]] bool can_slacken() const { return kind == MemberKind::tie || kind == MemberKind::strut; }
};

enum class Method { fe, be };

/// Per length. Free: (0, 0); hinged: (rigid, 0); clamped: (rigid, rigid); symmetry: (0, rigid).
struct SlabEdge {
  double k = 0, k_phi = 0;
  bool symmetry = false;   ///< written as "symmetry", which unlike a spring does not hold the slab in its plane
  bool continues = false;  ///< it is one edge with that before it, as the arcs are that stand for a spline
};

/// How an edge is held in the plane of its wall or slab, per length.
/// Free: (0, 0); fixed: (rigid, rigid); roller: (rigid, 0).
struct WallEdge {
  double k_n = 0, k_t = 0;
  bool continues = false;  ///< as for a slab
};

struct Zone {
  Shape outline;
  double thickness = 0;
};

struct Slab {
  std::string name;
  int line = 0;
  double z = 0;
  Shape outline;
  std::vector<Shape> holes;
  std::vector<SlabEdge> edges;  ///< one for each of outline.edges
  double thickness = 0;
  std::vector<Zone> zones;  ///< they do not overlap
  Material material;
  Method method = Method::fe;
  std::optional<int> soil;
  std::optional<std::string> mesh;                ///< path of the user's own Gmsh triangles
  std::shared_ptr<const TriangleMesh> triangles;  ///< from that file
  /// From a column's face to its punching perimeter; by default half the thickness.
  std::optional<double> punching;
  /// One for each of outline.edges. If there are none, whatever holds a rigid slab up also holds it in its plane, and
  /// an elastic one is held as its `edges` suggest.
  std::vector<WallEdge> in_plane;
  bool is_elastic = false;  ///< in its plane
  int copy = 0;             ///< as of a member
  /// The diameter of the disc over which means are taken; by default twice the thickness.
  std::optional<double> averaging;

  [[nodiscard]] Region region() const { return cut_out(outline, holes); }
};

/// With a plan it is a shell, joined to all that it touches, and its shapes are in (s, z), with s along the plan.
/// Without one it is a sheet that stands alone in the plane y = const, and its shapes are in (x, z).
struct Wall {
  std::string name;
  int line = 0;
  double y = 0;
  Shape outline;
  std::vector<Shape> holes;
  std::vector<WallEdge> edges;  ///< one for each of outline.edges
  double thickness = 0;
  Material material;
  std::vector<Vec2> plan;              ///< its corners; the last repeats the first if it is closed
  std::vector<SlabEdge> out_of_plane;  ///< with a plan, one for each of outline.edges
  Method method = Method::fe;          ///< with a plan, for the action in its plane
  int copy = 0;                        ///< as of a member
  std::optional<double> averaging;     ///< as of a slab

  [[nodiscard]] bool is_shell() const { return !plan.empty(); }
  [[nodiscard]] Region region() const { return cut_out(outline, holes); }
};

struct Soil {
  std::string name;
  int line = 0;
  double z = 0;
  double k = 0;         ///< Winkler modulus, if there are no strata
  soil::Strata strata;  ///< a half-space is one endless layer
  bool approximate = false;
  bool tension = true;
  bool is_bonded = false;  ///< to its slabs and piles in all three directions, and not only vertically
  double k_h = 0;          ///< horizontal modulus of a bonded Winkler soil

  [[nodiscard]] bool is_winkler() const { return strata.empty(); }
};

struct PileSize {
  double length = 0, diameter = 0;
  std::optional<double> capacity;
};

struct PileGroup {
  std::string name;
  int line = 0;
  std::vector<Vec2> at;
  std::vector<PileSize> sizes;  ///< one for each of `at`
  Material material;
  int soil = 0;
  bool is_hinged = false;  ///< to the slab above, in bonded soil
};

/// A global point, and the body on which it lies.
struct Place {
  BodyRef body;
  Vec3 at = Vec3::Zero();
  double fraction = 0;    ///< of a member's length; on a pile group, the index of the pile
  bool is_joint = false;  ///< no member was named, so this is the joint of all that meet here, beyond their releases
};

/// The section of a column under a slab.
struct ColumnSize {
  Vec2 size = Vec2::Zero();  ///< along `axis` and across it; of a round one, its diameter twice
  Vec2 axis = Vec2::UnitX();
  bool is_round = false;

  [[nodiscard]] Shape shape(const Vec2& center) const {
    return is_round ? Shape::circle(center, size.x() / 2) : Shape::rectangle(center, size, axis);
  }
};

struct Support {
  std::string name;  ///< one on copies of a slab or wall is a Support for each, and these follow each other
  int line = 0;
  BodyRef on;                       ///< the slab or wall; for members see each place
  std::vector<Place> places;        ///< empty for a support along a line
  bool listed = false;              ///< the places were given as a list or grid, so results list each
  std::vector<Edge> along;          ///< in the body's plane
  std::vector<ColumnSize> columns;  ///< one for each place on a slab; none for true points
  std::optional<double> width;
  Restraints stiffness{};  ///< global; per length along a line
  Vec6 move = Vec6::Zero();
  std::optional<int> move_case;
};

struct PointLoad {
  int line = 0, load_case = 0;
  Place place;
  Vec3 force = Vec3::Zero(), moment = Vec3::Zero();
};

struct LineLoad {
  int line = 0, load_case = 0;
  BodyRef on;
  std::array<Expression, 3> intensity;
  std::array<double, 2> range{0, 1};  ///< on a member
  std::vector<Edge> along;            ///< on a slab or wall, in its plane; on its boundary, with the body on the left
  Expression normal;                  ///< on a wall's boundary, pulling outward
};

struct PressureLoad {
  int line = 0, load_case = 0;
  BodyRef on;
  Expression pressure;         ///< downward, or against a wall's normal
  std::optional<Region> over;  ///< in the body's plane; acts where it overlaps the body; always given on a soil
  std::optional<int> axis;     ///< if set, `pressure` is a force per area along this global axis instead
};

/// On a whole member, slab or wall with a plan.
struct TemperatureLoad {
  int line = 0, load_case = 0;
  BodyRef on;
  double temperature = 0;  ///< a uniform rise
  double gradient = 0;     ///< the rise per length along local z, or along a wall's normal
};

struct LoadCase {
  std::string name;
  double self_weight = 0;
};

/// A factor for each load case.
using Loading = std::vector<double>;

enum class AnalysisType { linear, second_order, nonlinear, buckling, influence, modal, spectrum };
inline constexpr std::array<std::string_view, 7> analysis_type_names{
    "linear", "second-order", "nonlinear", "buckling", "influence", "modal", "spectrum"};

struct ProbeQuantity {
  int probe = 0;
  std::string quantity;
  double value = 0;  ///< for `until`
};

/// A buckling mode as the stress-free shape.
struct Imperfection {
  int analysis = 0;
  int mode = 0;          ///< from 0
  double amplitude = 0;  ///< the largest of its ux, uy and uz
};

/// A shaking of the ground, by the peak response of an oscillator of each period.
struct Spectrum {
  int analysis = 0;  ///< the modal one whose modes it combines
  Vec3 direction = Vec3::UnitX();
  std::vector<Vec2> points;  ///< period and acceleration, by ascending period; straight between
  double damping = 0.05;
};

struct Analysis {
  std::string name;
  int line = 0;
  AnalysisType type = AnalysisType::linear;
  Loading loads;
  Loading constant;  ///< buckling and modal: the preload that is not scaled; as long as `loads`
  int modes = 1;
  std::optional<ProbeQuantity> until, influence;
  std::optional<Imperfection> imperfection;
  Loading mass;  ///< modal: the downward loads of these cases, over `g`, are all the mass. Otherwise it may be empty
  double g = 0;
  std::optional<Spectrum> spectrum;

  /// Whether equilibrium is that of the deformed structure.
  [[nodiscard]] bool follows_deformation() const {
    if (type == AnalysisType::modal) return constant != Loading(constant.size());
    return type == AnalysisType::second_order || type == AnalysisType::nonlinear || type == AnalysisType::buckling;
  }
  /// Whether it ends in a state of the structure under its loads.
  [[nodiscard]] bool is_static() const { return type <= AnalysisType::nonlinear; }
  [[nodiscard]] bool is_dynamic() const { return type >= AnalysisType::modal; }
};

/// The extremes over some analyses, each of which is linear, second-order or nonlinear.
struct Envelope {
  std::string name;
  int line = 0;
  std::vector<int> analyses;
};

struct Probe {
  std::string name;
  int line = 0;
  Place place;
  bool hidden = false;  ///< added for a check: solved to the tolerance, but not written
};

/// A line across which the section forces of a body are summed.
struct Cut {
  std::string name;
  int line = 0;
  BodyRef on;
  std::vector<Edge> along;  ///< in the body's plane, end to end as drawn; parts may pass outside the body
};

/// A level across which the forces in members and walls are summed.
struct LevelCut {
  std::string name;
  int line = 0;
  double z = 0;
  Vec2 about = Vec2::Zero();
  std::vector<BodyRef> on;  ///< members and walls with a plan; none for all of them
};

struct ColumnCheck {
  std::string name;
  int line = 0;
  std::vector<int> members;  ///< base first
  int analysis = 0;
  double allowable_stress = 0;
  std::vector<int> walls;  ///< those of a core, in place of members
};

struct Expectation {
  int line = 0;
  std::string result, source;
  double value = 0, rtol = 0, atol = 0;
};

/// A component that a program adds to the model; a file has none.
struct Addition {
  std::string name;
  std::shared_ptr<const UserComponent> component;
  std::vector<int> slabs;  ///< all that it touches
};

/// A named line of the plan on which x or y is constant. The report draws it and names places by it.
struct GridLine {
  std::string name;
  int axis = 0;  ///< 0 for x, 1 for y
  double at = 0;
};

struct Mesh {
  double tolerance = 1e-3;
  std::optional<double> size;
  std::optional<int> degree;
  int line = 0;  ///< of `size`
};

struct Model {
  std::string file, title, units;
  std::string text;                 ///< of the file, in UTF-8
  std::optional<int> plane_normal;  ///< members are held in the plane normal to this global axis
  std::vector<Member> members;
  std::vector<Slab> slabs;
  std::vector<Wall> walls;
  std::vector<Soil> soils;
  std::vector<PileGroup> piles;
  std::vector<Support> supports;
  std::vector<LoadCase> cases;
  std::vector<PointLoad> point_loads;
  std::vector<LineLoad> line_loads;
  std::vector<PressureLoad> pressure_loads;
  std::vector<Analysis> analyses;
  std::vector<Envelope> envelopes;
  std::vector<Probe> probes;
  std::vector<Cut> cuts;
  std::vector<LevelCut> level_cuts;
  std::vector<ColumnCheck> checks;
  std::vector<Expectation> expectations;
  Mesh mesh;
  std::vector<std::string> warnings;  ///< about the input itself

  int limit_scale = 1;
  /// A limit on the size of the problem, as far as the user has raised it.
  [[nodiscard]] int limit(int usual) const { return usual * limit_scale; }

  /// The diagonal of the box round all bodies.
  double size = 1;
  /// Things this close touch.
  [[nodiscard]] double reach() const { return 1e-6 * size; }

  std::vector<Addition> additions;
  std::vector<GridLine> grid_lines;
  std::vector<TemperatureLoad> temperature_loads;
};

}  // namespace socle::model
