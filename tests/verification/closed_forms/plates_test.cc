#include <socle/verification/closed_forms/plates.h>

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace socle::hand {
namespace {

constexpr PlateStiffness unit_stiffness{1, 0.3};
constexpr PlateLoad unit_pressure{1, {0, 1}, {0, 1}};

TEST(RectangularPlate, EqualsNaviersDoubleSeriesUnderAPatch) {
  const double pi = std::numbers::pi;
  PlateState navier;
  for (int m = 1; m < 600; ++m)
    for (int n = 1; n < 600; ++n) {
      const double a = m * pi / 2;
      const double b = n * pi / 3;
      const double w = 4.0 / 6 * (std::cos(0.5 * a) - std::cos(a)) * (std::cos(b) - std::cos(2 * b)) / (a * b) /
                       std::pow(a * a + b * b, 2);
      navier.w += w * std::sin(0.7 * a) * std::sin(0.8 * b);
      navier.mx += w * (a * a + 0.3 * b * b) * std::sin(0.7 * a) * std::sin(0.8 * b);
      navier.mxy -= w * 0.7 * a * b * std::cos(0.7 * a) * std::cos(0.8 * b);
      navier.qy += w * b * (a * a + b * b) * std::sin(0.7 * a) * std::cos(0.8 * b);
    }
  const PlateState state = rectangular_plate({2, 3, unit_stiffness}, {0.5, {0.5, 1}, {1, 2}}, 0.7, 0.8);
  EXPECT_NEAR(state.w, navier.w, 1e-12);
  EXPECT_NEAR(state.mx, navier.mx, 1e-8);
  EXPECT_NEAR(state.mxy, navier.mxy, 1e-8);
  EXPECT_NEAR(state.qy, navier.qy, 1e-5);
}

TEST(RectangularPlate, SeriesInEitherDirectionAgreeOnEdgesAndBesideAForce) {
  const RectangularPlate square{1, 1, unit_stiffness};
  EXPECT_NEAR(rectangular_plate(square, unit_pressure, 0, 0.5).qx, rectangular_plate(square, unit_pressure, 0.5, 0).qy,
              1e-8);
  const PlateLoad force{1, {0.5, 0.5}, {0.5, 0.5}};
  const PlateState along = rectangular_plate(square, force, 0.5051, 0.5);
  const PlateState across = rectangular_plate(square, force, 0.5, 0.5051);
  EXPECT_NEAR(along.mx / across.my, 1, 1e-6);
  EXPECT_NEAR(along.qx / across.qy, 1, 1e-4);
  EXPECT_TRUE(std::isinf(rectangular_plate(square, force, 0.5, 0.5).mx));
}

TEST(RectangularPlate, LongAndFreePlatesBendLikeBeams) {
  const RectangularPlate propped{40, 1, unit_stiffness, {PlateEdge::clamped, PlateEdge::hinged}};
  EXPECT_NEAR(rectangular_plate(propped, {40, {0, 40}, {0, 1}}, 20, 0).my, -1.0 / 8, 1e-8);
  EXPECT_NEAR(rectangular_plate(propped, {40, {0, 40}, {0, 1}}, 20, 0.5).w, 1.0 / 192, 1e-9);
  const RectangularPlate bridge{1, 1, {1, 0}, {PlateEdge::free, PlateEdge::free}};
  EXPECT_NEAR(rectangular_plate(bridge, unit_pressure, 0.5, 0).w, 5.0 / 384, 1e-13);
}

TEST(RectangularPlate, AForceOnAFreeEdgeIsReciprocal) {
  const RectangularPlate plate{1, 1, unit_stiffness, {PlateEdge::free, PlateEdge::clamped}};
  EXPECT_NEAR(rectangular_plate(plate, {1, {0.3, 0.3}, {0, 0}}, 0.6, 0.4).w,
              rectangular_plate(plate, {1, {0.6, 0.6}, {0.4, 0.4}}, 0.3, 0).w, 1e-14);
}

TEST(CircularPlate, MatchesTheTextbookFormulas) {
  const double pi = std::numbers::pi;
  const CircularPlate hinged{2, unit_stiffness};
  const CircularPlate clamped{2, unit_stiffness, PlateEdge::clamped};
  EXPECT_NEAR(circular_plate(clamped, 4 * pi, 2, 1).w, 9.0 / 64, 1e-14);
  EXPECT_NEAR(circular_plate(clamped, 4 * pi, 2, 2).mx, -0.5, 1e-14);
  EXPECT_NEAR(circular_plate(hinged, 4 * pi, 2, 0).w, 5.3 / 1.3 / 4, 1e-14);
  EXPECT_NEAR(circular_plate(hinged, 4 * pi, 2, 1).qx, -0.5, 1e-14);
  EXPECT_NEAR(circular_plate(hinged, 4 * pi, 0, 0).w, 3.3 / 1.3, 1e-14);
  EXPECT_NEAR(circular_plate(hinged, 4 * pi, 1, 0).mx, 1.3 * std::log(2) + 1 - 0.7 / 16, 1e-14);
}

TEST(FlatSlab, MatchesTheDoubleFourierSeries) {
  const FlatSlab slab{{5, 5}, {0.5, 0.5}, {1, 0.2}, 10};
  EXPECT_NEAR(flat_slab(slab, 0, 0).mx, -49.0796667853, 1e-8);
  EXPECT_NEAR(flat_slab(slab, 0.25, 0).mx, -36.3173984269, 1e-8);
  EXPECT_NEAR(flat_slab(slab, 2.5, 0).mx, 12.6906194072, 1e-8);
  EXPECT_NEAR(flat_slab(slab, 0.25, 0).qx, 136.576, 1e-3);
}

TEST(FlatSlab, TurningTheGridSwapsTheResults) {
  const PlateState one = flat_slab({{5, 7}, {0.4, 0.9}, {3, 0.2}, 10}, 1, 9);
  const PlateState other = flat_slab({{7, 5}, {0.9, 0.4}, {3, 0.2}, 10}, 2, 1);
  EXPECT_NEAR(one.w, other.w, 1e-9);
  EXPECT_NEAR(one.mx, other.my, 1e-9);
  EXPECT_NEAR(one.mxy, other.mxy, 1e-9);
  EXPECT_NEAR(one.qx, other.qy, 1e-9);
}

}  // namespace
}  // namespace socle::hand
