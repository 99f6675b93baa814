#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <cmath>

namespace socle::reader {
namespace {

soil::Strata read_layers(const Reading& reading, const Entry& entry) {
  const std::vector<Entry> layers = entry.limited_list(reading.model.limit(model::limits::layers), "layers");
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

/// A row's own size comes before the table's, and that before a drawn one, since symbols are not always to scale.
model::PileSize read_pile_size(const Table& table, const GivenPoints& heads, std::size_t i) {
  const auto size = [&](std::string_view key) {
    const std::optional<double> common = table.number_if_given(key);
    const std::optional<double> own = heads.own(key, i);
    return own ? own : common;
  };
  const std::optional<double> length = size("length");
  std::optional<double> diameter = size("diameter");
  if (!diameter && !heads.drawn.empty() && heads.drawn[i] && heads.drawn[i]->is_round)
    diameter = heads.drawn[i]->size.x();
  if (length && diameter) return {*length, *diameter, size("capacity")};
  const std::string_view missing = length ? "diameter" : "length";
  if (heads.sources.empty()) table.refuse(fmt::format("the key {} is missing", missing));
  heads.entry(i).refuse(fmt::format("this pile has no {0} of its own, and the key {0} is missing", missing));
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
    soil.strata = read_layers(reading, table["layers"]);
  }
  const int index = static_cast<int>(reading.model.soils.size());
  reading.bodies.add(soil.name, entry, {model::BodyKind::soil, index});
  reading.soils.add(soil.name, entry, index);
  reading.model.soils.push_back(std::move(soil));
}

void read_pile(Reading& reading, const Table& table) {
  model::PileGroup group{.name = table["name"].name(),
                         .line = table.line(),
                         .material = reading.materials[table["material"]],
                         .soil = reading.soils[table["soil"]]};
  const model::Soil& soil = reading.model.soils[group.soil];
  if (soil.is_winkler())
    table["soil"].refuse(
        fmt::format("\"{}\" is a Winkler soil, which has no depth; piles need a half-space or layers", soil.name));
  double depth = 0;
  for (const soil::Layer& layer : soil.strata) depth += layer.thickness;
  const GivenPoints heads = read_points(reading, table, model::BodyRef{model::BodyKind::soil, group.soil},
                                        {"length", "diameter", "capacity"});
  for (std::size_t i = 0; i < heads.points.size(); ++i) {
    const double length = group.sizes.emplace_back(read_pile_size(table, heads, i)).length;
    if (length > depth * (1 + 1e-12))
      (heads.own("length", i) ? heads.entry(i) : table["length"])
          .refuse(fmt::format("{} reaches into the rigid rock, which lies {} below the surface of soil \"{}\"", length,
                              depth, soil.name));
    if (std::abs(heads.points[i].z() - soil.z) > 1e-6 * length)
      heads.entry(i).refuse(fmt::format("a pile starts at the soil's surface, z = {}", soil.z));
    group.at.emplace_back(heads.points[i].head<2>());
  }
  std::vector<model::PileGroup>& piles = reading.model.piles;
  reading.bodies.add(group.name, table["name"], {model::BodyKind::pile, static_cast<int>(piles.size())});
  piles.push_back(std::move(group));
}

void check_piles_apart(const Reading& reading, const std::vector<Entry>& entries) {
  const std::vector<model::PileGroup>& groups = reading.model.piles;
  std::vector<model::Bounds> boxes;
  std::vector<std::pair<int, Vec2>> heads;
  std::vector<double> radii;
  for (int index = 0; index < std::ssize(groups); ++index)
    for (std::size_t pile = 0; pile < groups[index].at.size(); ++pile) {
      const Vec2& at = groups[index].at[pile];
      radii.push_back(groups[index].sizes[pile].diameter / 2);
      boxes.emplace_back().include(Vec3(at.x(), at.y(), 0), radii.back());
      heads.emplace_back(index, at);
    }
  model::for_near_pairs(boxes, 0, [&](int i, int j) {
    const model::PileGroup& a = groups[heads[i].first];
    const model::PileGroup& b = groups[heads[j].first];
    const double apart = (heads[i].second - heads[j].second).norm();
    const double needed = radii[i] + radii[j];
    if (a.soil != b.soil || apart >= needed * (1 - 1e-6)) return;
    const Table table = entries[heads[j].first].table();
    table[table.one_of({"at", "grid"})].refuse(
        fmt::format("the pile at {} overlaps that of \"{}\" at {}: their centres are {:.4g} apart, and need {:.4g}",
                    to_text(heads[j].second), a.name, to_text(heads[i].second), apart, needed));
  });
}

}  // namespace socle::reader
