#include <fmt/format.h>
#include <iconv.h>
#include <socle/plugin/reader/encoding.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cstdint>

namespace socle::reader {
namespace {

struct Conversion {
  std::string text;  ///< as far as the bytes were valid
  bool complete = false;

  [[nodiscard]] int last_line() const { return 1 + static_cast<int>(std::ranges::count(text, '\n')); }
};

Conversion to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw InputError(0, fmt::format("this system cannot read {}; save the file as UTF-8", encoding));
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return {std::move(text), in_left == 0};
}

/// By the byte-order mark, or by the zeros round the first character, which TOML has in ASCII.
const char* wide_encoding(std::string_view bytes) {
  using std::string_view_literals::operator""sv;
  if (bytes.size() < 4) return nullptr;
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text.substr(i + 1, 1) == "\n") continue;
    plain += text[i] == '\r' ? '\n' : text[i];
  }
  return plain;
}

}  // namespace

DecodedText decode(std::string_view bytes, const std::string& legacy) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  const char* wide = wide_encoding(bytes);
  Conversion conversion = to_utf8(std::string(bytes), wide != nullptr ? wide : "UTF-8");
  std::string warning;
  if (!conversion.complete && wide == nullptr && !bytes.starts_with(mark)) {
    warning = fmt::format("line {} is not UTF-8, so the file was read as {}; check its accented letters",
                          conversion.last_line(), legacy);
    conversion = to_utf8(std::string(bytes), legacy.c_str());
  }
  if (!conversion.complete || conversion.text.find('\0') != std::string::npos)
    throw InputError(conversion.complete ? 1 : conversion.last_line(),
                     "this is not text in UTF-8, UTF-16 or Windows-1252; save it as plain UTF-8 text");
  std::string_view text = conversion.text;
  while (text.starts_with(mark)) text.remove_prefix(mark.size());
  return {with_plain_line_ends(text), warning};
}

}  // namespace socle::reader
