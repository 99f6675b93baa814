#pragma once

#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace socle::hand {

/// The answer of a hand method: single values, and a table. What is not finite is written as null.
struct Sheet {
  std::vector<std::pair<std::string, double>> values;
  std::vector<std::string> columns;
  std::vector<std::vector<double>> rows;
  std::vector<std::string> warnings;
};

void write_table(const Sheet& sheet, std::ostream& out);

/// The single values follow as further columns, repeated in each row.
void write_csv(const Sheet& sheet, std::ostream& out);

/// An object of the single values and "rows", a list of objects.
void write_json(const Sheet& sheet, std::ostream& out);

}  // namespace socle::hand
