#include <socle/plugin/hand/sheet.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace socle::hand {
namespace {

// Adding 0 turns -0 into 0.
std::string all_digits(double value) { return std::isfinite(value) ? fmt::format("{}", value + 0.0) : "null"; }
std::string few_digits(double value) { return std::isfinite(value) ? fmt::format("{:.7g}", value + 0.0) : "null"; }

}  // namespace

void write_table(const Sheet& sheet, std::ostream& out) {
  for (const auto& [name, value] : sheet.values) out << fmt::format("{:<24}{}\n", name, few_digits(value));
  if (!sheet.values.empty()) out << '\n';
  const auto cell = [&](std::size_t column, const std::string& text) {
    out << fmt::format("{:>{}}", text, std::max<std::size_t>(sheet.columns[column].size(), 13) + 2)
        << (column + 1 == sheet.columns.size() ? "\n" : "");
  };
  for (std::size_t c = 0; c < sheet.columns.size(); ++c) cell(c, sheet.columns[c]);
  for (const auto& row : sheet.rows)
    for (std::size_t c = 0; c < row.size(); ++c) cell(c, few_digits(row[c]));
}

void write_csv(const Sheet& sheet, std::ostream& out) {
  out << fmt::format("{}", fmt::join(sheet.columns, ","));
  for (const auto& entry : sheet.values) out << ',' << entry.first;
  out << '\n';
  for (const auto& row : sheet.rows) {
    for (std::size_t c = 0; c < row.size(); ++c) out << (c == 0 ? "" : ",") << all_digits(row[c]);
    for (const auto& entry : sheet.values) out << ',' << all_digits(entry.second);
    out << '\n';
  }
}

void write_json(const Sheet& sheet, std::ostream& out) {
  out << "{\n";
  for (const auto& [name, value] : sheet.values) out << fmt::format("  \"{}\": {},\n", name, all_digits(value));
  out << "  \"rows\": [";
  for (const auto& row : sheet.rows) {
    out << (&row == sheet.rows.data() ? "\n    {" : ",\n    {");
    for (std::size_t c = 0; c < row.size(); ++c)
      out << fmt::format("{}\"{}\": {}", c == 0 ? "" : ", ", sheet.columns[c], all_digits(row[c]));
    out << '}';
  }
  out << "\n  ]\n}\n";
}

}  // namespace socle::hand
