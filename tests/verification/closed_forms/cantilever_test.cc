#include <socle/verification/closed_forms/cantilever.h>
#include <socle/verification/closed_forms/column.h>
#include <socle/verification/closed_forms/errors.h>

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

// Values with 12 digits come from beam elements and a boundary-value solver.
namespace socle::hand {
namespace {

Cantilever::Profile constant(double value) {
  return [value](double) { return value; };
}

Cantilever unit_column(double axial, double mu) {
  return {.length = 1, .EI = constant(1), .base_spring = 1 / mu, .point_loads = {{.at = 1, .axial = axial}}};
}

TEST(Cantilever, SteppedTowerUnderStoreyForces) {
  for (const auto& [lower, upper, top] :
       {std::array{1e8, 1e8, 0.346666666667}, {4e8, 1e8, 0.107666666667}, {1e8, 4e8, 0.325666666667}}) {
    Cantilever tower{.length = 80, .EI = [a = lower, b = upper](double x) { return x < 40 ? a : b; }};
    for (const double at : {20, 40, 60, 80}) tower.point_loads.push_back({at, 100});
    const CantileverSolution solution = integrate(tower, Order::first);
    EXPECT_NEAR(solution.at(80).deflection, top, 1e-12);
    EXPECT_NEAR(solution.at(40).shear, 300, 1e-10);
    EXPECT_NEAR(solution.at(30).moment, 9000, 1e-9);
  }
}

TEST(Cantilever, PowerLawWindAndAStepThatIsNotDeclared) {
  const Cantilever mast{.length = 1, .EI = constant(1), .line = [](double x) { return std::pow(x, 0.3); }};
  // By reciprocity, the integral of q x^2 (3 - x) / 6.
  EXPECT_NEAR(integrate(mast, Order::first).at(1).deflection, (3 / 3.3 - 1 / 4.3) / 6, 1e-12);
  const Cantilever stepped{
      .length = 1, .EI = [](double x) { return x < 0.3 ? 2 : 1; }, .point_loads = {{.at = 1, .moment = 1}}};
  EXPECT_NEAR(integrate(stepped, Order::first).at(1).rotation, 0.85, 1e-11);
}

TEST(Cantilever, SecondOrderOnASprungBase) {
  Cantilever column = unit_column(1, 0.3);
  column.line = constant(1);
  const CantileverSolution solution = integrate(column, Order::second);
  EXPECT_NEAR(solution.at(1).deflection, 0.826241751571, 1e-11);
  EXPECT_NEAR(solution.at(0).moment, 1.32624175157, 1e-11);
  EXPECT_NEAR(solution.at(0).rotation, 0.3 * 1.32624175157, 1e-11);
}

TEST(Cantilever, HoldsFromStrongTensionToJustBelowBuckling) {
  const auto top = [](double axial) {
    Cantilever column = unit_column(axial, 0);
    column.point_loads[0].force = 1;
    return integrate(column, Order::second).at(1).deflection;
  };
  const double beta = std::numbers::pi / 2 * (1 - 1e-6);
  EXPECT_NEAR(top(beta * beta) * std::pow(beta, 3) / (std::tan(beta) - beta), 1, 1e-8);
  EXPECT_NEAR(top(-1e6) * 1e9 / 999, 1, 1e-10);
  EXPECT_THROW(top(std::numbers::pi * std::numbers::pi / 4), Buckled);
  EXPECT_THROW(top(30), Buckled);
}

TEST(Cantilever, CriticalFactors) {
  EXPECT_NEAR(std::sqrt(critical_factor(unit_column(1, 0.3))), 1.21995201384, 1e-11);
  EXPECT_TRUE(std::isinf(critical_factor(unit_column(-1, 0.3))));
  // Greenhill: 9 / 4 times the square of the first zero of the Bessel function of order -1/3.
  const double z = 2 * std::sqrt(critical_factor({.length = 1, .EI = constant(1), .weight = constant(1)})) / 3;
  EXPECT_NEAR(z, 1.866, 1e-3);
  EXPECT_NEAR(std::cyl_bessel_j(1.0 / 3, z), std::sqrt(3) * std::cyl_neumann(1.0 / 3, z), 1e-11);
}

TEST(Cantilever, ShearDeformationFollowsTimoshenkoAndEngesser) {
  Cantilever column = unit_column(1, 0);
  column.GA = constant(5);
  column.point_loads[0].force = 1;
  EXPECT_NEAR(integrate(column, Order::first).at(1).deflection, 1.0 / 3 + 1.0 / 5, 1e-13);
  EXPECT_NEAR(1 / critical_factor(column), 4 / (std::numbers::pi * std::numbers::pi) + 1.0 / 5, 1e-12);
}

TEST(Cantilever, RefusesWhatCannotBeIntegrated) {
  EXPECT_THROW((void)integrate({.length = 1, .EI = [](double x) { return 0.5 - x; }}, Order::first),
               std::invalid_argument);
  EXPECT_THROW((void)integrate({.length = 1, .EI = constant(1), .line = [](double x) { return 1 / x; }}, Order::first),
               std::invalid_argument);
  EXPECT_THROW((void)integrate({.length = 1, .EI = constant(1), .point_loads = {{2, 1}}}, Order::first),
               std::invalid_argument);
}

TEST(Column, BucklingRoots) {
  EXPECT_NEAR(buckling_root(0.1), 1.42887001121, 1e-11);
  EXPECT_NEAR(buckling_root(0.3), 1.21995201384, 1e-11);
  EXPECT_NEAR(buckling_root(0.5), 1.07687398631, 1e-11);
  EXPECT_NEAR(buckling_root(0, 3), 2.5 * std::numbers::pi, 1e-14);
  EXPECT_NEAR(buckling_root(0.5, 2) * std::tan(buckling_root(0.5, 2)), 2, 1e-13);
}

TEST(Column, ResponsesAndCriterion) {
  for (const auto& [mu, top, moment, H] : {std::array{0.0, 0.236666135957, 0.836666135957, 0.565736142018},
                                           {0.3, 0.970385102973, 1.57038510297, 1.23585622550}}) {
    const ColumnResponse response = point_load_response(1, mu, 0.6);
    EXPECT_NEAR(response.top, top, 1e-11);
    EXPECT_NEAR(response.base_moment, moment, 1e-11);
    EXPECT_NEAR(response.criterion(), H, 1e-11);
  }
  EXPECT_NEAR(uniform_load_response(1, 0.3).top, 0.826241751571, 1e-11);
}

TEST(Column, CriterionHoldsFromNoAxialLoadToBuckling) {
  EXPECT_NEAR(point_load_response(1e-4, 0.3, 0.6).criterion(), 1.08000000125, 1e-11);
  EXPECT_NEAR(point_load_response(1e-8, 0.3, 0.6).criterion(), 1.08, 1e-15);
  EXPECT_DOUBLE_EQ(point_load_response(0, 0, 1).criterion(), 2.0 / 3);
  EXPECT_DOUBLE_EQ(uniform_load_response(0, 0).criterion(), 0.5);
  const double root = buckling_root(0.3);
  EXPECT_NEAR(point_load_response(root * (1 - 1e-9), 0.3, 0.2).criterion(), 2 / (root * root), 1e-7);
  EXPECT_THROW((void)point_load_response(root, 0.3, 0.2), Buckled);
  EXPECT_THROW((void)uniform_load_response(5, 0.3), Buckled);
}

}  // namespace
}  // namespace socle::hand
