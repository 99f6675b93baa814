#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Tables of places and spectra, as spreadsheets save them. All of it throws InputError with the lines of the CSV file.
namespace socle::reader::csv {

enum class Subject { places, spectrum };
enum class Measure { text, length, force, moment, period, acceleration };

struct Column {
  std::string_view name;  ///< as socle spells it
  Measure measure = Measure::text;
  std::string unit;                ///< from a heading such as "x [m]"
  std::vector<std::string> cells;  ///< one for each row
  bool is_used = false;
};

struct Sheet {
  char separator = ',';
  int header_line = 0;
  std::vector<int> lines;       ///< of each row; there is at least one
  std::vector<Column> columns;  ///< those whose headings are known
  std::vector<std::string> doubts;

  [[nodiscard]] Column* find(std::string_view name);
};

/// The header is the first row that has the heading x, and y or z; or period and acceleration. It also tells the
/// separator. A spectrum may do without one, and then has just those two columns.
[[nodiscard]] Sheet parse(std::string_view bytes, int most_rows, Subject subject = Subject::places);

/// The numbers of a column, with NaN for an empty cell. Without `decimal`, the sheet's numbers tell their decimal mark.
[[nodiscard]] std::vector<double> numbers(const Sheet& sheet, const Column& column, std::optional<char> decimal);

}  // namespace socle::reader::csv
