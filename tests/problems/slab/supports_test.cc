#include <socle/tests/problems/slab/slab_run.h>

#include <numbers>

namespace socle::slab_tests {
namespace {

/// Between edges of symmetry a slab is a beam of stiffness D, here 6 long and 4 wide.
std::string one_way(const std::string& west, const std::string& east) {
  return slab(rectangle, fmt::format("edges = ['symmetry', {}, 'symmetry', {}]", east, west));
}

TEST(SlabSupports, EdgesOfEveryKindGiveTheBeam) {
  const double D = concrete.D;
  const auto deflection = [](const std::string& west, const std::string& east, double x) {
    const SlabRun run(one_way(west, east) + load("pressure = 10") + probes({{x, 1}}));
    run.expect_sound();
    return -run.at(0, "uz");
  };
  expect_close(deflection("'clamped'", "'free'", 6), 10 * 1296 / (8 * D), 1e-6);
  expect_close(deflection("'clamped'", "'hinged'", 3), 10 * 1296 / (192 * D), 1e-6);
  expect_close(deflection("'hinged'", "'symmetry'", 6), 5 * 10 * 20736 / (384 * D), 1e-6);
  expect_close(deflection("{ k = 2e3 }", "{ k = 2e3 }", 3), 5 * 10 * 1296 / (384 * D) + 30 / 2e3, 1e-6);
  expect_close(deflection("{ k = inf, k_phi = 5e4 }", "'free'", 6), 10 * 1296 / (8 * D) + 180 * 6 / 5e4, 1e-6);
  expect_close(deflection("{ k = 2e3, k_phi = inf }", "'free'", 6), 10 * 1296 / (8 * D) + 60 / 2e3, 1e-6);
}

TEST(SlabSupports, WallsAreRigidOrElasticAndMaySettle) {
  const double flexibility = 216 / (48 * concrete.D);
  const double sag = 5 * 10 * 1296 / (384 * concrete.D);
  const auto with_wall = [](const std::string& keys) {
    return SlabRun(one_way("'hinged'", "'hinged'") + support("w", "along = [[3, 0], [3, 4]]\n" + keys) +
                   load("pressure = 10") + probes({{3, 1}}));
  };
  const SlabRun rigid = with_wall("fix = ['uz']");
  expect_close(rigid.force("w"), 4 * sag / flexibility, 1e-6);
  expect_close(rigid.at(0, "qx"), sag / flexibility / 2, 1e-6);
  expect_close(with_wall("spring = { uz = 5e3 }").force("w"), 4 * sag / (flexibility + 1 / 5e3), 1e-6);
  expect_close(with_wall("fix = ['uz']\nmove = { uz = -0.002 }").force("w"), 4 * (sag - 0.002) / flexibility, 1e-6);
  const SlabRun turned = with_wall("fix = ['uz', 'rx', 'ry']\nmove = { ry = 0.001 }");
  expect_close(turned.at(0, "ry"), 0.001, 1e-9);
  expect_close(turned.state().reactions.at("w").total.about({3, 2, 0}).moment.y(), 4 * 2 * concrete.D * 0.001, 1e-6);
}

TEST(SlabSupports, CrossingWallsMakeFourEqualPanels) {
  const SlabRun whole(slab("[[-3, -3], [3, -3], [3, 3], [-3, 3]]", "edges = 'clamped'") +
                      support("a", "along = [[0, -3], [0, 3]]\nfix = ['uz']") +
                      support("b", "along = [[-3, 0], [3, 0]]\nfix = ['uz']") + load("pressure = 10") +
                      probes({{1.5, 1.5}}));
  expect_close(whole.at(0, "uz"), -0.00126532 * 10 * 81 / concrete.D, 1e-4);  // the clamped square
  expect_close(whole.force("a"), 90);
  expect_close(whole.force("b"), 90);
  whole.expect_sound();
}

TEST(SlabSupports, ColumnsAtCornersAndEdgesBearOnWhatIsLeftOfThem) {
  const SlabRun run(slab(rectangle, "") + support("corners", "at = [[0, 0], [0, 4]]\nsize = [0.8, 0.8]\nfix = ['uz']") +
                    support("edge", "at = [6, 2]\ndiameter = 0.6\nfix = ['uz']") + load("pressure = 10") +
                    probes({{3, 2}}));
  expect_close(run.force("edge"), 240 * 2.8 / (5.8 - 0.4 / std::numbers::pi), 1e-8);
  run.expect_sound();
}

TEST(SlabSupports, AFreeSquareTwistsUnderACornerForce) {
  const SlabRun run(slab(rectangle, "") + support("c", "at = [[0, 0], [6, 0], [0, 4]]\nfix = ['uz']") +
                    load("at = [6, 4]\nforce = [0, 0, -10]") + probes({{6, 4}}));
  expect_close(run.at(0, "uz"), -10 * 24 / (2 * 0.7 * concrete.D), 1e-5);
  expect_close(run.at(0, "mxy"), -5, 1e-4);
}

TEST(SlabSupports, LoadsOnSupportsBendNothing) {
  const SlabRun run(slab(rectangle, "edges = 'hinged'") + support("c", "at = [2, 2]\nfix = ['uz']") +
                    load("at = [2, 2]\nforce = [3, 4, -10]\nmoment = [0, 0, 7]") + load("edge = 1\nline = [1, 0, -5]") +
                    probes({{2, 2}, {3, 1}}));
  expect_close(run.force("c"), 10, 1e-8);
  expect_close(run.force("s"), 30, 1e-8);
  EXPECT_NEAR(run.at(0, "mx"), 0, 1e-8);
  run.expect_sound();
}

TEST(SlabSupports, SelfWeightCountsZonesAndHoles) {
  const SlabRun run(slab(rectangle,
                         "edges = 'hinged'\nholes = [{ center = [2, 2], radius = 0.5 }]\n"
                         "zones = [{ outline = [[0, 0], [2, 0], [2, 4], [0, 4]], thickness = 0.3 }]") +
                    "[[load]]\nself_weight = 1.0\n" + probes({{4, 2}}));
  const double hole = std::numbers::pi / 4;
  expect_close(run.force("s"), 25 * (0.2 * (24 - hole) + 0.1 * (8 - hole / 2)), 1e-7);
  run.expect_sound();
}

TEST(SlabSupports, AStiffRaftOnSpringsMovesAsARigidBody) {
  std::string text = slab(rectangle, "soil = 'g'\n[soil.g]\nk = 1e-6\ntension = false") +
                     load("at = [5, 2]\nforce = [0, 0, -12]") + probes({{6, 1}, {1, 1}});
  const SlabRun run(text);
  expect_close(run.at(0, "soil_pressure"), 2 * 12 / (3.0 * 4));  // a triangle of pressure, 3 long
  EXPECT_EQ(run.at(1, "soil_pressure"), 0);
  run.expect_sound();
  text.replace(text.find("-12]"), 4, "-12]\nmoment = [0, 13, 0]");
  EXPECT_THAT(SlabRun(text).results.analyses[0].failure.value_or(""), testing::HasSubstr("overturns"));
}

TEST(SlabSupports, AUniformLoadOnSpringsBendsNothing) {
  const SlabRun run(slab("[[0, 0], [6, 0], [6, 2], [3, 2], [3, 4], [0, 4]]", "soil = 'g'\n[soil.g]\nk = 2e4") +
                    load("pressure = 10") + probes({{3, 2}}));
  expect_close(run.at(0, "uz"), -10 / 2e4, 1e-8);
  EXPECT_NEAR(run.at(0, "mx"), 0, 1e-4);
  run.expect_sound();
}

TEST(SlabSlips, WarnsOfADeflectionTooLargeForLinearTheory) {
  // By Navier's series the middle sinks by 0.00772 p b^4 / D, which is 9e-5 p.
  const auto warnings = [](const std::string& pressure) {
    return SlabRun(slab(rectangle, "edges = 'hinged'") + load("pressure = " + pressure) + "[mesh]\nsize = 2\n")
        .warnings();
  };
  EXPECT_THAT(warnings("800"), testing::Not(testing::HasSubstr("membrane")));
  EXPECT_THAT(warnings("2000"), testing::HasSubstr("too far for linear plate theory"));
}

}  // namespace
}  // namespace socle::slab_tests
