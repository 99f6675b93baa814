#include <socle/plugin/hand/flags.h>

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <stdexcept>

namespace socle::hand {

void refuse(const std::string& flag, const std::string& cause) {
  throw std::invalid_argument(fmt::format("--{}: {}", flag, cause));
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator)
      parts.emplace_back();
    else
      parts.back() += c;
  }
  return parts;
}

double to_number(const std::string& flag, const std::string& text) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !std::isfinite(value))
    refuse(flag, fmt::format("\"{}\" is not a finite number", text));
  return value;
}

std::vector<double> to_numbers(const std::string& flag, const std::string& text, std::size_t least, std::size_t most,
                               char separator) {
  std::vector<double> values;
  for (const std::string& part : split(text, separator)) values.push_back(to_number(flag, part));
  if (values.size() < least || values.size() > most)
    refuse(flag, fmt::format("\"{}\" must be {}{} number(s), separated by '{}'", text, least,
                             least == most ? "" : fmt::format(" to {}", most), separator));
  return values;
}

std::vector<double> evenly_spaced(double from, double to, int count) {
  std::vector<double> values(count);
  for (int i = 0; i < count; ++i) values[i] = i + 1 == count ? to : from + (to - from) * i / (count - 1);
  return values;
}

const std::string& Flags::text(const std::string& name) const {
  if (!has(name)) refuse(name, "is required");
  return all(name).front();
}

double Flags::number(const std::string& name) const { return to_number(name, text(name)); }

double Flags::number(const std::string& name, double otherwise) const { return has(name) ? number(name) : otherwise; }

double Flags::positive(const std::string& name) const {
  if (number(name) <= 0) refuse(name, "must be positive, not " + text(name));
  return number(name);
}

std::vector<double> Flags::list(const std::string& name, const std::vector<double>& otherwise) const {
  constexpr int longest = 10000;
  if (!has(name)) return otherwise;
  if (text(name).find(':') == std::string::npos) return to_numbers(name, text(name), 1, longest);
  const std::vector<double> range = to_numbers(name, text(name), 3, 3, ':');
  if (range[2] < 2 || range[2] > longest || range[2] != std::round(range[2]))
    refuse(name, fmt::format("in FROM:TO:COUNT, the count must be a whole number from 2 to {}", longest));
  return evenly_spaced(range[0], range[1], static_cast<int>(range[2]));
}

void Flags::exclude(const std::string& name, const std::vector<std::string>& others) const {
  for (const std::string& other : others)
    if (has(name) && has(other)) refuse(other, "does not go with --" + name);
}

void Flags::needs(const std::string& name, const std::string& other) const {
  if (has(name) && !has(other)) refuse(name, "needs --" + other);
}

}  // namespace socle::hand
