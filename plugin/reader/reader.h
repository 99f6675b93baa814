#pragma once

#include <socle/problems/model/model.h>

#include <filesystem>
#include <string_view>

namespace socle {

/// Reads and validates a model. Throws InputError.
[[nodiscard]] model::Model read_model(const std::filesystem::path& file);

/// The same for a model's text. Paths in it are relative to the folder of `file`.
[[nodiscard]] model::Model parse_model(std::string_view text, const std::filesystem::path& file = "model.toml");

}  // namespace socle
