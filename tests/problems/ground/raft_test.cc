#include <gmock/gmock.h>
#include <socle/tests/problems/ground/site.h>

#include <cmath>
#include <numbers>

namespace socle::ground {
namespace {

/// 1e8 times as stiff as the soil.
const std::string rigid_disc = R"(
slab = [{ name = "raft", outline = { center = [0, 0], radius = 5 }, thickness = 2, material = "stiff", soil = "site" }]
)";

TEST(Raft, AVeryStiffDiscIsBoussinesqsPunch) {
  const Site site(rigid_disc + R"(
load = [{ on = "raft", pressure = "100 + 10 * x" },
        { case = "fill", on = "site", pressure = 1e5, over = [[9.95, -0.05], [10.05, -0.05], [10.05, 0.05], [9.95, 0.05]] }]
probe = [{ name = "mid", on = "raft", at = [0, 0] }, { name = "off", on = "raft", at = [0, 4] },
         { name = "rim", on = "raft", at = [5, 0] }, { name = "beside", on = "site", at = [0, 10] }]
analysis = [{ name = "own", loads = { default = 1 } }, { name = "fill", loads = { fill = 1 } },
            { name = "unit", type = "influence", probe = "mid", quantity = "uz" }]
)" + half_space);
  const double force = 2500 * std::numbers::pi;
  const double settlement = force / (10 * site_modulus);
  EXPECT_NEAR(site.probe(0, "uz") / settlement, -1, 3e-4);
  EXPECT_NEAR(site.probe(0, "ry") / (force * 0.625 * 3 / (500 * site_modulus)), 1, 1e-3);
  EXPECT_NEAR(site.probe(0, "soil_pressure"), 50, 0.1);
  EXPECT_NEAR(site.probe(1, "soil_pressure"), 50 / 0.6, 0.4);
  EXPECT_TRUE(std::isinf(site.probe(2, "soil_pressure")));
  EXPECT_THAT(site.warnings(), testing::HasSubstr("\"rim\": soil_pressure has no finite value"));
  EXPECT_NEAR(site.record("slabs/raft", "subgrade_modulus") * settlement, 100, 0.03);
  // The ground beside it settles by 2 / pi asin(a / r) as much, and by reciprocity so does it under a force there.
  EXPECT_NEAR(site.probe(3, "uz") / settlement, -1.0 / 3, 1e-4);
  EXPECT_NEAR(site.probe(0, "uz", 1) / settlement * force / 1000, -1.0 / 3, 1e-4);
  EXPECT_NEAR(site.probe(3, "influence", 2) / settlement * force, -1.0 / 3, 1e-4);
}

TEST(Raft, ARigidSquareHasTheCapacitanceOfASquarePlate) {
  const Site site(R"(
slab = [{ name = "raft", outline = [[0, 0], [1, 0], [1, 1], [0, 1]], thickness = 1, material = "stiff", soil = "site" }]
load = [{ on = "raft", pressure = 1 }]
)" + half_space);
  // The electrostatic capacitance of the unit square, in Gaussian units, is 0.36679.
  EXPECT_NEAR(site.record("slabs/raft", "mean_settlement") * std::numbers::pi * site_modulus * 0.36679, 1, 4e-4);
}

TEST(Raft, TwoRaftsSettleEachOtherReciprocally) {
  const Site site(R"(
slab = [{ name = "a", outline = [[0, 0], [4, 0], [4, 4], [0, 4]], thickness = 0.6, material = "concrete", soil = "site" },
        { name = "b", outline = [[4, 1], [7, 1], [7, 4], [4, 4]], thickness = 0.5, material = "concrete", soil = "site" },
        { name = "c", outline = [[30, 40], [32, 40], [32, 42], [30, 42]], thickness = 0.5, material = "concrete", soil = "site" }]
load = [{ case = "a", on = "a", at = [1, 1], force = [0, 0, -1] }, { case = "b", on = "b", at = [5, 3], force = [0, 0, -1] }]
probe = [{ name = "a", on = "a", at = [1, 1] }, { name = "b", on = "b", at = [5, 3] }, { name = "c", on = "c", at = [31, 41] }]
mesh.size = 1
)" + half_space);
  EXPECT_NEAR(site.probe(1, "uz", 0) / site.probe(0, "uz", 1), 1, 1e-7);
  // From 50 m away, the rafts' pressure is Boussinesq's point force.
  EXPECT_NEAR(site.probe(2, "uz", 0) * std::numbers::pi * site_modulus * 50, -1, 5e-3);
}

TEST(Raft, WithoutTensionItHoldsInsideItsKernLiftsBeyondAndOverturnsOutside) {
  const auto at = [](const std::string& name, const std::string& load) {
    return "[[load]]\ncase = '" + name + "'\non = 'raft'\npressure = '" + load + "'\n";
  };
  // The force acts at 6.25 b from the centre under the pressure 1 + b x. The kern of a rigid disc has the radius a / 3.
  const Site site(rigid_disc + "probe = [{ name = 'mid', on = 'raft', at = [0, 0] }]\nmesh.size = 1.5\n" + half_space +
                  "tension = false\n" + at("kern", "1 + 0.25 * x") + at("beyond", "1 + 0.5 * x") +
                  at("outside", "1 + 0.85 * x") + at("pulled", "-1"));
  const double area = 25 * std::numbers::pi;
  EXPECT_NEAR(site.record("slabs/raft", "contact_area", 0) / area, 1, 5e-3);
  EXPECT_NEAR(site.probe(0, "uz", 0) * 10 * site_modulus / area, -1, 1e-3);
  EXPECT_LT(site.record("slabs/raft", "contact_area", 1), 0.7 * area);
  EXPECT_NEAR(site.analysis(1).state.reactions.at("site").total.moment.y() / area, -3.125, 1e-6);
  EXPECT_THAT(site.failure(2), testing::HasSubstr("overturns"));
  EXPECT_THAT(site.failure(3), testing::HasSubstr("lifts off"));
}

}  // namespace
}  // namespace socle::ground
