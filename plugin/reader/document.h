#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace socle::reader {

/// A value of a TOML file. It keeps the parser's heavy headers out of the rest of the reader.
struct Node {
  enum class Kind { number, boolean, text, list, table, date };

  Kind kind = Kind::table;
  int line = 0;
  std::string key;    ///< under which it stands in a table
  double number = 0;  ///< 0 or 1 for a boolean
  std::string text;
  std::vector<Node> items;  ///< of a list, or of a table in the file's order
  /// A list spaced like [2,5, 3], which may have been meant as [2.5, 3].
  bool hints_at_decimal_comma = false;
};

/// Parses UTF-8 text. Throws InputError.
[[nodiscard]] Node parse_document(std::string_view text);

}  // namespace socle::reader
