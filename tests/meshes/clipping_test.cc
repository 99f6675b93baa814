#include <gtest/gtest.h>
#include <socle/meshes/clipping.h>

#include <numbers>

namespace socle {
namespace {

// The polar moment of a disc is pi r^4 / 2, however triangles divide it.
TEST(Clipping, TrianglesShareOutADisc) {
  const std::array<Vec2, 4> square{{{-2, -2}, {2, -2}, {2, 2}, {-2, 2}}};
  for (const Vec2& apex : {Vec2(0.2, 0.1), Vec2(0.5, -0.3), Vec2(1.2, 0.1), Vec2(1.9, 1.5), Vec2(-1.9, 0)}) {
    const Vec2 center(0.2, 0.1);
    std::vector<AreaPoint> rule;
    for (int i = 0; i < 4; ++i) add_triangle_in_disc({apex, square[i], square[(i + 1) % 4]}, center, 1, 2, rule);
    double moment = 0;
    for (const auto& [at, weight] : rule) moment += weight * (at - center).squaredNorm();
    EXPECT_NEAR(moment, std::numbers::pi / 2, 1e-6) << apex;
  }
}

}  // namespace
}  // namespace socle
