#include <gtest/gtest.h>
#include <socle/tests/fuzz/readers.h>

#include <cstdlib>

namespace socle::fuzz {
namespace {

TEST(Fuzzed, EveryKeptInputIsReadOrRefused) {
  ASSERT_NE(std::getenv("SOCLE_SOURCE"), nullptr);
  const std::filesystem::path inputs = std::filesystem::path(std::getenv("SOCLE_SOURCE")) / "tests/fuzz/inputs";
  InputFiles files;
  for (const char* reader : {"model", "expression", "csv", "dxf", "mesh"})
    for (const auto& input : std::filesystem::directory_iterator(inputs / reader))
      EXPECT_NO_THROW(feed(reader, files.read(input.path(), 1))) << input.path();
  EXPECT_GE(files.bytes.size(), 5);
}

}  // namespace
}  // namespace socle::fuzz
