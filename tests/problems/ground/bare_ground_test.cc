#include <gmock/gmock.h>
#include <socle/tests/problems/ground/site.h>
#include <socle/verification/closed_forms/settlement.h>

#include <cmath>
#include <numbers>

namespace socle::ground {
namespace {

TEST(BareGround, HertzsPressureMakesAParaboloid) {
  const Site site(R"x(
load = [{ on = "site", pressure = "100 * sqrt(1 - (x^2 + y^2) / 4)", over = { center = [0, 0], radius = 2 } }]
probe = [{ name = "a", on = "site", at = [0, 0] }, { name = "b", on = "site", at = [1, 0] }]
)x" + half_space);
  // Hertz: w = pi p (2 a^2 - r^2) / (4 a E*).
  const double factor = std::numbers::pi * 100 / (8 * site_modulus);
  EXPECT_NEAR(site.probe(0, "uz") / factor, -8, 8e-3);
  EXPECT_NEAR(site.probe(1, "uz") / factor, -7, 8e-3);
  EXPECT_NEAR(site.probe(1, "ry") / factor, -2, 4e-3);
  const Snapshot& state = site.analysis().state;
  EXPECT_NEAR(state.reactions.at("site").total.force.z() / (800 * std::numbers::pi / 3), 1, 1e-3);
  EXPECT_DOUBLE_EQ(state.applied.force.z(), -state.reactions.at("site").total.force.z());
}

TEST(BareGround, TheRimOfACircleSettlesByTwoOverPiOfItsCentre) {
  const Site site(R"(
load = [{ on = "site", pressure = 100, over = { center = [3e5, 5e6], radius = 5 } }]
probe = [{ name = "rim", on = "site", at = [300003, 5000004] }]
mesh.tolerance = 1e-4
)" + half_space);
  EXPECT_NEAR(site.probe(0, "uz") * site_modulus / 1000, -2 / std::numbers::pi, 1e-4);
  EXPECT_THAT(site.warnings(), testing::HasSubstr("slopes"));
}

TEST(BareGround, AWideLoadOnAThinCrustMatchesTheHandMethod) {
  const Site site(R"(
soil.site.layers = [{ thickness = 0.2, E = 9e4, nu = 0.2 }, { thickness = 4, E = 5e3, nu = 0.5 }]
load = [{ on = "site", pressure = 1, over = [[-20, -5], [20, -5], [20, 5], [-20, 5]] }]
probe = [{ name = "in", on = "site", at = [3, 4] }, { name = "out", on = "site", at = [0, 9] }]
)");
  const hand::SoilLayers layers{{9e4, 0.2, 0.2}, {5e3, 0.5, 4}};
  const double inside = hand::rectangle_settlement(layers, hand::Layering::exact, 40, 10, 3, 4);
  EXPECT_NEAR(site.probe(0, "uz"), -inside, 2e-5 * inside);
  EXPECT_NEAR(site.probe(1, "uz"), -hand::rectangle_settlement(layers, hand::Layering::exact, 40, 10, 0, 9),
              2e-5 * inside);
}

TEST(BareGround, TheLayerRuleWarnsOnlyWhereItIsBadlyWrong) {
  const auto warnings = [](const std::string& top) {
    return Site(R"(
load = [{ on = "site", pressure = 1, over = { center = [0, 0], radius = 1 } }]
soil.site = { layering = "approximate", layers = [{ thickness = 1, nu = 0.3, E = )" +
                top + "}, { E = 1, nu = 0.3 }] }")
        .warnings();
  };
  EXPECT_THAT(warnings("10"), testing::HasSubstr("51 % too much"));
  EXPECT_EQ(warnings("0.5"), "");
}

TEST(BareGround, WinklerSoilSinksOnlyUnderLoadsAndSlabs) {
  const Site site(R"(
soil.site.k = 1000
slab = [{ name = "raft", outline = [[0, 0], [2, 0], [2, 2], [0, 2]], thickness = 0.3, material = "concrete", soil = "site" }]
load = [{ on = "raft", pressure = 20 }, { on = "site", pressure = "10 * x", over = [[4, 0], [6, 0], [6, 2], [4, 2]] }]
probe = [{ name = "under", on = "site", at = [1, 1] }, { name = "between", on = "site", at = [3, 1] },
         { name = "loaded", on = "site", at = [5, 1] }, { name = "corner", on = "site", at = [6, 2] }]
)");
  EXPECT_NEAR(site.probe(0, "uz"), -0.02, 1e-9);
  EXPECT_EQ(site.probe(1, "uz"), 0);
  EXPECT_NEAR(site.probe(2, "uz"), -0.05, 1e-12);
  EXPECT_NEAR(site.probe(2, "ry"), 0.01, 1e-9);
  EXPECT_NEAR(site.probe(3, "uz"), -0.06, 1e-6);
  EXPECT_NEAR(site.analysis().state.reactions.at("site").total.force.z(), 280, 1e-6);
  EXPECT_NEAR(site.analysis().state.reactions.at("site").total.moment.y(), -80 - 20 * 152.0 / 3, 1e-6);
}

}  // namespace
}  // namespace socle::ground
