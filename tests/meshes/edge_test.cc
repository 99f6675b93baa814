#include <gmock/gmock.h>
#include <socle/meshes/edge.h>

#include <cmath>
#include <numbers>

namespace socle {
namespace {

/// From (2, 0) to (-2, 0) through (0, 2).
const Edge upper_half_circle{{2, 0}, {-2, 0}, 1};

auto near_each(std::initializer_list<double> values) {
  return testing::Pointwise(testing::DoubleNear(1e-7), std::vector(values));
}

TEST(Edge, ArcHasTheGeometryOfItsCircle) {
  const Edge& arc = upper_half_circle;
  EXPECT_NEAR(arc.length(), 2 * std::numbers::pi, 1e-14);
  EXPECT_NEAR(arc.curvature(), 0.5, 1e-14);
  EXPECT_LT(arc.center().norm(), 1e-14);
  EXPECT_LT((arc.point(1.0 / 3) - Vec2(1, std::sqrt(3))).norm(), 1e-14);
  EXPECT_LT((arc.tangent(0) - Vec2(0, 1)).norm(), 1e-14);
  EXPECT_LT((arc.reversed().point(0.25) - arc.point(0.75)).norm(), 1e-14);
  EXPECT_LT((arc.part(0.2, 0.6).point(0.25) - arc.point(0.3)).norm(), 1e-14);
}

TEST(Edge, NearestPointIsNoFartherThanAnyOther) {
  for (const double bulge : {0.0, 1e-9, 0.3, -1.0, 4.0}) {
    const Edge edge{{1, 2}, {4, 3}, bulge};
    for (int i = 0; i < 49; ++i) {
      const int row = i / 7;
      const Vec2 point(2.0 * (i % 7) - 4, 2.0 * row - 5);
      for (int k = 0; k <= 50; ++k) ASSERT_LE(edge.distance(point), (edge.point(k / 50.0) - point).norm() + 1e-12);
    }
  }
}

TEST(Edge, LinesMeetWhereTheyCrossTouchOrOverlap) {
  const Edge line{{0, 0}, {4, 0}};
  EXPECT_THAT(meetings(line, {{1, -1}, {1, 1}}, 1e-9), near_each({0.25}));
  EXPECT_THAT(meetings(line, {{3, 1e-10}, {3, 1}}, 1e-9), near_each({0.75}));
  EXPECT_THAT(meetings(line, {{6, 0}, {2, 0}}, 1e-9), near_each({0.5, 1}));
  EXPECT_TRUE(meetings(line, {{0, 1}, {4, 1}}, 1e-9).empty());
}

TEST(Edge, ArcsMeetLinesAndArcs) {
  const Edge& arc = upper_half_circle;
  EXPECT_THAT(meetings(arc, {{-3, 1}, {3, 1}}, 1e-9), near_each({1.0 / 6, 5.0 / 6}));
  EXPECT_THAT(meetings(arc, {{-3, 2}, {3, 2}}, 1e-9), near_each({0.5}));
  EXPECT_TRUE(meetings(arc, {{-3, -1}, {3, -1}}, 1e-9).empty());
  EXPECT_THAT(meetings(arc, {{4, 0}, {0, 0}, 1}, 1e-9), near_each({1.0 / 3}));
  EXPECT_THAT(meetings(arc, arc.part(0.25, 0.5), 1e-9), near_each({0.25, 0.5}));
}

TEST(Edge, MeetingsDoNotDependOnUnitsOrPosition) {
  for (const double scale : {1e-4, 1e4}) {
    const auto moved = [scale](const Edge& edge) {
      const Vec2 offset(5e5, -3e6);
      return Edge{scale * (edge.from + offset), scale * (edge.to + offset), edge.bulge};
    };
    EXPECT_THAT(meetings(moved(upper_half_circle), moved({{-3, 1}, {3, 1}}), 1e-6 * scale),
                near_each({1.0 / 6, 5.0 / 6}));
    EXPECT_THAT(meetings(moved(upper_half_circle), moved({{4, 0}, {0, 0}, 1}), 1e-6 * scale), near_each({1.0 / 3}));
    EXPECT_THAT(meetings(moved({{0, 0}, {4, 0}}), moved({{1, -1}, {1, 1}}), 1e-6 * scale), near_each({0.25}));
  }
}

TEST(Edge, SplitCutsOnceAtEachInnerMeeting) {
  const std::vector<Edge> parts =
      split({{0, 0}, {4, 0}}, {{{1, -1}, {1, 0}}, {{1, 0}, {2, 1}}, {{4, 0}, {4, 1}}}, 1e-9);
  ASSERT_EQ(parts.size(), 2);
  EXPECT_NEAR(parts[0].length(), 1, 1e-14);
  EXPECT_NEAR(parts[1].length(), 3, 1e-14);
}

}  // namespace
}  // namespace socle
