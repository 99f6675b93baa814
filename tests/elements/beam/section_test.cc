#include <socle/elements/beam/section.h>

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <stdexcept>

namespace socle::beam {
namespace {

Section solid(double b, double h) { return {.shape = SectionShape::rectangle, .b = b, .h = h}; }
Section box(double b, double h, double t) { return {.shape = SectionShape::box, .b = b, .h = h, .t = t}; }
Section flanged(SectionShape shape, double b, double h, double tf, double tw) {
  return {.shape = shape, .b = b, .h = h, .tf = tf, .tw = tw};
}
double torsion(const Section& section) { return properties(section).J; }

TEST(Section, RoundShapesMatchTheirClosedForms) {
  const double pi = std::numbers::pi;
  const SectionProperties circle = properties({.shape = SectionShape::circle, .d = 2});
  EXPECT_DOUBLE_EQ(circle.A, pi);
  EXPECT_DOUBLE_EQ(circle.Iz, pi / 4);
  const SectionProperties tube = properties({.shape = SectionShape::tube, .d = 4, .t = 1});
  EXPECT_DOUBLE_EQ(tube.A, 3 * pi);
  EXPECT_DOUBLE_EQ(tube.J, 15 * pi / 2);
}

TEST(Section, WalledShapesAreAnOutlineLessItsVoids) {
  const SectionProperties hollow = properties(box(3, 5, 1));
  EXPECT_DOUBLE_EQ(hollow.A, 12);
  EXPECT_DOUBLE_EQ(hollow.Iy, (3 * 125 - 27) / 12.0);
  EXPECT_DOUBLE_EQ(hollow.Iz, (5 * 27 - 3) / 12.0);
  EXPECT_DOUBLE_EQ(properties(flanged(SectionShape::I, 3, 6, 1, 1)).Iy, (3 * 216 - 2 * 64) / 12.0);
  // About the flange's top, I = (1 * 4^3 + 2 * 1^3) / 3, and the centroid is 1.5 below it.
  const SectionProperties tee = properties(flanged(SectionShape::T, 3, 4, 1, 1));
  EXPECT_DOUBLE_EQ(tee.Iy, 22 - 6 * 1.5 * 1.5);
  EXPECT_DOUBLE_EQ(tee.Iz, 30 / 12.0);
}

TEST(Section, RectangleMatchesSaintVenantsSeriesSummedDirectly) {
  for (const double h : {0.4, 1.0, 2.0, 30.0}) {
    double sum = 0;
    for (int n = 19999; n > 0; n -= 2) sum += std::tanh(n * std::numbers::pi * h / 2) / std::pow(n, 5);
    EXPECT_NEAR(torsion(solid(1, h)) / (h / 3 - 64 / std::pow(std::numbers::pi, 5) * sum), 1, 1e-12);
  }
}

TEST(Section, NearlySolidShapesHaveTheTorsionConstantOfARectangle) {
  const double exact = torsion(solid(1, 2));
  for (const double gap : {0.0, 1e-7}) {
    EXPECT_NEAR(torsion(flanged(SectionShape::I, 1, 2, 0.1, 1 - gap)) / exact, 1, 1e-4);
    EXPECT_NEAR(torsion(flanged(SectionShape::T, 1, 2, 2 - gap, 0.3)) / exact, 1, 1e-4);
    EXPECT_NEAR(torsion(box(1, 1, 0.5 - gap)) / torsion(solid(1, 1)), 1, 1e-4);
  }
}

TEST(Section, ThinWallsReachBredtsAndTheOpenSectionFormula) {
  const double t = 1e-5;
  EXPECT_NEAR(torsion(box(1, 2, t)) / (4 * 2 * 2 * t / 6), 1, 1e-4);
  EXPECT_NEAR(torsion(flanged(SectionShape::I, 1, 2, 2 * t, t)) / ((2 * 8 + 2) * t * t * t / 3), 1, 1e-4);
  EXPECT_NEAR(torsion(flanged(SectionShape::T, 1, 2, 2 * t, t)) / ((8 + 2) * t * t * t / 3), 1, 1e-4);
}

// Five-point differences of Prandtl's problem with 8 to 64 cells across a wall, extrapolated in h^(4/3), h^2, h^(8/3).
TEST(Section, ThickWallsMatchFiniteDifferences) {
  EXPECT_NEAR(torsion(flanged(SectionShape::T, 3, 4, 1, 1)) / 1.96747, 1, 1e-4);
  EXPECT_NEAR(torsion(flanged(SectionShape::I, 3, 6, 1, 1)) / 3.47839, 1, 1e-4);
  EXPECT_NEAR(torsion(box(3, 5, 1)) / 26.7536, 1, 1e-4);
}

TEST(Section, TorsionDoesNotDependOnUnits) {
  EXPECT_NEAR(torsion(box(300, 500, 20)) / torsion(box(0.3, 0.5, 0.02)), 1e12, 1e2);
}

TEST(Section, BendingStressIsThatOfTheWorstCorner) {
  EXPECT_DOUBLE_EQ(*bending_stress(solid(1, 2), -2, 1), 2 * 6 / 4.0 + 6 / 2.0);
  EXPECT_DOUBLE_EQ(*bending_stress({.shape = SectionShape::circle, .d = 2}, 3, 4), 20 / std::numbers::pi);
  const Section tee = flanged(SectionShape::T, 3, 4, 1, 1);
  EXPECT_DOUBLE_EQ(*bending_stress(tee, 8.5, 0), 2.5);
  EXPECT_DOUBLE_EQ(*bending_stress(tee, 8.5, 5), 1.5 + 3);
  EXPECT_FALSE(bending_stress({.given = {.A = 1, .Iy = 1, .Iz = 1, .J = 1}}, 1, 0));
}

TEST(SectionProfile, TapersAndSteps) {
  const SectionProfile profile({{0, solid(1, 4)}, {0.5, solid(1, 2)}, {0.5, box(1, 1, 0.1)}, {1, box(1, 1, 0.1)}});
  EXPECT_FALSE(profile.is_uniform());
  EXPECT_TRUE(SectionProfile(solid(1, 2)).is_uniform());
  EXPECT_DOUBLE_EQ(profile.properties_at(0.25).Iy, 27 / 12.0);
  EXPECT_EQ(profile.section_at(0.5).shape, SectionShape::box);
  EXPECT_NEAR(profile.properties_at(1).J / torsion(box(1, 1, 0.1)), 1, 1e-14);
  EXPECT_THROW(SectionProfile({{0, solid(1, 1)}, {1, box(1, 1, 0.1)}}), std::invalid_argument);
}

TEST(SectionProfile, InterpolatedTorsionMatchesTheSolvedOne) {
  const SectionProfile profile({{0, box(1, 2, 0.03)}, {1, box(0.2, 0.2, 0.02)}});
  for (const double at : {0.13, 0.58, 0.97})
    EXPECT_NEAR(profile.properties_at(at).J / torsion(profile.section_at(at)), 1, 1e-4);
}

}  // namespace
}  // namespace socle::beam
