#pragma once

#include <string>

/// The model file's format, as the reader declares it.
namespace socle {

/// A JSON Schema (draft 7), for completion in editors. What depends on several keys at once is left to the reader.
[[nodiscard]] std::string model_schema();

/// The page docs/keys.md.
[[nodiscard]] std::string key_reference();

}  // namespace socle
