#include <socle/problems/components/wall/wall.h>
#include <socle/problems/model/errors.h>
#include <socle/tests/problems/wall/solved_wall.h>

#include <cmath>

namespace socle::wall {
namespace {

using testing::HasSubstr;

std::string cut_along(const std::string& name, const std::string& along) {
  return on_wall("cut", fmt::format("name = '{}'\nalong = {}", name, along));
}

const std::string portal = "outline = [[0, 0], [1, 0], [1, 2], [3, 2], [3, 0], [4, 0], [4, 3], [0, 3]]\n";

TEST(Distributed, WallCutsMatchStaticsFromCornerToCorner) {
  const SolvedWall wall(portal + on_wall("support", "at = [0.5, 0]\nwidth = 0.4\nfix = 'all'") +
                        on_wall("support", "at = [3.5, 0]\nwidth = 0.4\nfix = ['uz']") +
                        on_wall("load", "edge = 7\nline = [3, 0, -10]") + cut_along("lintel", "[[1, 2], [1, 3]]") +
                        cut_along("piers", "[[-1, 1], [5, 1]]") + cut_along("head", "[[0, 2], [4, 2]]") +
                        cut_along("base", "[[0, 0], [1, 0]]"));
  // The left bearing gives (-12, 8).
  EXPECT_NEAR(wall.cut("lintel", "N"), 9, 5e-3);
  EXPECT_NEAR(wall.cut("lintel", "V"), -2, 5e-3);
  EXPECT_NEAR(wall.cut("lintel", "M"), 8 * 0.5 + 12 * 2.5 - 10 * 0.5 + 3 * 0.5, 5e-3);
  EXPECT_NEAR(wall.cut("piers", "M"), 24, 5e-3);
  EXPECT_NEAR(wall.cut("piers/each/0", "V"), 12, 5e-3);
  EXPECT_NEAR(wall.cut("piers/each/1", "N"), -32, 5e-3);
  EXPECT_NEAR(wall.cut("head", "N"), -40, 2e-2);
  EXPECT_NEAR(wall.cut("head", "M"), 12, 2e-2);
  EXPECT_NEAR(wall.cut("base", "N"), -8, 1e-8);
}

TEST(Wall, LoadsOnACutCountOnItsLeft) {
  const SolvedWall wall(block + fixed_base + own_weight + on_wall("load", "at = [0, 2]\nforce = [7, 0, 0]") +
                        on_wall("load", "along = [[1, 2], [3, 2]]\nline = [0, 0, -4]") +
                        on_wall("load", "at = [2, 3]\nmoment = [0, 5, 0]") +
                        on_wall("load", "at = [4, 0]\nforce = [0, 0, -100]") + cut_along("floor", "[[0, 2], [4, 2]]"));
  EXPECT_NEAR(wall.cut("floor", "N"), -14, 1e-2);
  EXPECT_NEAR(wall.cut("floor", "V"), 7, 1e-2);
  EXPECT_NEAR(wall.cut("floor", "M"), 5, 1e-2);
  Wrench sum = wall.state().applied;
  sum += wall.reaction("w");
  EXPECT_NEAR(wall.reaction("w").force.z(), 126, 1e-9);
  EXPECT_LT(sum.force.norm() + sum.moment.norm(), 1e-9);
}

SolvedWall scaled_wall(double unit, double offset) {
  const auto at = [&](double x, double z) { return fmt::format("[{}, {}]", unit * x + offset, unit * z - offset); };
  return SolvedWall(
      fmt::format("outline = [{}, {}, {}, {}]\nedges = 'fixed'\n", at(0, 0), at(4, 0), at(4, 3), at(0, 3)) +
          on_wall("load", fmt::format("at = {}\nforce = [{}, 0, 0]", at(1, 1), unit * unit)) +
          on_wall("probe", "name = 'p'\nat = " + at(3, 2)),
      1e-3, 0.5 * unit);
}

// With all edges fixed, the bare logarithm would be degenerate at a size among these.
TEST(Wall, ResultsIgnoreUnitsSizeAndPosition) {
  const SolvedWall reference = scaled_wall(1, 0);
  for (const auto& [unit, offset] : {std::pair(1000.0, 0.0), {1e-3, 0}, {1, 1e6}, {0.55, 0}, {0.62, 0}, {0.7, 0}}) {
    const SolvedWall wall = scaled_wall(unit, offset);
    EXPECT_NEAR(wall.probe(0, "ux") / unit / reference.probe(0, "ux"), 1, 1e-8) << unit;
    EXPECT_NEAR(wall.probe(0, "sx") / reference.probe(0, "sx"), 1, 1e-8) << unit;
  }
}

TEST(Wall, LevelsCutTheErrorThreefoldAndTheirChangeBoundsIt) {
  const model::Model model = parse_model(
      "format = 1\nmaterial.m = { E = 1000, nu = 0.25 }\n[[wall]]\nname = 'w'\nmaterial = 'm'\nthickness = 1\n" +
      portal + "edges = ['fixed', 'free', 'free', 'free', 'fixed', 'free', 'free', 'free']" +
      on_wall("load", "edge = 7\nline = [3, 0, -10]") + probes_at({{2, 3}, {2, 2}, {0, 1.5}, {3.5, 1}}));
  const model::Connections connections;
  // The errors of the corners and of the degree can cancel on one level, so the rate holds only over several.
  Matrix motions(8, 5);
  for (int level = 0; level < motions.cols(); ++level) {
    const Setting setting{model, connections, Communicator(), level};
    std::vector<Values> probes(4);
    make_wall(setting, 0)->read_probes({.loading = {1}}, true, probes);
    for (int i = 0; i < motions.rows(); ++i) motions(i, level) = probes[i / 2].find(i % 2 == 0 ? "ux" : "uz")->value;
  }
  const auto error = [&](int level) { return (motions.col(level) - motions.col(4)).lpNorm<Eigen::Infinity>(); };
  for (int level = 1; level < 4; ++level) {
    EXPECT_LT(std::pow(3, level) * error(level), error(0)) << level;
    EXPECT_LT(error(level), (motions.col(level) - motions.col(level - 1)).lpNorm<Eigen::Infinity>()) << level;
  }
}

TEST(Wall, ALoadInsideDoesNotDelayConvergence) {
  const auto levels = [](const std::string& place) {
    int count = 0;
    const model::Model model =
        parse_model("material.m = { E = 1000, nu = 0.25 }\n[[wall]]\nname = 'w'\nmaterial = 'm'\nthickness = 1\n" +
                    portal + "edges = ['fixed', 'free', 'free', 'free', 'fixed', 'free', 'free', 'free']" +
                    on_wall("load", place + "\nline = [0, 0, -10]"));
    static_cast<void>(solve(model, Communicator(), [&count](const std::string&, double) { ++count; }));
    return count;
  };
  EXPECT_LE(levels("along = [[0, 2.1], [4, 2.1]]"), levels("edge = 7"));
}

TEST(Wall, InfluenceValuesAreResultsUnderAUnitForce) {
  std::string text = block + fixed_base + on_wall("load", "at = [3, 3]\nforce = [0, 0, -1]") +
                     probes_at({{3, 3}, {1.5, 1}, {4, 1.5}}) + "[[analysis]]\nname = 'direct'\n";
  const std::vector<std::pair<int, const char*>> sources{{1, "sxz"}, {1, "sz"}, {1, "ry"}, {2, "sz"}, {2, "ux"}};
  for (const auto& [probe, quantity] : sources)
    text += fmt::format("[[analysis]]\nname = '{1}{0}'\ntype = 'influence'\nprobe = 'p{0}'\nquantity = '{1}'\n", probe,
                        quantity);
  const SolvedWall wall(text);
  int analysis = 0;
  for (const auto& [probe, quantity] : sources)
    EXPECT_NEAR(wall.probe(0, "influence", ++analysis) / wall.probe(probe, quantity), 1, 2e-3) << probe << quantity;
}

TEST(Wall, EveryAnalysisSuperposesTheSameCases) {
  const SolvedWall wall(block + fixed_base + own_weight + probes_at({{2, 3}}) +
                        "[[analysis]]\nname = 'a'\n[[analysis]]\nname = 'b'\ntype = 'second-order'\n"
                        "loads = { default = 2 }\n[[analysis]]\nname = 'c'\ntype = 'nonlinear'\n");
  EXPECT_NEAR(wall.probe(0, "uz", 1) / wall.probe(0, "uz"), 2, 1e-3);
  EXPECT_NEAR(wall.probe(0, "uz", 2) / wall.probe(0, "uz"), 1, 1e-3);
}

TEST(Wall, MechanismsAreNamed) {
  EXPECT_THAT(SolvedWall(block + "edges = ['roller', 'free', 'free', 'free']").failure(), testing::EndsWith("in ux"));
  EXPECT_THAT(SolvedWall(block + on_wall("support", "at = [0.5, 0]\nwidth = 0.2\nfix = 'all'")).failure(),
              testing::ContainsRegex("wall \"w\" .* in ry"));
  EXPECT_THAT(SolvedWall("outline = { center = [1, 2], radius = 1 }\nedges = 'roller'").failure(),
              testing::EndsWith("in ry"));
}

void expect_refused(const std::string& text, const std::string& cause) {
  EXPECT_THAT([&] { static_cast<void>(SolvedWall(text)); }, testing::ThrowsMessage<InputError>(HasSubstr(cause)));
}

TEST(Wall, RefusesWhatHasNoMeaning) {
  const std::string held = block + fixed_base;
  expect_refused(held + on_wall("support", "along = [[4, 0], [4, 1]]\nfix = ['uz']\nmove = { uz = 0.1 }"),
                 "infinite force");
  expect_refused(
      held + probes_at({{2, 0}}) + "[[analysis]]\nname = 'i'\ntype = 'influence'\nprobe = 'p0'\nquantity = 'sz'",
      "no influence surface");
  expect_refused(held + cut_along("c", "[[5, 0], [5, 3]]"), "misses wall");
  expect_refused(held + cut_along("c", "[[0, 1], [2, 1], [4, 2]]"), "one straight line");
}

TEST(Wall, WarnsOfIdleSupportsAndTouchingMembers) {
  const SolvedWall wall(
      block + fixed_base + own_weight + on_wall("support", "name = 's'\nat = [2, 0]\nwidth = 1\nfix = 'all'") +
      "[section.s]\nshape = 'circle'\nd = 0.1\n[[member]]\nname = 'tie'\nfrom = [2, -1, 2]\nto = [2, 0, 2]\n"
      "material = 'm'\nsection = 's'\n[[support]]\nat = [2, -1, 2]\nfix = 'all'");
  EXPECT_THAT(wall.warnings(), HasSubstr("touches member \"tie\""));
  EXPECT_THAT(wall.warnings(), HasSubstr("takes no force"));
  EXPECT_NEAR(wall.reaction("w").force.z(), 18, 1e-9);
}

}  // namespace
}  // namespace socle::wall
