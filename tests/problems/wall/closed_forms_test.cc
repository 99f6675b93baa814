#include <socle/tests/problems/wall/solved_wall.h>

#include <cmath>
#include <numbers>

namespace socle::wall {
namespace {

using std::numbers::pi;

/// The error is within the tolerance, and within the estimate unless it is far below the tolerance.
void expect_honest(const Value& value, double exact, double tolerance) {
  const double error = std::abs(value.value - exact);
  EXPECT_LE(error, tolerance * value.scale) << value.value << " for " << exact;
  EXPECT_LE(error, std::max(value.error.value(), 0.03 * tolerance * value.scale)) << value.value << " for " << exact;
}

// Timoshenko and Goodier: a beam under a parabolic end shear, with the root's tractions given too.
TEST(Wall, SlenderCantileverHasTheBeamStresses) {
  const std::vector<Vec2> points{{10, 0.5}, {10, 0.499}, {7, 0.1}, {0, -0.5}};
  const SolvedWall wall("outline = [[0, -0.5], [20, -0.5], [20, 0.5], [0, 0.5]]\nedges = { k_n = 1e-9, k_t = 1e-9 }" +
                            on_wall("load", "edge = 2\nline = [0, 0, '-6 * (0.25 - z^2)']") +
                            on_wall("load", "edge = 4\nline = ['-240 * z', 0, '6 * (0.25 - z^2)']") + probes_at(points),
                        1e-3, 1);
  for (int i = 0; i < std::ssize(points); ++i) {
    expect_honest(wall.value(i, "sx"), 12 * (20 - points[i].x()) * points[i].y(), 1e-3);
    expect_honest(wall.value(i, "sxz"), -6 * (0.25 - points[i].y() * points[i].y()), 1e-3);
  }
}

// Hertz: on the unloaded diameter of a disc, with q = 2 P / (pi d t),
// sx = q ((d^2 - 4 x^2) / (d^2 + 4 x^2))^2 and sz = -q (4 d^4 / (d^2 + 4 x^2)^2 - 1).
TEST(Wall, DiscBetweenTwoForcesMeetsEachTolerance) {
  for (const double tolerance : {1e-2, 1e-3, 1e-5}) {
    const SolvedWall wall("outline = { center = [0, 0], radius = 1 }\nedges = { k_n = 1e-5, k_t = 1e-5 }" +
                              on_wall("load", "at = [0, 1]\nforce = [0, 0, -1]") +
                              on_wall("load", "at = [0, -1]\nforce = [0, 0, 1]") +
                              probes_at({{0, 0}, {0.6, 0}, {0.9999, 0}, {0, 1}}),
                          tolerance);
    int probe = 0;
    for (const double x : {0.0, 0.6, 0.9999}) {
      expect_honest(wall.value(probe, "sx"), 2 / pi * std::pow((1 - x * x) / (1 + x * x), 2), tolerance);
      expect_honest(wall.value(probe++, "sz"), -2 / pi * (4 / std::pow(1 + x * x, 2) - 1), tolerance);
    }
    EXPECT_LT(wall.value(0, "sz").scale, 10 * 6 / pi);
    EXPECT_TRUE(std::isinf(wall.probe(3, "uz")) && std::isinf(wall.probe(3, "s2")));
    EXPECT_NEAR(wall.probe(3, "ux"), 0, 1e-7);
    EXPECT_THAT(wall.warnings(), testing::HasSubstr("infinite"));
  }
}

// A moment M at the centre of a fixed disc turns the circle r by M (1 / r^2 - 1 / R^2) / (4 pi G t).
TEST(Wall, MomentInsideTwistsADisc) {
  const SolvedWall wall("outline = { center = [0, 0], radius = 2 }\nedges = 'fixed'" +
                        on_wall("load", "at = [0, 0]\nmoment = [0, 5, 0]") + probes_at({{0, 1}}));
  EXPECT_NEAR(wall.probe(0, "ux"), 5 * 0.75 / (4 * pi * 200), 1e-7);
  EXPECT_NEAR(wall.probe(0, "sxz"), -5 / (2 * pi * 0.5), 1e-4);
  EXPECT_NEAR(wall.probe(0, "angle1"), -pi / 4, 1e-4);
  EXPECT_NEAR(wall.reaction("w").moment.y(), -5, 1e-9);
}

// Under a strip of pressure p on a half-plane, the stress along the edge jumps by p (Flamant).
TEST(Wall, ProbeAtTheEndOfALoadTakesTheLargerSide) {
  const SolvedWall wall(block + fixed_base + on_wall("load", "along = [[1, 3], [2, 3]]\nnormal = -5") +
                        probes_at({{2, 3}, {2.0002, 3}, {4, 3}}));
  EXPECT_NEAR(wall.probe(0, "sz"), -10, 1e-4);
  EXPECT_NEAR(wall.probe(0, "sx"), wall.probe(1, "sx") - 10, 1e-2);
  EXPECT_NEAR(wall.probe(2, "s1"), 0, 1e-3);
}

TEST(Wall, InfiniteOnlyWhereTheorySaysSo) {
  const SolvedWall wall(block + fixed_base + "holes = [[[1, 1], [2, 1], [2, 2], [1, 2]]]" +
                        on_wall("load", "along = [[1, 3], [3, 3]]\nline = [5, 0, 0]") +
                        probes_at({{0, 0}, {2, 2}, {3, 3}, {0, 3}, {3, 1}}));
  for (const int probe : {0, 1, 2}) EXPECT_TRUE(std::isinf(wall.probe(probe, "s1"))) << probe;
  for (const int probe : {0, 1, 2}) EXPECT_TRUE(std::isfinite(wall.probe(probe, "ux"))) << probe;
  EXPECT_NEAR(wall.probe(3, "s1"), 0, 1e-2);
  // The beam stress at the base is 22.5.
  EXPECT_LT(wall.value(4, "s1").scale, 60);

  // A uniform stress does not excite the re-entrant corner.
  const SolvedWall uniform(
      "outline = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]\n"
      "edges = ['roller', 'free', 'free', 'free', 'free', 'roller']" +
      on_wall("load", "edge = [2, 3, 4, 5]\nnormal = 2") + probes_at({{1, 1}}));
  EXPECT_NEAR(uniform.probe(0, "s2"), 4, 1e-3);
}

// Between rollers the wall is a bar of modulus E / (1 - nu^2), here of weight 1.5 a unit area.
TEST(Wall, SupportInsideCarriesABar) {
  const std::string bar = block + "edges = ['free', 'roller', 'free', 'roller']" + own_weight +
                          probes_at({{1, 3}, {2.5, 1}, {0, 1}}) +
                          on_wall("support", "name = 's'\nalong = [[0, 1], [4, 1]]");
  const double shortening = 3 * 2 * (1 - 0.0625) / 1000;
  const SolvedWall settled(bar + "fix = ['uz']\nmove = { uz = -0.01 }");
  EXPECT_NEAR(settled.probe(0, "uz"), -0.01 - shortening, 1e-6);
  EXPECT_NEAR(settled.probe(1, "sz"), -6, 1e-3);
  EXPECT_NEAR(settled.probe(2, "sz"), -6, 1e-3);
  EXPECT_NEAR(settled.reaction("s").force.z(), 18, 1e-9);
  EXPECT_NEAR(SolvedWall(bar + "spring = { uz = 900 }").probe(0, "uz"), -4.5 / 900 - shortening, 1e-6);
}

TEST(Wall, BearingsSettleAndGiveWay) {
  const SolvedWall wall(block + own_weight + probes_at({{2, 1.5}}) +
                        on_wall("support",
                                "name = 'a'\nat = [1, 0]\nwidth = 0.2\nfix = ['ux', 'uz']\n"
                                "move = { uz = -0.2 }\ncase = 'sink'") +
                        on_wall("support", "name = 'b'\nat = [3, 0]\nwidth = 0.2\nspring = { uz = 1e-3 }"));
  EXPECT_NEAR(wall.reaction("b").force.z(), 9, 1e-8);
  EXPECT_NEAR(wall.probe(0, "uz"), -4500, 0.1);
  EXPECT_NEAR(wall.probe(0, "ry", 1), -0.1, 1e-5);
  EXPECT_NEAR(wall.probe(0, "s1", 1), 0, 1e-5);
}

TEST(Wall, BearingAtACornerIsClipped) {
  const SolvedWall wall(block + own_weight + on_wall("support", "name = 'a'\nat = [0, 0]\nwidth = 0.4\nfix = 'all'") +
                        on_wall("support", "name = 'b'\nat = [3, 0]\nwidth = 0.4\nfix = ['uz']"));
  EXPECT_NEAR(wall.reaction("a").force.z(), 18 / 2.9, 1e-8);
  EXPECT_NEAR(wall.reaction("a").moment.y(), -1.8 / 2.9, 1e-8);
  EXPECT_THAT(wall.warnings(), testing::HasSubstr("only 0.2 of its width"));
}

}  // namespace
}  // namespace socle::wall
