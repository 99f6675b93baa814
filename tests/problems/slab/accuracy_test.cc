#include <socle/tests/problems/slab/slab_run.h>

#include <functional>
#include <numbers>

namespace socle::slab_tests {
namespace {

/// Holds the probes to an exact solution, and counts how often the estimate covers the true error.
struct Honesty {
  int values = 0;
  int covered = 0;

  void check(const std::string& text, const std::vector<Vec2>& points,
             const std::function<hand::PlateState(const Vec2&)>& exact) {
    const SlabRun run(text + probes(points));
    run.expect_sound();
    for (int i = 0; i < std::ssize(points); ++i) {
      const auto [w, mx, my, mxy, qx, qy] = exact(points[i]);
      for (const auto& [name, reference] :
           {std::pair("uz", -w), {"mx", mx}, {"my", my}, {"mxy", mxy}, {"qx", qx}, {"qy", qy}}) {
        const Value& value = run.value(i, name);
        const double error = std::abs(value.value - reference);
        EXPECT_LE(error, 1e-3 * value.scale) << name << " at " << to_text(points[i]) << " of\n" << text;
        ++values;
        covered += static_cast<int>(error <= 3 * value.error.value() + 1e-10 * value.scale);
      }
    }
  }
};

TEST(SlabAccuracy, MeetsTheToleranceAndEstimatesHonestly) {
  using enum hand::PlateEdge;
  Honesty honesty;
  const std::vector<Vec2> points{{3, 2}, {0.7, 0.9}, {4.4, 3.1}, {2.2, 0}, {6, 1.7}};
  const auto levy = [](hand::PlateEdge south, hand::PlateEdge north, const hand::PlateLoad& on) {
    return [=](const Vec2& at) {
      return hand::rectangular_plate({6, 4, concrete, {south, north}}, on, at.x(), at.y());
    };
  };
  honesty.check(slab(rectangle, "edges = ['clamped', 'hinged', 'free', 'hinged']") + load("pressure = 10"), points,
                levy(clamped, free, {240, {0, 6}, {0, 4}}));
  honesty.check(slab(rectangle, "edges = ['free', 'hinged', 'free', 'hinged']") +
                    load("pressure = 10\nover = [[2.5, 1], [4, 1], [4, 3], [2.5, 3]]"),
                points, levy(free, free, {30, {2.5, 4}, {1, 3}}));
  honesty.check(slab(rectangle, "edges = 'hinged'") + load("at = [4.2, 2.7]\nforce = [0, 0, -100]"), points,
                levy(hinged, hinged, {100, {4.2, 4.2}, {2.7, 2.7}}));
  for (const auto& [name, edge] : {std::pair("hinged", hinged), {"clamped", clamped}})
    honesty.check(slab("{ center = [0, 0], radius = 4 }", fmt::format("edges = '{}'", name)) +
                      load("pressure = 10\nover = { center = [0, 0], radius = 1 }"),
                  {{0, 0}, {1, 0}, {2.7, 0}, {4, 0}}, [edge = edge](const Vec2& at) {
                    return hand::circular_plate({4, concrete, edge}, 10 * std::numbers::pi, 1, at.x());
                  });
  EXPECT_GE(honesty.covered, 0.9 * honesty.values);
  RecordProperty("covered", fmt::format("{} of {}", honesty.covered, honesty.values));
}

// A hinged convex polygon is two membrane problems. At the centre of a regular one with many corners, mx + my is
// (1 + nu) times Saint-Venant's stress function, which is p r^2 / 4 for its conformal radius r to within 1 / n^3.
TEST(SlabAccuracy, AHingedPolygonOfManyCornersIsNoCircle) {
  const int n = 24;
  std::string outline = "[";
  for (int i = 0; i < n; ++i)
    outline += fmt::format("[{}, {}],", 4 * std::cos(2 * std::numbers::pi * i / n),
                           4 * std::sin(2 * std::numbers::pi * i / n));
  const SlabRun run(slab(outline + "]", "edges = 'hinged'") + load("pressure = 10") + probes({{0, 0}, {4, 0}}));
  const double radius = 4 * std::tgamma(1 - 1.0 / n) / (std::tgamma(1 + 1.0 / n) * std::tgamma(1 - 2.0 / n));
  expect_close(run.at(0, "mx"), 1.3 * 10 * radius * radius / 8);
  expect_close(run.at(0, "uz"), -3 * 10 * std::pow(radius, 4) / (64 * concrete.D), 2e-3);
  EXPECT_TRUE(std::isinf(run.at(1, "mx")));
  run.expect_sound();
}

TEST(SlabAccuracy, ExpressionLoadsGiveTheSinusoidalPlate) {
  const double a = std::numbers::pi / 6;
  const double b = std::numbers::pi / 4;
  const double amplitude = 10 / std::pow(a * a + b * b, 2);
  const SlabRun run(slab(rectangle, "edges = 'hinged'") +
                    load(fmt::format("pressure = '10 * sin({} * x) * sin({} * y)'", a, b)) + probes({{3, 2}}));
  expect_close(run.at(0, "uz"), -amplitude / concrete.D, 1e-5);
  const auto& parts = run.state().reactions.at("s").parts;
  for (const ReactionPart& corner : parts.at("corners"))
    expect_close(corner.wrench.force.z(), -2 * 0.7 * amplitude * a * b, 2e-3);
  expect_close(parts.at("edges")[0].wrench.force.z(), 2 * amplitude * b / a * (b * b + 1.7 * a * a));
}

TEST(SlabAccuracy, MomentsAreRightOnACurvedStepInThickness) {
  // A clamped disc of radius 5 with rigidity k D within radius 2. The slope is p r^3 / (16 D) + A r + B / r.
  const double k = 3.375;
  const double p = 10;
  // Slope and radial moment agree at r = 2, with the inner A eliminated; and the slope vanishes at r = 5.
  const auto mismatch = [&](double B) {
    const double A = -p * 25 / 16 - B / 25;
    const double inner_A = (p / 2 + 2 * A + B / 2 - p / (2 * k)) / 2;
    return 1.3 * (k * inner_A - A) + 0.7 * B / 4;
  };
  const double B = mismatch(0) / (mismatch(0) - mismatch(1));
  const double radial = -(3.3 * p / 4 + 1.3 * (-p * 25 / 16 - B / 25) - 0.7 * B / 4);
  const SlabRun run(
      slab("{ center = [0, 0], radius = 5 }",
           "edges = 'clamped'\nzones = [{ outline = { center = [0, 0], radius = 2 }, thickness = 0.3 }]") +
      load("pressure = 10") + probes({{2, 0}}));
  expect_close(run.at(0, "mx"), radial, 2e-4);
}

TEST(SlabAccuracy, NothingDependsOnUnitsOrOnPlace) {
  const auto run = [](double unit, double east, double north) {
    const auto point = [&](double x, double y) { return fmt::format("[{}, {}]", east + unit * x, north + unit * y); };
    return SlabRun(
        fmt::format("format = 1\n[material.m]\nE = {}\nnu = 0.2\n[[slab]]\nname = 's'\nmaterial = 'm'\n"
                    "outline = [{}, {}, {}, {}]\nthickness = {}\nedges = ['hinged', 'free', 'clamped', 'free']\n",
                    30e6 / unit / unit, point(0, 0), point(6, 1), point(6, 4), point(0.5, 5), 0.2 * unit) +
        support("c", fmt::format("at = {}\ndiameter = {}\nfix = ['uz', 'rx']", point(2, 2), 0.5 * unit)) +
        load(fmt::format("pressure = {}", 10 / unit / unit)) + probes({{east + 4 * unit, north + 2 * unit}}));
  };
  const SlabRun metres = run(1, 0, 0);
  const SlabRun surveyed = run(1000, 4.5e8, 5.4e9);
  expect_close(surveyed.at(0, "uz"), 1000 * metres.at(0, "uz"), 1e-4);
  expect_close(surveyed.at(0, "m1"), metres.at(0, "m1"));
  expect_close(surveyed.force("c"), metres.force("c"), 1e-4);
  surveyed.expect_sound();
}

TEST(SlabAccuracy, InfluenceSurfacesAreReciprocal) {
  std::string text = slab(rectangle, "edges = ['clamped', 'hinged', 'free', 'hinged']") +
                     load("at = [4, 3]\nforce = [0, 0, -1]") + probes({{2, 1.5}, {4, 3}}) +
                     "[[analysis]]\nname = 'force'\ntype = 'linear'\n";
  const std::array quantities{"uz", "ry", "mxy", "qy"};
  for (const char* quantity : quantities)
    text += fmt::format("[[analysis]]\nname = '{0}'\ntype = 'influence'\nprobe = 'p0'\nquantity = '{0}'\n", quantity);
  const SlabRun run(text);
  for (int i = 0; i < 4; ++i) {
    expect_close(run.at(1, "influence", i + 1), run.at(0, quantities[i]), 2e-3);
    EXPECT_EQ(std::isinf(run.at(0, "influence", i + 1)), i >= 2);
  }
}

}  // namespace
}  // namespace socle::slab_tests
