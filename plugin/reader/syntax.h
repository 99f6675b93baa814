#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace socle::reader {

/// Refuses text that is nested too deeply or has too many values, before a parser spends stack or memory on it.
void check_extent(std::string_view text);

/// Why a line is not TOML, with the right spelling, if it has one of the slips that people commonly make.
[[nodiscard]] std::optional<std::string> common_slip(std::string_view line);

}  // namespace socle::reader
