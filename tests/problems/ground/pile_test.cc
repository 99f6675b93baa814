#include <fmt/format.h>
#include <gmock/gmock.h>
#include <socle/tests/problems/ground/site.h>
#include <unistd.h>

#include <fstream>
#include <numbers>

namespace socle::ground {
namespace {

TEST(Pile, OnRockInVerySoftGroundIsABar) {
  const Site site(R"(
soil.site.layers = [{ thickness = 4, E = 1e-3, nu = 0.5 }, { thickness = 6, E = 2e-3, nu = 0.3 }]
pile = [{ name = "p", at = [0, 0], length = 10, diameter = 1, material = "concrete", soil = "site" }]
load = [{ on = "p", force = [0, 0, -1000] }]
probe = [{ name = "head", on = "p", at = [0, 0] }]
)");
  EXPECT_NEAR(site.probe(0, "uz"), -1000 * 10 / (3e7 * std::numbers::pi / 4), 1e-10);
  EXPECT_NEAR(site.probe(0, "base_force"), 1000, 1e-3);
  EXPECT_NEAR(site.record("piles/p/each/0/axial/5", "force"), 1000, 1e-3);
}

TEST(Pile, UnequalPilesAndTheGroundAreReciprocal) {
  const Site site(R"(
soil.site.layers = [{ thickness = 5, E = 1e4, nu = 0.4 }, { E = 6e4, nu = 0.3 }]
pile = [{ name = "a", at = [0, 0], length = 12, diameter = 0.6, material = "concrete", soil = "site" },
        { name = "b", at = [2, 1], length = 7, diameter = 1, material = "concrete", soil = "site" }]
load = [{ case = "a", on = "a", force = [0, 0, -1] }, { case = "b", on = "b", force = [0, 0, -1] },
        { case = "c", on = "site", pressure = 1e4, over = [[-3.005, -0.005], [-2.995, -0.005], [-2.995, 0.005], [-3.005, 0.005]] }]
probe = [{ name = "a", on = "a", at = [0, 0] }, { name = "b", on = "b", at = [2, 1] }, { name = "c", on = "site", at = [-3, 0] }]
analysis = [{ name = "a", loads = { a = 1 } }, { name = "b", loads = { b = 1 } }, { name = "c", loads = { c = 1 } },
            { name = "toe", type = "influence", probe = "a", quantity = "base_force" }]
mesh.size = 1
)");
  EXPECT_NEAR(site.probe(1, "uz", 0) / site.probe(0, "uz", 1), 1, 1e-8);
  EXPECT_NEAR(site.probe(2, "uz", 0) / site.probe(0, "uz", 2), 1, 1e-5);
  for (int i = 0; i < 3; ++i) EXPECT_NEAR(site.probe(i, "influence", 3), site.probe(0, "base_force", i), 1e-6);
}

TEST(Pile, RowsWithTheirOwnSizesActAsSeparateGroups) {
  const std::string file = testing::TempDir() + "socle-" + std::to_string(getpid()) + ".csv";
  std::ofstream(file) << "x,y,length,diameter,capacity\n-2,0,12,0.6,\n0,0,8,0.9,100\n2,0,9,0.4,\n";
  const std::string cap = R"(
slab = [{ name = "cap", outline = [[-3, -1], [3, -1], [3, 1], [-3, 1]], thickness = 1, material = "concrete", soil = "site" }]
load = [{ on = "cap", pressure = 200 }]
mesh.size = 2
)" + half_space;
  const std::string pile = "[[pile]]\nmaterial = 'concrete'\nsoil = 'site'\n";
  const Site rows(cap + pile + "name = 'p'\nat.csv = '" + file + "'");
  const Site groups(cap + pile + "name = '0'\nat = [-2, 0]\nlength = 12\ndiameter = 0.6\n" + pile +
                    "name = '1'\nat = [0, 0]\nlength = 8\ndiameter = 0.9\ncapacity = 100\n" + pile +
                    "name = '2'\nat = [2, 0]\nlength = 9\ndiameter = 0.4\n");
  std::filesystem::remove(file);
  for (const std::string i : {"0", "1", "2"})
    for (const char* quantity : {"force", "base_force", "uz"})
      EXPECT_NEAR(
          rows.record("piles/p/each/" + i, quantity) / groups.record(fmt::format("piles/{}/each/0", i), quantity), 1,
          1e-9);
  EXPECT_NEAR(rows.record("piles/p/each/1", "force"), 100, 1e-4);
  EXPECT_EQ(rows.record("piles/p/each/2/axial/10", "depth"), 9);
}

TEST(Pile, ACapCarriesWhatItsPilesCanAndNoMore) {
  const Site site(R"(
slab = [{ name = "cap", outline = [[-3, -3], [3, -3], [3, 3], [-3, 3]], thickness = 2, material = "stiff" }]
pile = [{ name = "p", grid = { from = [-2, -2], step = [2, 2], count = [3, 3] }, length = 15, diameter = 0.6, material = "concrete", soil = "site", capacity = 100 }]
load = [{ case = "near", on = "cap", at = [0, 0], force = [0, 0, -890] },
        { case = "over", on = "cap", at = [0, 0], force = [0, 0, -901] }]
mesh.size = 2
)" + half_space);
  for (int i = 0; i < 9; ++i)
    EXPECT_NEAR(site.record("piles/p/each/" + std::to_string(i), "force"), i == 4 ? 90 : 100, 1e-4);
  EXPECT_THAT(site.failure(1), testing::HasSubstr("cannot carry the load"));
}

TEST(Pile, IsRefusedWithTheLayerRule) {
  EXPECT_THROW(Site(R"(
soil.site = { layering = "approximate", layers = [{ thickness = 5, E = 1e4, nu = 0.4 }, { E = 6e4, nu = 0.3 }] }
pile = [{ name = "a", at = [0, 0], length = 12, diameter = 0.6, material = "concrete", soil = "site" }]
load = [{ on = "a", force = [0, 0, -1] }]
)"),
               InputError);
}

}  // namespace
}  // namespace socle::ground
