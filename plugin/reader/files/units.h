#pragma once

#include <optional>
#include <string_view>

/// Units matter only where a drawing or a spreadsheet names its own.
namespace socle::reader {

struct Unit {
  std::string_view name;
  double size = 1;  ///< in metres or newtons
};

struct Units {
  std::optional<Unit> force, length;
};

[[nodiscard]] std::optional<Unit> length_unit(std::string_view name);
/// That of a value of DXF's $INSUNITS. None for 0, which names no unit, and for values that DXF does not define.
[[nodiscard]] std::optional<Unit> drawing_unit(int code);
[[nodiscard]] std::optional<Unit> force_unit(std::string_view name);
/// Of "kNm", "kN m" or "kip-ft": both, or neither.
[[nodiscard]] Units moment_units(std::string_view name);
/// The first force and the first length that a label such as "kN, m" names.
[[nodiscard]] Units model_units(std::string_view label);

[[nodiscard]] bool is_second(std::string_view name);
/// The length of a unit such as "m/s2" or "cm/s²".
[[nodiscard]] std::optional<Unit> acceleration_unit(std::string_view name);

}  // namespace socle::reader
