#pragma once

#include <gtest/gtest.h>
#include <socle/plugin/reader/reader.h>

#include <regex>
#include <string>

namespace socle::samples {

/// One body of each kind, written with inline tables so that a test can add keys in front and tables behind.
inline const std::string bodies = R"(material.m = { E = 30e6, nu = 0.2, weight = 25 }
section.s = { shape = "circle", d = 0.3 }
soil.site = { E = 3e4, nu = 0.3 }
[[member]]
name = "post"
from = [1, 1, 0]
to = [1, 1, 5]
material = "m"
section = "s"
[[slab]]
name = "floor"
outline = [[0, 0], [0, 6], [8, 6], [8, 0]]
holes = [{ center = [4, 3], radius = 0.5 }]
thickness = 0.2
material = "m"
[[wall]]
name = "gable"
y = 20
outline = [[0, 0], [10, 0], [10, 6], [0, 6]]
thickness = 0.2
material = "m"
[[pile]]
name = "piles"
grid = { from = [1, 1], step = [3, 4], count = [3, 2] }
length = 10
diameter = 0.5
material = "m"
soil = "site"
)";

/// Keys parted by semicolons, as lines.
inline std::string lines(std::string text) {
  for (char& c : text)
    if (c == ';') c = '\n';
  return text + '\n';
}

inline model::Model with(const std::string& tables) { return parse_model(bodies + lines(tables)); }

/// "LINE: cause" for the first mistake.
inline std::string refusal(const std::string& text) {
  try {
    static_cast<void>(parse_model(text));
  } catch (const InputError& error) {
    return std::to_string(error.line()) + ": " + error.what();
  }
  return "accepted";
}

inline void expect_refusal(const std::string& text, const std::string& pattern) {
  const std::string message = refusal(text);
  EXPECT_TRUE(std::regex_search(message, std::regex(pattern))) << message << "\ndoes not match\n" << pattern;
}

/// Each pair is what to add to `bodies`, and a pattern for its refusal.
inline void expect_refusals(const std::string& opening,
                            std::initializer_list<std::pair<const char*, const char*>> cases) {
  const std::string start = bodies + lines(opening);
  for (const auto& [keys, pattern] : cases) expect_refusal(start + lines(keys), pattern);
}

}  // namespace socle::samples
