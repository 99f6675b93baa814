#include <socle/tests/problems/building/building_run.h>

#include <numbers>

namespace socle::building_tests {
namespace {

using testing::HasSubstr;

constexpr double two_pi = 2 * std::numbers::pi;
const std::string own_mass = load("self_weight = 1");

/// The density is 2.5.
std::string modal(int modes, const std::string& more = "") {
  return table("analysis", "modes",
               fmt::format("type = 'modal'; modes = {}; g = 10; mass = {{ default = 1 }}; {}", modes, more));
}
std::string shaking(const std::string& direction, const std::string& points = "[[0, 3], [9, 3]]") {
  return table("analysis", "quake",
               fmt::format("type = 'spectrum'; of = 'modes'; direction = [{}]; spectrum = {}", direction, points));
}
double circular(const BuildingRun& run, int mode) { return two_pi * run.analysis().modes.at(mode).frequency.value; }

/// With nu = 0 it bends as a cantilever of the height 6, and so does the column of the same mass and stiffness.
const std::string upright_wall =
    table("wall", "w", "plan = [[0, 0], [1.2, 1.6]]; z = [0, 6]; thickness = 0.2" + fixed_base);
const std::string like_column =
    "section.like = { A = 0.4, Iy = 0.0013333333333, Iz = 1, J = 1 }\n" +
    table("member", "w", "from = [0, 0, 0]; to = [0, 0, 6]; section = 'like'; up = [4, -3, 0]") +
    table("support", "", "at = [0, 0, 0]; fix = 'all'");

// In the first mode of a cantilever, with beta L = 1.87510 and sigma = 0.73410, the top moves 1.5660 S / omega^2, and
// the shear at x is 0.61308 m S (sigma (cosh + cos) - sinh + sin) / (2 sigma).
void expect_cantilever_response(const std::string& body, const Communicator& communicator) {
  const BuildingRun run(material(0) + body + own_mass + modal(1) + shaking("4, -3, 0") + table("cut", "c", "z = 2.5") +
                            table("probe", "top", "on = 'w'; at = [0, 0, 6]"),
                        communicator);
  const double omega = 3.516015 * std::sqrt(E * 0.04 / 12 / 2.5) / 36;
  expect_close(circular(run, 0), omega);
  expect_close(run.analysis().mass, 6, 1e-9);
  expect_close(run.at("top", "ux", 1), 0.8 * 1.56598 * 3 / (omega * omega));
  expect_close(run.analysis(1).state.applied.force.x(), 0.8 * 0.613076 * 6 * 3);
  const double x = 1.875104 * 2.5 / 6;
  const double share = (0.734096 * (std::cosh(x) + std::cos(x)) - std::sinh(x) + std::sin(x)) / (2 * 0.734096);
  expect_close(run.record("cuts/c", "fy", 1), 0.6 * 0.613076 * 6 * 3 * share);
  EXPECT_EQ(run.probe("top", 1).find("s1"), nullptr);
  EXPECT_THAT(run.warnings(), HasSubstr("hold only 61.3 % of the mass"));
}

TEST(Distributed, CutsThroughAShakenWallOrColumnHoldItsInertia) {
  for (const std::string& body : {upright_wall, like_column})
    expect_cantilever_response(body, Communicator(MPI_COMM_WORLD));
}

// omega^2 falls in proportion to the share of Bryan's load, 4 pi^2 D / a^2.
TEST(Vibration, APreloadSoftensAPlate) {
  const double rigidity = E * 0.001 / 12 / 0.96;
  const double push = 0.6 * two_pi * two_pi * rigidity / 36;
  const BuildingRun run(material(0.2) +
                        table("slab", "s",
                              "outline = [[0, 0], [6, 0], [6, 6], [0, 6]]; thickness = 0.1; edges = 'hinged'; "
                              "membrane = 'elastic'; in_plane = ['roller', 'free', 'free', 'roller']") +
                        own_mass + load(fmt::format("case = 'push'; on = 's'; edge = 2; line = [{}, 0, 0]", -push)) +
                        modal(1, "constant = { push = 1 }"));
  expect_close(circular(run, 0), two_pi * two_pi / 72 * std::sqrt(0.4 * rigidity / 0.25));
}

// Boussinesq's punch has the stiffnesses 2 E a / (1 - nu^2) and 4 E a^3 / (3 (1 - nu^2)).
TEST(Vibration, ARigidDiscHeavesAndRocksOnAHalfSpace) {
  const BuildingRun run("material.m = { E = 3e12, nu = 0.2, weight = 25 }\nsoil.g = { E = 5e4, nu = 0.3 }\n" +
                        table("slab", "s", "outline = { center = [1, 2], radius = 3 }; thickness = 0.4; soil = 'g'") +
                        own_mass + modal(2) + shaking("0, 0, 1"));
  const double mass = 4.5 * two_pi;
  expect_close(circular(run, 0), std::sqrt(6 * 5e4 / 0.91 / mass));
  expect_close(circular(run, 1), std::sqrt(36 * 5e4 / 0.91 / (mass * 9 / 4)));
  expect_close(run.reaction("g", 1).force.z(), 3 * mass);
  EXPECT_THAT(run.warnings(), HasSubstr("split a repeated frequency"));
}

// A rigid floor on four springs, with masses on an area, along a line and at a point.
TEST(Vibration, ARigidFloorSwaysAndTurnsWithAllItsMasses) {
  const BuildingRun run(
      "material.m = { E = 3e10, nu = 0.2 }\n" +
      table("slab", "s", "outline = [[-3, -2], [3, -2], [3, 2], [-3, 2]]; thickness = 0.3; in_plane = 'free'") +
      table("support", "",
            "on = 's'; at = [[-3, -2], [3, -2], [3, 2], [-3, 2]]; fix = ['uz']; spring = { ux = 100, uy = 100 }") +
      load("on = 's'; pressure = 10") + load("on = 's'; pressure = -5; over = [[-1, -1], [1, -1], [1, 1], [-1, 1]]") +
      load("on = 's'; edge = [2, 4]; line = [7, 0, -20]") +
      load("on = 's'; at = [[0, 1.5], [0, -1.5]]; force = [0, 0, -40]") + modal(3));
  const double mass = 24 - 2 + 16 + 8;
  const double polar = 24 * 52.0 / 12 - 2 * 8.0 / 12 + 16 * (9 + 16.0 / 12) + 8 * 2.25;
  expect_close(run.analysis().mass, mass, 1e-9);
  for (const int mode : {0, 1}) {
    expect_close(circular(run, mode), std::sqrt(400 / mass), 1e-6);
    expect_close(run.analysis().modes[mode].effective_mass.entries[mode].second.value, 1, 1e-6);
  }
  expect_close(circular(run, 2), std::sqrt(400 * 13 / polar), 1e-6);
}

TEST(Vibration, NoneOfManyEqualFrequenciesIsMissed) {
  const BuildingRun run(
      material(0.2) +
      table("member", "c", "grid = { from = [0, 0], step = [3, 3], count = [3, 2] }; z = [0, 6]; section = 'column'") +
      table("support", "", "on = 'c'; z = 0; fix = 'all'") + own_mass + modal(13));
  const double unit = std::sqrt(E * 0.16 / 12 / 2.5) / 36;
  for (int mode = 0; mode < 13; ++mode) expect_close(circular(run, mode), (mode < 12 ? 3.516015 : 22.03449) * unit);
}

TEST(Vibration, WhatIsNoMassOrHasNoneIsRefused) {
  const std::string slab = "outline = [[0, 0], [6, 0], [6, 4], [0, 4]]; thickness = 0.2; edges = 'hinged'";
  const auto expect_refusal = [](const std::string& text, const std::string& part) {
    EXPECT_THAT([&] { BuildingRun(material(0.2) + text + own_mass + modal(1)); },
                testing::ThrowsMessage<InputError>(HasSubstr(part)));
  };
  for (const char* upward :
       {"pressure = -6", "pressure = -6; over = [[1, 1], [2, 1], [2, 2]]", "at = [1, 1]; force = [0, 0, 1]"})
    expect_refusal(table("slab", "s", slab) + load(fmt::format("on = 's'; {}", upward)), "upward");
  expect_refusal(like_column + load("on = 'w'; line = [0, 0, 11]"), "upward");
  expect_refusal(like_column + load("at = [0, 0, 6]; force = [0, 0, 1]"), "upward");
  expect_refusal(table("slab", "s", slab + "; method = 'be'"), R"(method = "fe")");
  const BuildingRun outside(material(0.2) + like_column + own_mass + modal(1) +
                            shaking("1, 0, 0", "[[0, 3], [0.1, 3]]"));
  EXPECT_THAT(outside.results.analyses[1].failure.value_or(""), HasSubstr("outside the table"));
  const BuildingRun weightless(material(0.2) + like_column + load("at = [0, 0, 6]; force = [1, 0, 0]") + modal(1));
  EXPECT_THAT(weightless.results.analyses[0].failure.value_or(""), HasSubstr("no downward load"));
}

}  // namespace
}  // namespace socle::building_tests
