// Walls with a plan: their joints, supports and cuts.
#include <socle/problems/components/line_action.h>
#include <socle/tests/problems/building/building_run.h>

#include <numbers>

namespace socle::building_tests {
namespace {

using testing::HasSubstr;

const std::string thin = "thickness = 0.2; ";
const std::string coarse = "[mesh]\ntolerance = 0.01\n";

// Legendre's polynomials from the second on are orthogonal to every rigid motion of a straight line.
TEST(LineAction, HighOrdersHaveNoResultant) {
  for (int order = 2; order <= 12; ++order) {
    const Wrench total = LineAction::of({}, {{1, 2}, {4, 6}}, LineMotion::across, order).total();
    EXPECT_LT(total.force.norm() + total.moment.norm(), 1e-13) << order;
  }
}

// The walls exchange a singular force at the foot of their fold, so each one's reaction needs both to resolve it.
TEST(LineJoint, BothMethodsPartTheReactionOfTwoWallsAlike) {
  const auto corner = [](const std::string& method) {
    const std::string keys = fmt::format("{}z = [0, 6]; method = '{}'{}; plan = ", thin, method, fixed_base);
    return BuildingRun(material(0.2) + table("wall", "a", keys + "[[0, 0], [3, 0]]") +
                       table("wall", "b", keys + "[[0, 0], [0, 2]]") + load("on = 'a'; area = [5, 0, 0]"));
  };
  const BuildingRun fe = corner("fe");
  const BuildingRun be = corner("be");
  be.expect_sound();
  for (const char* wall : {"a", "b"})
    EXPECT_LT((be.reaction(wall).force - fe.reaction(wall).force).norm(), 2e-3 * 90) << wall;
}

// With nu = 0 a slab on a wall is a plane frame, per length of wall.
TEST(LineJoint, ASlabOnAWallIsABentCantilever) {
  const double D = E * 0.008 / 12;
  const std::string wall = table("wall", "w", thin + "plan = [[0, 0], [0, 2]]; z = [0, 3]" + fixed_base);
  const std::string slab = thin + "z = 3; outline = [[0, 0], [2, 0], [2, 2], [0, 2]];";
  for (const std::string keys : {"membrane = 'elastic'", "method = 'be'"}) {
    const BuildingRun run(material(0) + wall + table("slab", "s", slab + keys) + load("on = 's'; pressure = 5") +
                          table("probe", "tip", "on = 's'; at = [2, 1]") +
                          table("probe", "wall", "on = 'w'; at = [0, 0.7, 1.5]"));
    expect_close(run.at("tip", "uz"), -(5 * 16 / (8 * D) + 10 * 3 / D * 2 + 10 * 3 / (E * 0.2)));
    expect_close(run.at("tip", "ux"), 10 * 9 / (2 * D));
    expect_close(run.at("wall", "mz"), 10);
    expect_close(run.at("wall", "sz"), -50);
    run.expect_sound();
  }
}

// A line joint in the middle of Navier's plate must not show, although the meshes beside it differ. With the third
// plate, which is too limp to matter, it is a T junction.
TEST(LineJoint, ConvergesAtTheElementsRateOnMeshesThatDoNotMatch) {
  const double D = E * 0.008 / (12 * 0.91);
  const double wave = std::pow(std::numbers::pi, 2) * (1 / 16.0 + 1 / 9.0);
  const double shape = std::sin(std::numbers::pi * 1.1 / 4) * std::sin(std::numbers::pi * 1.3 / 3);
  const auto error = [&](double size) {
    const std::string keys = thin + "z = [0, 3]; ";
    const BuildingRun run(
        material(0.3) +
        table("wall", "a", keys + "plan = [[0, 0], [1.7, 0]]; edges = ['hinged', 'free', 'hinged', 'hinged']") +
        table("wall", "b", keys + "plan = [[1.7, 0], [4, 0]]; edges = ['hinged', 'hinged', 'hinged', 'free']") +
        table("wall", "fin", "thickness = 1e-9; z = [0.4, 2.1]; plan = [[1.7, 0], [1.7, 0.5]]") +
        load("on = ['a', 'b']; pressure = '10 * sin(pi * x / 4) * sin(pi * z / 3)'") +
        table("probe", "p", "on = 'a'; at = [1.1, 0, 1.3]") + fmt::format("[mesh]\nsize = {}\ndegree = 3\n", size));
    return std::abs(run.at("p", "uy") / (10 * shape / (D * wave * wave)) - 1);
  };
  const double rough = error(0.6);
  EXPECT_LT(rough, 0.01);
  // The deflection converges with the fourth power of the size.
  EXPECT_LT(error(0.15), rough / 80);
}

// Bredt's shear flow T / 2A; a square tube of one thickness does not warp.
TEST(Core, ASquareTubeTwistsAsBredtSays) {
  const BuildingRun run(
      material(0.2) +
      table("wall", "w",
            "thickness = 0.05; z = [0, 12]; plan = [[0, 0], [3, 0], [3, 3], [0, 3], [0, 0]]" + fixed_base) +
      table("slab", "lid", "thickness = 0.01; z = 12; outline = [[0, 0], [3, 0], [3, 3], [0, 3]]") +
      load("on = 'lid'; at = [1, 1]; moment = [0, 0, 90]") + table("probe", "side", "on = 'w'; at = [4, 6]") +
      table("probe", "top", "on = 'lid'; at = [2, 2]") + table("cut", "level", "z = 5") +
      table("cut", "round", "on = 'w'; along = [[0, 5], [12, 5]]"));
  expect_close(run.at("side", "sxz"), 90 / (2 * 9 * 0.05), 2e-3);
  expect_close(run.at("top", "rz"), 90 * 12 / (E / 2.4 * 27 * 0.05), 2e-3);
  expect_close(run.record("cuts/level", "mz"), 90, 1e-6);
  expect_close(run.record("cuts/round", "V"), 12 * 5, 2e-3);
}

/// An L of walls with a door under a floor with a column, turned and shifted. The wall is given by `walls`.
std::string corner_building(double angle, const Vec2& shift,
                            const std::vector<std::pair<std::vector<Vec2>, std::string>>& walls) {
  const auto turned = [angle](const Vec2& v) { return Vec2(std::cos(angle) * v + std::sin(angle) * left_of(v)); };
  const auto list = [&](const std::vector<Vec2>& points) {
    std::string text;
    for (const Vec2& point : points)
      text += fmt::format("[{}, {}], ", (turned(point) + shift).x(), (turned(point) + shift).y());
    return "[" + text + "]";
  };
  std::string text = material(0.2) + "section.round = { shape = 'circle', d = 0.3 }\n";
  for (int i = 0; const auto& [plan, keys] : walls)
    text += table("wall", fmt::format("w{}", i++),
                  fmt::format("{}z = [0, 3]; plan = {};{}{}", thin, list(plan), keys, fixed_base));
  const Vec2 at = turned({3, 2.5}) + shift;
  return text + table("slab", "s", thin + "z = 3; outline = " + list({{0, 0}, {4.5, 0}, {4.5, 4}, {0, 4}})) +
         table("member", "c", "section = 'round'; z = [0, 3]; at = " + list({{4, 3.5}})) +
         table("support", "foot", "on = 'c'; z = 0; fix = 'all'") + load("self_weight = 1") +
         load(fmt::format("on = 's'; area = [{}, {}, 0]", turned({8, 3}).x(), turned({8, 3}).y())) +
         table("probe", "p", fmt::format("on = 's'; at = [{}, {}]", at.x(), at.y())) +
         table("cut", "column", "z = 1; on = 'c'") + table("cut", "all", "z = 1") + coarse;
}

TEST(Building, DoesNotDependOnWhereItStandsOrHowItsWallsAreGiven) {
  const auto door = [](double from) {
    return fmt::format("holes = [[[{0}, 0], [{1}, 0], [{1}, 2], [{0}, 2]]]", from, from + 1);
  };
  const BuildingRun plain(corner_building(0, {0, 0}, {{{{0, 3}, {0, 0}, {4, 0}}, door(4)}}));
  const BuildingRun moved(corner_building(2.2, {140, -75}, {{{{4, 0}, {0, 0}, {0, 3}}, door(2)}}));
  const BuildingRun pieces(
      corner_building(0, {0, 0}, {{{{0, 0}, {0, 3}}, ""}, {{{0, 0}, {3, 0}}, door(1)}, {{{4, 0}, {3, 0}}, ""}}));
  for (const BuildingRun* other : {&moved, &pieces}) {
    for (const char* quantity : {"uz", "m1", "rz"})
      expect_close(other->at("p", quantity), plain.at("p", quantity), 5e-3);
    expect_close(other->record("cuts/column", "fz"), plain.record("cuts/column", "fz"), 2e-3);
    other->expect_sound();
  }
  // Statics: the floor, and what lies above the cut of the walls and the column. It runs just below its level.
  const double height = 2 + 2 * plain.model.reach();
  const double volume = 0.2 * 18 + 0.2 * (7 * height - (height - 1)) + height * std::numbers::pi * 0.0225;
  expect_close(plain.record("cuts/all", "fz"), -25 * volume, 1e-6);
  expect_close(plain.record("cuts/all", "fx"), 8 * 18, 1e-6);
}

TEST(Distributed, RanksAgreeOnABuildingWithWalls) {
  const std::string text =
      corner_building(0.3, {0, 0}, {{{{0, 3}, {0, 0}, {4, 0}}, ""}}) + table("analysis", "a", "type = 'second-order'");
  const BuildingRun together(text);
  const BuildingRun alone(text, Communicator(MPI_COMM_SELF));
  for (const char* quantity : {"ux", "uz", "mx"})
    expect_close(together.at("p", quantity), alone.at("p", quantity), 1e-5);
  for (const char* quantity : {"fz", "mx"})
    expect_close(together.record("cuts/all", quantity), alone.record("cuts/all", quantity), 1e-5);
}

// With this many floors, each is assembled and searched by one rank. The obtuse corner has a singular mode.
TEST(Distributed, RanksAgreeOnThePeaksAndMeansOfDifferentFloors) {
  std::string text = material(0.2) + "mesh.tolerance = 1e-2\n";
  for (int i = 0; i < 8; ++i) {
    const std::string name = fmt::format("f{}", i);
    text += table("slab", name,
                  fmt::format("thickness = 0.2; z = {}; edges = 'hinged'; outline = [[0, 0], [{}, 0], [4, 3], [0, 3]]",
                              3 * i, 4.5 + 0.1 * i)) +
            load(fmt::format("on = '{}'; pressure = {}", name, 1 + i)) +
            table("probe", "on-" + name, fmt::format("on = '{}'; at = [1, 1]", name));
  }
  const BuildingRun together(text);
  const BuildingRun alone(text, Communicator(MPI_COMM_SELF));
  ASSERT_EQ(together.analysis().state.peaks.size(), 8);
  for (int i = 0; const BodyPeaks& body : alone.analysis().state.peaks) {
    const BodyPeaks& other = together.analysis().state.peaks[i++];
    expect_close(other.find("uz")->min.value.value, body.find("uz")->min.value.value, 1e-5);
    expect_close(other.find("my_mean")->max.value.value, body.find("my_mean")->max.value.value, 1e-5);
    EXPECT_LT((other.find("uz")->min.at - body.find("uz")->min.at).norm(), 1e-2);
    expect_close(together.at("on-" + body.name, "mx_mean"), alone.at("on-" + body.name, "mx_mean"), 1e-5);
  }
}

// Beam theory with shear for the storeys' drift would be rough, so this holds the list to the probes and to statics.
TEST(Storeys, GiveTheMeanMotionDriftAndShear) {
  const BuildingRun run(material(0.2) + table("wall", "w", thin + "z = [0, 9]; plan = [[0, 2], [4, 2]]" + fixed_base) +
                        table("slab", "f", thin + "z = [3, 6, 9]; outline = [[0, 1], [4, 1], [4, 3], [0, 3]]") +
                        load("on = 'f'; area = [5, 0, 0]") +
                        table("probe", "p", "on = 'f'; at = [[2, 2, 6], [2, 2, 9]]") + coarse);
  expect_close(run.record("storeys/2", "ux"), run.at("p-2", "ux"), 1e-9);
  expect_close(run.record("storeys/2", "drift_x"), (run.at("p-2", "ux") - run.at("p-1", "ux")) / 3, 1e-9);
  for (int i = 0; i < 3; ++i) expect_close(run.record(fmt::format("storeys/{}", i), "shear_x"), 40 * (3 - i), 1e-6);
}

TEST(Wall, MembersJoinItsFaceItsEdgeAndItsPlane) {
  const std::string wall =
      material(0) + table("wall", "w", thin + "z = [0, 3]; plan = [[0, 0], [1.8, 2.4]]" + fixed_base);
  const std::string cuts = table("cut", "low", "z = 0; on = 'w'") + table("cut", "mid", "z = 1") + coarse;
  for (const std::string ends : {"from = [0.9, 1.2, 2]; to = [1.7, 0.6, 2]", "from = [1.8, 2.4, 2]; to = [2.4, 3.2, 2]",
                                 "from = [0.6, 0.8, 0.5]; to = [0.6, 0.8, 4]"}) {
    const std::string member = table("member", "m", "section = 'column';" + ends);
    const std::string force = load(fmt::format("at = {}; force = [3, 1, -10]", ends.substr(ends.rfind('['))));
    const BuildingRun run(fmt::format("{}{}{}{}", wall, member, force, cuts));
    run.expect_sound();
    const Wrench applied = run.analysis().state.applied;
    for (int i = 0; i < 6; ++i) {
      EXPECT_NEAR(run.record("cuts/low", wrench_names[i]), applied.component(i), 1e-4) << ends;
      EXPECT_NEAR(run.record("cuts/mid", wrench_names[i]), applied.about({0, 0, 1}).component(i), 1e-4) << ends;
    }
  }
}

TEST(Wall, SupportsHoldItInGlobalAxes) {
  const std::string wall = material(0) + table("wall", "w", thin + "z = [0, 2]; plan = [[0, 0], [3, 4]]");
  const std::string rest = load("on = 'w'; pressure = 6") + load("self_weight = 1") +
                           table("probe", "top", "on = 'w'; at = [2.5, 2]") + coarse;
  const BuildingRun clamped(wall + table("support", "s", "on = 'w'; along = [[0, 0], [5, 0]]; fix = 'all'") + rest);
  expect_close(std::hypot(clamped.at("top", "ux"), clamped.at("top", "uy")), 6 * 16 / (8 * E * 0.008 / 12));
  clamped.expect_sound();
  const BuildingRun on_bearings(
      wall + table("support", "s", "on = 'w'; at = [[0.5, 0], [4.5, 0]]; width = 0.4; fix = 'all'") + rest);
  expect_close(on_bearings.analysis().state.reactions.at("s").parts.at("each").at(0).wrench.force.z(), 25);
  on_bearings.expect_sound();
}

TEST(Wall, OnAHingeAloneItIsAMechanism) {
  const BuildingRun run(
      material(0) +
      table("wall", "w", thin + "z = [0, 2]; plan = [[0, 0], [3, 0]]; edges = ['hinged', 'free', 'free', 'free']") +
      load("self_weight = 1"));
  EXPECT_THAT(run.results.analyses[0].failure.value_or(""), HasSubstr("mechanism: nothing holds wall \"w\""));
}

// A wall that spans between its ends: each level above the cut bears on the held edges beside it.
TEST(Wall, ALevelCutLeavesOutWhatItsUprightEdgesTake) {
  const BuildingRun run(
      material(0) +
      table("wall", "w", thin + "z = [0, 4]; plan = [[0, 0], [3, 0]]; edges = ['free', 'fixed', 'free', 'fixed']") +
      load("on = 'w'; pressure = 10") + table("cut", "c", "z = 1.3"));
  EXPECT_NEAR(run.record("cuts/c", "fy"), 0, 1e-3 * 120);
}

}  // namespace
}  // namespace socle::building_tests
