#include <gtest/gtest.h>
#include <socle/elements/soil/half_space.h>
#include <socle/elements/soil/layers.h>
#include <socle/elements/soil/radial_table.h>
#include <socle/elements/soil/surface.h>

#include <cmath>
#include <numbers>

namespace socle::soil {
namespace {

const Strata three_strata{{{30, 0.3}, 2}, {{5, 0.5}, 3}, {{80, 0.2}, 4}};

/// The settlement at `depth` under a unit force at `force_depth`.
double buried_settlement(const Strata& strata, double r, double depth, double force_depth) {
  const std::vector<Span> points{{depth, depth}, {force_depth, force_depth}};
  const RadialTable table = hankel_transform(
      [&](double k) { return Vector::Constant(1, transformed_flexibility(strata, points, k)(0, 3)); }, r, r);
  return table.values(0, 0);
}

TEST(HalfSpace, MatchesAHankelTransformSolution) {
  EXPECT_NEAR(boussinesq({1, 0.3}, 2, 3), 0.120065258302, 1e-12);
  EXPECT_NEAR(mindlin({1, 0.3}, 2, 3, 5), 0.101474970465, 1e-12);
}

TEST(HalfSpace, MindlinIsBoussinesqAtTheSurfaceAndKelvinAtDepth) {
  const Elastic soil{7, 0.35};
  EXPECT_NEAR(mindlin(soil, 2, 3, 0), boussinesq(soil, 2, 3), 1e-15);
  EXPECT_NEAR(mindlin(soil, 2, 3, 5), mindlin(soil, 2, 5, 3), 1e-15);
  const double kelvin = 1.35 / (8 * std::numbers::pi * 7 * 0.65) * (1.6 + 16.0 / 25) / 5;
  EXPECT_NEAR(mindlin(soil, 3, 1e9 + 4, 1e9), kelvin, 1e-7 * kelvin);
}

TEST(Layers, EqualLayersAreTheHalfSpace) {
  for (const double nu : {0.0, 0.3, 0.5}) {
    const Elastic soil{4, nu};
    const Strata equal{{soil, 1}, {soil, 3}, {soil}};
    for (const double force_depth : {0.0, 1.0, 2.5, 6.0})
      EXPECT_NEAR(buried_settlement(equal, 0.7, 2, force_depth) / mindlin(soil, 0.7, 2, force_depth), 1, 1e-8);
    EXPECT_NEAR(Surface(equal).settlement(5) / boussinesq(soil, 5), 1, 1e-8);
    EXPECT_NEAR(Surface(equal, Layering::approximate).settlement(5) / boussinesq(soil, 5), 1, 1e-12);
  }
}

TEST(Layers, AreReciprocal) {
  const std::vector<Span> spans{{0, 0}, {0, 2}, {2, 3}, {3, 5}, {5, 8}, {8, 8}};
  for (const double k : {1e-6, 0.3, 40.0}) {
    const Matrix w = transformed_flexibility(three_strata, spans, k);
    EXPECT_LT((w - w.transpose()).norm(), 1e-13);
  }
}

TEST(Layers, SplittingOneChangesNothing) {
  const Strata split{{{30, 0.3}, 0.5}, {{30, 0.3}, 1.5}, {{5, 0.5}, 1}, {{5, 0.5}, 2}, {{80, 0.2}, 4}};
  EXPECT_NEAR(buried_settlement(split, 1, 1, 4) / buried_settlement(three_strata, 1, 1, 4), 1, 1e-9);
  EXPECT_NEAR(Surface(split).settlement(1.5) / Surface(three_strata).settlement(1.5), 1, 1e-7);
}

TEST(Layers, RockDoesNotMove) { EXPECT_NEAR(buried_settlement(three_strata, 1, 9, 4), 0, 1e-14); }

// The references are a separate Hankel-transform solution, and the rule in closed form.
TEST(Layers, SettleUnderACircleAsAnIndependentSolution) {
  const std::array<Strata, 3> strata{Strata{{{1, 0.3}, 1}}, Strata{{{1, 0.3}, 1}, {{10, 0.3}}},
                                     Strata{{{10, 0.3}, 1}, {{1, 0.3}}}};
  const std::array rule{0.685370132023, 0.798833118821, 1.20316688118};
  const std::array exact{0.789670089722, 0.904592020044, 0.795434309519};
  for (int i = 0; i < 3; ++i) {
    EXPECT_NEAR(Surface(strata[i], Layering::approximate).circle_settlement(1), rule[i], 1e-7);
    EXPECT_NEAR(Surface(strata[i]).circle_settlement(1), exact[i], 1e-7);
  }
}

}  // namespace
}  // namespace socle::soil
