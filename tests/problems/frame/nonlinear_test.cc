#include <socle/problems/solvers/phases.h>
#include <socle/tests/problems/frame/solved_frame.h>

#include <cmath>

namespace socle::frame {
namespace {

const std::string round_rod = "section.round = { A = 1e5, Iy = 2, Iz = 2, J = 5 }\n" +
                              member("a", "0, 0, 0", "10, 0, 0", "section = 'round'") + support("0, 0, 0") +
                              probe("tip", "a", "10, 0, 0");

// With EI = GJ, a moment about a fixed axis turns the sections about that axis at the rate M / EI.
TEST(NonlinearFrame, AnEndMomentWindsARodIntoAHelix) {
  const Vec3 axis = Vec3(1, 2, 2) / 3;
  const double angle = 9;
  const SolvedFrame solved(round_rod + load("10, 0, 0", "moment = [600, 1200, 1200]") + analysis("nonlinear") +
                           tolerance(1e-4));
  const Vec3 along = axis * axis.x();
  const Vec3 across = Vec3::UnitX() - along;
  const Vec3 tip =
      10 * (along + (std::sin(angle) * across + (1 - std::cos(angle)) * cross(axis, across)) / angle - Vec3::UnitX());
  for (int i = 0; i < 3; ++i) {
    EXPECT_NEAR(solved.probe(0, model::dof_names[i]), tip[i], 1e-3);
    EXPECT_NEAR(solved.probe(0, model::dof_names[3 + i]), angle * axis[i], 1e-3);
  }
}

TEST(NonlinearFrame, WarnsWhereAStraightColumnTurnsUnstable) {
  const SolvedFrame solved(round_rod + load("10, 0, 0", "force = [-100, 0, 0]") + analysis("nonlinear"));
  EXPECT_THAT(solved.warnings(), testing::HasSubstr("bifurcation at load factor 0.493"));
  EXPECT_NEAR(solved.probe(0, "uz"), 0, 1e-12);
}

// Euler's elastica with a tip angle of 90 degrees: P L^2 / EI = K^2 and w / L = 2 k / K, with k^2 = 1/2.
TEST(NonlinearFrame, FollowsABarelyImperfectColumnOntoItsBuckledBranch) {
  const double complete = std::comp_ellint_1(std::sqrt(0.5));
  const SolvedFrame solved("plane = 'xz'\n" + round_rod +
                           load("10, 0, 0", fmt::format("force = [{}, 0, 1e-4]", -20 * complete * complete)) +
                           analysis("nonlinear") + tolerance(1e-5));
  EXPECT_THAT(solved.probe(0, "uz"), near(10 * std::sqrt(2.0) / complete, 2e-5));
  EXPECT_THAT(solved.probe(0, "ry"), near(-pi / 2, 2e-5));
  EXPECT_EQ(solved.warnings(), "");
}

/// Von Mises' truss of half-span 10 and rise 0.5, with EA = 1000.
std::string shallow_truss(double force) {
  return "plane = 'xz'\nsection.bar = { A = 1, Iy = 50, Iz = 50, J = 50 }\n" +
         member("a", "0, 0, 0", "10, 0, 0.5", "section = 'bar'\nrelease_to = ['ry']") +
         member("b", "10, 0, 0.5", "20, 0, 0", "section = 'bar'") + support("0, 0, 0", "fix = 'pinned'") +
         support("20, 0, 0", "fix = 'pinned'") + load("10, 0, 0.5", fmt::format("force = [0, 0, {}]", -force)) +
         probe("top", "a", "10, 0, 0.5");
}

double truss_force(double height) { return 2000 * height * (1 / std::hypot(10, height) - 1 / std::hypot(10, 0.5)); }

TEST(NonlinearFrame, LocatesBothLimitPointsOfASnappingTruss) {
  const double height = std::sqrt(std::pow(100 * std::hypot(10, 0.5), 2.0 / 3) - 100);
  for (const double force : {1e-6, 1.0, 1e4}) {
    const SolvedFrame solved(shallow_truss(force) +
                             analysis("nonlinear", "until = { probe = 'top', quantity = 'uz', value = -1.2 }"));
    const std::vector<PathPoint>& limits = solved.analysis().limit_points;
    ASSERT_EQ(limits.size(), 2);
    for (const int i : {0, 1}) {
      const double at = i == 0 ? height : -height;
      EXPECT_THAT(force * limits[i].load_factor.value, near(truss_force(at), 1e-8));
      EXPECT_NEAR(limits[i].probes[0].find("uz")->value, at - 0.5, 1e-5);
    }
    EXPECT_NEAR(solved.probe(0, "uz"), -1.2, 1e-9);
    EXPECT_THAT(force * solved.analysis().load_factor.value, near(truss_force(-0.7), 1e-7));
  }
}

TEST(NonlinearFrame, SaysSoWhenItSnapsThroughOnTheWayToTheFullLoad) {
  const SolvedFrame solved(shallow_truss(truss_force(-3)) + analysis("nonlinear"));
  EXPECT_NEAR(solved.probe(0, "uz"), -3.5, 1e-7);
  EXPECT_THAT(solved.warnings(), testing::HasSubstr("snaps through"));
}

TEST(NonlinearFrame, KeepsThePathThatItReachedWhenItCannotArrive) {
  const SolvedFrame solved(round_rod + load("10, 0, 0", "force = [1, 0, 0]") +
                           analysis("nonlinear", "until = { probe = 'tip', quantity = 'ux', value = -1 }"));
  EXPECT_THAT(solved.failure(), testing::HasSubstr("ux = -1 was not reached"));
  EXPECT_GT(solved.attempt().path.size(), 3);
}

// A rigid bar on a spring hinge: k phi = P L cos phi. The support has turned the hinge's axis from y to -x.
TEST(NonlinearFrame, AHingeTurnsWithItsJoint) {
  const SolvedFrame solved("section.rigid = { A = 1e9, Iy = 1e9, Iz = 1e9, J = 1e9 }\n" +
                           member("a", "0, 0, 0", "2, 0, 0", "section = 'rigid'\nrelease_from = { ry = 3 }") +
                           support("0, 0, 0", fmt::format("fix = 'all'\nmove = {{ rz = {} }}", pi / 2)) +
                           load("2, 0, 0", fmt::format("force = [0, 0, {}]", -1.5 / std::cos(1.0))) +
                           probe("tip", "a", "2, 0, 0") + analysis("nonlinear"));
  EXPECT_NEAR(solved.probe(0, "ux"), -2, 1e-7);
  EXPECT_NEAR(solved.probe(0, "uy"), 2 * std::cos(1.0), 1e-7);
  EXPECT_NEAR(solved.probe(0, "uz"), -2 * std::sin(1.0), 1e-7);
}

// The heavy elastica at q L^3 / EI = 10, by SciPy's solve_bvp on  theta'' = -10 (1 - s) cos theta.
TEST(NonlinearFrame, ADistributedLoadKeepsItsDirection) {
  const SolvedFrame solved(round_rod + "[[load]]\non = 'a'\nline = [0, 0, -20]\n" + probe("in", "a", "3.7, 0, 0") +
                           analysis("nonlinear") + tolerance(1e-5));
  EXPECT_THAT(solved.probe(0, "ux"), near(-3.43646239, 1e-5));
  EXPECT_THAT(solved.probe(0, "uz"), near(-7.00199716, 1e-5));
  EXPECT_THAT(solved.probe(1, "My"), near(-225.067339, 3e-5));
  EXPECT_THAT(solved.probe(1, "N"), near(93.0868511, 3e-5));
}

/// Large enough for the steps to iterate on earlier factors. Its first probe is at the top.
std::string large_frame() {
  std::string text = R"(material.c = { E = 30e6, nu = 0.2 }
section.column = { A = 0.81, Iy = 0.0547, Iz = 0.0547, J = 0.0925 }
section.beam = { A = 0.28, Iy = 0.0114, Iz = 0.0037, J = 0.0096 }
)";
  const auto joint = [](int i, int j, int k) { return fmt::format("{}, {}, {}", 6 * i, 6 * j, 3.5 * k); };
  int members = 0;
  const auto join = [&](const std::string& from, const std::string& to, const char* section) {
    text +=
        fmt::format("[[member]]\nname = 'm{}'\nfrom = [{}]\nto = [{}]\nmaterial = 'c'\nsection = '{}'\ndivisions = 1\n",
                    ++members, from, to, section);
  };
  for (int index = 0; index < 9 * 9 * 9; ++index) {
    const auto [i, j, k] = std::array{index % 9, index / 9 % 9, 1 + index / 81};
    join(joint(i, j, k - 1), joint(i, j, k), "column");
    if (i > 0) join(joint(i - 1, j, k), joint(i, j, k), "beam");
    if (j > 0) join(joint(i, j - 1, k), joint(i, j, k), "beam");
    text += load(joint(i, j, k), "force = [8, 0, -300]") + (k == 1 ? support(joint(i, j, 0)) : "");
  }
  return text + probe("top", fmt::format("m{}", members), joint(8, 8, 9)) + analysis("nonlinear");
}

// The sway is by OpenSeesPy 3.7.1 with corotational elements, which leave out P-delta within a member.
TEST(NonlinearFrame, AClearlyStableFrameIsFactorisedOnlyAtRestAndAtTheEnd) {
  const auto factorisations = [] {
    const std::vector<PhaseCost> costs = phase_costs();
    const auto found = std::ranges::find(costs, "factorise", &PhaseCost::name);
    return found == costs.end() ? 0 : found->calls;
  };
  const int before = factorisations();
  const SolvedFrame solved(large_frame());
  EXPECT_THAT(solved.probe(0, "ux"), near(0.00677222, 1e-3));
  EXPECT_EQ(solved.analysis().path.size(), 4);
  EXPECT_EQ(factorisations() - before, 2);
}

// Euler's load of the post is pi^2 E I / (2 L)^2 = 49.3. It stays straight, so no result shows that it buckles.
TEST(NonlinearFrame, OnePostThatTurnsUnstableBesideALargeFrameIsFound) {
  const SolvedFrame solved("section.post = { A = 1e5, Iy = 2, Iz = 3, J = 5 }\n" + large_frame() +
                           member("post", "-9, 0, 0", "-9, 0, 10", "section = 'post'\ndivisions = 4") +
                           support("-9, 0, 0") + load("-9, 0, 10", "force = [0, 0, -70]"));
  EXPECT_THAT(solved.warnings(), testing::HasSubstr("bifurcation at load factor 0.705"));
}

}  // namespace
}  // namespace socle::frame
