#include <fmt/format.h>
#include <socle/plugin/reader/encoding.h>
#include <socle/plugin/reader/files/csv.h>
#include <socle/plugin/reader/files/units.h>
#include <socle/plugin/reader/names.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <algorithm>
#include <array>

namespace socle::reader::csv {
namespace {

constexpr int most_title_lines = 100;
constexpr std::size_t most_cells = 20'000;  // in a row: more than a spreadsheet has columns

struct Heading {
  std::string_view name;
  Measure measure;
};
constexpr std::array<Heading, 16> headings{{{"x", Measure::length},
                                            {"y", Measure::length},
                                            {"z", Measure::length},
                                            {"length", Measure::length},
                                            {"diameter", Measure::length},
                                            {"size_x", Measure::length},
                                            {"size_y", Measure::length},
                                            {"capacity", Measure::force},
                                            {"force", Measure::force},
                                            {"fx", Measure::force},
                                            {"fy", Measure::force},
                                            {"fz", Measure::force},
                                            {"mx", Measure::moment},
                                            {"my", Measure::moment},
                                            {"mz", Measure::moment},
                                            {"name", Measure::text}}};

/// Columns that are plainly for people, and need no warning.
const Words remarks{"id",      "no",          "no.",  "nr",     "nr.",     "#",        "number",
                    "mark",    "label",       "note", "notes",  "comment", "comments", "remark",
                    "remarks", "description", "pile", "column", "point"};

/// Without the spaces round it, among them the non-breaking one.
std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" ", "\t", "\n", "\u00A0", "\uFEFF"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

/// Splits text into rows of cells (RFC 4180).
class Rows {
 public:
  Rows(std::string_view text, char separator, int line) : rest_(text), separator_(separator), next_line_(line) {}

  int line = 0;                    ///< on which the row starts
  std::vector<std::string> cells;  ///< trimmed, and without the empty ones at the end
  bool has_open_quote = false;

  bool next() {
    cells.clear();
    line = next_line_++;
    if (rest_.empty()) return false;
    for (bool more = true; more;) {
      if (cells.size() == most_cells)
        throw InputError(line, fmt::format("the row has more cells than the limit of {}", most_cells));
      std::string cell = quoted_part();
      std::size_t end = 0;
      while (end < rest_.size() && rest_[end] != separator_ && rest_[end] != '\n') ++end;
      cell += rest_.substr(0, end);
      cells.emplace_back(trimmed(cell));
      more = end < rest_.size() && rest_[end] == separator_;
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
    }
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    return true;
  }

 private:
  std::string quoted_part() {
    std::string text;
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    for (bool is_first = true; rest_.starts_with('"'); is_first = false) {
      const std::size_t end = std::min(rest_.find('"', 1), rest_.size());
      has_open_quote = end == rest_.size();
      text += is_first ? rest_.substr(1, end - 1) : rest_.substr(0, end);  // a doubled quote stands for one
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
    }
    next_line_ += static_cast<int>(std::ranges::count(text, '\n'));
    return text;
  }

  std::string_view rest_;
  char separator_;
  int next_line_;
};

/// The column that a heading such as "Size X (mm)" or "x_m" stands for; it has no name if socle knows none.
Column column_of(std::string_view heading) {
  if (heading.starts_with('#') && heading.size() > 1) heading = trimmed(heading.substr(1));
  std::string plain(heading);
  for (char& c : plain)
    if (c == ' ' || c == '-') c = '_';
  for (const auto& [name, measure] : headings) {
    if (!same_but_for_case(std::string_view(plain).substr(0, name.size()), name)) continue;
    std::string_view unit = trimmed(heading.substr(name.size()));
    if (unit.empty()) return {name, measure};
    const bool is_bracketed =
        (unit.front() == '[' && unit.back() == ']') || (unit.front() == '(' && unit.back() == ')');
    if (is_bracketed) return {name, measure, std::string(trimmed(unit.substr(1, unit.size() - 2)))};
    if (std::string_view(" _/,\n").find(heading[name.size()]) == std::string_view::npos) continue;
    unit.remove_prefix(std::min(unit.find_first_not_of(" _/,"), unit.size()));
    if (unit.starts_with("in ")) unit.remove_prefix(3);
    if (length_unit(unit) || force_unit(unit) || moment_units(unit).force) return {name, measure, std::string(unit)};
  }
  return {};
}

/// The same in a spectrum, whose headings are such as "T (s)", "Se(T) [m/s2]" or "Sa/g".
Column spectrum_column_of(std::string_view heading) {
  if (heading.starts_with('#')) heading = trimmed(heading.substr(1));
  static const std::array<std::pair<Heading, Words>, 2> known{
      {{{"period", Measure::period}, {"period t", "period", "periode", "tn", "t"}},
       {{"acceleration", Measure::acceleration},
        {"spectral acceleration", "spectral_acceleration", "acceleration", "accel", "acc", "psa", "sae", "sa", "se",
         "sd", "a"}}}};
  for (const auto& [meaning, spellings] : known)
    for (const std::string_view spelling : spellings) {
      if (!same_but_for_case(heading.substr(0, spelling.size()), spelling)) continue;
      std::string_view unit = heading.substr(spelling.size());
      if (!unit.empty() && std::string_view(" _/,([\n").find(unit.front()) == std::string_view::npos) continue;
      unit = trimmed(unit);
      if (same_but_for_case(unit.substr(0, 3), "(t)")) unit.remove_prefix(3);
      unit.remove_prefix(std::min(unit.find_first_not_of(" _/,(["), unit.size()));
      if (unit.starts_with("in ")) unit.remove_prefix(3);
      if (unit.ends_with(')') || unit.ends_with(']')) unit.remove_suffix(1);
      return {meaning.name, meaning.measure, std::string(trimmed(unit))};
    }
  return {};
}

Column column_of(std::string_view heading, Subject subject) {
  return subject == Subject::places ? column_of(heading) : spectrum_column_of(heading);
}

bool is_header(const std::vector<std::string>& cells, Subject subject) {
  const auto has = [&](std::string_view name) {
    return std::ranges::any_of(cells, [&](const std::string& cell) { return column_of(cell, subject).name == name; });
  };
  return subject == Subject::places ? has("x") && (has("y") || has("z")) : has("period") && has("acceleration");
}

/// The rows of a spectrum that starts with two numbers, after a header that is made up for it.
std::optional<Rows> without_header(std::string_view text, Sheet& sheet) {
  const auto is_number = [](const std::string& cell) {
    return !cell.empty() && cell.find_first_not_of("0123456789.,+-eE") == std::string::npos;
  };
  for (const char separator : {';', '\t', '|', ','}) {
    Rows start(text.substr(0, 30'000), separator, 1);
    if (!start.next() || start.cells.size() != 2 || !std::ranges::all_of(start.cells, is_number)) continue;
    sheet.separator = separator;
    Rows rows(text, separator, 1);
    rows.cells = {"period", "acceleration"};
    return rows;
  }
  return {};
}

/// The rows from the header on, with the header in `cells`.
Rows from_header(std::string_view text, Subject subject, Sheet& sheet) {
  if (std::optional<Rows> rows = subject == Subject::spectrum ? without_header(text, sheet) : std::nullopt)
    return *rows;
  for (int line = 1; line <= most_title_lines && !text.empty(); ++line) {
    const std::size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
    for (const char separator : {',', ';', '\t', '|'}) {
      // A stray quote in a title must not make each try read the whole file.
      Rows start(text.substr(0, 30'000), separator, line);
      if (!start.next() || !is_header(start.cells, subject)) continue;
      sheet.separator = separator;
      sheet.header_line = line;
      Rows rows(text, separator, line);
      rows.next();
      return rows;
    }
    text.remove_prefix(end);
  }
  throw InputError(0,
                   fmt::format("none of its first {} lines is a header with the columns {}, parted by commas, "
                               "semicolons or tabs",
                               most_title_lines, subject == Subject::places ? "x and y" : "period and acceleration"));
}

/// Adds the known columns, and gives the place of each in a row.
std::vector<std::size_t> read_header(const std::vector<std::string>& cells, Subject subject, Sheet& sheet) {
  std::vector<std::size_t> places;
  Words known;
  for (const Heading& heading : headings) known.push_back(heading.name);
  if (subject == Subject::spectrum) known = {"period", "acceleration"};
  for (std::size_t i = 0; i < cells.size(); ++i) {
    Column column = column_of(cells[i], subject);
    const auto is_this = [&](std::string_view remark) { return same_but_for_case(remark, cells[i]); };
    if (column.name.empty()) {
      if (!cells[i].empty() && std::ranges::none_of(remarks, is_this))
        sheet.doubts.push_back(unknown("column", cells[i], known) + "; it is not used");
      continue;
    }
    if (sheet.find(column.name) != nullptr)
      throw InputError(sheet.header_line, fmt::format("the header has the column {} twice", column.name));
    sheet.columns.push_back(std::move(column));
    places.push_back(i);
  }
  return places;
}

/// Takes a second line of the header, with a unit under each heading. False if the row is not one.
bool read_units(const std::vector<std::string>& cells, const std::vector<std::size_t>& places, Sheet& sheet) {
  const auto unit_of = [&](const Column& column) {
    const std::size_t place = places[&column - sheet.columns.data()];
    std::string unit = place < cells.size() && cells[place] != "-" ? cells[place] : "";
    std::erase_if(unit, [](char c) { return c == '[' || c == ']' || c == '(' || c == ')'; });
    return unit;
  };
  const Column* x = sheet.find("x");
  if (x != nullptr ? !length_unit(unit_of(*x)) : !is_second(unit_of(*sheet.find("period")))) return false;
  for (Column& column : sheet.columns) {
    const std::string unit = unit_of(column);
    if (!column.unit.empty() && !unit.empty() && !same_but_for_case(column.unit, unit))
      throw InputError(sheet.header_line,
                       fmt::format("column {} is in {:.40} by its heading, but in {:.40} by the row of units",
                                   column.name, column.unit, unit));
    if (column.unit.empty()) column.unit = unit;
  }
  return true;
}

void check_row(const Rows& rows, std::size_t width, char separator) {
  if (rows.cells.size() > width)
    throw InputError(rows.line, fmt::format("the row has {} cells, but the header {}{}", rows.cells.size(), width,
                                            separator == ',' ? "; between commas, write 0.25, not 0,25" : ""));
  for (const std::string& cell : rows.cells)
    for (const std::string_view word : {"total", "totals", "subtotal", "grand total", "sum", "summe", "average"})
      if (same_but_for_case(std::string_view(cell).substr(0, cell.find(':')), word))
        throw InputError(rows.line, fmt::format("the row \"{:.60}\" would be read as a place; delete it", cell));
}

}  // namespace

Column* Sheet::find(std::string_view name) {
  const auto found = std::ranges::find(columns, name, &Column::name);
  return found == columns.end() ? nullptr : &*found;
}

Sheet parse(std::string_view bytes, int most_rows, Subject subject) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError(0, "this is a workbook; save its sheet as CSV");
  const DecodedText decoded = decode(bytes);
  Sheet sheet;
  Rows rows = from_header(decoded.text, subject, sheet);
  if (!is_header(rows.cells, subject))
    throw InputError(rows.line, "the header is too long, or has a quote that is not closed");
  const std::size_t width = rows.cells.size();
  const std::vector<std::size_t> places = read_header(rows.cells, subject, sheet);
  while (rows.next()) {
    if (rows.has_open_quote) throw InputError(rows.line, "a quote is opened and never closed");
    // Old programs end a file with Ctrl-Z.
    if (rows.cells.empty() || (rows.cells.size() == 1 && (rows.cells[0].starts_with('#') || rows.cells[0] == "\x1A")))
      continue;
    check_row(rows, width, sheet.separator);
    if (sheet.lines.empty() && read_units(rows.cells, places, sheet)) continue;
    if (std::ssize(sheet.lines) == most_rows)
      throw InputError(
          rows.line, fmt::format("there are more rows than the limit of {}{}", most_rows, model::limits::how_to_raise));
    sheet.lines.push_back(rows.line);
    for (std::size_t i = 0; i < places.size(); ++i)
      sheet.columns[i].cells.push_back(places[i] < rows.cells.size() ? std::move(rows.cells[places[i]]) : "");
  }
  if (sheet.lines.empty()) throw InputError(sheet.header_line, "there is no row below the header");
  if (!decoded.warning.empty() && sheet.find("name") != nullptr) sheet.doubts.push_back(decoded.warning);
  return sheet;
}

}  // namespace socle::reader::csv
