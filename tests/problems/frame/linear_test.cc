// References are the closed forms of beam theory, by virtual work.
#include <socle/tests/problems/frame/solved_frame.h>

namespace socle::frame {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(LinearFrame, IsExactForATaper) {
  // The depth falls from 2 to 1, so I = (2 - x / 10)^3 / 4.
  const SolvedFrame solved(
      "section.deep = { shape = 'rectangle', b = 3, h = 2 }\n"
      "section.thin = { shape = 'rectangle', b = 3, h = 1 }\n" +
      member("a", "0, 0, 0", "10, 0, 0", "section = [[0, 'deep'], [1, 'thin']]") + support("0, 0, 0") +
      load("10, 0, 0", "force = [0, 0, 1]") + probe("tip", "a", "10, 0, 0") + probe("mid", "a", "5, 0, 0"));
  EXPECT_THAT(solved.probe(0, "uz"), near(4 * (std::log(2.0) - 0.625), 1e-12));
  EXPECT_THAT(solved.probe(1, "ry"), near(-0.4 * (1 / 1.5 - 0.5 / 2.25 - 0.375), 1e-12));
  EXPECT_LT(*solved.value(0, "uz").error, 1e-12);
}

TEST(LinearFrame, IsExactForAPowerLawLoad) {
  const SolvedFrame solved(member("a", "0, 0, 0", "0, 0, 10") + support("0, 0, 0") +
                           "[[load]]\non = 'a'\nline = ['(z / 10)^0.3', 0, 0]\n" + probe("top", "a", "0, 0, 10") +
                           probe("mid", "a", "0, 0, 4"));
  EXPECT_THAT(solved.probe(0, "ux"), near(1e4 / 6 / 2000 * (3 / 3.3 - 1 / 4.3), 1e-11));
  EXPECT_THAT(solved.probe(1, "Vz"), near(-10 / 1.3 * (1 - std::pow(0.4, 1.3)), 1e-11));
}

TEST(LinearFrame, IsExactOnAnArc) {
  const std::string quarter =
      member("a", "5, 0, 0", "0, 5, 0", "section = 's'\nthrough = [3, 4, 0]") + support("5, 0, 0");
  const std::string probes = probe("tip", "a", "0, 5, 0") + probe("on", "a", "4, 3, 0");
  const SolvedFrame across(quarter + load("0, 5, 0", "force = [0, 0, 1]") + probes);
  EXPECT_THAT(across.probe(0, "uz"), near(125 * (pi / 4 / 2000 + (3 * pi / 4 - 2) / 1600), 1e-11));
  EXPECT_THAT(across.probe(1, "T"), near(5 - 3, 1e-11));
  EXPECT_THAT(across.probe(1, "My"), near(4, 1e-11));
  const SolvedFrame within(quarter + load("0, 5, 0", "force = [0, 1, 0]") + probes);
  EXPECT_THAT(within.probe(0, "uy"), near(pi / 4 * (125 / 3000.0 + 5 / 1e6), 1e-11));
  // Its weight of 2 per length bends the root by w r^2 and twists it by w r^2 (pi / 2 - 1).
  const SolvedFrame heavy(quarter + "[[load]]\nself_weight = 1\n" + probe("root", "a", "5, 0, 0"));
  EXPECT_THAT(heavy.probe(0, "My"), near(-50, 1e-11));
  EXPECT_THAT(heavy.probe(0, "T"), near(-50 * (pi / 2 - 1), 1e-11));
}

TEST(LinearFrame, EndSpringsShareTheFixedEndMoment) {
  const SolvedFrame solved(
      member("a", "0, 0, 0", "8, 0, 0", "section = 's'\nrelease_from = { ry = 500 }\nrelease_to = { ry = 500 }") +
      support("0, 0, 0") + support("8, 0, 0") + "[[load]]\non = 'a'\nline = [0, 0, -3]\n" +
      probe("end", "a", "0, 0, 0"));
  const double moment = 3 * 64 / 12.0 / (1 + 2 * 2000 / (500 * 8.0));
  EXPECT_THAT(solved.probe(0, "My"), near(-moment, 1e-12));
  EXPECT_THAT(solved.probe(0, "ry"), near(moment / 500, 1e-12));
}

TEST(LinearFrame, KeepsItsDigitsInTinyAndInRigidElements) {
  const SolvedFrame tiny(member("a", "0, 0, 0", "10, 0, 0") + support("0, 0, 0") +
                         load("9.99995, 0, 0", "force = [0, 0, 1]") + load("10, 0, 0", "force = [0, 0, 2]") +
                         probe("between", "a", "9.999975, 0, 0") + probe("tip", "a", "10, 0, 0"));
  EXPECT_THAT(tiny.probe(0, "Vz"), near(-2, 1e-9));
  EXPECT_THAT(tiny.probe(1, "uz"), near((4000 + 9.99995 * 9.99995 * (30 - 9.99995)) / 12000, 1e-11));
  const SolvedFrame rigid("section.rigid = { A = 1e15, Iy = 1e15, Iz = 1e15, J = 1e15 }\n" +
                          member("a", "0, 0, 0", "10, 0, 0") +
                          member("b", "10, 0, 0", "11, 0, 0", "section = 'rigid'") + support("0, 0, 0") +
                          load("11, 0, 0", "force = [0, 0, 1]") + probe("link", "b", "10.5, 0, 0"));
  EXPECT_THAT(rigid.probe(0, "My"), near(0.5, 1e-9));
  EXPECT_THAT(rigid.probe(0, "ry"), near(-(50 + 10) / 2000.0, 1e-11));
}

TEST(LinearFrame, AProbeAtAJumpReportsTheLargerSide) {
  const SolvedFrame solved(member("a", "0, 0, 0", "10, 0, 0") + support("0, 0, 0", "fix = ['ux', 'uy', 'uz', 'rx']") +
                           support("10, 0, 0", "fix = ['uy', 'uz']") + load("7, 0, 0", "force = [0, 0, -10]") +
                           probe("p", "a", "7, 0, 0"));
  EXPECT_THAT(solved.probe(0, "Vz"), near(-7, 1e-12));
  EXPECT_THAT(solved.probe(0, "My"), near(21, 1e-12));
}

TEST(LinearFrame, MembersThatOnlyCrossDoNotConnect) {
  const SolvedFrame solved(member("a", "0, 0, 0", "10, 0, 0") + member("b", "5, -1, 0", "5, 1, 0") +
                           support("0, 0, 0") + support("5, -1, 0") + load("10, 0, 0", "force = [0, 0, 6]") +
                           probe("tip", "a", "10, 0, 0"));
  EXPECT_THAT(solved.probe(0, "uz"), near(1, 1e-12));
}

TEST(LinearFrame, GivesTheInfluenceLineOfAMoment) {
  const SolvedFrame solved(member("a", "0, 0, 0", "10, 0, 0") + support("0, 0, 0", "fix = ['ux', 'uy', 'uz', 'rx']") +
                           support("10, 0, 0", "fix = ['uy', 'uz']") + probe("source", "a", "4, 0, 0") +
                           probe("left", "a", "1, 0, 0") + probe("right", "a", "8, 0, 0") +
                           analysis("influence", "probe = 'source'\nquantity = 'My'"));
  EXPECT_THAT(solved.probe(0, "influence"), near(2.4, 1e-8));
  EXPECT_THAT(solved.probe(1, "influence"), near(0.6, 1e-8));
  EXPECT_THAT(solved.probe(2, "influence"), near(0.8, 1e-8));
}

TEST(Mechanism, IsNamedEvenIfNoLoadExcitesIt) {
  const std::string hinged = "section = 's'\nrelease_from = ['ry']\nrelease_to = ['ry']";
  const SolvedFrame sway("plane = 'xz'\n" + member("left", "0, 0, 0", "0, 0, 3") +
                         member("beam", "0, 0, 3", "5, 0, 3", hinged) + member("right", "5, 0, 0", "5, 0, 3") +
                         support("0, 0, 0", "fix = 'pinned'") + support("5, 0, 0", "fix = 'pinned'") +
                         load("0, 0, 3", "force = [0, 0, -1]"));
  EXPECT_THAT(sway.failure(), HasSubstr("mechanism"));
  const SolvedFrame loose(member("a", "0, 0, 0", "3, 0, 0") +
                          member("b", "3, 0, 0", "3, 4, 0", "section = 's'\nrelease_from = ['rz']") +
                          support("0, 0, 0") + load("3, 4, 0", "force = [0, 0, -1]"));
  EXPECT_THAT(loose.failure(), AllOf(HasSubstr("\"b\""), HasSubstr("[3, 0, 0]"), HasSubstr("rz")));
  const SolvedFrame skew(member("a", "0.1, 0.2, 0.3", "3.3, 1.7, 0.9") + support("0.1, 0.2, 0.3", "fix = 'pinned'") +
                         support("3.3, 1.7, 0.9", "fix = 'pinned'") + load("3.3, 1.7, 0.9", "force = [0, 0, -1]"));
  EXPECT_THAT(skew.failure(), HasSubstr("mechanism"));
}

TEST(Mechanism, ASoftSpringIsNone) {
  const SolvedFrame solved(member("a", "0, 0, 0", "10, 0, 0") +
                           support("0, 0, 0", "fix = ['ux', 'uy', 'uz', 'rx', 'rz']\nspring = { ry = 1e-6 }") +
                           load("10, 0, 0", "force = [0, 0, 1e-9]") + probe("tip", "a", "10, 0, 0"));
  EXPECT_THAT(solved.probe(0, "uz"), near(0.1 + 1e-9 / 6, 1e-9));
}

TEST(FrameSlips, WarnsOfRotationsTooLargeForLinearTheory) {
  // The tip turns through P L^2 / (2 EI) = P / 40.
  const auto warnings = [](const std::string& force) {
    return SolvedFrame(member("arm", "0, 0, 0", "10, 0, 0") + support("0, 0, 0") +
                       load("10, 0, 0", "force = [0, 0, " + force + "]"))
        .warnings();
  };
  EXPECT_EQ(warnings("3.9"), "");
  EXPECT_THAT(warnings("8"), testing::HasSubstr("member \"arm\" turns through 0.2 radians"));
}

}  // namespace
}  // namespace socle::frame
