#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <socle/tests/plugin/reader/samples.h>

#include <algorithm>

namespace socle::samples {

inline const std::string site = "material.m = { E = 3e7, nu = 0.2 }\nsoil.s = { E = 3e4, nu = 0.3 }\n";
inline const std::string floor_slab =
    ";[[slab]];name = 'floor';thickness = 0.2;material = 'm';outline = [[-20, -20], [20, -20], [20, 20], [-20, 20]];";

/// A model, with semicolons for its line ends, beside a file called "file".
inline model::Model beside(const std::string& tables, const std::string& file) {
  InputFiles files{.bytes = {{"model.toml", site + lines(tables)}, {"file", file}}, .may_open = false};
  return read_model("model.toml", files);
}

inline void expect_refusal_beside(const std::string& tables, const std::string& file, const std::string& part) {
  EXPECT_THAT([&] { beside(tables, file); }, testing::ThrowsMessage<InputError>(testing::HasSubstr(part)));
}

inline void expect_warning(const std::vector<std::string>& warnings, const std::string& part) {
  EXPECT_THAT(warnings, testing::Contains(testing::HasSubstr(part)));
}

/// A DXF file from groups that are parted by spaces.
inline std::string drawing(const std::string& entities, const std::string& blocks = "",
                           const std::string& header = "") {
  std::string text =
      fmt::format("0 SECTION 2 HEADER {}0 ENDSEC 0 SECTION 2 BLOCKS {}0 ENDSEC 0 SECTION 2 ENTITIES {}0 ENDSEC 0 EOF ",
                  header, blocks, entities);
  std::ranges::replace(text, ' ', '\n');
  return text;
}

}  // namespace socle::samples
