#include <socle/problems/model/errors.h>
#include <socle/tests/problems/frame/solved_frame.h>

namespace socle::frame {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// E A = 1e4, and an Euler load of 10 pi^2 / L^2 with the section "tube".
const std::string bar_sections =
    "plane = 'xz'\nsection.rod = { A = 10 }\nsection.tube = { A = 10, Iy = 0.01, Iz = 0.02 }\n"
    "section.link = { A = 1e6 }\n";

std::string bar(const std::string& name, const std::string& from, const std::string& to,
                const std::string& kind = "truss", const std::string& section = "'rod'") {
  return member(name, from, to, fmt::format("kind = '{}'\nsection = {}", kind, section));
}
std::string pin(const std::string& at) { return support(at, "fix = 'pinned'"); }

/// A bay of 4 by 3 with rigid, pinned posts and beam. One diagonal alone gives it the stiffness E A cos^2 / L = 1280.
std::string braced_bay(const std::string& kind, const std::string& posts = "'link'") {
  return bar_sections + bar("left", "0, 0, 0", "0, 0, 3", "truss", posts) +
         bar("right", "4, 0, 0", "4, 0, 3", "truss", posts) + bar("beam", "0, 0, 3", "4, 0, 3", "truss", "'link'") +
         bar("rising", "0, 0, 0", "4, 0, 3", kind) + bar("falling", "4, 0, 0", "0, 0, 3", kind) + pin("0, 0, 0") +
         pin("4, 0, 0") + probe("rising", "rising", "1, 0, 0.75") + probe("falling", "falling", "3, 0, 0.75") +
         probe("top", "beam", "0, 0, 3");
}
const std::string wind_and_roof = load("0, 0, 3", "force = [4, 0, -600]") + load("4, 0, 3", "force = [0, 0, -360]");

TEST(Bars, OneOfTwoCrossedTiesOrStrutsTakesAllTheWind) {
  const SolvedFrame ties(braced_bay("tie") + wind_and_roof);
  EXPECT_THAT(ties.probe(0, "N"), near(5, 1e-8));
  EXPECT_EQ(ties.probe(1, "N"), 0);
  EXPECT_EQ(ties.warnings(), "");
  const SolvedFrame struts(braced_bay("strut") + wind_and_roof);
  EXPECT_EQ(struts.probe(0, "N"), 0);
  EXPECT_THAT(struts.probe(1, "N"), near(-5, 1e-8));
}

// The weight P on the posts takes P / h = 320 off the stiffness of 1280. The wind adds 3 to P, and its tie N sin^2 / L.
TEST(Bars, ASlackTieHasNoPartInSecondOrderOrBuckling) {
  const SolvedFrame bay(braced_bay("tie") + wind_and_roof + analysis("second-order") + analysis("buckling") +
                        analysis("nonlinear"));
  for (const int index : {0, 2}) {
    EXPECT_THAT(bay.probe(2, "ux", index), near(4.0 / (1280 - 320), 2e-3));
    EXPECT_EQ(bay.probe(1, "N", index), 0);
  }
  EXPECT_THAT(bay.factor(0, 1), near(1280 / (963.0 / 3 - 5 * 0.36 / 5), 1e-4));
  EXPECT_THAT(bay.warnings(), HasSubstr(R"(Taut: "rising". Slack: "falling")"));
}

TEST(Bars, TiesThatAllGoSlackLeaveAMechanism) {
  const std::string weight = load("0, 0, 3", "force = [0, 0, -6]") + load("4, 0, 3", "force = [0, 0, -6]");
  const SolvedFrame bay(braced_bay("tie", "'rod'") + weight + analysis("linear") + analysis("buckling"));
  EXPECT_THAT(bay.probe(2, "uz"), near(-6 * 3 / 1e4, 1e-7));
  EXPECT_THAT(bay.warnings(), HasSubstr("with its slack bars left out, nothing holds"));
  EXPECT_THAT(bay.failure(1), HasSubstr("mechanism: with its slack bars left out"));

  const SolvedFrame pushed(bar_sections + bar("t", "0, 0, 0", "2, 0, 0", "tie") + pin("0, 0, 0") +
                           support("2, 0, 0", "fix = ['uz']") + load("2, 0, 0", "force = [-1, 0, 0]"));
  EXPECT_THAT(pushed.failure(), HasSubstr("mechanism: with its slack bars left out"));
}

TEST(Bars, ALoadBetweenJointsGoesToThemByTheLeverRule) {
  const SolvedFrame beam(bar_sections + bar("b", "0, 0, 0", "4, 0, 0") +
                         support("0, 0, 0", "name = 'a'\nfix = 'pinned'") + pin("4, 0, 0") +
                         load("1, 0, 0", "force = [8, 0, -4]") + probe("near", "b", "0.5, 0, 0") +
                         probe("far", "b", "2, 0, 0"));
  EXPECT_THAT(beam.analysis().state.reactions.at("a").total.force.z(), near(3, 1e-12));
  EXPECT_THAT(beam.probe(0, "N"), near(6, 1e-10));
  EXPECT_THAT(beam.probe(1, "N"), near(-2, 1e-10));
  EXPECT_THAT(beam.probe(1, "ux"), near(4e-4, 1e-10));
  const FieldPeaks& force = *beam.analysis().state.peaks.at(0).find("N");
  EXPECT_THAT(force.max.value.value, near(6, 1e-9));
  EXPECT_THAT(force.min.value.value, near(-2, 1e-9));
}

// With A from 10 at the tip to 20 at the top, the weight below x is w (10 x + 5 x^2 / L).
TEST(Bars, ATaperedHangerStretchesUnderItsWeight) {
  const SolvedFrame hanger(bar_sections + "section.wide = { A = 20 }\n" +
                           bar("h", "0, 0, 0", "0, 0, 4", "truss", "[[0, 'rod'], [1, 'wide']]") + pin("0, 0, 4") +
                           support("0, 0, 0", "fix = ['ux']") + "[[load]]\nself_weight = 1\n" +
                           probe("tip", "h", "0, 0, 0") + probe("top", "h", "0, 0, 4"));
  EXPECT_THAT(hanger.probe(0, "uz"), near(-0.002 * 16 / 1000 * (0.75 - std::numbers::ln2 / 2), 1e-9));
  EXPECT_THAT(hanger.probe(1, "N"), near(0.002 * 60, 1e-10));
}

TEST(Bars, BeyondItsEulerLoadABarGetsAWarning) {
  const auto post = [](double force) {
    return SolvedFrame(bar_sections + bar("post", "0, 0, 0", "0, 0, 2", "truss", "'tube'") + pin("0, 0, 0") +
                       support("0, 0, 2", "fix = ['ux']") + load("0, 0, 2", fmt::format("force = [0, 0, {}]", -force)) +
                       analysis("linear") + analysis("buckling"))
        .warnings();
  };
  EXPECT_THAT(post(1.25 * 2.5 * pi * pi), HasSubstr("pressed to 1.25 times its Euler load"));
  EXPECT_THAT(post(0.8 * 2.5 * pi * pi), testing::Not(HasSubstr("pressed")));
  EXPECT_THAT(post(0.8 * 2.5 * pi * pi), HasSubstr("reaches its Euler load at 1.25 times"));
}

TEST(Bars, WhatABarCannotTakeIsRefused) {
  const auto expect_refusal = [](const std::string& more, const std::string& part) {
    EXPECT_THAT(
        [&] { SolvedFrame(bar_sections + bar("b", "0, 0, 0", "4, 0, 0") + more + pin("0, 0, 0") + pin("4, 0, 0")); },
        ThrowsMessage<InputError>(HasSubstr(part)));
  };
  expect_refusal("release_to = ['ry']\n", "pinned at every joint");
  expect_refusal("through = [2, 0, 1]\n", "is straight");
  expect_refusal("offset = [0, 0.1]\n", "carries no moment");
  expect_refusal(load("2, 0, 0", "moment = [0, 1, 0]"), "no moment");
  expect_refusal(load("4, 0, 0", "moment = [0, 1, 0]"), "only bars");
  expect_refusal(member("beam", "4, 0, 0", "8, 0, 0", "section = 'rod'"), "needs the key Iy for a beam");
  expect_refusal(
      "[[slab]]\nname = 's'\noutline = [[0, -1], [4, -1], [4, 1], [0, 1]]\nthickness = 0.1\nmaterial = 'm'\n",
      "so it is a rib");
}

TEST(Bars, AJointThatReleasesLeaveLooseNamesTheTruss) {
  const std::string pinned = "section = 's'\nrelease_from = ['ry']\nrelease_to = ['ry']";
  const SolvedFrame frame("plane = 'xz'\n" + member("a", "0, 0, 0", "2, 0, 1", pinned) +
                          member("b", "4, 0, 0", "2, 0, 1", pinned) + support("0, 0, 0") + support("4, 0, 0") +
                          load("2, 0, 1", "force = [0, 0, -1]"));
  EXPECT_THAT(frame.failure(), HasSubstr(R"(kind = "truss")"));
}

// The mass of 10 sways on one tie under the preload, and on both without.
TEST(Bars, VibrationTakesTheTiesThatThePreloadLeavesTaut) {
  const std::string loads =
      load("0, 0, 3", "case = 'mass'\nforce = [0, 0, -100]") + load("0, 0, 3", "case = 'wind'\nforce = [0.1, 0, 0]");
  const std::string modal = "g = 10\nmass = { mass = 1 }\n";
  const SolvedFrame one(braced_bay("tie") + loads + analysis("modal", modal + "constant = { wind = 1 }"));
  EXPECT_THAT(one.analysis().modes.at(0).frequency.value, near(std::sqrt(128.0) / (2 * pi), 1e-4));
  EXPECT_THAT(one.warnings(), HasSubstr(R"(Slack: "falling")"));
  const SolvedFrame both(braced_bay("tie") + loads + analysis("modal", modal));
  EXPECT_THAT(both.analysis().modes.at(0).frequency.value, near(16 / (2 * pi), 1e-4));
  EXPECT_THAT(both.warnings(), HasSubstr("all ties and struts count as taut"));
}

}  // namespace
}  // namespace socle::frame
