#include <fmt/format.h>
#include <gmock/gmock.h>
#include <socle/problems/solvers/phases.h>
#include <socle/tests/problems/ground/site.h>

namespace socle::ground {
namespace {

int far_field_products() {
  for (const PhaseCost& cost : phase_costs())
    if (cost.name == "far field") return cost.calls;
  return 0;
}

// The factorised part of a compressed ground is too stiff, so its pivots alone would pass these loads as stable.
TEST(TowerOnRaft, KnowsItsBucklingLoadOnACompressedGround) {
  // The spring of a rigid disc is K = 4 a^3 E / (3 (1 - nu^2)). With EI / (K L) = 0.5, beta tan beta = 2.
  const double rigidity = 0.5 * 60 * 4 * 125 * site_modulus / 3;
  const double critical = 1.07687398631 * 1.07687398631 * rigidity / 3600;
  const int products = far_field_products();
  const Site site(fmt::format("section.s = {{ A = 100, Iy = {0}, Iz = {0}, J = 10, b = 2, h = 2 }}\n"
                              "load = [{{ at = [0, 0, 60], force = [0, 0, {1}] }}]\n",
                              rigidity / 3e7, -critical) +
                  R"(
slab = [{ name = "raft", outline = { center = [0, 0], radius = 5 }, thickness = 2, material = "stiff", soil = "site" }]
member = [{ name = "tower", from = [0, 0, 0], to = [0, 0, 60], material = "concrete", section = "s", divisions = 6 }]
analysis = [{ name = "modes", type = "buckling", modes = 2 },
            { name = "below", type = "second-order", loads = { default = 0.98 } },
            { name = "above", type = "second-order", loads = { default = 1.02 } }]
mesh = { size = 0.28, degree = 3 }
)" + half_space);
  ASSERT_GT(far_field_products(), products);
  ASSERT_EQ(site.analysis(0).factors.size(), 2);
  for (const Value& factor : site.analysis(0).factors) EXPECT_NEAR(factor.value, 1, 1e-3);
  EXPECT_EQ(site.failure(1), "");
  EXPECT_THAT(site.failure(2), testing::HasSubstr("above buckling"));
  EXPECT_THAT(site.warnings(), testing::Not(testing::HasSubstr("pivots")));
}

TEST(Raft, WarnsOfSoilInTension) {
  for (const std::string& soil : {half_space, std::string("[soil.site]\nk = 1e4\n")}) {
    const Site site(R"(
slab = [{ name = "raft", outline = [[-2, -2], [2, -2], [2, 2], [-2, 2]], thickness = 2, material = "stiff", soil = "site" }]
load = [{ case = "kern", on = "raft", pressure = "1 + 0.3 * x" }, { case = "beyond", on = "raft", pressure = "1 + x" }]
mesh.size = 1.5
)" + soil);
    EXPECT_THAT(site.warnings(), testing::HasSubstr("beyond: soil \"site\" pulls on slab \"raft\""));
    EXPECT_THAT(site.warnings(), testing::Not(testing::HasSubstr("kern:")));
    EXPECT_NEAR(site.record("slabs/raft", "mean_pressure"), 1, 1e-6);
  }
}

}  // namespace
}  // namespace socle::ground
