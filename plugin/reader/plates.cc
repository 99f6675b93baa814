#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>
#include <socle/problems/model/shape_faults.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace socle::reader {
namespace {

/// One entry for each edge of the outline.
std::vector<Entry> edge_entries(const Entry& entry, const Shape& outline) {
  std::vector<Entry> entries = entry.one_or_more();
  const std::size_t drawn = outline.is_circle ? 1 : outline.edges.size();
  if (entry.is_list() && entries.size() != drawn)
    entry.refuse(fmt::format("the list has {} entries, but the outline has {} edge{}", entries.size(), drawn,
                             drawn == 1 ? "" : "s"));
  entries.resize(outline.edges.size(), Entry(entries.front()));
  return entries;
}

model::SlabEdge read_slab_edge(const Entry& entry) {
  if (entry.is_table()) return {entry.table()["k"].number(), entry.table()["k_phi"].number()};
  constexpr std::array<model::SlabEdge, 4> by_word{
      {{0, 0}, {model::rigid, 0}, {model::rigid, model::rigid}, {0, model::rigid, true}}};
  return by_word[entry.word()];
}

model::WallEdge read_wall_edge(const Entry& entry) {
  if (entry.is_table()) return {entry.table()["k_n"].number(), entry.table()["k_t"].number()};
  constexpr std::array<model::WallEdge, 3> by_word{{{0, 0}, {model::rigid, model::rigid}, {model::rigid, 0}}};
  return by_word[entry.word()];
}

/// What slabs and walls have in common.
template <class Plate, class ReadEdge>
Plate read_plate(Reading& reading, const Table& table, ReadEdge read_edge) {
  Plate plate{.name = table["name"].name(), .line = table.line()};
  plate.outline = read_shape(reading, table["outline"]);
  for (const Entry& hole : table["holes"].limited_list(model::limits::holes, "holes"))
    plate.holes.push_back(read_shape(reading, hole));
  for (const Entry& edge : edge_entries(table["edges"], plate.outline)) plate.edges.push_back(read_edge(edge));
  plate.thickness = table["thickness"].number();
  plate.material = reading.materials[table["material"]];
  return plate;
}

std::string read_mesh_path(const Reading& reading, const Entry& entry) {
  const std::string& text = entry.text();
  const std::filesystem::path path = std::filesystem::path(reading.model.file).parent_path() / text;
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored)) return path.string();
  if (std::ranges::any_of(text, [](unsigned char c) { return c == '\\' || c < ' '; }))
    entry.refuse("the path has a backslash; write it with forward slashes, as in \"plans/floor.msh\"");
  entry.refuse(fmt::format("there is no file \"{}\"", path.string()));
}

void check_loops(const Table& table, const Shape& outline, const std::vector<Shape>& holes, double reach) {
  if (const model::Fault fault = model::shape_fault(outline, reach)) table["outline"].refuse(*fault);
  for (std::size_t i = 0; i < holes.size(); ++i)
    if (const model::Fault fault = model::shape_fault(holes[i], reach))
      table["holes"].list()[i].refuse(fmt::format("in hole {}, {}", i + 1, *fault));
  if (const model::Fault fault = model::holes_fault(outline, holes, reach)) table["holes"].refuse(*fault);
}

}  // namespace

void read_slab(Reading& reading, const Table& table) {
  auto slab = read_plate<model::Slab>(reading, table, read_slab_edge);
  slab.z = table["z"].number();
  slab.method = static_cast<model::Method>(table["method"].word());
  if (table.has("soil")) slab.soil = reading.soils[table["soil"]];
  for (const Entry& entry : table["zones"].limited_list(model::limits::holes, "zones")) {
    const Table zone = entry.table();
    slab.zones.push_back({read_shape(reading, zone["outline"]), zone["thickness"].number()});
  }
  if (const std::optional<Entry> mesh = table.find("mesh")) {
    if (slab.method == model::Method::be) mesh->refuse("has no meaning for method = \"be\", which needs no triangles");
    slab.mesh = read_mesh_path(reading, *mesh);
  }
  std::vector<model::Slab>& slabs = reading.model.slabs;
  reading.bodies.add(slab.name, table["name"], {model::BodyKind::slab, static_cast<int>(slabs.size())});
  slabs.push_back(std::move(slab));
}

void read_wall(Reading& reading, const Table& table) {
  auto wall = read_plate<model::Wall>(reading, table, read_wall_edge);
  wall.y = table["y"].number();
  std::vector<model::Wall>& walls = reading.model.walls;
  reading.bodies.add(wall.name, table["name"], {model::BodyKind::wall, static_cast<int>(walls.size())});
  walls.push_back(std::move(wall));
}

void check_slab(const Reading& reading, const Table& table, const model::Slab& slab) {
  const double reach = reading.model.reach();
  check_loops(table, slab.outline, slab.holes, reach);
  std::vector<Shape> zones;
  for (const model::Zone& zone : slab.zones) {
    if (const model::Fault fault = model::shape_fault(zone.outline, reach))
      table["zones"].list()[zones.size()].refuse(fmt::format("in zone {}, {}", zones.size() + 1, *fault));
    zones.push_back(zone.outline);
  }
  if (const model::Fault fault = model::zones_fault(slab.outline, slab.region(), zones, reach))
    table["zones"].refuse(*fault);
  if (!slab.soil) return;
  if (const model::Soil& soil = reading.model.soils[*slab.soil]; std::abs(soil.z - slab.z) > reach)
    table["soil"].refuse(
        fmt::format("the slab is at z = {}, but the surface of soil \"{}\" is at z = {}; give both "
                    "the same z",
                    slab.z, soil.name, soil.z));
}

void check_wall(const Reading& reading, const Table& table, const model::Wall& wall) {
  check_loops(table, wall.outline, wall.holes, reading.model.reach());
}

void check_plates_apart(const Reading& reading, const std::vector<Entry>& entries, model::BodyKind kind) {
  const model::Model& model = reading.model;
  const auto region = [&](int i) -> const Region& { return reading.locator->region({kind, i}); };
  std::vector<model::Bounds> boxes(entries.size());
  for (int i = 0; i < std::ssize(entries); ++i)
    boxes[i].include(region(i).bounds(), kind == model::BodyKind::slab ? model.slabs[i].z : model.walls[i].y);
  model::for_near_pairs(boxes, model.reach(), [&](int i, int j) {
    const Entry outline = entries[j].table()["outline"];
    const std::string other = model::body_title(model, {kind, i});
    if (const std::optional<Vec2> at = model::overlap(region(i), region(j), model.reach()))
      outline.refuse(fmt::format("it overlaps {} at {}", other, to_text(*at)));
  });
}

}  // namespace socle::reader
