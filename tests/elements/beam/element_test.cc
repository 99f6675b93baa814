#include <gtest/gtest.h>
#include <socle/elements/beam/bar.h>
#include <socle/elements/beam/configuration.h>
#include <socle/elements/beam/released_end.h>
#include <socle/elements/beam/rotation.h>

#include <numbers>
#include <random>

namespace socle::beam {
namespace {

class BeamElement : public testing::Test {
 protected:
  template <int n>
  Eigen::Matrix<double, n, 1> random(double size) {
    Eigen::Matrix<double, n, 1> values;
    for (double& value : values) value = std::uniform_real_distribution<double>(-size, size)(generator_);
    return values;
  }

  /// A tapered arc of radius 4 that deforms in shear, anywhere in space.
  Element random_element() {
    const Mat3 start = rotation_matrix(random<3>(2));
    const Vec3 from = random<3>(5);
    const Vec6 compliance = Vec6::Ones() + random<6>(0.8);
    return Element({from, from + start * Vec3(4 * std::sin(0.5), 4 - 4 * std::cos(0.5), 0), 2,
                    [start](double t) -> Mat3 {
                      return start * rotation_matrix({0, 0, 0.5 * t});
                    },
                    [compliance](double t) -> Vec6 { return compliance * (1 + t * t); }});
  }

  static Dofs rigid_motion(const Element& element, const Vec3& shift, const Vec3& turn) {
    Dofs dofs;
    dofs << shift + rotation_change(turn) * element.line().from, turn,
        shift + rotation_change(turn) * element.line().to, turn, 0;
    return dofs;
  }

  template <int n, class Function>
  static Matrix differences(const Function& f, const Eigen::Matrix<double, n, 1>& at) {
    constexpr double step = 1e-5;
    Matrix rate(f(at).size(), n);
    for (int j = 0; j < n; ++j) {
      const Eigen::Matrix<double, n, 1> nudge = step * Eigen::Matrix<double, n, 1>::Unit(j);
      rate.col(j) = (f(at + nudge) - f(at - nudge)) / (2 * step);
    }
    return rate;
  }

 private:
  std::mt19937 generator_{7};
};

TEST_F(BeamElement, ABarsTangentIsTheDerivativeOfItsForces) {
  const Bar bar(random<3>(1), Vec3(3, 1, 2), 7);
  const auto force = [&](const Vec3& apart) { return bar.stiffness() * bar.elongation(Theory::nonlinear, apart); };
  const auto forces = [&](const Vec3& apart) -> Vec3 { return force(apart) * bar.direction(Theory::nonlinear, apart); };
  const Vec3 apart = random<3>(1);
  const Mat3 tangent = bar.material_stiffness(Theory::nonlinear, apart) +
                       bar.geometric_stiffness(Theory::nonlinear, apart, force(apart));
  EXPECT_LT((tangent - differences(forces, apart)).norm(), 1e-8 * tangent.norm());
}

TEST_F(BeamElement, TangentIsTheDerivativeOfTheForces) {
  for (int trial = 0; trial < 20; ++trial) {
    const Element element = random_element();
    const Load load = element.load(
        [a = random<3>(2), b = random<3>(2)](double t) { return (Vec6() << a + t * t * b, Vec3::Zero()).finished(); });
    const Dofs dofs = rigid_motion(element, random<3>(3), random<3>(0.15 * trial)) + random<n_dofs>(0.3);
    const auto basic = [&](const Configuration& state) -> Basic {
      return element.rigidity() * (state.strain() - load.strain);
    };
    const auto forces = [&](const Dofs& at) -> Dofs {
      const Configuration state(element, at);
      return state.strain_rate().transpose() * basic(state) - state.load_forces(load);
    };
    const Configuration state(element, dofs);
    const Matrix tangent = state.material_stiffness() + state.geometric_stiffness(basic(state), load, 1, Stretch::kept);
    EXPECT_LT((tangent - differences(forces, dofs)).norm(), 1e-8 * tangent.norm()) << trial;
    const auto strain = [&](const Dofs& at) -> Basic { return Configuration(element, at).strain(); };
    EXPECT_LT((state.strain_rate() - differences(strain, dofs)).norm(), 1e-8) << trial;
  }
}

TEST_F(BeamElement, RigidMotionOfAnySizeGivesNoForce) {
  for (const double size : {1e-6, 0.1, 3.0, 40.0}) {
    const Element element = random_element();
    EXPECT_LT(element.response(rigid_motion(element, random<3>(size), random<3>(size))).forces.norm(), 1e-12 * size);
  }
}

// Przemieniecki's matrices of a prismatic bar.
TEST_F(BeamElement, PrismaticBarHasTheClassicalMatrices) {
  const SectionProperties section{.A = 3, .Iy = 5, .Iz = 7, .J = 2};
  const Element element(Centerline::straight({0, 0, 0}, {2, 0, 0}, Vec3::UnitZ(), section_compliance(section, 10, 4)));
  const Configuration rest(element, Dofs::Zero());
  const Stiffness elastic = rest.material_stiffness();
  EXPECT_NEAR(elastic(0, 0), 10 * 3 / 2.0, 1e-11);
  EXPECT_NEAR(elastic(1, 1), 12 * 10 * 7 / 8.0, 1e-11);
  EXPECT_NEAR(elastic(3, 3), 4 * 2 / 2.0, 1e-11);
  EXPECT_NEAR(elastic(4, 10), 2 * 10 * 5 / 2.0, 1e-11);
  const Stiffness geometric = rest.geometric_stiffness(Basic::Unit(0), {}, 0, Stretch::neglected);
  EXPECT_NEAR(geometric(1, 1), 6 / (5 * 2.0), 1e-13);
  EXPECT_NEAR(geometric(1, 5), 0.1, 1e-13);
  EXPECT_NEAR(geometric(5, 5), 2 * 2 / 15.0, 1e-13);
  EXPECT_NEAR(geometric(5, 11), -2 / 30.0, 1e-13);
}

TEST_F(BeamElement, ReleasedEndHasItsDerivatives) {
  const Mat3 axes = rotation_matrix(random<3>(2));
  const ReleasedEnd::Variables at = random<12>(0.8);
  const Vec6 forces = random<6>(1);
  const ReleasedEnd end(axes, at);
  const auto motion = [&](const ReleasedEnd::Variables& x) -> Vec6 { return ReleasedEnd(axes, x).motion(); };
  const auto work = [&](const ReleasedEnd::Variables& x) -> Vector {
    return ReleasedEnd(axes, x).rate().transpose() * forces;
  };
  EXPECT_LT((end.rate() - differences(motion, at)).norm(), 1e-8);
  EXPECT_LT((end.hessian(forces) - differences(work, at)).norm(), 1e-8);
}

TEST_F(BeamElement, MomentsAndTheirConjugatesAgree) {
  for (const double size : {0.01, 1.0, 2.5}) {
    const Vec3 theta = random<3>(size);
    const Vec3 moment = random<3>(1);
    const auto conjugate = [&](const Vec3& at) -> Vec3 { return spin_matrix(at).transpose() * moment; };
    EXPECT_LT((moment_from_conjugate(Theory::nonlinear, theta, conjugate(theta)) - moment).norm(), 1e-13);
    EXPECT_LT((conjugate_moment_rate(theta, moment) - differences(conjugate, theta)).norm(), 1e-9);
  }
}

TEST(Panels, IntegrateRootsAndJumpsButNotPoles) {
  const auto integral = [](const std::function<double(double)>& f) {
    Panels panels;
    EXPECT_TRUE(panels.resolve(f));
    double sum = 0;
    for (int i = 0; i < panels.size(); ++i) sum += panels.weight(i) * f(panels.point(i));
    return sum;
  };
  EXPECT_NEAR(integral([](double t) { return std::pow(t, 0.3); }), 1 / 1.3, 1e-13);
  EXPECT_NEAR(integral([](double t) { return t < 0.997 ? 1 : 0; }), 0.997, 1e-10);
  EXPECT_FALSE(Panels().resolve([](double t) { return 1 / t; }));
}

TEST_F(BeamElement, RefusesAFlexibilityThatItCannotInvert) {
  for (const double axial : {0.0, -1.0, std::numeric_limits<double>::infinity()}) {
    Vec6 compliance = Vec6::Ones();
    compliance[0] = axial;
    EXPECT_THROW(Element(Centerline::straight({0, 0, 0}, {1, 0, 0}, {0, 0, 1}, compliance)), std::invalid_argument);
  }
}

}  // namespace
}  // namespace socle::beam
