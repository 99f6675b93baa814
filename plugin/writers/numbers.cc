#include <fmt/format.h>
#include <socle/plugin/writers/numbers.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <sstream>
#include <vector>

namespace socle {

std::string rounded(double value, double reference) {
  if (!std::isfinite(value)) return "∞";
  if (value == 0 || std::abs(value) < 5e-5 * reference) return "0";
  const int exponent = static_cast<int>(std::floor(std::log10(reference > 0 ? reference : std::abs(value))));
  if (exponent > 6 || exponent < -4) {
    const std::string text = fmt::format("{:.3e}", value);
    const std::size_t mark = text.find('e');
    return fmt::format("{}e{}", text.substr(0, mark), std::stoi(text.substr(mark + 1)));
  }
  const std::string text = fmt::format("{:.{}f}", value, std::max(0, 3 - exponent));
  return text.find_first_of("123456789") == std::string::npos ? "0" : text;
}

std::string rounded(double value) {
  std::string text = rounded(value, std::abs(value));
  if (text.find('.') == std::string::npos) return text;
  const std::size_t end = std::min(text.find('e'), text.size());
  std::size_t last = text.find_last_not_of('0', end - 1);
  if (text[last] == '.') --last;
  return text.erase(last + 1, end - last - 1);
}

double round_step(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  for (const double factor : {1, 2, 5})
    if (factor * power >= value * (1 - 1e-9)) return factor * power;
  return 10 * power;
}

Dimension dimension_of(std::string_view quantity, bool is_resultant) {
  using enum Dimension;
  static const std::map<Dimension, std::vector<std::string_view>> names{
      {length,
       {"ux", "uy", "uz", "settlement", "mean_settlement", "length", "perimeter", "top", "allowable_top", "depth"}},
      {area, {"contact_area"}},
      {angle, {"rx", "ry", "rz", "m1_angle", "angle1"}},
      {force,
       {"N",
        "Vy",
        "Vz",
        "V",
        "fx",
        "fy",
        "fz",
        "force",
        "base_force",
        "axial_force",
        "column_force",
        "soil_force",
        "pile_force",
        "critical_load",
        "axial_load",
        "N_total",
        "Vz_total",
        "shear_x",
        "shear_y",
        "Vx",
        "shear_force"}},
      {moment,
       {"T", "My", "Mz", "M", "My_total", "column_mx", "column_my", "base_moment", "base_spring", "Mx", "moment",
        "max_moment"}},
      {line_force, {"qx", "qy", "shear", "nx", "ny", "nxy"}},
      {line_moment, {"mx", "my", "mxy", "mz", "mxz", "m1", "m2", "mx_bottom", "my_bottom", "mx_top", "my_top"}},
      {stress, {"sx", "sz", "sxz", "s1", "s2", "soil_pressure", "mean_pressure", "stress", "shaft_friction", "E"}},
      {weight, {"subgrade_modulus"}},
      {rigidity, {"EI"}}};
  if (quantity.ends_with("_max") || quantity.ends_with("_min")) quantity.remove_suffix(4);
  if (quantity.ends_with("_mean")) quantity.remove_suffix(5);
  for (const auto& [dimension, list] : names)
    if (std::ranges::count(list, quantity) > 0) {
      if (is_resultant && dimension == line_force) return force;
      return is_resultant && dimension == line_moment ? moment : dimension;
    }
  return none;
}

Units::Units(const std::string& label) {
  constexpr std::array<std::string_view, 7> lengths{"m", "mm", "cm", "dm", "ft", "in", "inch"};
  std::string words = label;
  std::ranges::replace_if(
      words, [](char c) { return c == ',' || c == ';' || c == '-'; }, ' ');
  std::istringstream stream(words);
  std::string force;
  std::string length;
  std::string more;
  stream >> force >> length >> more;
  if (std::ranges::count(lengths, force) > 0) std::swap(force, length);
  // A third unit, such as MPa, may not agree with those that would be derived.
  if (force.empty() || std::ranges::count(lengths, force) > 0 || std::ranges::count(lengths, length) == 0 ||
      !more.empty())
    return;
  force_ = force;
  length_ = length;
}

std::string Units::of(Dimension dimension) const {
  // In the order of Dimension.
  constexpr std::array<std::string_view, 11> forms{
      "", "{1}", "{1}²", "rad", "{0}", "{0}·{1}", "{0}/{1}", "{0}·{1}/{1}", "{0}/{1}²", "{0}/{1}³", "{0}·{1}²"};
  if (force_.empty() && dimension != Dimension::angle) return "";
  return fmt::format(fmt::runtime(forms[static_cast<int>(dimension)]), force_, length_);
}

std::string Units::amount(double value, Dimension dimension) const {
  const std::string unit = of(dimension);
  return unit.empty() ? rounded(value) : rounded(value) + " " + unit;
}

std::string Units::label(std::string_view name, Dimension dimension) const {
  const std::string unit = of(dimension);
  return unit.empty() ? std::string(name) : fmt::format("{}, {}", name, unit);
}

}  // namespace socle
