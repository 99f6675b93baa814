#include <fmt/format.h>
#include <socle/plugin/reader/files/attachments.h>
#include <socle/problems/model/limits.h>

#include <algorithm>

namespace socle::reader {
namespace {

template <class Map, class Make>
auto& made_once(Map& made, const typename Map::key_type& key, const Make& make) {
  const auto [place, is_new] = made.try_emplace(key);
  if (is_new) place->second = make();
  if (!place->second) throw Echo();
  return *place->second;
}

/// On Windows, where the model may have been written, the letter case of a file's name does not count.
std::string case_hint(const std::filesystem::path& path) {
  std::error_code ignored;
  for (const auto& other : std::filesystem::directory_iterator(path.parent_path() / ".", ignored))
    if (same_but_for_case(other.path().filename().string(), path.filename().string()) && other.is_regular_file(ignored))
      return fmt::format("; the letter case counts, and there is \"{}\"", other.path().filename().string());
  return "";
}

}  // namespace

void refuse_within(const Entry& file, const std::string& context, const InputError& mistake) {
  file.refuse(fmt::format("{}{}: {}{}{}", file.text(), mistake.line() > 0 ? fmt::format(":{}", mistake.line()) : "",
                          context, context.empty() ? "" : ": ", mistake.what()));
}

const std::string& Attachments::bytes(const Entry& file, int megabytes) {
  const std::filesystem::path where = path(file);
  std::error_code ignored;
  const bool has_escape = std::ranges::any_of(file.text(), [](unsigned char c) { return c < ' '; });
  if (!files_.bytes.contains(where.string()) &&
      (has_escape || !files_.may_open || !std::filesystem::is_regular_file(where, ignored))) {
    if (has_escape || file.text().find('\\') != std::string::npos)
      file.refuse(fmt::format("the path has a backslash; write it with forward slashes, as in \"plans/floor.{}\"",
                              file.key().name == "mesh" ? "msh" : file.key().name));
    file.refuse(fmt::format("there is no file \"{}\"{}", where.string(), files_.may_open ? case_hint(where) : ""));
  }
  return within_file(file, "", [&]() -> const std::string& { return files_.read(where, megabytes); });
}

csv::Sheet& Attachments::sheet(const Entry& file, int most_rows, csv::Subject subject) {
  return made_once(sheets_, {file.text(), subject}, [&] {
    const std::string& text = bytes(file, model::limits::file_megabytes);
    return within_file(file, "", [&] { return csv::parse(text, most_rows, subject); });
  });
}

const dxf::Drawing& Attachments::drawing(const Entry& file) {
  return made_once(drawings_, file.text(), [&] {
    const std::string& text = bytes(file, model::limits::drawing_megabytes);
    return within_file(file, "", [&] { return dxf::parse(text); });
  });
}

const dxf::Shown& Attachments::shown(const Entry& file, const Entry& layer, int most_edges) {
  const std::string& name = layer.text();
  return made_once(layers_, {file.text(), name}, [&] {
    const dxf::Drawing& whole = drawing(file);
    const Entry blamed(file.node(), file.key(), layer.label(), layer.line());
    return within_file(blamed, "", [&] { return dxf::shown_on(whole, name, most_edges); });
  });
}

void Attachments::warn_of_unused_columns(std::vector<std::string>& warnings) const {
  for (const auto& [key, sheet] : sheets_) {
    const std::string& file = key.first;
    if (!sheet) continue;
    for (const std::string& doubt : sheet->doubts) warnings.push_back(fmt::format("{}: {}", file, doubt));
    for (const csv::Column& column : sheet->columns)
      if (!column.is_used && column.measure != csv::Measure::text)
        warnings.push_back(fmt::format("{}: nothing in the model uses the column {}", file, column.name));
  }
}

}  // namespace socle::reader
