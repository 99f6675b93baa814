#include <fmt/format.h>
#include <gmock/gmock.h>
#include <socle/problems/model/errors.h>
#include <socle/tests/problems/ground/site.h>

#include <cmath>
#include <numbers>

namespace socle::ground {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

const std::string bonded_layers =
    "soil.site = { contact = 'bonded', layers = [{ thickness = 3, E = 1e4, nu = 0.4 }, { E = 6e4, nu = 0.3 }] }\n";

void expect_balance(const Snapshot& state) {
  Wrench sum;
  sum += state.applied;
  for (const auto& [name, reaction] : state.reactions) sum += reaction.total;
  EXPECT_LT(sum.force.norm() + sum.moment.norm(), 1e-5 * (state.applied.force.norm() + state.applied.moment.norm()));
}

// A bar on springs, pulled at its end: u = F coth(l L) / (E A l), with l^2 = k_h b / (E A).
TEST(BondedGround, AnElasticStripStretchesOnItsSprings) {
  const Site site(R"(material.strip = { E = 1e6, nu = 0 }
soil.site = { k = 2e4, k_h = 1e4, contact = "bonded" }
slab = [{ name = "s", outline = [[0, 0], [10, 0], [10, 1], [0, 1]], thickness = 0.2, material = "strip", soil = "site", membrane = "elastic" }]
load = [{ on = "s", along = [[10, 0], [10, 1]], line = [30, 0, 0] }]
probe = [{ name = "end", on = "s", at = [10, 0.5] }, { name = "below", on = "site", at = [5, 0.5] }]
)");
  const double rate = std::sqrt(1e4 / 2e5);
  const double amplitude = 30 / (2e5 * rate * std::sinh(10 * rate));
  EXPECT_NEAR(site.probe(0, "ux") / (amplitude * std::cosh(10 * rate)), 1, 1e-4);
  EXPECT_NEAR(site.probe(1, "ux") / (amplitude * std::cosh(5 * rate)), 1, 1e-4);
  expect_balance(site.analysis().state);
}

// Betti's theorem between pads on two levels, a pile under the lower one, a free pile and the bare ground.
TEST(BondedGround, AllOnOneSoilIsReciprocalAndInBalance) {
  const Site site(bonded_layers + R"(
slab = [{ name = "a", outline = [[0, 0], [2, 0], [2, 2], [0, 2]], thickness = 0.4, material = "concrete", soil = "site", membrane = "elastic" },
        { name = "b", z = -3, outline = [[3, 0], [5, 0], [5, 2], [3, 2]], thickness = 0.4, material = "concrete", soil = "site" }]
pile = [{ name = "p", at = [[4, 0.8], [1, 4]], length = 5, diameter = 0.5, material = "concrete", soil = "site" }]
load = [{ case = "0", on = "a", at = [1, 1.5], force = [1, 0, 0] }, { case = "1", on = "b", at = [3.5, 1.5], force = [0, 1, 0] },
        { case = "2", on = "p", at = [1, 4], moment = [1, 0, 0] },
        { case = "3", on = "site", pressure = -1e4, over = [[-2.005, -0.005], [-1.995, -0.005], [-1.995, 0.005], [-2.005, 0.005]] }]
probe = [{ name = "a", on = "a", at = [1, 1.5] }, { name = "b", on = "b", at = [3.5, 1.5] },
         { name = "p", on = "p", at = [1, 4] }, { name = "c", on = "site", at = [-2, 0] }, { name = "low", on = "p", at = [4, 0.8, -3] }]
analysis = [{ name = "0", loads = { 0 = 1 } }, { name = "1", loads = { 1 = 1 } }, { name = "2", loads = { 2 = 1 } },
            { name = "3", loads = { 3 = 1 } }, { name = "4", type = "influence", probe = "c", quantity = "ux" }]
mesh.size = 1
)");
  const std::array quantities{"ux", "uy", "rx", "uz"};
  for (int i = 0; i < 4; ++i) {
    expect_balance(site.analysis(i).state);
    for (int j = 0; j < i; ++j)
      EXPECT_NEAR(site.probe(i, quantities[i], j) / site.probe(j, quantities[j], i), 1, 1e-3) << i << j;
  }
  EXPECT_NEAR(site.probe(4, "uz", 1), site.record("piles/p/each/0", "uz", 1), 1e-15);
}

// The free length is a cantilever on the flexibility of the pile in the ground.
TEST(BondedGround, APileGoesOnAsABeamUpToItsCap) {
  const std::string pile = bonded_layers + R"(
pile = [{ name = "p", at = [0, 0], length = 10, diameter = 0.5, material = "concrete", soil = "site" }]
mesh.size = 1
)";
  const Site free(pile + "load = [{ on = 'p', force = [10, 0, 0], moment = [0, 40, 0] }]");
  const Site raised(pile + R"(
slab = [{ name = "cap", z = 4, outline = { center = [0, 0], radius = 1 }, thickness = 1, material = "stiff" }]
load = [{ on = "cap", at = [0, 0], force = [10, 0, -400] }]
)");
  const double EI = 3e7 * pi * std::pow(0.5, 4) / 64;
  const std::string head = "piles/p/each/0";
  EXPECT_NEAR(raised.record(head, "ux") / (free.record(head, "ux") + 4 * free.record(head, "ry") + 640 / (3 * EI)), 1,
              1e-5);
  EXPECT_NEAR(raised.record(head + "/lateral/0", "moment"), 40, 1e-3);
  EXPECT_NEAR(raised.record(head, "max_moment"), free.record(head, "max_moment"), 1e-3);
  EXPECT_NEAR(raised.record(head, "moment"), 0, 1e-3);
  expect_balance(raised.analysis().state);
}

TEST(BondedGround, ASlenderFreeLengthAndASlidingPadAreTold) {
  const Site site(bonded_layers + R"(
pile = [{ name = "p", grid = { from = [-1, -1], step = [2, 2], count = [2, 2] }, head = "hinged", length = 8, diameter = 0.3, material = "concrete", soil = "site" }]
slab = [{ name = "deck", z = 5, outline = [[-2, -2], [2, -2], [2, 2], [-2, 2]], thickness = 0.5, material = "concrete" },
        { name = "pad", outline = [[8, 0], [9, 0], [9, 1], [8, 1]], thickness = 0.5, material = "concrete", soil = "site" }]
load = [{ on = "deck", pressure = 80 }, { on = "pad", area = [9, 0, -10] }]
mesh.size = 2
)");
  EXPECT_THAT(site.warnings(), testing::AllOf(HasSubstr("of its buckling load"), HasSubstr("shear of 0.90 times")));
}

// Far down, a rigid disc in smooth contact is one in Kelvin's solid, with the stiffness 32 mu a (1 - nu) / (3 - 4 nu).
TEST(BuriedSlab, ADeepDiscIsOneInAnEndlessSolid) {
  const Site site(R"(
slab = [{ name = "s", z = -2000, outline = { center = [0, 0], radius = 1 }, thickness = 1, material = "stiff", soil = "site" }]
load = [{ on = "s", pressure = 100 }]
probe = [{ name = "s", on = "s", at = [0, 0] }]
)" + half_space);
  EXPECT_NEAR(-site.probe(0, "uz") * 32 * (3e4 / 2.6) * 0.7 / (1.8 * 100 * pi), 1, 2e-3);
}

TEST(BondedGround, RefusesWhatItCannotUse) {
  const auto refusal = [](const std::string& soil, const std::string& more) -> std::string {
    try {
      const Site site(fmt::format("soil.site = {{ {} }}\n{}\nload = [{{ on = 'it', at = [0, 0], force = [0, 0, -1] }}]",
                                  soil, more));
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  };
  const auto slab = [](const std::string& more) {
    return "slab = [{ name = 'it', outline = { center = [0, 0], radius = 1 }, thickness = 1, material = 'stiff', soil "
           "= 'site'" +
           more + " }]\n";
  };
  const auto pile = [](const std::string& more) {
    return "pile = [{ at = [0, 0], length = 5, diameter = 1, material = 'stiff', soil = 'site', " + more + " }]\n";
  };
  const std::string layer = "layers = [{ thickness = 6, E = 1, nu = 0 }]";
  const std::string bonded = layer + ", contact = 'bonded'";
  EXPECT_THAT(refusal("k = 1, contact = 'bonded'", slab("")), HasSubstr("k_h"));
  for (const std::string& soil : {std::string("k = 1"), bonded})
    EXPECT_THAT(refusal(soil + ", k_h = 1", slab("")), HasSubstr("k_h: only a Winkler soil"));
  EXPECT_THAT(refusal(bonded + ", tension = false", slab("")), HasSubstr("tension: a slab cannot lift off"));
  EXPECT_THAT(refusal(bonded + ", layering = 'approximate'", slab("")), HasSubstr("layering: the layer rule"));
  EXPECT_THAT(refusal(bonded, slab(", method = 'be', membrane = 'elastic'")), HasSubstr("method = \"fe\""));
  EXPECT_THAT(refusal(layer, pile("name = 'it', head = 'fixed'")), HasSubstr("head: in smooth contact"));
  EXPECT_THAT(refusal("k = 1", slab(", z = -1")), HasSubstr("give both the same z"));
  EXPECT_THAT(refusal(layer, slab(", z = 1")), HasSubstr("give both the same z"));
  EXPECT_THAT(refusal(layer, slab(", z = -6")), HasSubstr("rigid rock begins"));
  EXPECT_THAT(refusal(layer + ", layering = 'approximate'", slab(", z = -1")), HasSubstr("needs layering"));
  EXPECT_THAT(refusal(layer, slab(", z = -2") + pile("name = 'p'")), HasSubstr("reaches into the rigid rock"));
}

}  // namespace
}  // namespace socle::ground
