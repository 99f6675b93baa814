#include <fmt/format.h>
#include <socle/meshes/msh_file.h>
#include <socle/plugin/reader/encoding.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <socle/problems/model/bodies.h>
#include <algorithm>

namespace socle::reader {
namespace {

/// One entry for each edge of the outline. The user gives one for each of `firsts`, and it holds until the next.
std::vector<Entry> edge_entries(const Entry& entry, const Shape& outline, const std::vector<int>& firsts) {
  const std::vector<Entry> entries = entry.one_or_more();
  const std::size_t drawn = firsts.size();
  if (entry.is_list() && entries.size() != drawn) {
    std::string starts;
    for (std::size_t i = 0; drawn > 1 && drawn <= 20 && i < drawn; ++i)
      starts += (i == 0 ? ", which start at " : ", ") + to_text(outline.edges[firsts[i]].from);
    entry.refuse(fmt::format("the list has {} entries, but the outline has {} edge{}{}", entries.size(), drawn,
                             drawn == 1 ? "" : "s", starts));
  }
  std::vector<Entry> each;
  for (std::size_t i = 0; i < drawn; ++i)
    each.resize(i + 1 < drawn ? firsts[i + 1] : outline.edges.size(), entries[entry.is_list() ? i : 0]);
  return each;
}

model::SlabEdge read_slab_edge(const Entry& entry) {
  if (entry.is_table()) return {entry.table()["k"].number(), entry.table()["k_phi"].number()};
  constexpr std::array<model::SlabEdge, 4> by_word{
      {{0, 0}, {model::rigid, 0}, {model::rigid, model::rigid}, {0, model::rigid, true}}};
  return by_word[entry.word()];
}

model::WallEdge read_wall_edge(const Entry& entry) {
  if (entry.is_table()) return {entry.table()["k_n"].number(), entry.table()["k_t"].number()};
  constexpr std::array<model::WallEdge, 4> by_word{
      {{0, 0}, {model::rigid, model::rigid}, {model::rigid, 0}, {model::rigid, model::rigid}}};
  return by_word[entry.word()];
}

template <class Hold>
std::vector<Hold> read_holds(const Entry& entry, const Shape& outline, const std::vector<int>& firsts,
                             Hold (*read_edge)(const Entry&)) {
  std::vector<Hold> holds;
  for (const Entry& edge : edge_entries(entry, outline, firsts)) holds.push_back(read_edge(edge));
  for (int i = 1; i < std::ssize(holds); ++i) holds[i].continues = !std::ranges::binary_search(firsts, i);
  const std::vector<Edge>& sides = outline.edges;
  holds[0].continues = firsts.size() == 1 && (sides.back().tangent(1) - sides.front().tangent(0)).norm() < 1e-6;
  return holds;
}

bool is_word(const Entry& entry, std::string_view word) {
  return entry.is_text() && entry.key().words[entry.word()] == word;
}

/// How a wall's edge is held across its plane, given how it is held in it.
model::SlabEdge implied_edge(const Entry& in_plane) {
  if (is_word(in_plane, "fixed")) return {model::rigid, model::rigid};
  return {is_word(in_plane, "hinged") ? model::rigid : 0, 0};
}

model::Wall read_sheet(Reading& reading, const Table& table) {
  for (const char* key : {"z", "repeat_holes", "out_of_plane", "method"})
    if (table.has(key)) table[key].refuse("has a meaning only for a wall with a plan");
  model::Wall wall{.name = table["name"].name(), .line = table.line(), .y = table["y"].number()};
  const std::vector<int> firsts = read_outline(reading, table, wall.outline, wall.holes);
  wall.edges = read_holds(table["edges"], wall.outline, firsts, read_wall_edge);
  for (const Entry& edge : table["edges"].one_or_more())
    if (is_word(edge, "hinged"))
      edge.refuse(R"("hinged" needs a plan; a wall without one does not bend, so write "fixed")");
  wall.thickness = table["thickness"].number();
  wall.averaging = table.number_if_given("averaging");
  wall.material = reading.materials[table["material"]];
  return wall;
}

std::vector<WallPlan> read_plans(Reading& reading, const Table& table) {
  const Entry entry = table["plan"];
  if (entry.is_table()) return read_drawn_plans(reading, entry, table.number_if_given("thickness"));
  WallPlan plan{.thickness = table["thickness"].number()};
  for (const Entry& corner : entry.limited_list(reading.model.limit(model::limits::corners), "corners")) {
    if (corner.node().items.size() == 3)
      corner.refuse("a plan has straight pieces between points [x, y]; its levels are in z");
    plan.corners.push_back(read_pair(corner));
  }
  if (plan.corners.size() < 2) entry.refuse("needs at least two points");
  entry.check(model::plan_fault(plan.corners, 0));
  return {plan};
}

void repeat_holes(const Reading& reading, const Entry& entry, std::vector<Shape>& holes) {
  const Table repeat = entry.table();
  const double step = repeat["step"].number();
  const int count = repeat["count"].count(reading.model.limit_scale);
  const std::size_t given = holes.size();
  if (given == 0) entry.refuse("there are no holes to repeat");
  if (step == 0 && count > 1) repeat["step"].refuse("a step of 0 puts several holes in one place");
  reading.check_count(entry, static_cast<double>(given) * count, model::limits::holes, "holes");
  for (int copy = 1; copy < count; ++copy)
    for (std::size_t i = 0; i < given; ++i)
      for (Edge& edge : holes.emplace_back(Shape(holes[i])).edges) {
        edge.from.y() += copy * step;
        edge.to.y() += copy * step;
      }
}

model::Wall read_shell(Reading& reading, const Table& table, const WallPlan& plan) {
  model::Wall wall{.name = table["name"].name(),
                   .line = table.line(),
                   .thickness = plan.thickness,
                   .material = reading.materials[table["material"]],
                   .plan = plan.corners,
                   .method = static_cast<model::Method>(table["method"].word()),
                   .averaging = table.number_if_given("averaging")};
  std::vector<int> firsts{0, 1, 2, 3};
  if (table.one_of({"z", "outline"}) == "z") {
    const Vec2 z = read_pair(table["z"]);
    if (z[0] >= z[1]) table["z"].refuse("is the bottom and then the top, so the first must be less than the second");
    const double length = model::plan_pieces(wall).back().to;
    wall.outline = Shape::polygon({{0, z[0]}, {length, z[0]}, {length, z[1]}, {0, z[1]}});
    wall.holes = read_holes(reading, table, wall.outline);
  } else {
    firsts = read_outline(reading, table, wall.outline, wall.holes);
  }
  if (table.has("repeat_holes")) repeat_holes(reading, table["repeat_holes"], wall.holes);
  wall.edges = read_holds(table["edges"], wall.outline, firsts, read_wall_edge);
  wall.out_of_plane = table.has("out_of_plane")
                          ? read_holds(table["out_of_plane"], wall.outline, firsts, read_slab_edge)
                          : read_holds(table["edges"], wall.outline, firsts, implied_edge);
  for (const int seam : model::seam_edges(wall)) {
    wall.edges[seam] = {};
    wall.out_of_plane[seam] = {};
  }
  return wall;
}

void read_own_mesh(Reading& reading, const Entry& entry, model::Slab& slab) {
  const std::string& bytes = reading.attachments.bytes(entry, model::limits::drawing_megabytes);
  const bool is_wide = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  slab.mesh = reading.attachments.path(entry).string();
  try {
    slab.triangles =
        std::make_shared<const TriangleMesh>(is_wide ? read_triangles(decode(bytes).text) : read_triangles(bytes));
  } catch (const std::runtime_error& error) {
    entry.refuse(fmt::format("cannot use \"{}\": {}", *slab.mesh, error.what()));
  }
  reading.count_places(entry, slab.triangles->vertices.size());
}

/// The item that gave shape `i` of `count`; the whole list if a drawing gave several.
Entry item_of(const Entry& list, std::size_t i, std::size_t count) {
  return list.is_list() && list.node().items.size() == count ? list.list()[i] : list;
}

void check_plate(const Table& table, const model::Finding& fault, std::size_t holes, std::size_t zones) {
  if (fault && fault->item)
    item_of(table[fault->key], *fault->item, fault->key == "holes" ? holes : zones).refuse(fault->cause);
  table.check(fault);
}

}  // namespace

void read_slab(Reading& reading, const Table& table) {
  model::Slab slab{.name = table["name"].name(), .line = table.line()};
  const std::vector<int> firsts = read_outline(reading, table, slab.outline, slab.holes);
  slab.edges = read_holds(table["edges"], slab.outline, firsts, read_slab_edge);
  if (table.has("in_plane")) slab.in_plane = read_holds(table["in_plane"], slab.outline, firsts, read_wall_edge);
  slab.thickness = table["thickness"].number();
  slab.material = reading.materials[table["material"]];
  slab.is_elastic = table["membrane"].word() == 1;
  slab.method = static_cast<model::Method>(table["method"].word());
  slab.averaging = table.number_if_given("averaging");
  slab.punching = table.number_if_given("punching_distance");
  if (table.has("soil")) slab.soil = reading.soils[table["soil"]];
  for (const Entry& entry : table["zones"].list()) {
    const Table zone = entry.table();
    for (Shape& shape : read_parts(reading, zone["outline"], table, slab.outline))
      slab.zones.push_back({std::move(shape), zone["thickness"].number()});
    reading.check_count(table["zones"], slab.zones.size(), model::limits::holes, "zones");
  }
  if (const std::optional<Entry> mesh = table.find("mesh")) {
    mesh->check(model::own_mesh_fault(slab.method));
    read_own_mesh(reading, *mesh, slab);
  }
  const std::vector<double> levels = read_levels(reading, table["z"]);
  reading.count_places(table["z"],
                       (levels.size() - 1) * (slab.outline.edges.size() + slab.holes.size() + slab.zones.size()));
  std::vector<model::Slab> copies(levels.size(), slab);
  for (std::size_t i = 0; i < levels.size(); ++i) copies[i].z = levels[i];
  add_copies(reading, table, model::BodyKind::slab, std::move(copies), reading.model.slabs);
}

void read_wall(Reading& reading, const Table& table) {
  std::vector<model::Wall> copies;
  if (table.has("plan")) {
    if (table.has("y")) table["y"].refuse("cannot be given together with plan");
    const std::vector<WallPlan> plans = read_plans(reading, table);
    for (const char* key : {"outline", "holes"})
      if (plans.size() > 1 && table.has(key))
        table[key].refuse(
            fmt::format("is measured along one wall, but the layer has {}; pick one with start = [x, y] in "
                        "plan. The first starts at {}",
                        plans.size(), to_text(plans.front().corners.front())));
    for (const WallPlan& plan : plans) copies.push_back(read_shell(reading, table, plan));
  } else {
    copies.push_back(read_sheet(reading, table));
  }
  add_copies(reading, table, model::BodyKind::wall, std::move(copies), reading.model.walls);
}

void check_slab(const Reading& reading, const Table& table, const model::Slab& slab) {
  check_plate(table, model::slab_fault(reading.model, slab), slab.holes.size(), slab.zones.size());
}

void check_wall(const Reading& reading, const Table& table, const model::Wall& wall) {
  model::Finding fault = model::wall_fault(reading.model, wall);
  if (fault && fault->key == "outline" && table.has("z"))
    *fault = {"z", "the wall is too low for a model of this size"};
  if (fault && fault->key == "holes" && wall.is_shell())
    fault->cause += fmt::format("; s runs from 0 to {:.10g}", model::plan_pieces(wall).back().to);
  check_plate(table, fault, wall.holes.size(), 0);
}

void check_plates_apart(const Reading& reading, const std::vector<Entry>& entries, model::BodyKind kind) {
  model::refuse_overlapping_plates(reading.model, *reading.locator, kind, [&](int plate, const std::string& cause) {
    entries[plate].table()[model::is_shell_wall(reading.model, {kind, plate}) ? "plan" : "outline"].refuse(cause);
  });
}

}  // namespace socle::reader
