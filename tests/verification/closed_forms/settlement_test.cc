#include <socle/verification/closed_forms/settlement.h>

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <tuple>

namespace socle::hand {
namespace {

TEST(Settlement, CircleOnAHalfSpaceGivesTheEllipticIntegrals) {
  const SoilLayers soil{{1, 0}};
  const double pi = std::numbers::pi;
  for (const Layering layering : {Layering::exact, Layering::rule}) {
    for (const double r : {0.0, 0.5, 0.999})
      EXPECT_NEAR(circle_settlement(soil, layering, 1, r), 4 / pi * std::comp_ellint_2(r), 1e-11);
    EXPECT_NEAR(circle_settlement(soil, layering, 1, 1), 4 / pi, 1e-11);
    EXPECT_NEAR(circle_settlement(soil, layering, 1, 2),
                8 / pi * (std::comp_ellint_2(0.5) - 0.75 * std::comp_ellint_1(0.5)), 1e-11);
  }
}

TEST(Settlement, RectangleOnAHalfSpaceGivesTheCornerFormula) {
  const auto corner = [](double a, double b) {
    return 0.91 * (a * std::asinh(b / a) + b * std::asinh(a / b)) / std::numbers::pi;
  };
  const SoilLayers soil{{1, 0.3}};
  EXPECT_NEAR(rectangle_settlement(soil, Layering::exact, 2, 6, 1, 3), corner(2, 6), 1e-13);
  EXPECT_NEAR(rectangle_settlement(soil, Layering::exact, 2, 6, -4, 0), 2 * (corner(5, 3) - corner(3, 3)), 1e-13);
}

// From a separate Hankel-transform solver, which axisymmetric elements confirm to 3e-4.
TEST(Settlement, LayerRuleBesideTheExactValue) {
  for (const auto& [layers, rule, exact] :
       {std::tuple{SoilLayers{{1, 0.3, 1}}, 0.685370132023, 0.789670089722},
        std::tuple{SoilLayers{{1, 0.3, 1}, {10, 0.3}}, 0.798833118821, 0.904592020044},
        std::tuple{SoilLayers{{10, 0.3, 1}, {1, 0.3}}, 1.20316688118, 0.795434309519}}) {
    EXPECT_NEAR(circle_settlement(layers, Layering::rule, 1, 0), rule, 1e-11);
    EXPECT_NEAR(circle_settlement(layers, Layering::exact, 1, 0), exact, 1e-11);
  }
}

TEST(Settlement, AThinLayerIsAnOedometerAndSplittingItChangesNothing) {
  EXPECT_NEAR(rectangle_settlement({{1, 0.3, 1}}, Layering::exact, 60, 80, 1, 2), 1.3 * 0.4 / 0.7, 1e-9);
  EXPECT_NEAR(circle_settlement({{5, 0.5, 1}, {5, 0.5, 2}, {1, 0.2}}, Layering::exact, 2, 3),
              circle_settlement({{5, 0.5, 3}, {1, 0.2}}, Layering::exact, 2, 3), 1e-11);
}

TEST(Settlement, RigidPunch) {
  const RigidPunch punch = rigid_punch(30000, 0.3, 5);
  const double G = 30000 / 2.6;
  EXPECT_NEAR(punch.vertical_stiffness, 4 * G * 5 / 0.7, 1e-8);
  EXPECT_NEAR(punch.rocking_stiffness, 8 * G * 125 / (3 * 0.7), 1e-7);
}

}  // namespace
}  // namespace socle::hand
