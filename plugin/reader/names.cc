#include <fmt/format.h>
#include <socle/plugin/reader/names.h>

#include <algorithm>
#include <numeric>

namespace socle::reader {
namespace {

char lower_letter(char c) { return 'A' <= c && c <= 'Z' ? static_cast<char>(c + ('a' - 'A')) : c; }

bool same_letter(char a, char b) { return lower_letter(a) == lower_letter(b); }

/// The number of letters to add, drop, change or swap, whatever their case (Damerau and Levenshtein).
int edit_distance(std::string_view a, std::string_view b) {
  std::vector<int> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<int> above = row;
  std::vector<int> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = static_cast<int>(i);
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1]))
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string text) {
  for (char& c : text) c = lower_letter(c);
  return text;
}

bool same_but_for_case(std::string_view a, std::string_view b) { return std::ranges::equal(a, b, same_letter); }

std::string unknown(std::string_view what, std::string_view given, const Words& valid) {
  std::string cause = fmt::format("unknown {} \"{:.200}\"; ", what, given);
  if (valid.empty()) return cause + "the model defines none";
  std::vector<double> unlikeness;
  const std::string_view start = given.substr(0, 60);
  for (const std::string_view word : valid)
    unlikeness.push_back(edit_distance(start, word) / static_cast<double>(start.size() + word.size()));
  const std::string_view nearest = valid[std::ranges::min_element(unlikeness) - unlikeness.begin()];
  cause += fmt::format("the nearest valid one is \"{}\"", nearest);
  if (valid.size() > 1 && valid.size() <= 8) cause += fmt::format(" (of {})", fmt::join(valid, ", "));
  return cause;
}

}  // namespace socle::reader
