#include <fmt/format.h>
#include <socle/plugin/commands/commands.h>
#include <socle/plugin/reader/names.h>
#include <socle/plugin/writers/text_table.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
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
  std::FILE* stream = std::fopen(file.c_str(), "wx");
  if (stream == nullptr && errno == EEXIST) {
    console.err << "socle: " << printable(file) << " exists already; name another file after the kind\n";
    return Exit::not_written;
  }
  const bool is_whole = stream != nullptr && std::fwrite(text.data(), 1, text.size(), stream) == text.size();
  if (stream == nullptr || std::fclose(stream) != 0 || !is_whole) {
    console.err << "socle: cannot write " << printable(file) << ": " << std::strerror(errno) << '\n';
    if (stream != nullptr) std::remove(file.c_str());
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
  console.out << starter->second << std::flush;
  return console.out ? Exit::ok : Exit::not_written;
}

}  // namespace socle
