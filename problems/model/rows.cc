#include <fmt/format.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/rows.h>

#include <algorithm>
#include <variant>

namespace socle {
namespace {

Values wrench_values(const Wrench& wrench, bool finite) {
  Values values;
  for (int i = 0; i < 6; ++i) values.add(wrench_names[i], finite ? wrench.component(i) : model::rigid);
  return values;
}

/// The first two steps of the paths of records, with the body in whose plane their places lie, or else their level.
using RecordOwners = std::map<std::string, std::variant<model::BodyRef, double>, std::less<>>;

RecordOwners record_owners(const model::Model& model) {
  RecordOwners owners;
  for (int i = 0; const model::Slab& slab : model.slabs)
    owners["slabs/" + slab.name] = model::BodyRef{model::BodyKind::slab, i++};
  for (int i = 0; const model::PileGroup& group : model.piles)
    owners["piles/" + group.name] = model::BodyRef{model::BodyKind::pile, i++};
  for (const model::Cut& cut : model.cuts) owners["cuts/" + cut.name] = cut.on;
  for (const model::LevelCut& cut : model.level_cuts) owners["cuts/" + cut.name] = cut.z;
  return owners;
}

void add_record_rows(const model::Model& model, const Snapshot& state, std::vector<Row>& rows) {
  const auto owners = record_owners(model);
  for (const Record& record : state.records) {
    // A name may hold slashes, so the path is read from its end: OWNER or OWNER/LIST/INDEX.
    const std::string& path = record.path;
    const Value* level = record.values.find("z");
    if (path.starts_with("storeys/")) {
      const int index = std::stoi(path.substr(path.find('/') + 1));
      rows.push_back({{"storeys", "storeys", "levels", index, Vec3(0, 0, level->value)}, record.values});
      continue;
    }
    RowPlace place{.of = record.of};
    auto owner = owners.find(path);
    if (owner == owners.end()) {
      const std::size_t last = path.rfind('/');
      const std::size_t before = path.rfind('/', last - 1);
      owner = owners.find(std::string_view(path).substr(0, before));
      if (owner == owners.end()) continue;
      place.list = path.substr(before + 1, last - before - 1);
      place.index = std::stoi(path.substr(last + 1));
    }
    place.group = path.substr(0, path.find('/'));
    place.name = owner->first.substr(place.group.size() + 1);
    if (const auto* body = std::get_if<model::BodyRef>(&owner->second); record.at)
      place.at = body != nullptr ? model::from_plane(model, *body, *record.at)
                                 : Vec3(record.at->x(), record.at->y(), std::get<double>(owner->second));
    if (place.at && level != nullptr) place.at->z() = level->value;
    rows.push_back({place, record.values});
  }
}

}  // namespace

std::string RowPlace::title() const {
  if (list.empty()) return name;
  if (group == "storeys") return fmt::format("z = {:.10g}", at->z());
  if (list == "each") return fmt::format("{} {}", name, index + 1);
  if (list == "punching") return fmt::format("{} in {}", of, name);
  return fmt::format("{}, {} {}", name, list.substr(0, list.size() - 1), index + 1);
}

std::vector<Row> rows_of(const model::Model& model, const Snapshot& state) {
  std::vector<Row> rows;
  for (std::size_t i = 0; i < state.probes.size(); ++i)
    if (const model::Probe& probe = model.probes[i]; !probe.hidden)
      rows.push_back({{.group = "probes", .name = probe.name, .at = probe.place.at}, state.probes[i]});
  for (const auto& [name, reaction] : state.reactions) {
    rows.push_back(
        {{.group = "reactions", .name = name, .at = reaction.total.at}, wrench_values(reaction.total, true)});
    for (const auto& [list, parts] : reaction.parts)
      for (int i = 0; i < std::ssize(parts); ++i)
        rows.push_back({{"reactions", name, list, i, parts[i].place}, wrench_values(parts[i].wrench, parts[i].finite)});
  }
  add_record_rows(model, state, rows);
  return rows;
}

bool has_rows(const AnalysisResult& result) {
  return !result.failure && result.type != model::AnalysisType::buckling && result.type != model::AnalysisType::modal;
}

bool has_state(const AnalysisResult& result) {
  return !result.failure && model::Analysis{.type = result.type}.is_static();
}

}  // namespace socle
