#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace socle::reader {

using Words = std::vector<std::string_view>;

/// Only the letters of ASCII have a case here, whatever the locale.
[[nodiscard]] std::string lower_case(std::string text);
[[nodiscard]] bool same_but_for_case(std::string_view a, std::string_view b);

/// The cause for a refusal: unknown key "forse"; the nearest valid one is "force". A few choices are all listed.
[[nodiscard]] std::string unknown(std::string_view what, std::string_view given, const Words& valid);

}  // namespace socle::reader
