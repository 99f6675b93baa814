#include <fmt/format.h>
#include <socle/plugin/writers/markup.h>
#include <socle/plugin/writers/text_table.h>

namespace socle {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : printable(std::string(text))) {
    if (std::string_view("&<>\"'").find(c) == std::string_view::npos)
      safe += c;
    else
      safe += fmt::format("&#{};", static_cast<int>(c));
  }
  return safe;
}

}  // namespace socle
