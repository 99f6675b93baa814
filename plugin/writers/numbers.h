#pragma once

#include <string>
#include <string_view>

/// Numbers and units for people to read.
namespace socle {

/// With the decimals that give `reference` four digits, so that a column lines up and rounding noise reads as zero.
[[nodiscard]] std::string rounded(double value, double reference);
/// To four digits, without trailing zeros.
[[nodiscard]] std::string rounded(double value);
/// The least of 1, 2 and 5 times a power of ten that is no less than `value`.
[[nodiscard]] double round_step(double value);

enum class Dimension { none, length, area, angle, force, moment, line_force, line_moment, stress, weight, rigidity };

/// Of a result, by its name. The mx, my and mz of a reaction or level cut are moments, and those of a slab or wall are
/// per length. So is `shear`, but for that of a pile.
[[nodiscard]] Dimension dimension_of(std::string_view quantity, bool is_resultant = false);

/// The units of all dimensions, if the model's label names a force and a length, as "kN, m" does. Otherwise none.
class Units {
 public:
  explicit Units(const std::string& label);

  [[nodiscard]] std::string of(Dimension dimension) const;
  /// "12.5 kN"
  [[nodiscard]] std::string amount(double value, Dimension dimension) const;
  /// "fz, kN"
  [[nodiscard]] std::string label(std::string_view name, Dimension dimension) const;

 private:
  std::string force_, length_;
};

}  // namespace socle
