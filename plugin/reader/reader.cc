#include <fmt/format.h>
#include <socle/plugin/reader/encoding.h>
#include <socle/plugin/reader/reader.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/limits.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <functional>

namespace socle {
namespace reader {
namespace {

constexpr std::size_t largest_file = std::size_t{model::limits::file_megabytes} << 20;

/// Collects the mistakes of tables that do not depend on each other, so that one run reports them all.
class Mistakes {
 public:
  void attempt(const std::function<void()>& step) {
    try {
      step();
    } catch (const InputError& error) {
      found_.push_back(error);
    }
    if (found_.size() >= 20) end_stage();
  }

  void for_each(const std::vector<Entry>& entries, const std::function<void(const Entry&, int)>& step) {
    for (int i = 0; i < std::ssize(entries); ++i) attempt([&] { step(entries[i], i); });
  }

  /// What follows builds on all that came before, and would only report echoes of its mistakes.
  void end_stage() {
    if (found_.empty()) return;
    std::ranges::stable_sort(found_, {}, &InputError::line);
    throw InputErrors(found_);
  }

 private:
  std::vector<InputError> found_;
};

class FileReader {
 public:
  FileReader(const Node& document, Reading& reading)
      : file_(Entry(document, model_file_key(), "", 1).table()), reading_(reading) {}

  void read() {
    read_definitions();
    read_bodies();
    check_bodies();
    read_attachments();
    read_requests();
    // With soils alone, only now is there anything to measure.
    reading_.model.size = model::model_size(reading_.model);
  }

 private:
  void read_each(std::string_view key, void (*read_one)(Reading&, const Table&)) {
    mistakes_.for_each(file_[key].tables(), [&](const Entry& entry, int) { read_one(reading_, entry.table()); });
  }
  void read_each(std::string_view key, void (*read_one)(Reading&, const Entry&)) {
    mistakes_.for_each(file_[key].named(), [&](const Entry& entry, int) { read_one(reading_, entry); });
  }
  template <class Body>
  void check_each(std::string_view key, const std::vector<Body>& bodies,
                  void (*check)(const Reading&, const Table&, const Body&)) {
    mistakes_.for_each(file_[key].tables(),
                       [&](const Entry& entry, int i) { check(reading_, entry.table(), bodies[i]); });
  }

  void read_definitions() {
    static_cast<void>(file_["format"].integer());
    mistakes_.attempt([&] {
      reading_.model.title = file_["title"].text();
      reading_.model.units = file_["units"].text();
      if (file_.has("plane")) reading_.model.plane_normal = file_["plane"].word();
    });
    mistakes_.for_each(file_["points"].named(), [&](const Entry& point, int) {
      reading_.points.add(point.own_name(), point, read_vector(point));
    });
    read_each("material", read_material);
    read_each("section", read_section);
    read_each("soil", read_soil);
    mistakes_.end_stage();
  }

  void read_bodies() {
    read_each("member", read_member);
    read_each("slab", read_slab);
    read_each("wall", read_wall);
    read_each("pile", read_pile);
    mistakes_.end_stage();
    if (model::all_bodies(reading_.model).empty()) file_.refuse("the model has no member, slab, wall, soil or pile");
    reading_.model.size = model::model_size(reading_.model);
  }

  void check_bodies() {
    check_each("member", reading_.model.members, check_member);
    check_each("slab", reading_.model.slabs, check_slab);
    check_each("wall", reading_.model.walls, check_wall);
    mistakes_.end_stage();
    reading_.locator.emplace(reading_.model);
    mistakes_.attempt([&] { check_plates_apart(reading_, file_["slab"].tables(), model::BodyKind::slab); });
    mistakes_.attempt([&] { check_plates_apart(reading_, file_["wall"].tables(), model::BodyKind::wall); });
    mistakes_.attempt([&] { check_piles_apart(reading_, file_["pile"].tables()); });
    mistakes_.attempt([&] { read_mesh(reading_, file_["mesh"].table()); });
  }

  void read_attachments() {
    read_each("load", read_load);
    const std::vector<Entry> supports = file_["support"].tables();
    mistakes_.for_each(supports, [&](const Entry& entry, int i) { read_support(reading_, entry.table(), i + 1); });
    read_each("probe", read_probe);
    read_each("cut", read_cut);
    mistakes_.end_stage();
    mistakes_.attempt([&] { check_supports_apart(reading_, supports); });
  }

  void read_requests() {
    // A model without loads is still solved, which finds a mechanism.
    const bool unloaded = reading_.model.cases.empty();
    read_each("analysis", read_analysis);
    mistakes_.end_stage();
    if (unloaded && reading_.model.analyses.empty()) reading_.model.cases.push_back({"default"});
    complete_analyses(reading_, file_["analysis"]);
    if (unloaded && !reading_.model.analyses.front().influence)
      reading_.model.warnings.emplace_back("the model has no loads");
    read_each("check", read_check);
    mistakes_.end_stage();
    read_each("expect", read_expectation);
    mistakes_.end_stage();
  }

  Table file_;
  Reading& reading_;
  Mistakes mistakes_;
};

}  // namespace

void Reading::warn(const Entry& where, const std::string& text) {
  model.warnings.push_back(fmt::format("line {}: {}: {}", where.line(), where.label(), text));
}

int Reading::load_case(const Entry& name) {
  if (!cases.contains(name.name())) {
    if (std::ssize(model.cases) >= model::limits::load_cases)
      name.refuse(fmt::format("there are more load cases than the limit of {}", model::limits::load_cases));
    cases.add(name.name(), name, static_cast<int>(model.cases.size()));
    model.cases.push_back({name.name()});
  }
  return cases[name];
}

void Reading::count_places(const Entry& where, std::size_t count) {
  places += static_cast<long>(count);
  if (places > model::limits::all_places)
    where.refuse(fmt::format("the places of the whole model pass the limit of {}", model::limits::all_places));
}

}  // namespace reader

model::Model parse_model(std::string_view text, const std::filesystem::path& file) {
  if (text.size() > reader::largest_file)
    throw InputError(0, fmt::format("the file's size is above the limit of {} MB", model::limits::file_megabytes));
  const reader::DecodedText decoded = reader::decode(text);
  const reader::Node document = reader::parse_document(decoded.text);
  reader::Reading reading;
  reading.model.file = file.string();
  if (!decoded.warning.empty()) reading.model.warnings.push_back(decoded.warning);
  reader::FileReader(document, reading).read();
  return std::move(reading.model);
}

std::string read_model_text(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  std::string text;
  std::string block(1 << 16, '\0');
  // In blocks, since a pipe has no size, and no further than shows that the limit is passed.
  while (stream && text.size() <= reader::largest_file) {
    stream.read(block.data(), std::ssize(block));
    text.append(block, 0, stream.gcount());
  }
  if (!stream && !stream.eof()) throw InputError(0, fmt::format("cannot read the file: {}", std::strerror(errno)));
  return text;
}

model::Model read_model(const std::filesystem::path& file) { return parse_model(read_model_text(file), file); }

}  // namespace socle
