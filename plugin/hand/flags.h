#pragma once

#include <map>
#include <string>
#include <vector>

namespace socle::hand {

/// The text given for each flag of a topic. Whatever is missing or malformed throws std::invalid_argument, naming the
/// flag.
class Flags {
 public:
  explicit Flags(std::map<std::string, std::vector<std::string>> given) : given_(std::move(given)) {}

  [[nodiscard]] bool has(const std::string& name) const { return !all(name).empty(); }
  [[nodiscard]] const std::vector<std::string>& all(const std::string& name) const { return given_.at(name); }
  [[nodiscard]] const std::string& text(const std::string& name) const;
  [[nodiscard]] double number(const std::string& name) const;
  [[nodiscard]] double number(const std::string& name, double otherwise) const;
  [[nodiscard]] double positive(const std::string& name) const;
  /// "1,2,5", or "from:to:count".
  [[nodiscard]] std::vector<double> list(const std::string& name, const std::vector<double>& otherwise) const;

  /// Refuses any of `others` if `name` is given, since it would go unused.
  void exclude(const std::string& name, const std::vector<std::string>& others) const;
  /// Refuses `name` if it is given without `other`.
  void needs(const std::string& name, const std::string& other) const;

 private:
  std::map<std::string, std::vector<std::string>> given_;
};

[[noreturn]] void refuse(const std::string& flag, const std::string& cause);

[[nodiscard]] std::vector<std::string> split(const std::string& text, char separator);
[[nodiscard]] double to_number(const std::string& flag, const std::string& text);
/// From `least` to `most` numbers between separators.
[[nodiscard]] std::vector<double> to_numbers(const std::string& flag, const std::string& text, std::size_t least,
                                             std::size_t most, char separator = ',');
[[nodiscard]] std::vector<double> evenly_spaced(double from, double to, int count);

}  // namespace socle::hand
