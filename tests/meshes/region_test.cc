#include <gtest/gtest.h>
#include <socle/meshes/region.h>

#include <cmath>
#include <numbers>

namespace socle {
namespace {

constexpr double pi = std::numbers::pi;

Region square_at(double x, double y, double side) { return Region(Shape::rectangle({x, y}, {side, side})); }

TEST(Region, TakesEitherWindingAndSubtractsHoles) {
  const Region plate(Shape::polygon({{0, 0}, {0, 4}, {6, 4}, {6, 0}}), {Shape::circle({2, 2}, 1)});
  EXPECT_NEAR(plate.area(), 24 - pi, 1e-13);
  EXPECT_NEAR(plate.centroid().x(), (24 * 3 - pi * 2) / (24 - pi), 1e-12);
  EXPECT_TRUE(plate.contains({5, 1}, 0));
  EXPECT_FALSE(plate.contains({2.5, 2.5}, 0));  // on the chord of one of the hole's arcs
  EXPECT_FALSE(plate.contains({6.001, 1}, 1e-6));
  EXPECT_TRUE(plate.contains({6.001, 1}, 2e-3));
  EXPECT_NEAR(plate.boundary_distance({3.5, 2}), 0.5, 1e-14);
}

TEST(Region, ContainsExactlyThePointsOfADisc) {
  const Region disc(Shape{.edges = {{{2, 0}, {-2, 0}, 1}, {{-2, 0}, {2, 0}, 1}}});
  for (int i = -10; i <= 10; ++i)
    for (int j = -10; j <= 10; ++j)
      EXPECT_EQ(disc.contains({i / 4.0, j / 4.0}, 1e-9), i * i + j * j <= 64) << i << ", " << j;
}

TEST(Region, BoundsIncludeTheBulgeOfArcs) {
  const Box box = Region(Shape{.edges = {{{2, 0}, {-2, 0}, 1}, {{-2, 0}, {2, 0}}}}).bounds();
  EXPECT_LT((box.low - Vec2(-2, 0)).norm() + (box.high - Vec2(2, 2)).norm(), 1e-14);
}

TEST(Region, QuadratureGivesThePolarMomentOfARing) {
  double polar = 0;
  for (const auto& [at, weight] : Region(Shape::circle({5, 1}, 2), {Shape::circle({5, 1}, 1)}).quadrature(6))
    polar += weight * (at - Vec2(5, 1)).squaredNorm();
  EXPECT_NEAR(polar, pi / 2 * (16 - 1), 1e-11);
}

TEST(Region, IntersectionAndDifferenceHaveTheRightAreas) {
  const Region square = square_at(0, 0, 4);
  const std::vector<std::pair<Region, double>> shared_areas{{square_at(2, 2, 2), 1},
                                                            {square_at(1, 1, 2), 4},
                                                            {square_at(3, 0, 2), 0},
                                                            {square_at(9, 0, 2), 0},
                                                            {square, 16},
                                                            {Region(Shape::circle({2, 2}, 1)), pi / 4},
                                                            {Region(Shape::circle({0, 0}, 2)), 4 * pi},
                                                            {Region(Shape::circle({3, 0}, 1)), 0}};
  for (const auto& [other, area] : shared_areas) {
    EXPECT_NEAR(intersection(square, other, 1e-6).area(), area, 1e-12);
    EXPECT_NEAR(intersection(other, square, 1e-6).area(), area, 1e-12);
    EXPECT_NEAR(difference(square, other, 1e-6).area(), 16 - area, 1e-12);
  }
}

TEST(Region, TwoDiscsShareALens) {
  const Region lens = intersection(Region(Shape::circle({0, 0}, 1)), Region(Shape::circle({0.6, 0.8}, 1)), 1e-6);
  EXPECT_NEAR(lens.area(), 2 * pi / 3 - std::sqrt(3) / 2, 1e-12);
}

}  // namespace
}  // namespace socle
