#pragma once

#include <socle/problems/model/model.h>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace socle {

/// One result. A value that theory makes infinite is held as infinity and written as null.
struct Value {
  double value = 0;
  /// The accuracy loop refines until the error is below tolerance times this: the largest finite value of the kind on
  /// the body, and ten times that for shear forces and soil pressure. 0 leaves the value out of that test.
  double scale = 0;
  std::optional<double> error;  ///< estimated and absolute; set by the accuracy loop
  int group = -1;               ///< of the components that reported it, if one did
};

/// Shear forces and soil pressure are allowed this many times the tolerance.
inline constexpr double shear_looseness = 10;

/// Named values, in the order in which they are written.
struct Values {
  std::vector<std::pair<std::string, Value>> entries;

  void add(std::string_view name, double value, double scale = 0) { entries.emplace_back(name, Value{value, scale}); }
  /// Null if there is none of that name.
  [[nodiscard]] const Value* find(std::string_view name) const {
    for (const auto& [key, value] : entries)
      if (key == name) return &value;
    return nullptr;
  }
};

inline constexpr std::array<std::string_view, 6> wrench_names{"fx", "fy", "fz", "mx", "my", "mz"};

/// A force and a moment acting at a point, global.
struct Wrench {
  Vec3 at = Vec3::Zero();
  Vec3 force = Vec3::Zero();
  Vec3 moment = Vec3::Zero();

  /// The same action, with its moment taken about `point`.
  [[nodiscard]] Wrench about(const Vec3& point) const {
    return {point, force, moment + cross(Vec3(at - point), force)};
  }
  Wrench& operator+=(const Wrench& other) {
    force += other.force;
    moment += other.about(at).moment;
    return *this;
  }
  [[nodiscard]] Wrench times(double factor) const { return {at, factor * force, factor * moment}; }
  [[nodiscard]] double component(int i) const { return i < 3 ? force[i] : moment[i - 3]; }
};

/// A part of a reaction: a place of a support, or an edge or corner of a slab or wall.
struct ReactionPart {
  Vec3 place = Vec3::Zero();  ///< as the model gives it
  Wrench wrench;              ///< acts at the displaced place where the theory follows the deformation
  bool finite = true;         ///< false if theory makes it infinite; it is then written as null
};

struct Reaction {
  Wrench total;         ///< about the place if there is only one, otherwise about the origin
  bool planar = false;  ///< places are written as [x, y]
  std::map<std::string, std::vector<ReactionPart>> parts;  ///< lists by their key: "each", "edges", "corners"
};

/// A further part of results.json, such as one pile: an object with named values and, if given, a place.
struct Record {
  std::string path;  ///< below the analysis; a number indexes a list: "piles/piles/each/0"
  Values values;
  std::optional<Vec2> at;
  std::string of;  ///< the name of what it belongs to, where the path does not say
};

/// The greatest or the least value of a field. An infinite one has the sign of its side.
struct Extreme {
  Value value;
  Vec3 at = Vec3::Zero();
  int body = 0;      ///< the index in the model of the copy that has it
  int analysis = 0;  ///< in an envelope, the one that governs
  /// By how much the finite elements that meet there disagree. Two levels may share that error.
  double jump = 0;
};

struct FieldPeaks {
  std::string quantity;
  Extreme max, min;
};

/// The peaks of all bodies under one name.
struct BodyPeaks {
  std::string name;
  model::BodyKind kind = model::BodyKind::member;
  std::vector<FieldPeaks> fields;

  /// Null if there is none of that name.
  [[nodiscard]] const FieldPeaks* find(std::string_view quantity) const {
    for (const FieldPeaks& field : fields)
      if (field.quantity == quantity) return &field;
    return nullptr;
  }
};

/// N, Vy, Vz, T, My and Mz in a span of a member: at its two faces, and their extremes between its ends.
struct SpanForces {
  std::array<Vec6, 2> faces;
  Vec6 max, min;
};

/// A point of a shell that needs smaller elements for a peak or a mean.
struct Focus {
  int shell = 0;
  Vec2 at = Vec2::Zero();  ///< in the coordinates of its plan
  double size = 0;
  int level = 0;  ///< at which it needs that size

  /// Whether it makes the elements at another about as small as that asks for.
  [[nodiscard]] bool covers(const Focus& other) const {
    return shell == other.shell && size + (at - other.at).norm() / 2 < 1.3 * other.size;
  }
};

/// A bar between two joints.
struct BarForce {
  int member = 0;
  Vec3 middle = Vec3::Zero();
  bool is_slack = false;
  double euler_share = 0;  ///< its compression over its Euler load; 0 if its section does not give that
};

/// What the bodies report about one state. Every rank holds all of it.
struct Snapshot {
  std::vector<Values> probes;  ///< one for each probe of the model
  std::map<std::string, Reaction> reactions;
  Wrench applied;  ///< the sum of all loads, about the origin
  std::vector<Record> records;
  std::map<std::string, Value> monitors;  ///< not written, but held to the tolerance, for a check or a warning
  std::vector<std::string> warnings;
  std::vector<BodyPeaks> peaks;
  std::vector<SpanForces> spans;  ///< of the members, storey by storey and bay by bay
  std::vector<Focus> foci;
  std::vector<BarForce> bars;
};

/// This rank's share of the picture of one kind of body. Every rank gives the same pieces with the same fields, even
/// if they are empty.
struct Piece {
  enum class Cell : std::uint8_t { line = 3, triangle = 5, quad = 9 };  ///< as VTK numbers them
  struct Field {
    int components = 1;
    std::vector<double> values;  ///< point by point
  };

  Cell cell = Cell::line;
  std::vector<Vec3> points;
  std::vector<int> connectivity;
  std::map<std::string, Field> fields;  ///< always "displacement", with 3 components; "body" is an index of the model
};

/// Pieces by name: "members", "slabs", "walls", "soil", "piles".
using Picture = std::map<std::string, Piece>;

struct PathPoint {
  Value load_factor;
  std::vector<Values> probes;
};

struct CheckResult {
  std::string name;
  Values model, hand;  ///< named as in results.json
  bool passed = false;
  std::string message;  ///< why it has no verdict, if so
  Values working;       ///< the numbers that go into the criterion
};

/// A mode of free vibration.
struct NaturalMode {
  Value frequency;        ///< in cycles per time
  Values effective_mass;  ///< x, y and z, as fractions of the total
  /// In a spectrum: "acceleration" at its period, and the "effective_mass" along the direction.
  Values response;
};

struct AnalysisResult {
  std::string name;
  model::AnalysisType type = model::AnalysisType::linear;
  std::optional<std::string> failure;
  Snapshot state;  ///< empty after a failure; for buckling, the state under the reference loads
  std::vector<Value> factors;
  Value load_factor{1};
  std::vector<PathPoint> path, limit_points;
  std::vector<CheckResult> checks;
  int unknowns = 0;

  int pictures = 0;                             ///< one for each mode or load step
  std::function<Picture(int step)> picture_of;  ///< collective

  /// Of a modal analysis or a spectrum. In a spectrum, `state` holds magnitudes, and `state.applied` is the combination
  /// of the modes' total reactions.
  std::vector<NaturalMode> modes;
  double mass = 0;
};

struct Results {
  std::vector<AnalysisResult> analyses;  ///< one for each analysis of the model
  std::vector<std::string> warnings;
  std::vector<Wrench> case_totals;  ///< the sum of each load case, about the origin; none if nothing could be solved
};

}  // namespace socle
