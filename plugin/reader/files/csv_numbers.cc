#include <fmt/format.h>
#include <socle/plugin/reader/files/csv.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

namespace socle::reader::csv {
namespace {

void replace_all(std::string& text, std::string_view old, std::string_view fresh) {
  for (std::size_t at = text.find(old); at != std::string::npos; at = text.find(old, at + fresh.size()))
    text.replace(at, old.size(), fresh);
}

/// Whether `mark` parts the digits into thousands, as in 12,345,678.
bool is_grouped(std::string_view digits, char mark) {
  const std::size_t first = digits.find(mark);
  if (first == 0 || first > 3 || digits[0] == '0' || (digits.size() - first) % 4 != 0) return false;
  for (std::size_t i = first; i < digits.size(); ++i)
    if ((digits[i] == mark) != ((i - first) % 4 == 0)) return false;
  return true;
}

/// The cell's value if its decimal mark is `decimal`. The other mark, a space or an apostrophe may part thousands.
std::optional<double> value_with(std::string text, char decimal) {
  if (text.size() > 100) return {};
  replace_all(text, "\u2212", "-");
  for (const std::string_view space : {"\u00A0", "\u202F", "\u2009", "\u2019", "'"}) replace_all(text, space, " ");
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.erase(0, 1);
  const std::size_t end = std::min(text.find_first_of(std::string{decimal, 'e', 'E'}), text.size());
  std::string digits = text.substr(0, end);
  for (const char mark : {decimal == '.' ? ',' : '.', ' '})
    if (is_grouped(digits, mark)) std::erase(digits, mark);
  if (digits.find_first_not_of("0123456789") != std::string::npos) return {};
  if (end < text.size() && text[end] == decimal) text[end] = '.';
  digits += text.substr(end);
  double value = 0;
  const auto [stop, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || stop != digits.data() + digits.size()) return {};
  return is_negative ? -value : value;
}

/// The mark of the first number in the sheet that can be read in one way only.
std::optional<char> evident_mark(const Sheet& sheet) {
  for (std::size_t row = 0; row < sheet.lines.size(); ++row)
    for (const Column& column : sheet.columns) {
      const std::string& cell = column.cells[row];
      if (column.measure == Measure::text || cell.find_first_of(".,") == std::string::npos) continue;
      const bool with_point = value_with(cell, '.').has_value();
      if (with_point != value_with(cell, ',').has_value()) return with_point ? '.' : ',';
    }
  return {};
}

}  // namespace

std::vector<double> numbers(const Sheet& sheet, const Column& column, std::optional<char> decimal) {
  if (!decimal) decimal = evident_mark(sheet);
  const char mark = decimal.value_or(sheet.separator == ';' ? ',' : '.');
  const char other = mark == '.' ? ',' : '.';
  std::vector<double> values;
  for (const std::string& cell : column.cells) {
    const auto refuse = [&](std::string_view cause) {
      throw InputError(sheet.lines[values.size()], fmt::format("column {}: \"{:.60}\" {}", column.name, cell, cause));
    };
    const std::optional<double> value =
        cell.empty() ? std::numeric_limits<double>::quiet_NaN() : value_with(cell, mark);
    if (!value && value_with(cell, other))
      refuse(fmt::format(R"(has the decimal mark "{}", but the file's is "{}"; use one throughout)", other, mark));
    if (!value) refuse("is not a number; write it without a unit, as in 0.25, and put a unit in the heading: x [m]");
    if (!decimal && cell.find(other) != std::string::npos)
      refuse(fmt::format(R"(could be {} or {}; beside csv, give the decimal mark: decimal = "{}" or decimal = "{}")",
                         value_with(cell, other).value_or(*value), *value, other, mark));
    values.push_back(*value);
  }
  return values;
}

}  // namespace socle::reader::csv
