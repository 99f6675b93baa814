#include <gtest/gtest.h>
#include <socle/elements/boundary/plane_stress/field.h>
#include <socle/elements/boundary/plane_stress/wedge.h>
#include <socle/elements/common/gauss.h>

#include <cmath>
#include <functional>
#include <numbers>

namespace socle::plane_stress {
namespace {

constexpr double pi = std::numbers::pi;
const Sheet test_sheet{7, 0.3, 5};

/// Checks the gradient against differences of u, and div stress + body force = 0.
void expect_elastic(const std::function<State(const Vec2&)>& field, const Vec2& body_force = Vec2::Zero()) {
  const Vec2 x(0.8, -0.5);
  const double h = 1e-5;
  Mat2 gradient;
  Vec2 divergence = body_force;
  for (int j = 0; j < 2; ++j) {
    const State ahead = field(x + h * Vec2::Unit(j));
    const State behind = field(x - h * Vec2::Unit(j));
    gradient.col(j) = (ahead.u - behind.u) / (2 * h);
    divergence += test_sheet.stress(ahead.gradient - behind.gradient).col(j) / (2 * h);
  }
  EXPECT_LT((gradient - field(x).gradient).norm(), 1e-8 * gradient.norm());
  EXPECT_LT(divergence.norm(), 1e-7 * test_sheet.stress(gradient).norm());
}

TEST(PlaneStress, FieldsSolveNaviersEquation) {
  expect_elastic([](const Vec2& x) { return test_sheet.under_force(-x, Vec2(2, -3)); });
  expect_elastic([](const Vec2& x) { return test_sheet.under_dipole(-x, Mat2{{1, 2}, {-3, 5}}); });
  expect_elastic([](const Vec2& x) { return test_sheet.under_weight(4, x); }, Vec2(0, -4));
}

TEST(PlaneStress, DipoleIsTheLimitOfTwoForces) {
  const Vec2 r(0.7, 0.4);
  const Vec2 force(2, -3);
  const Vec2 arm(3e-6, 1e-6);
  const Vec2 pair = test_sheet.under_force(r + arm / 2, force).u - test_sheet.under_force(r - arm / 2, force).u;
  EXPECT_LT((test_sheet.under_dipole(r, force * arm.transpose()).u - pair).norm(), 1e-8 * pair.norm());
}

TEST(PlaneStress, TractionKernelIsThatOfTheDisplacementKernel) {
  const Vec2 r(0.7, -0.4);
  const Vec2 normal(0.6, 0.8);
  for (int i = 0; i < 2; ++i) {
    const Vec2 traction = test_sheet.stress(test_sheet.under_force(-r, Vec2::Unit(i)).gradient) * normal;
    EXPECT_LT((test_sheet.traction_kernel(r, normal).row(i).transpose() - traction).norm(), 1e-14);
  }
}

double integral_over(const Element& element, const Vec2& x, const std::function<double(const Element::Sample&)>& f) {
  std::vector<Element::Sample> samples;
  element.rule(x, 2, samples);
  double sum = 0;
  for (const Element::Sample& sample : samples) sum += sample.weight * f(sample);
  return sum;
}

TEST(PlaneStress, RuleMatchesClosedFormsOnAndNearAnElement) {
  const Element line{.length = 2};
  for (const double d : {0.0, 1e-9, 1e-4, 0.1, 1.6, 40.0}) {
    const auto logarithm = [d](double s) { return s * std::log(std::hypot(s, d)) - s + d * std::atan2(s, d); };
    EXPECT_NEAR(integral_over(line, Vec2(0.6, d), [](const auto& s) { return std::log(s.r.norm()); }),
                logarithm(1.4) + logarithm(0.6), 1e-10)
        << d;
    if (d == 0) continue;
    EXPECT_NEAR(integral_over(line, Vec2(0.6, d), [d](const auto& s) { return d / s.r.squaredNorm(); }),
                std::atan2(1.4, d) + std::atan2(0.6, d), 1e-10)
        << d;
  }
}

/// A half disc of radius 1, anticlockwise.
std::vector<Element> half_disc(int arcs, int degree) {
  std::vector<Element> elements{{Vec2(-1, 0), Vec2::UnitX(), 2, 0, degree, true, {arcs, 0}}};
  for (int i = 0; i < arcs; ++i) {
    const Vec2 spoke(std::cos(i * pi / arcs), std::sin(i * pi / arcs));
    elements.push_back({spoke, left_of(spoke), pi / arcs, pi / arcs, degree, true, {i, i + 1}});
  }
  return elements;
}

struct NodalValues {
  std::vector<Vec2> points;
  Vector u, t;
};

NodalValues uniform_state(const std::vector<Element>& elements, const Mat2& gradient) {
  const auto nodes = std::ssize(elements) * elements.front().nodes();
  NodalValues values{{}, Vector(2 * nodes), Vector(2 * nodes)};
  for (const Element& element : elements)
    for (const GaussPoint& node : gauss(element.nodes())) {
      values.u.segment<2>(2 * values.points.size()) = Vec2(3, -2) + gradient * element.point(node.at);
      values.t.segment<2>(2 * values.points.size()) = test_sheet.stress(gradient) * element.normal(node.at);
      values.points.push_back(element.point(node.at));
    }
  return values;
}

double worst_residual(const std::vector<Element>& elements, const Mat2& gradient) {
  const auto [points, u, t] = uniform_state(elements, gradient);
  double worst = 0;
  for (int i = 0; i < std::ssize(points); ++i) {
    const auto [h, g] = collocate(test_sheet, elements, i, points[i]);
    worst = std::max(worst, (h * u - g * t).norm());
  }
  return worst;
}

TEST(PlaneStress, RigidMotionAndConstantStressMeetTheIdentity) {
  EXPECT_LT(worst_residual(half_disc(4, 9), Mat2{{0, -1}, {1, 0}}), 1e-9);
  EXPECT_LT(worst_residual(half_disc(4, 9), Mat2{{1, 2}, {-3, 0.5}}), 1e-9);
}

TEST(PlaneStress, QuadraticElementsConvergeWithTheCube) {
  const Mat2 gradient{{1, 2}, {-3, 0.5}};
  EXPECT_GT(worst_residual(half_disc(8, 2), gradient) / worst_residual(half_disc(16, 2), gradient), 7.5);
}

TEST(PlaneStress, FieldHoldsUpToAndOnTheEdge) {
  const Mat2 gradient{{1, 2}, {-3, 0.5}};
  const std::vector<Element> elements = half_disc(4, 9);
  const auto [points, u, t] = uniform_state(elements, gradient);
  const Field field(test_sheet, elements, u, t);
  for (const double d : {0.3, 1e-3, 1e-7})
    for (const Vec2& x : {Vec2(0.2, d), Vec2(0, 1 - d), Vec2(0.6 * (1 - d), 0.8 * (1 - d)), Vec2(1 - d, d)}) {
      EXPECT_LT((field.inside(x).u - Vec2(3, -2) - gradient * x).norm(), 1e-9) << d;
      EXPECT_LT((field.inside(x).gradient - gradient).norm(), 1e-6) << d;
    }
  EXPECT_LT((field.on_edge(2, 0.3).gradient - gradient).norm(), 1e-8);
}

TEST(PlaneStress, WedgeExponentsSolveWilliamsEquations) {
  const WedgeFace fixed{2};
  // Free faces: sin(p a) = -p sin(a).
  const double notch = wedge_exponent(test_sheet, 1.5 * pi, {}, {});
  EXPECT_NEAR(std::sin(1.5 * pi * notch), notch, 1e-7);
  EXPECT_LT(notch, 0.6);
  // Fixed and free: k sin^2(p a) = (k + 1)^2 / 4 - p^2 sin^2(a).
  const double k = test_sheet.kolosov();
  const double p = wedge_exponent(test_sheet, pi / 2, fixed, {});
  EXPECT_NEAR(k * std::pow(std::sin(p * pi / 2), 2), (k + 1) * (k + 1) / 4 - p * p, 1e-7);
  // The edge of a punch, rough or smooth.
  EXPECT_NEAR(wedge_exponent(test_sheet, pi, {}, fixed), 0.5, 1e-7);
  EXPECT_NEAR(wedge_exponent(test_sheet, pi, {1, Vec2::UnitY()}, {}), 0.5, 1e-7);
  EXPECT_EQ(wedge_exponent(test_sheet, pi / 2, {}, {}), 1);
  EXPECT_EQ(wedge_exponent(test_sheet, pi, {}, {}), 1);
  EXPECT_EQ(wedge_exponent(test_sheet, pi / 2, {1, Vec2::UnitY()}, {}), 1);
}

}  // namespace
}  // namespace socle::plane_stress
