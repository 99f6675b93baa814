#include <socle/tests/problems/building/building_run.h>

#include <numbers>

namespace socle::building_tests {
namespace {

constexpr double alpha = 1e-5;

std::string warm_material() {
  std::string text = material(0.2);
  return text.insert(text.find("weight"), fmt::format("alpha = {:e}, ", alpha));
}

double largest_of(const BuildingRun& run, const std::string& body, std::string_view quantity) {
  const std::vector<BodyPeaks>& peaks = run.analysis().state.peaks;
  const FieldPeaks& field = *std::ranges::find(peaks, body, &BodyPeaks::name)->find(quantity);
  return std::max(field.max.value.value, -field.min.value.value);
}

TEST(Temperature, AFreeArcExpandsWithoutForce) {
  const BuildingRun run(
      warm_material() +
      table("member", "arc", "from = [0, 0, 0]; through = [3, 1, 2]; to = [6, 0, 1]; section = 'rib'") +
      table("support", "", "at = [0, 0, 0]; fix = 'all'") + load("on = 'arc'; temperature = 30") +
      table("analysis", "a", "") + table("analysis", "b", "type = 'nonlinear'") +
      table("probe", "p", "at = [3, 1, 2]"));
  for (const int index : {0, 1}) {
    expect_close(run.at("p", "ux", index), 3 * 30 * alpha, 1e-6);
    expect_close(run.at("p", "uz", index), 2 * 30 * alpha, 1e-6);
    EXPECT_NEAR(run.at("p", "My", index), 0, 1e-6);
  }
  EXPECT_EQ(run.warnings(), "");
}

// Euler's load of a clamped beam, and Bryan's of a hinged square in both directions: N = 2 pi^2 D / a^2.
TEST(Temperature, ABeamAndAPlateThatCannotExpandBuckle) {
  constexpr double pi = std::numbers::pi;
  const std::string buckling =
      table("analysis", "b", "type = 'buckling'; loads = { default = 1 }; constant = { default = 2 }");
  const BuildingRun beam(warm_material() +
                         table("member", "b", "from = [0, 0, 0]; to = [20, 0, 0]; section = 'column'") +
                         table("support", "", "at = [[0, 0, 0], [20, 0, 0]]; fix = 'all'") +
                         load("on = 'b'; temperature = 10") + buckling);
  expect_close(2 + beam.analysis().factors.at(0).value, 4 * pi * pi * 0.16 / 12 / 400 / (10 * alpha));
  const BuildingRun plate(
      warm_material() +
      table("slab", "s",
            "outline = [[0, 0], [6, 0], [6, 6], [0, 6]]; thickness = 0.1; edges = 'hinged'; membrane = 'elastic'") +
      load("on = 's'; temperature = 10") + buckling + table("analysis", "n", "type = 'nonlinear'") +
      table("probe", "p", "on = 's'; at = [2, 3]"));
  expect_close(2 + plate.analysis().factors.at(0).value, pi * pi * 0.01 / (6 * 1.2 * 36) / (10 * alpha));
  expect_close(plate.at("p", "nx", 1), -E * 0.1 * 10 * alpha / 0.8);
  expect_close(plate.at("p", "nx_mean", 1), -E * 0.1 * 10 * alpha / 0.8);
}

TEST(Temperature, AWallThatIsHeldAllRoundHasUniformForces) {
  const BuildingRun run(
      warm_material() + table("wall", "w", "plan = [[0, 0], [3, 4]]; z = [0, 3]; thickness = 0.2; edges = 'fixed'") +
      load("on = 'w'; temperature = -15; gradient = 50") + table("probe", "p", "on = 'w'; at = [2, 1]"));
  for (const char* name : {"sx", "sz", "sz_mean"}) expect_close(run.at("p", name), E * 15 * alpha / 0.8);
  for (const char* name : {"mx", "mz", "mx_mean"}) expect_close(run.at("p", name), E * 0.008 / 12 / 0.8 * 50 * alpha);
  EXPECT_EQ(run.warnings(), "");
}

// The rigid joint at the column must expand and curl with the slab and its ribs.
TEST(Temperature, ARibbedSlabOnOneColumnDeformsFreely) {
  for (const std::string& stand : {table("member", "c", "from = [0, 0, -3]; to = [0, 0, 0]; section = 'column'") +
                                       table("support", "", "at = [0, 0, -3]; fix = 'all'"),
                                   table("support", "", "on = 's'; at = [0, 0]; size = [0.4, 0.4]; fix = 'all'")}) {
    const BuildingRun run(
        warm_material() + "mesh.tolerance = 1e-2\n" +
        table("slab", "s", "outline = [[-2, -2], [2, -2], [2, 2], [-2, 2]]; thickness = 0.2; membrane = 'elastic'") +
        table("member", "r", "from = [-2, 0, 0]; to = [2, 0, 0]; section = 'rib'") + stand +
        load("on = ['s', 'r']; temperature = 20; gradient = 40") + table("probe", "p", "on = 's'; at = [2, 1]"));
    expect_close(run.at("p", "ux"), 2 * 20 * alpha);
    expect_close(run.at("p", "uz"), -40 * alpha * (5 - 0.16 / 6) / 2);
    EXPECT_LT(largest_of(run, "r", "N"), 1e-3 * E * 0.15 * 20 * alpha);
    EXPECT_LT(largest_of(run, "r", "My"), 1e-3 * E * 0.003125 * 40 * alpha);
    EXPECT_LT(largest_of(run, "s", "nx_mean"), 1e-3 * E * 0.2 * 20 * alpha);
    EXPECT_LT(largest_of(run, "s", "mx_mean"), 1e-3 * E * 0.008 / 12 * 40 * alpha);
  }
}

// Timoshenko and Woinowsky-Krieger, section 41: along a hinged edge the moment is E t^3 alpha g / 12, and at its
// corners the twist has no limit.
TEST(Temperature, AGradientMakesHingedCornersSingular) {
  const BuildingRun run(
      warm_material() +
      table("slab", "s", "outline = [[0, 0], [6, 0], [6, 4], [0, 4]]; thickness = 0.2; edges = 'hinged'") +
      load("on = 's'; gradient = 60") + table("probe", "edge", "on = 's'; at = [3, 0]") +
      table("probe", "corner", "on = 's'; at = [0, 0]"));
  expect_close(run.at("edge", "mx"), E * 0.008 / 12 * 60 * alpha, 2e-3);
  EXPECT_TRUE(std::isinf(run.at("corner", "mxy")));
  EXPECT_TRUE(std::isinf(largest_of(run, "s", "mxy")));
  EXPECT_THAT(run.warnings(), testing::Not(testing::HasSubstr("tolerance")));
}

TEST(Temperature, WhatCannotTakeItIsRefused) {
  const std::string slab = "outline = [[0, 0], [6, 0], [6, 4], [0, 4]]; thickness = 0.2; edges = 'hinged'";
  const auto expect_refusal = [](const std::string& text, const std::string& part) {
    EXPECT_THAT([&] { BuildingRun{text}; }, testing::ThrowsMessage<InputError>(testing::HasSubstr(part)));
  };
  expect_refusal(material(0.2) + table("slab", "s", slab) + load("on = 's'; gradient = 1"), "has no alpha");
  expect_refusal(warm_material() + table("slab", "s", slab) + load("on = 's'; temperature = 1"), "membrane");
  expect_refusal(warm_material() + table("slab", "s", slab + "; method = 'be'") + load("on = 's'; gradient = 1"),
                 R"(method = "fe")");
  expect_refusal(warm_material() + table("slab", "s", slab) +
                     table("member", "r", "from = [0, 2, 0]; to = [6, 2, 0]; section = 'rib'") +
                     load("on = 'r'; temperature = 1"),
                 "membrane");
}

}  // namespace
}  // namespace socle::building_tests
