// What the writers make of storeys, copies and folded walls.
#include <socle/tests/plugin/program/program.h>

namespace socle {
namespace {

/// Floors of 6 x 4, each pushed along x by 12 and pressed down by 48, on two columns and a core with doors.
std::string storeys_model(int count) {
  return fmt::format(R"(units = "kN, m"
material.m = {{ E = 30e6, nu = 0.2 }}
section.s = {{ shape = "rectangle", b = 0.4, h = 0.4 }}
slab = [{{ name = "floors", z = {{ from = 3, step = 3, count = {0} }}, outline = [[0, 0], [6, 0], [6, 4], [0, 4]], thickness = 0.25, material = "m" }}]
member = [{{ name = "columns", at = [[0.5, 0.5], [0.5, 3.5]], z = [0, {1}], material = "m", section = "s" }}]
support = [{{ name = "feet", on = "columns", z = 0, fix = "all" }}]
load = [{{ case = "wind", on = "floors", area = [0.5, 0, 0] }}, {{ case = "dead", on = "floors", pressure = 2 }}]
analysis = [{{ name = "wind", loads = {{ wind = 1 }} }}, {{ name = "back", loads = {{ wind = -2, dead = 1 }} }},
            {{ name = "both", type = "envelope", analyses = ["wind", "back"] }}]
cut = [{{ name = "base", z = 1, at = [3, 2] }}]
probe = [{{ name = "pier", on = "core", at = [3.5, 1.5] }}]
mesh.size = 2
[[wall]]
name = "core"
plan = [[3, 1], [6, 1], [6, 3], [3, 3], [3, 1]]
z = [0, {1}]
thickness = 0.2
material = "m"
holes = [[[1, 0], [2, 0], [2, 2], [1, 2]]]
repeat_holes = {{ step = 3, count = {0} }}
edges = ["fixed", "free", "free", "free"]
)",
                     count, 3 * count);
}

TEST_F(Program, StoreysAndLevelCutsReachEveryWriter) {
  using testing::HasSubstr;
  const Run run = run_model(storeys_model(2), on_ranks(2));
  ASSERT_EQ(run.exit, 0) << run.err;
  const nlohmann::json all = analyses();
  const nlohmann::json& storeys = all.at("wind").at("storeys");
  ASSERT_TRUE(storeys.is_array());
  EXPECT_EQ(storeys.at(1).at("z"), 6);
  EXPECT_NEAR(storeys.at(0).at("shear_x"), 24, 1e-5);
  const nlohmann::json& both = all.at("both");
  EXPECT_EQ(both.at("storeys").at(1).at("z"), 6);
  EXPECT_NEAR(both.at("storeys").at(1).at("shear_x").at("min"), -24, 1e-5);
  EXPECT_NEAR(both.at("cuts").at("base").at("my").at("max"), 12 * (2 + 5), 1e-4);
  const nlohmann::json& punching = both.at("slabs").at("floors").at("punching");
  ASSERT_EQ(punching.size(), 4);
  EXPECT_EQ(punching.at(0).at("at").at(2), 3);
  EXPECT_EQ(punching.at(3).at("at").at(2), 6);

  EXPECT_THAT(read("model.results/tables/storeys.csv"),
              testing::StartsWith("analysis,number,z,ux,uy,rz,drift_x,drift_y,shear_x,shear_y\n\"wind\",1,3,"));
  EXPECT_THAT(read("model.results/tables/cuts.csv"), HasSubstr(R"("wind","base",,,3,2,1,,,,,,2)"));
  EXPECT_THAT(read("model.results/tables/envelopes.csv"),
              HasSubstr(R"("both",storeys,"storeys",levels,2,,,6,drift_x)"));
  EXPECT_THAT(run.out, testing::ContainsRegex("cut base +fx +24\n"));
  EXPECT_THAT(run.out, testing::ContainsRegex("storey at z = 3 +shear_x +24\n"));

  const std::string report = read("model.results/report.html");
  for (const char* text :
       {"Storey drift:", "Storey shear:", "drift_x, least", "Level cuts", "Wall moments at the probes",
        "Unfolded elevation of wall", "stress sz, kN/m²", "class=\"moved sheet wall"})
    EXPECT_THAT(report, HasSubstr(text));
  EXPECT_THAT(report, testing::Not(HasSubstr("Slab forces at the probes")));
  // One plot in each analysis and in their envelope, whatever the number of floors.
  EXPECT_EQ(occurrences(report, "<figcaption>The 2 slabs &#34;floors&#34; at z = 3, 6, least deflection uz"), 3);
}

TEST_F(Program, ThirtyFloorsThatAreAlikeHaveOnePlanAndOneRow) {
  write("model.toml", storeys_model(30));
  ASSERT_EQ(socle("check model.toml").exit, 0);
  const std::string page = read("model.check.html");
  EXPECT_THAT(page, testing::HasSubstr("<figcaption>Plan of the 30 slabs"));
  // The roof has no doors on it, but joins the same lines.
  EXPECT_EQ(occurrences(page, "<figcaption>Plan of"), 1);
  EXPECT_LT(occurrences(page, "<tr"), 25);
  EXPECT_LT(page.size(), 300'000);
}

}  // namespace
}  // namespace socle
