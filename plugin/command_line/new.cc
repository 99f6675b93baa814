#include <fmt/format.h>
#include <socle/plugin/command_line/command_line.h>
#include <socle/plugin/reader/names.h>
#include <socle/plugin/writers/files.h>
#include <socle/plugin/writers/text_table.h>

#include <algorithm>
#include <map>
#include <utility>

namespace socle {
namespace {

/// Those in plugin/starters, by kind.
const std::map<std::string_view, std::string_view>& starters() {
  static const std::map<std::string_view, std::string_view> all{
#include <starters.inc>
  };
  return all;
}

Exit write_starter(const std::string& file, std::string_view text, const Console& console) {
  try {
    if (!create_file(file, text)) throw WriteError(file + " exists already; name another file after the kind");
  } catch (const WriteError& error) {
    console.err << "socle: " << printable(error.what()) << '\n';
    return Exit::not_written;
  }
  console.out << fmt::format("Wrote {0}. Edit it, and then:\n  socle check {0}\n  socle run {0}\n", printable(file));
  return Exit::ok;
}

}  // namespace

Exit new_command(std::string kind, std::string file, const Console& console) {
  kind = reader::lower_case(kind);
  std::ranges::replace_if(
      kind, [](char c) { return c == ' ' || c == '_'; }, '-');
  if (kind == "piled" && reader::same_but_for_case(file, "raft"))
    kind += "-" + reader::lower_case(std::exchange(file, ""));
  const auto starter = starters().find(kind);
  if (starter == starters().end()) {
    reader::Words kinds;
    for (const auto& known : starters()) kinds.push_back(known.first);
    console.err << "socle: " << printable(reader::unknown("kind", kind, kinds)) << '\n';
    return Exit::bad_input;
  }
  if (file != "-") return write_starter(file.empty() ? kind + ".toml" : file, starter->second, console);
  console.out << starter->second;
  return Exit::ok;
}

}  // namespace socle
