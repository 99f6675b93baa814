#include <socle/tests/plugin/reader/attached.h>

namespace socle::samples {
namespace {

/// `latin` has one byte a character, which is the low byte of its UTF-16.
std::string as_utf16(const std::string& latin, bool little_endian) {
  std::string bytes;
  for (const char c : latin) bytes += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  return bytes;
}

TEST(SavedText, EveryEncodingGivesTheSameModel) {
  const std::string utf8 = "title = 'Bâtiment'\n" + bodies;
  const std::string latin = "title = 'B\xE2timent'\n" + bodies;
  for (const std::string& text :
       {"\xEF\xBB\xBF" + utf8, latin, "\xFF\xFE" + as_utf16(latin, true), "\xFE\xFF" + as_utf16(latin, false),
        as_utf16(latin, true), std::regex_replace(utf8, std::regex("\n"), "\r\n"),
        std::regex_replace(utf8, std::regex("\n"), "\r")}) {
    const model::Model model = parse_model(text);
    EXPECT_EQ(model.title, "Bâtiment");
    EXPECT_EQ(model.members.at(0).line, 5);
  }
  EXPECT_EQ(parse_model("title = '\x80'\n" + bodies).title, "€");
  EXPECT_NE(parse_model(latin).warnings.front().find("Windows-1252"), std::string::npos);
  expect_refusal(std::string("PK\3\4\0\0\x81\x8D", 8), "not text");
}

TEST(SavedText, AMeshMayBeWideTextToo) {
  const std::string mesh =
      "$MeshFormat 2.2 0 8 $EndMeshFormat $Nodes 3 1 0 0 0 2 1 0 0 3 0 1 0 $EndNodes $Elements 1 1 2 0 1 2 3 "
      "$EndElements";
  EXPECT_NE(beside(floor_slab + "mesh = 'file'", "\xFF\xFE" + as_utf16(mesh, true)).slabs.at(0).triangles, nullptr);
}

TEST(SavedText, CommonSlipsAreNamed) {
  expect_refusal("\nnu = 0,25", "^2: .*decimal point, as in 0.25");
  expect_refusal("m = { E = 3, nu = 0,25 }", "decimal point");
  expect_refusal("title = “Tower”", "curly quotes");
  expect_refusal("E = 30 GPa", "30 GPa has a unit");
  expect_refusal("at = [0, 2.5m, 0]", "2.5m has a unit");
  expect_refusal("E = 30 000", "has a space");
  expect_refusal("E = 3*10^7", "arithmetic");
  expect_refusal("z = −5", "minus sign");
  expect_refusal("fix = all", "needs quotes");
  expect_refusal("nu = .2", "digit on each side");
  expect_refusal(R"(mesh = "C:\Users\plan.msh")", "forward slashes");
  expect_refusals("[[load]];at = [1, 1, 5]",
                  {{"force = [0,25, 0, 0]", "decimal comma"}, {"force = ['30 kN', 0, 0]", "without quotes or a unit"}});
  const model::Model bulged =
      with("[[slab]];name = 's';z = 3;thickness = 1;material = 'm';outline = [[0, 0], [4, 0,1], [4, 4]]");
  EXPECT_NE(bulged.warnings.front().find("decimal comma"), std::string::npos);
}

TEST(SavedText, LimitsAreNamed) {
  expect_refusal("a = " + std::string(1000, '['), "nesting.*limit of 16");
  std::string dotted;
  for (int i = 0; i < 1000; ++i) dotted += "a.";
  expect_refusal(dotted + "a = 1", "nesting");
  expect_refusal("title = '" + dotted + "[[[[[[[[[[[[[[[[[[[['\n" + bodies, "accepted");
  expect_refusal(std::string(33 << 20, ' '), "limit of 32 MB");
  expect_refusal(bodies + lines("[[load]];on = 'floor';pressure = '" + std::string(3000, '1') + "'"), "limit of 2000");
}

}  // namespace
}  // namespace socle::samples
