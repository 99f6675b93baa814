#pragma once

#include <socle/plugin/reader/entry.h>
#include <socle/plugin/reader/files/attachments.h>
#include <socle/problems/model/locator.h>
#include <socle/problems/model/model.h>

#include <socle/plugin/reader/files/dxf_walls.h>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

/// The parts of the reader. Each `read_` function that takes a table of the file adds it to the model, or refuses it.
namespace socle::reader {

/// The model so far, and the names that later tables refer to.
struct Reading {
  explicit Reading(InputFiles& files) : attachments(files) {}

  model::Model model;
  Attachments attachments;
  std::optional<Table> drawing;  ///< the defaults of [drawing]
  Named<Vec3> points{"point"};
  Named<model::Material> materials{"material"};
  Named<beam::Section> sections{"section"};
  Named<model::BodyRef> bodies{"body"};  ///< the first copy of each
  Named<int> soils{"soil"};
  Named<int> supports{"support"};
  Named<int> cases{"load case"};
  Named<int> probes{"probe"};
  Named<int> cuts{"cut"};
  Named<int> analyses{"analysis"};
  Named<int> envelopes{"envelope"};
  std::set<std::string> combined;  ///< the envelopes that lists of factors have made
  Named<int> checks{"check"};
  std::optional<model::Locator> locator;  ///< once all bodies are read
  long places = 0;

  void warn(const Entry& where, const std::string& text);
  /// The index of the load case, which exists from its first mention.
  int load_case(const Entry& name);
  /// Refuses more of `what` than a limit on the size of the problem.
  void check_count(const Entry& where, double count, int usual_limit, std::string_view what) const;
  /// Counts places toward the limit on all of them.
  void count_places(const Entry& where, std::size_t count);
};

/// Stands for the body of points that are given in plan alone. They get z = 0.
inline constexpr model::BodyRef in_plan{model::BodyKind::soil, -1};

// geometry.cc
/// The global point of one in the plane of `on`.
[[nodiscard]] Vec3 lifted(const Reading& reading, model::BodyRef on, const Vec2& point);
[[nodiscard]] Vec2 read_pair(const Entry& entry);
[[nodiscard]] Vec3 read_vector(const Entry& entry);
/// With `on` a slab, wall, soil or pile, the point may be given in its plane.
[[nodiscard]] Vec3 read_point(const Reading& reading, const Entry& entry, std::optional<model::BodyRef> on = {});
/// The points of `at` or `grid`, each with the entry to blame.
struct GivenPoints {
  std::vector<Vec3> points;
  std::vector<std::optional<Vec2>> in_plane;  ///< for each point, its two coordinates if it was given so
  std::vector<Entry> entries;                 ///< one for each point, or one for all
  bool listed = false;
  std::vector<std::string> sources;  ///< of points from a file: its name, and the line of each
  /// What a CSV file has for each point, by the column's name; NaN where its cell is empty.
  std::map<std::string_view, std::vector<double>> columns;
  std::vector<std::string> names;                       ///< likewise, if it has a column of names
  std::vector<std::optional<model::ColumnSize>> drawn;  ///< the circle or rectangle that a drawing has at each point
  bool has_odd_shapes = false;                          ///< some are drawn, but as neither of those

  [[nodiscard]] Entry entry(std::size_t i) const;
  [[nodiscard]] std::optional<double> own(std::string_view column, std::size_t i) const;
};
/// `columns` are those that are wanted from a CSV file, besides the coordinates.
[[nodiscard]] GivenPoints read_points(Reading& reading, const Table& table, std::optional<model::BodyRef> on,
                                      const Words& columns = {});
/// One shape, or all that a layer holds. Not yet tested for crossings, for which the model's size must be known.
[[nodiscard]] std::vector<Shape> read_shapes(Reading& reading, const Entry& entry);
[[nodiscard]] std::vector<Edge> read_path(Reading& reading, const Entry& entry);

// drawn.cc
[[nodiscard]] bool is_drawn(const Entry& entry);
struct ShapeUse {
  bool may_be_hidden = false;  ///< so that a layer that shows nothing gives no shapes, and is not refused
  std::optional<Box> focus;    ///< faults of the drawing outside it are not refused
};
struct DrawnShapes {
  std::vector<Shape> shapes;
  std::set<std::pair<double, double>> joints;  ///< between the arcs that stand for one ellipse or spline
};
[[nodiscard]] DrawnShapes read_drawn_shapes(Reading& reading, const Entry& entry, const ShapeUse& use);
[[nodiscard]] std::vector<Edge> read_drawn_lines(Reading& reading, const Entry& entry);
[[nodiscard]] GivenPoints read_drawn_points(Reading& reading, const Entry& entry, std::optional<model::BodyRef> on,
                                            bool takes_sizes);

using dxf::WallPlan;
/// The walls on a layer. Without a `thickness`, each has that between its faces.
[[nodiscard]] std::vector<WallPlan> read_drawn_plans(Reading& reading, const Entry& entry,
                                                     std::optional<double> thickness);

// copies.cc
/// One level, a list or a range.
[[nodiscard]] std::vector<double> read_levels(const Reading& reading, const Entry& entry);
/// The shift of each copy, the first being none.
[[nodiscard]] std::vector<Vec3> read_repeats(const Reading& reading, const Entry& entry);
/// Adds bodies under the table's name, and numbers them.
template <class Body>
void add_copies(Reading& reading, const Table& table, model::BodyKind kind, std::vector<Body> copies,
                std::vector<Body>& bodies) {
  if (copies.size() > 1) reading.count_places(table.entry(), copies.size());
  reading.bodies.add(copies.front().name, table["name"], {kind, static_cast<int>(bodies.size())});
  for (int copy = 0; Body & body : copies) bodies.emplace_back(std::move(body)).copy = copy++;
}
/// The copies of the body `named` that lie at the levels in the table's `z`; all of them if it has none.
[[nodiscard]] std::vector<model::BodyRef> read_copies(const Reading& reading, const Table& table, model::BodyRef named);
/// The places of a support or point load, and what is given for each.
struct GivenPlaces {
  GivenPoints given;
  std::vector<model::Place> places;
  std::vector<std::size_t> rows;  ///< for each place, its point in `given`
};
/// From `at` or `grid`, and `z`. A point in the plane of a slab or wall is a place on every copy.
[[nodiscard]] GivenPlaces read_places(Reading& reading, const Table& table, std::optional<model::BodyRef> named,
                                      const Words& columns);

// outlines.cc
[[nodiscard]] std::vector<Shape> read_holes(Reading& reading, const Table& table, const Shape& outline);
/// The `outline` and `holes` of a slab or wall. Returns those edges of the outline at which one starts for the user,
/// who sees a circle, an ellipse or a spline as one.
[[nodiscard]] std::vector<int> read_outline(Reading& reading, const Table& table, Shape& outline,
                                            std::vector<Shape>& holes);
/// The shapes of a zone or a hole. If `plate` picks its outline from among several, those beside it are left out.
[[nodiscard]] std::vector<Shape> read_parts(Reading& reading, const Entry& entry, const Table& plate,
                                            const Shape& outline);

// listed.cc
[[nodiscard]] GivenPoints read_listed_points(Reading& reading, const Entry& entry, std::optional<model::BodyRef> on,
                                             const Words& columns);

// places.cc
/// The place of a point on `on`, or else on any member. Refuses one that touches nothing.
[[nodiscard]] model::Place locate(const Reading& reading, const Entry& entry, const Vec3& point,
                                  std::optional<model::BodyRef> on);
/// Of all copies, the one nearest to the point; the first of those that touch it.
[[nodiscard]] model::BodyRef nearest_copy(const Reading& reading, const std::vector<model::BodyRef>& copies,
                                          const Vec3& point);
/// Its places on those of the copies that it touches; at least one.
[[nodiscard]] std::vector<model::Place> locate_on_copies(const Reading& reading, const Entry& entry, const Vec3& point,
                                                         const std::vector<model::BodyRef>& copies);
/// The joint at these places of members. Refuses members that only cross.
[[nodiscard]] model::Place joint_of(const Reading& reading, const Entry& entry,
                                    const std::vector<model::Place>& places);

// paths.cc
/// Edges in the plane of a slab or wall, and the copies that they are on: one if they were given by global points.
struct GivenPath {
  std::vector<Edge> edges;
  std::vector<model::BodyRef> on;
};
[[nodiscard]] GivenPath read_path_on(Reading& reading, const Entry& entry, const std::vector<model::BodyRef>& copies);
/// The loop of a shape that is given by global points on a wall with a plan, if it is.
[[nodiscard]] std::optional<GivenPath> read_global_shape(const Reading& reading, const Entry& entry,
                                                         const std::vector<model::BodyRef>& copies);
/// Refuses a line that leaves the slab or wall. Parts on the boundary are turned to have the body on their left.
[[nodiscard]] std::vector<Edge> fitted_line(const Reading& reading, const Entry& entry, const std::vector<Edge>& edges,
                                            model::BodyRef on);

// members.cc
/// A material that is refused still gets its name, so that the bodies made of it can be read.
void read_material(Reading& reading, const Entry& entry);
void read_section(Reading& reading, const Entry& entry);
void read_member(Reading& reading, const Table& table);
void check_member(const Reading& reading, const Table& table, const model::Member& member);

// plates.cc
void read_slab(Reading& reading, const Table& table);
void read_wall(Reading& reading, const Table& table);
void check_slab(const Reading& reading, const Table& table, const model::Slab& slab);
void check_wall(const Reading& reading, const Table& table, const model::Wall& wall);
void check_plates_apart(const Reading& reading, const std::vector<Entry>& entries, model::BodyKind kind);

// ground.cc
void read_soil(Reading& reading, const Entry& entry);
void read_pile(Reading& reading, const Table& table);
void check_piles_apart(const Reading& reading, const std::vector<Entry>& entries);

// supports.cc
void read_support(Reading& reading, const Table& table, int number);
void check_supports_apart(const Reading& reading, const std::vector<Entry>& entries);

// loads.cc
void read_load(Reading& reading, const Table& table);

// analyses.cc
void read_probe(Reading& reading, const Table& table);
void read_analysis(Reading& reading, const Table& table);
/// Once all analyses are known, since it may name a later one.
void read_imperfection(Reading& reading, const Table& table);
void read_spectrum(Reading& reading, const Table& table);
/// Adds the default analyses if there are none, and makes their names known.
void add_default_analyses(Reading& reading, const Entry& entry);
void read_check(Reading& reading, const Table& table);
void read_grid_lines(Reading& reading, const Table& table);
void read_mesh(Reading& reading, const Table& table);

// envelopes.cc
[[nodiscard]] bool is_envelope(const Table& analysis);
/// The analysis of that name, or the combinations that its lists of factors stand for.
[[nodiscard]] std::vector<int> analyses_named(const Reading& reading, const Entry& name);
void add_envelope(Reading& reading, const Table& table, model::Envelope envelope);
[[nodiscard]] bool has_factor_lists(const Table& analysis);
/// A copy of the analysis for each combination of the factors in `loads`, named after them.
[[nodiscard]] std::vector<model::Analysis> read_combinations(const Reading& reading, const Entry& loads,
                                                             model::Analysis analysis);
/// Once the other analyses are known. Skips those.
void read_envelope(Reading& reading, const Table& table);

// cuts.cc
void read_cut(Reading& reading, const Table& table);

// expectations.cc
void read_expectation(Reading& reading, const Table& table);

}  // namespace socle::reader
