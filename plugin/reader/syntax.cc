#include <fmt/format.h>
#include <socle/plugin/reader/syntax.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <algorithm>

namespace socle::reader {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

bool is_digit(char c) { return '0' <= c && c <= '9'; }
bool is_letter(char c) { return ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z'); }

/// The index of the last character of the comment or string that opens at `start`; `start` if none does.
std::size_t end_of_prose(std::string_view text, std::size_t start) {
  const char opener = text[start];
  if (opener == '#') return std::min(text.find('\n', start), text.size()) - 1;
  if (opener != '"' && opener != '\'') return start;
  const std::string triple(3, opener);
  const bool is_long = text.substr(start, 3) == triple;
  for (std::size_t i = start + (is_long ? 3 : 1); i < text.size(); ++i) {
    if (text[i] == '\\' && opener == '"')
      ++i;
    else if (is_long && text.substr(i, 3) == triple)
      return std::min(text.find_first_not_of(opener, i), text.size()) - 1;
    else if (!is_long && (text[i] == opener || text[i] == '\n'))
      return i;
  }
  return text.size() - 1;
}

/// The line with its strings emptied and without its comment.
std::string bare_line(std::string_view line) {
  std::string bare;
  for (std::size_t i = 0; i < line.size() && line[i] != '#'; ++i) {
    const std::size_t end = end_of_prose(line, i);
    bare += end == i ? line[i] : '"';
    i = end;
  }
  return bare;
}

std::string_view without_blanks(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == nowhere ? "" : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

/// The slip in one item of a value: what stands between its commas, brackets and equals signs.
std::optional<std::string> item_slip(std::string_view item) {
  const std::string_view body = item.substr(std::min(item.find_first_not_of("+-"), item.size()));
  if (body.empty() || body.find('"') != nowhere) return {};
  if (is_letter(body[0])) {
    if (body == "true" || body == "false" || body == "inf" || body == "nan") return {};
    return fmt::format("text needs quotes, as in \"{}\"; true, false and inf are in lower case", item);
  }
  if (body[0] == '.' || body.back() == '.') return "a decimal point needs a digit on each side, as in 0.5 and 5.0";
  std::size_t end = std::min(body.find_first_not_of("0123456789._"), body.size());
  if (end + 1 < body.size() && (body[end] == 'e' || body[end] == 'E'))
    end = std::min(body.find_first_not_of("0123456789+-", end + 1), body.size());
  const std::string_view rest = without_blanks(body.substr(end));
  if (end == 0 || rest.empty()) return {};
  if (is_digit(rest[0])) return fmt::format("{} has a space in it; write 30000, and part numbers with commas", item);
  if (std::string_view("*/^+-").find(rest[0]) != nowhere)
    return fmt::format("{} is arithmetic; write its value, as in 3e7", item);
  return fmt::format("{} has a unit; write the number alone, in the model's own units (30 GPa is 30e6 in kN and m)",
                     item);
}

std::optional<std::string> value_slip(std::string_view value) {
  int list_depth = 0;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= value.size(); ++i) {
    const char c = i < value.size() ? value[i] : ',';
    if (std::string_view("[]{},=").find(c) == nowhere) continue;
    if (c == ',' && list_depth == 0 && i > 0 && i + 1 < value.size() && is_digit(value[i - 1]) &&
        is_digit(value[i + 1]))
      return "a number has a comma in it; write a decimal point, as in 0.25, and no thousands separator";
    if (c != '=')
      if (auto slip = item_slip(without_blanks(value.substr(start, i - start)))) return slip;
    list_depth += static_cast<int>(c == '[') - static_cast<int>(c == ']');
    start = i + 1;
  }
  return {};
}

}  // namespace

void check_extent(std::string_view text) {
  int depth = 0;
  int dots = 0;
  int values = 0;
  for (std::size_t i = 0; i < text.size(); i = end_of_prose(text, i) + 1) {
    const char c = text[i];
    if (c == '[' || c == '{') ++depth;
    if ((c == ']' || c == '}') && depth > 0) --depth;
    if (c == '.') ++dots;
    if (c == ',' || c == '=' || c == '\n') dots = 0;
    if (c == ',' || c == '=' || c == '[') ++values;
    const bool too_deep = std::max(depth, dots) > model::limits::nesting;
    if (!too_deep && values <= model::limits::values) continue;
    throw InputError(1 + static_cast<int>(std::ranges::count(text.substr(0, i), '\n')),
                     too_deep ? fmt::format("the nesting of lists, tables or dotted keys passes the limit of {}",
                                            model::limits::nesting)
                              : fmt::format("the file has more values than the limit of {}", model::limits::values));
  }
}

std::optional<std::string> common_slip(std::string_view line) {
  const std::string bare = bare_line(line);
  const auto has = [&bare](std::initializer_list<std::string_view> signs) {
    return std::ranges::any_of(signs, [&bare](std::string_view sign) { return bare.find(sign) != nowhere; });
  };
  if (has({"“", "”", "„", "‘", "’", "«", "»"}) || (std::ranges::count(line, '"') == 1 && line.find("”") != nowhere))
    return "it has curly quotes; write straight ones, as in \"text\"";
  if (has({"−", "–", "—"})) return "it has a typographic dash; write the plain minus sign, as in -5";
  if (has({"\u00A0", "\u202F"})) return "it has a non-breaking space; type a plain one, and none inside a number";
  if (has({";"})) return "it has a semicolon; part items with commas, and write decimals with a point, as in 0.25";
  if (const std::size_t equals = bare.find('='); equals != nowhere)
    if (auto slip = value_slip(std::string_view(bare).substr(equals + 1))) return slip;
  if (line.substr(0, line.find('#')).find('\\') != nowhere)
    return "a backslash in double quotes starts an escape; write a path with forward slashes, as in "
           "\"plans/floor.msh\"";
  return {};
}

}  // namespace socle::reader
