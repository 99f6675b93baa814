#include <gtest/gtest.h>
#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/flexibility.h>
#include <socle/elements/soil/half_space.h>
#include <socle/elements/soil/layers.h>
#include <socle/elements/soil/pile.h>

#include <cmath>
#include <numbers>

namespace socle::soil {
namespace {

/// A half-space that settles by 1 / r.
const Elastic unit_ground{1 / std::numbers::pi, 0};

std::vector<Cell> rectangle_cells(double a, double b) {
  return {{{Vec2(0, 0), Vec2(a, 0), Vec2(a, b)}, {0, 1, 2, 4, 5, 6}},
          {{Vec2(0, 0), Vec2(a, b), Vec2(0, b)}, {0, 2, 3, 7, 8, 5}}};
}

TEST(SoilCell, UniformPressureSettlesARectangleAsLovesClosedForm) {
  for (const double b : {1.0, 0.1, 0.002}) {
    const auto cells = rectangle_cells(1, b);
    const double corner = std::asinh(b) + b * std::asinh(1 / b);
    EXPECT_NEAR(settlements(Surface(unit_ground), cells, {0, 0}).sum() / corner, 1, 1e-9);
    const double mean = 2 * b * corner + 2 * (1 + b * b * b - std::pow(1 + b * b, 1.5)) / 3;
    EXPECT_NEAR(flexibility(Surface(unit_ground), cells).sum() / mean, 1, 3e-5) << b;
  }
}

TEST(SoilCell, ClosedFormMatchesQuadratureForEachShape) {
  const Cell cell{{Vec2(0.2, 0.1), Vec2(2, 0.4), Vec2(0.9, 1.3)}};
  const Vec2 at(2.1, 1.2);
  Vec6 sum = Vec6::Zero();
  Patch(cell).integrate([](const Patch&) { return 0.1; },
                        [&](const Vec2& point, const Vec6& weights) { sum += weights / (point - at).norm(); });
  EXPECT_LT((Potential(cell)(at) - sum).norm(), 1e-12);
}

TEST(SoilCell, AThinLayerOnRockIsAnOedometer) {
  const double thickness = 0.02;
  const Surface surface(Strata{{{1, 0.3}, thickness}});
  const double strain = 1.3 * 0.4 / 0.7;
  EXPECT_NEAR(settlements(surface, rectangle_cells(1, 1), {0.4, 0.5}).sum() / (thickness * strain), 1, 1e-5);
  EXPECT_NEAR(flexibility(surface, rectangle_cells(1, 1)).sum() / (thickness * strain), 1, thickness);
}

TEST(SoilPile, ThinPilesSettleEachOtherAsMindlinsSolution) {
  const Elastic soil{3, 0.3};
  const Pile a{1e-4, 1, {0, 1, 4}};
  const Pile b{1e-4, 1, {0, 2.5, 3}};
  const RadialTable table = mutual_flexibility({{soil}}, a, b, 10);
  const Matrix block = table(table.stencil(1.7)).reshaped(a.shapes(), b.shapes());
  Mat3 shafts = Mat3::Zero();
  for (const GaussPoint& p : gauss(16))
    for (const GaussPoint& q : gauss(16))
      shafts += p.weight * q.weight * mindlin(soil, 1.7, 1 + 3 * p.at, 2.5 * q.at) * legendre(p.at) *
                legendre(q.at).transpose();
  EXPECT_LT((block.block<3, 3>(3, 0) - shafts).norm(), 1e-8);
  EXPECT_NEAR(block(6, 6), mindlin(soil, 1.7, 4, 3), 1e-8);
}

TEST(SoilPile, ADeepToeSettlesAsADiscInKelvinsSolid) {
  const Elastic soil{3, 0.3};
  const Pile pile{0.5, 1e30, {0, 1e6}};
  const double mean_inverse_distance = 16 / (3 * std::numbers::pi * pile.radius);
  EXPECT_NEAR(own_flexibility({{soil}}, pile)(3, 3), mindlin(soil, 1, 1e6, 1e6) * mean_inverse_distance, 1e-6);
}

TEST(SoilPile, SettlesTheSurfaceOnItsAxisAsBoussinesqsSolution) {
  const Elastic soil{3, 0.3};
  const RadialTable table = surface_settlements({{soil}}, {0.5, 1, {0, 1, 4}}, 10);
  double expected = 0;
  for (const auto& [at, weight] : gauss(20)) expected += weight * boussinesq(soil, 0.5, at);
  EXPECT_NEAR(table(0, table.stencil(0)), expected, 1e-8);
}

}  // namespace
}  // namespace socle::soil
