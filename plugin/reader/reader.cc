#include <fmt/format.h>
#include <socle/plugin/reader/encoding.h>
#include <socle/plugin/reader/mistakes.h>
#include <socle/plugin/reader/reader.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/limits.h>
#include <socle/problems/model/validate.h>

#include <algorithm>
#include <functional>
#include <utility>

namespace socle {
namespace reader {
namespace {

/// Reads on after a mistake wherever what follows can still be judged.
class FileReader {
 public:
  FileReader(const Entry& file, Reading& reading, Mistakes& mistakes)
      : file_(file.table()), reading_(reading), mistakes_(mistakes) {}

  void read() {
    read_definitions();
    read_bodies();
    if (!check_bodies()) return;
    read_attachments();
    read_requests();
  }

 private:
  /// Whether the step succeeded for all of the key's tables. Those for which it did are kept in `read_`.
  bool for_each(std::string_view key, const std::function<void(const Entry&, int)>& step) {
    const Entry list = file_[key];
    std::vector<Entry> entries;
    bool all = mistakes_.attempt([&] { entries = list.key().type == Type::tables ? list.tables() : list.named(); });
    for (int i = 0; i < std::ssize(entries); ++i)
      if (mistakes_.attempt([&] { step(entries[i], i); }))
        read_[key].push_back(entries[i]);
      else
        all = false;
    return all;
  }
  bool read_each(std::string_view key, void (*read_one)(Reading&, const Table&)) {
    return for_each(key, [&](const Entry& entry, int) { read_one(reading_, entry.table()); });
  }
  bool read_each(std::string_view key, void (*read_one)(Reading&, const Entry&)) {
    return for_each(key, [&](const Entry& entry, int) { read_one(reading_, entry); });
  }
  template <class Body>
  bool check_each(std::string_view key, const std::vector<Body>& bodies,
                  void (*check)(const Reading&, const Table&, const Body&)) {
    repeat_entries(key, bodies);
    bool all = true;
    const std::string* refused = nullptr;  // one mistake serves for all copies
    for (std::size_t i = 0; i < bodies.size(); ++i) {
      if (refused != nullptr && *refused == bodies[i].name) continue;
      if (mistakes_.attempt([&] { check(reading_, read_[key][i].table(), bodies[i]); })) continue;
      refused = &bodies[i].name;
      all = false;
    }
    return all;
  }
  /// Leaves an entry in `read_` for each thing, where there was one for each name.
  template <class Thing>
  void repeat_entries(std::string_view key, const std::vector<Thing>& things) {
    const std::vector<Entry> by_name = std::exchange(read_[key], {});
    for (std::size_t i = 0, table = 0; i < things.size(); ++i) {
      if (i > 0 && things[i].name != things[i - 1].name) ++table;
      read_[key].push_back(by_name[table]);
    }
  }

  void read_definitions() {
    static_cast<void>(file_["format"].integer());
    reading_.model.limit_scale = file_["limits"].table()["scale"].integer();
    reading_.drawing = file_["drawing"].table();
    mistakes_.check_declared(file_["drawing"]);
    if (file_.has("drawing") && reading_.drawing->has("origin"))
      static_cast<void>(read_pair((*reading_.drawing)["origin"]));
    mistakes_.attempt([&] {
      reading_.model.title = file_["title"].text();
      reading_.model.units = file_["units"].text();
      if (file_.has("plane")) reading_.model.plane_normal = file_["plane"].word();
    });
    reading_.points.is_incomplete = !for_each(
        "points", [&](const Entry& point, int) { reading_.points.add(point.own_name(), point, read_vector(point)); });
    mistakes_.attempt([&] { read_grid_lines(reading_, file_["grid_lines"].table()); });
    read_each("material", read_material);
    reading_.sections.is_incomplete = !read_each("section", read_section);
    reading_.soils.is_incomplete = !read_each("soil", read_soil);
  }

  void read_bodies() {
    const std::array all{read_each("member", read_member), read_each("slab", read_slab), read_each("wall", read_wall),
                         read_each("pile", read_pile), !reading_.soils.is_incomplete};
    reading_.bodies.is_incomplete = std::ranges::count(all, false) > 0;
    if (model::all_bodies(reading_.model).empty()) {
      if (reading_.bodies.is_incomplete) throw Echo();
      file_.refuse("the model has no member, slab, wall, soil or pile");
    }
    reading_.model.size = model::model_size(reading_.model);
  }

  /// Whether their geometry is sound enough to find places on.
  bool check_bodies() {
    const std::array sound{check_each("member", reading_.model.members, check_member),
                           check_each("slab", reading_.model.slabs, check_slab),
                           check_each("wall", reading_.model.walls, check_wall)};
    if (std::ranges::count(sound, false) > 0) return false;
    reading_.locator.emplace(reading_.model);
    mistakes_.attempt([&] { check_plates_apart(reading_, read_["slab"], model::BodyKind::slab); });
    mistakes_.attempt([&] { check_plates_apart(reading_, read_["wall"], model::BodyKind::wall); });
    mistakes_.attempt([&] { check_piles_apart(reading_, read_["pile"]); });
    mistakes_.attempt([&] { read_mesh(reading_, file_["mesh"].table()); });
    return true;
  }

  void read_attachments() {
    const bool has_loads = read_each("load", read_load);
    const bool has_supports =
        for_each("support", [&](const Entry& entry, int i) { read_support(reading_, entry.table(), i + 1); });
    reading_.cases.is_incomplete = !has_loads || !has_supports;
    reading_.probes.is_incomplete = !read_each("probe", read_probe);
    read_each("cut", read_cut);
    repeat_entries("support", reading_.model.supports);
    mistakes_.attempt([&] { check_supports_apart(reading_, read_["support"]); });
  }

  void read_requests() {
    if (!read_each("analysis", read_analysis) || reading_.cases.is_incomplete) return;
    add_default_analyses(reading_, file_["analysis"]);
    read_each("analysis", read_envelope);
    read_each("analysis", read_imperfection);
    read_each("analysis", read_spectrum);
    read_each("check", read_check);
    if (!mistakes_.any()) read_each("expect", read_expectation);
  }

  Table file_;
  Reading& reading_;
  Mistakes& mistakes_;
  std::map<std::string_view, std::vector<Entry>> read_;
};

}  // namespace

void Reading::warn(const Entry& where, const std::string& text) {
  model.warnings.push_back(fmt::format("line {}: {}: {}", where.line(), where.label(), text));
}

int Reading::load_case(const Entry& name) {
  if (!cases.contains(name.name())) {
    check_count(name, model.cases.size() + 1, model::limits::load_cases, "load cases");
    cases.add(name.name(), name, static_cast<int>(model.cases.size()));
    model.cases.push_back({name.name()});
  }
  return cases[name];
}

void Reading::check_count(const Entry& where, double count, int usual_limit, std::string_view what) const {
  where.check(model::count_fault(count, model.limit(usual_limit), what));
}

void Reading::count_places(const Entry& where, std::size_t count) {
  places += static_cast<long>(count);
  check_count(where, places, model::limits::all_places, "places in the whole model");
}

}  // namespace reader

model::Model read_model(const std::filesystem::path& file, InputFiles& files) {
  const reader::DecodedText decoded = reader::decode(files.read(file, model::limits::file_megabytes));
  const reader::Node document = reader::parse_document(decoded.text);
  const reader::Entry top(document, reader::model_file_key(), "", 1);
  reader::Reading reading(files);
  reading.attachments.folder = file.parent_path();
  reading.model.file = file.string();
  reading.model.text = decoded.text;
  if (!decoded.warning.empty()) reading.model.warnings.push_back(decoded.warning);
  reader::Mistakes mistakes;
  mistakes.attempt([&] { reader::FileReader(top, reading, mistakes).read(); });
  if (mistakes.any()) {
    mistakes.check_declared(top);
    mistakes.report();
  }
  model::complete(reading.model);
  reading.attachments.warn_of_unused_columns(reading.model.warnings);
  return std::move(reading.model);
}

model::Model read_model(const std::filesystem::path& file) {
  InputFiles files;
  return read_model(file, files);
}

model::Model parse_model(std::string_view text, const std::filesystem::path& file) {
  InputFiles files{.bytes = {{file.string(), std::string(text)}}};
  return read_model(file, files);
}

}  // namespace socle
