#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/limits.h>
#include <socle/problems/model/pile_levels.h>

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
    if (table.has("thickness")) layer.thickness = table["thickness"].number();
    item.check(model::layer_fault(layer, strata.size(), layers.size()));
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
                   .tension = table["tension"].boolean(),
                   .is_bonded = table["contact"].word() == 1,
                   .k_h = table.number_if_given("k_h").value_or(0)};
  const std::string_view kind = table.one_of({"k", "E", "layers"});
  if (kind == "k") {
    // The default layering may stand beside any soil, as it says nothing.
    table["layering"].check(model::layering_fault(soil));
    table.allow_only({"k", "z", "tension", "layering", "contact", "k_h"}, "a Winkler soil");
    soil.k = table["k"].number();
  } else if (kind == "E") {
    soil.strata = {{.elastic = {table["E"].number(), table["nu"].number()}}};
  } else {
    table.allow_only({"layers", "z", "tension", "layering", "contact", "k_h"}, "a layered soil");
    soil.strata = read_layers(reading, table["layers"]);
  }
  if (const model::Finding fault = model::contact_fault(soil)) table[fault->key].refuse(fault->cause);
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
  table["soil"].check(model::pile_soil_fault(soil));
  if (table.has("head")) {
    group.is_hinged = table["head"].word() == 1;
    table["head"].check(model::pile_head_fault(soil));
  }
  const GivenPoints heads = read_points(reading, table, model::BodyRef{model::BodyKind::soil, group.soil},
                                        {"length", "diameter", "capacity"});
  for (std::size_t i = 0; i < heads.points.size(); ++i) {
    const double length = group.sizes.emplace_back(read_pile_size(table, heads, i)).length;
    const auto [top, head] = model::pile_levels(reading.model, group.soil, heads.points[i].head<2>());
    if (const model::Fault fault = model::pile_length_fault(soil, length, soil.z - top))
      (heads.own("length", i) ? heads.entry(i) : table["length"]).refuse(*fault);
    if (std::min(std::abs(heads.points[i].z() - soil.z), std::abs(heads.points[i].z() - head)) > 1e-6 * length)
      heads.entry(i).refuse(head == soil.z ? fmt::format("a pile starts at the soil's surface, z = {}", soil.z)
                                           : fmt::format("this pile starts at the slab above it, z = {}", head));
    group.at.emplace_back(heads.points[i].head<2>());
  }
  std::vector<model::PileGroup>& piles = reading.model.piles;
  reading.bodies.add(group.name, table["name"], {model::BodyKind::pile, static_cast<int>(piles.size())});
  piles.push_back(std::move(group));
}

void check_piles_apart(const Reading& reading, const std::vector<Entry>& entries) {
  model::refuse_overlapping_piles(reading.model, [&](int group, const std::string& cause) {
    const Table table = entries[group].table();
    table[table.one_of({"at", "grid"})].refuse(cause);
  });
}

}  // namespace socle::reader
