// What a checking engineer looks for in the report.
#include <socle/tests/plugin/program/program.h>

#include <regex>

namespace socle {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Three floors of 8 by 6 on four columns, which share 3 x 48 x (5 + 2) and weigh 9 x 4 each.
const std::string three_floors = R"(units = "kN, m"
material.m = { E = 30e6, nu = 0.2, weight = 25 }
section.s = { shape = "rectangle", b = 0.4, h = 0.4 }
soil.site = { E = 4e4, nu = 0.3 }
grid_lines = { x = { A = 1, B = 7 }, y = { 1 = 1, 2 = 5 } }
member = [{ name = "posts", at = [[1, 1], [7, 1], [1, 5], [7, 5]], z = [0, 9], material = "m", section = "s" }]
slab = [{ name = "raft", outline = [[0, 0], [8, 0], [8, 6], [0, 6]], thickness = 0.8, material = "m", soil = "site" },
        { name = "floors", z = [3, 6, 9], outline = [[0, 0], [8, 0], [8, 6], [0, 6]], thickness = 0.2, material = "m" }]
load = [{ case = "dead", self_weight = 1 }, { case = "live", on = "floors", pressure = 2 }]
analysis = [{ name = "all", loads = { dead = [0.9, 1], live = [0, 1] } }]
mesh.tolerance = 1e-2
)";

/// The cells of the first row that starts with `first`, after some text.
std::vector<std::string> row_after(const std::string& html, const std::string& text, const std::string& first) {
  const std::size_t start = html.find("<tr><td>" + first, html.find(text));
  if (start == std::string::npos) return {};
  const std::string row = html.substr(start, html.find("</tr>", start) - start);
  const std::regex cell("<td[^>]*>([^<]*)</td>");
  return {std::sregex_token_iterator(row.begin(), row.end(), cell, 1), std::sregex_token_iterator()};
}

TEST_F(Program, TheReportOfABuildingHasItsSumsByHand) {
  ASSERT_EQ(run_model(three_floors).exit, 0) << read("err.txt");
  const std::string html = read("model.results/report.html");
  EXPECT_EQ(row_after(html, ">Loads<", "live").back(), "-288.0");
  EXPECT_THAT(row_after(html, "Hand checks</h2>", "total downward load"),
              testing::ElementsAre(testing::_, "2112", "2112", "1.000"));
  const std::vector<std::string> column = row_after(html, "beside their tributary areas", "posts");
  ASSERT_EQ(column.size(), 7);
  EXPECT_THAT(column[1], testing::StartsWith("A/1,"));
  EXPECT_NEAR(std::stod(column[3]), 12, 0.1);
  EXPECT_NEAR(std::stod(column[4]), 288, 1);
  EXPECT_NEAR(std::stod(column[5]), 288, 1);
  EXPECT_NEAR(std::stod(row_after(html, "beside the closed form", "raft").back()), 1, 0.1);
  EXPECT_NEAR(std::stod(row_after(html, "Columns by storey", "6").at(2)), -96, 0.5);
  for (const char* part :
       {"Slabs are thin plates", "is smooth", "Floors are rigid", "soil pressure, soil_pressure_mean",
        "Greatest punching force at each column of the 3 slabs", "posts (4 ×)", "class=\"grid\""})
    EXPECT_THAT(html, HasSubstr(part));
  EXPECT_THAT(html, Not(HasSubstr("†")));
  EXPECT_EQ(occurrences(html, "greatest Wood-Armer moment mx_bottom"),
            2 * 2);  // a caption and a label, on raft and floors
  EXPECT_THAT(read("model.results/tables/peaks.csv"), HasSubstr(R"("all","raft",soil_pressure,max,infinite,,)"));
  EXPECT_THAT(read("model.results/paraview/views.json"), testing::AllOf(HasSubstr("floors: m"), HasSubstr("rafts: m")));
}

// A cantilever's lowest frequency is 3.516 sqrt(E I / (m L^4)) / (2 pi) = 0.8763, in a mode with 61.3 % of its mass.
TEST_F(Program, TheReportOfATowerHasItsModesAndTheFrequencyByHand) {
  ASSERT_EQ(run_model(R"(plane = "xz"
material.m = { E = 30e6, nu = 0.2, weight = 25 }
section.s = { A = 3, Iy = 1.6, Iz = 1.6, J = 3.2 }
member = [{ name = "tower", from = [0, 0, 0], to = [0, 0, 40], material = "m", section = "s" }]
support = [{ name = "base", at = [0, 0, 0], fix = ["ux", "uy", "uz", "rx", "ry", "rz"] }]
load = [{ case = "dead", self_weight = 1 }]
analysis = [{ name = "modes", type = "modal", modes = 6, g = 9.81, mass = { dead = 1 } },
            { name = "quake", type = "spectrum", of = "modes", direction = [1, 0, 0], spectrum = [[0, 2], [3, 2]] }]
)")
                .exit,
            0)
      << read("err.txt");
  const std::string html = read("model.results/report.html");
  const std::vector<std::string> mode = row_after(html, "Frequencies, and effective masses", "1");
  ASSERT_EQ(mode.size(), 7);
  EXPECT_NEAR(std::stod(mode[1]), 0.8763, 1e-3);
  EXPECT_NEAR(std::stod(mode[4]), 61.3, 0.1);
  const std::vector<std::string> hand = row_after(html, "beside its frequency by hand", "modes");
  ASSERT_EQ(hand.size(), 6);
  EXPECT_NEAR(std::stod(hand[3]), 0.985 * 0.8763, 2e-3);
  EXPECT_NEAR(std::stod(hand[5]), 1.004 * 0.8763, 2e-3);
  EXPECT_THAT(html, HasSubstr("The spectrum, with the period of each mode."));
}

TEST_F(Program, LikeWarningsAreToldOnceAndAllKept) {
  const Run run = run_model(R"(material.m = { E = 30e6, nu = 0.2 }
slab = [{ name = "s", outline = [[0, 0], [4, 0], [4, 4], [0, 4]], thickness = 0.2, material = "m", edges = "hinged" }]
load = [{ on = "s", at = [2, 2], force = [0, 0, -1] }]
probe = [{ name = "p", on = "s", at = [2, 2] }]
analysis = [{ name = "a", loads = { default = [1, 2, 3, 4, 5] } }]
mesh.tolerance = 1e-2
)");
  EXPECT_EQ(occurrences(run.err, "no finite value"), 1);
  EXPECT_THAT(run.err, HasSubstr("4 more like it"));
  EXPECT_EQ(occurrences(read("model.results/report.html"), "no finite value"), 1);
  EXPECT_EQ(occurrences(read("model.results/results.json"), "no finite value"), 5);
}

TEST_F(Program, GridLinesMustDiffer) {
  EXPECT_THAT(run_model(cantilever_model + "grid_lines = { x = { A = 0, B = 0 } }").err,
              HasSubstr("lies on line \"A\""));
  EXPECT_THAT(run_model(cantilever_model + "grid_lines = { x = { A = 0 }, y = { A = 1 } }").err,
              HasSubstr("has this name too"));
}

}  // namespace
}  // namespace socle
