#pragma once

#include <string>
#include <string_view>

namespace socle {

/// The text as it must stand in XML, SVG or HTML, between tags or in an attribute, to stay text.
[[nodiscard]] std::string escaped(std::string_view text);

}  // namespace socle
