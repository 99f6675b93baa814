#pragma once

#include <string>
#include <string_view>

namespace socle::reader {

struct DecodedText {
  std::string text;     ///< UTF-8, with no byte-order mark, and lines that end in \n
  std::string warning;  ///< if the encoding had to be assumed
};

/// Takes UTF-8, UTF-16 and UTF-32, marked or not; anything else is read in the `legacy` encoding, as iconv
/// names it. Throws InputError.
[[nodiscard]] DecodedText decode(std::string_view bytes, const std::string& legacy = "Windows-1252");

}  // namespace socle::reader
