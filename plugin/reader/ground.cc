#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <cmath>

namespace socle::reader {
namespace {

soil::Strata read_layers(const Entry& entry) {
  const std::vector<Entry> layers = entry.limited_list(model::limits::layers, "layers");
  if (layers.empty()) entry.refuse("the list is empty");
  soil::Strata strata;
  for (const Entry& item : layers) {
    const Table table = item.table();
    soil::Layer layer{.elastic = {table["E"].number(), table["nu"].number()}};
    if (table.has("thickness"))
      layer.thickness = table["thickness"].number();
    else if (&item != &layers.back())
      item.refuse(fmt::format("layer {} needs a thickness; only the last can be endless", strata.size() + 1));
    strata.push_back(layer);
  }
  return strata;
}

}  // namespace

void read_soil(Reading& reading, const Entry& entry) {
  const Table table = entry.table();
  model::Soil soil{.name = entry.own_name(),
                   .line = table.line(),
                   .z = table["z"].number(),
                   .approximate = table["layering"].word() == 1,
                   .tension = table["tension"].boolean()};
  const std::string_view kind = table.one_of({"k", "E", "layers"});
  if (kind == "k") {
    // The default layering may stand beside any soil, as it says nothing.
    if (soil.approximate) table["layering"].refuse("has no meaning for a Winkler soil");
    table.allow_only({"k", "z", "tension", "layering"}, "a Winkler soil");
    soil.k = table["k"].number();
  } else if (kind == "E") {
    soil.strata = {{.elastic = {table["E"].number(), table["nu"].number()}}};
  } else {
    table.allow_only({"layers", "z", "tension", "layering"}, "a layered soil");
    soil.strata = read_layers(table["layers"]);
  }
  const int index = static_cast<int>(reading.model.soils.size());
  reading.bodies.add(soil.name, entry, {model::BodyKind::soil, index});
  reading.soils.add(soil.name, entry, index);
  reading.model.soils.push_back(std::move(soil));
}

void read_pile(Reading& reading, const Table& table) {
  model::PileGroup group{.name = table["name"].name(),
                         .line = table.line(),
                         .length = table["length"].number(),
                         .diameter = table["diameter"].number(),
                         .material = reading.materials[table["material"]],
                         .soil = reading.soils[table["soil"]],
                         .capacity = table.number_if_given("capacity")};
  const model::Soil& soil = reading.model.soils[group.soil];
  if (soil.is_winkler())
    table["soil"].refuse(
        fmt::format("\"{}\" is a Winkler soil, which has no depth; piles need a half-space or layers", soil.name));
  double depth = 0;
  for (const soil::Layer& layer : soil.strata) depth += layer.thickness;
  if (group.length > depth * (1 + 1e-12))
    table["length"].refuse(fmt::format("{} reaches into the rigid rock, which lies {} below the surface of soil \"{}\"",
                                       group.length, depth, soil.name));
  const GivenPoints heads = read_points(reading, table, model::BodyRef{model::BodyKind::soil, group.soil});
  for (const Vec3& head : heads.points) {
    if (std::abs(head.z() - soil.z) > 1e-6 * group.length)
      heads.entry(group.at.size()).refuse(fmt::format("a pile starts at the soil's surface, z = {}", soil.z));
    group.at.emplace_back(head.head<2>());
  }
  std::vector<model::PileGroup>& piles = reading.model.piles;
  reading.bodies.add(group.name, table["name"], {model::BodyKind::pile, static_cast<int>(piles.size())});
  piles.push_back(std::move(group));
}

void check_piles_apart(const Reading& reading, const std::vector<Entry>& entries) {
  const std::vector<model::PileGroup>& groups = reading.model.piles;
  std::vector<model::Bounds> boxes;
  std::vector<std::pair<int, Vec2>> heads;
  for (int index = 0; index < std::ssize(groups); ++index)
    for (const Vec2& at : groups[index].at) {
      boxes.emplace_back().include(Vec3(at.x(), at.y(), 0), groups[index].diameter / 2);
      heads.emplace_back(index, at);
    }
  model::for_near_pairs(boxes, 0, [&](int i, int j) {
    const model::PileGroup& a = groups[heads[i].first];
    const model::PileGroup& b = groups[heads[j].first];
    const double apart = (heads[i].second - heads[j].second).norm();
    const double needed = (a.diameter + b.diameter) / 2;
    if (a.soil != b.soil || apart >= needed * (1 - 1e-6)) return;
    const Table table = entries[heads[j].first].table();
    table[table.one_of({"at", "grid"})].refuse(
        fmt::format("the pile at {} overlaps that of \"{}\" at {}: their centres are {:.4g} apart, and need {:.4g}",
                    to_text(heads[j].second), a.name, to_text(heads[i].second), apart, needed));
  });
}

}  // namespace socle::reader
