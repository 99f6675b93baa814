#pragma once

#include <string>
#include <vector>

namespace socle {

using TextRows = std::vector<std::vector<std::string>>;

/// The rows as indented lines, with their columns aligned.
[[nodiscard]] std::string text_table(const TextRows& rows);

/// The text with its control characters made visible, so that a title or message cannot steer the terminal.
[[nodiscard]] std::string printable(std::string text);

}  // namespace socle
