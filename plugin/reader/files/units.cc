#include <socle/plugin/reader/files/units.h>
#include <socle/plugin/reader/names.h>

#include <algorithm>
#include <array>
#include <initializer_list>

namespace socle::reader {
namespace {

std::optional<Unit> unit_among(std::initializer_list<Unit> units, std::string_view name) {
  for (const Unit& unit : units)
    if (same_but_for_case(unit.name, name)) return unit;
  return {};
}

}  // namespace

std::optional<Unit> length_unit(std::string_view name) {
  return unit_among({{"m", 1}, {"dm", 0.1}, {"cm", 0.01}, {"mm", 0.001}, {"in", 0.0254}, {"ft", 0.3048}}, name);
}

std::optional<Unit> drawing_unit(int code) {
  constexpr double survey_foot = 1200.0 / 3937;
  // clang-format off
  constexpr std::array<Unit, 24> units{{
      {"in", 0.0254}, {"ft", 0.3048}, {"miles", 1609.344}, {"mm", 0.001}, {"cm", 0.01}, {"m", 1}, {"km", 1e3},
      {"microinches", 2.54e-8}, {"mils", 2.54e-5}, {"yards", 0.9144}, {"angstroms", 1e-10}, {"nanometres", 1e-9},
      {"micrometres", 1e-6}, {"dm", 0.1}, {"decametres", 10}, {"hectometres", 100}, {"gigametres", 1e9},
      {"astronomical units", 149597870700.0}, {"light years", 9460730472580800.0}, {"parsecs", 3.0856775814913673e16},
      {"US survey feet", survey_foot}, {"US survey inches", survey_foot / 12}, {"US survey yards", 3 * survey_foot},
      {"US survey miles", 5280 * survey_foot}}};
  // clang-format on
  if (code < 1 || code > std::ssize(units)) return {};
  return units[code - 1];
}

std::optional<Unit> force_unit(std::string_view name) {
  constexpr double pound = 4.4482216152605;
  return unit_among(
      {{"N", 1}, {"kN", 1e3}, {"MN", 1e6}, {"lb", pound}, {"lbf", pound}, {"kip", 1e3 * pound}, {"kips", 1e3 * pound}},
      name);
}

Units moment_units(std::string_view name) {
  for (std::size_t end = 1; end < std::min<std::size_t>(name.size(), 5); ++end) {
    const std::size_t start = std::min(name.find_first_not_of(" .*-·", end), name.size());
    const Units units{force_unit(name.substr(0, end)), length_unit(name.substr(start))};
    if (units.force && units.length) return units;
  }
  return {};
}

Units model_units(std::string_view label) {
  Units units;
  while (!label.empty()) {
    const std::string_view word = label.substr(0, label.find_first_of(" ,;/-()[]"));
    if (!units.force) units.force = force_unit(word);
    // "in" is a word too, as in "lengths in m".
    if (!units.length || (units.length->name == "in" && length_unit(word))) units.length = length_unit(word);
    label.remove_prefix(std::min(word.size() + 1, label.size()));
  }
  return units;
}

bool is_second(std::string_view name) {
  return std::ranges::any_of(std::array{"s", "sec", "secs", "second", "seconds"},
                             [name](std::string_view known) { return same_but_for_case(name, known); });
}

std::optional<Unit> acceleration_unit(std::string_view name) {
  const std::size_t slash = name.find('/');
  for (const std::string_view square : {"^2", "**2", "2", "\u00B2", "/s"})
    if (slash != std::string_view::npos && name.ends_with(square) && name.size() > slash + square.size() &&
        is_second(name.substr(slash + 1, name.size() - square.size() - slash - 1)))
      return length_unit(name.substr(0, slash));
  return {};
}

}  // namespace socle::reader
