#include <socle/problems/model/envelope.h>
#include <socle/tests/problems/slab/slab_run.h>

#include <numbers>

namespace socle::slab_tests {
namespace {

using std::numbers::pi;

const FieldPeaks& peaks_of(const std::vector<BodyPeaks>& all, std::string_view quantity, std::string_view name = "s") {
  const FieldPeaks* field = std::ranges::find(all, name, &BodyPeaks::name)->find(quantity);
  if (field == nullptr) throw std::out_of_range(std::string(quantity));
  return *field;
}

/// Within the tolerance, and within three of its estimates.
void expect_peak(const Extreme& peak, double reference) {
  EXPECT_NEAR(peak.value.value, reference, 1e-3 * peak.value.scale);
  EXPECT_NEAR(peak.value.value, reference, 3 * peak.value.error.value() + 2e-5 * peak.value.scale);
}

class PeaksBy : public testing::TestWithParam<const char*> {
 protected:
  [[nodiscard]] static std::string method() { return fmt::format("method = '{}'\n", GetParam()); }
};
INSTANTIATE_TEST_SUITE_P(Method, PeaksBy, testing::Values("fe", "be"));

// Timoshenko and Woinowsky-Krieger, section 19: mr + mt = P (1 + nu) (2 ln(a / r) - 1) / (4 pi), and qr = P / (2 pi r).
TEST_P(PeaksBy, APointForceIsInfiniteOnItsOwnSideAndHasAMean) {
  const SlabRun run(slab("{ center = [1, 2], radius = 3 }", method() + "edges = 'clamped'\naveraging = 0.6") +
                    load("at = [1, 2]\nforce = [0, 0, -100]"));
  run.expect_sound();
  const std::vector<BodyPeaks>& peaks = run.state().peaks;
  EXPECT_EQ(peaks_of(peaks, "mx").max.value.value, model::rigid);
  EXPECT_LT((peaks_of(peaks, "mx").max.at - Vec3(1, 2, 0)).norm(), 1e-9);
  EXPECT_EQ(peaks_of(peaks, "qy").min.value.value, -model::rigid);
  expect_peak(peaks_of(peaks, "m2").min, -100 / (4 * pi));
  expect_peak(peaks_of(peaks, "mx_mean").max, 100 * 1.3 * std::log(3 / 0.3) / (4 * pi));
  expect_peak(peaks_of(peaks, "qx_mean").max, 100 / (2 * pi * 0.3));
  expect_peak(peaks_of(peaks, "uz").min, -100 * 9 / (16 * pi * concrete.D));
}

// Levy's series, searched on grids that close in.
TEST_P(PeaksBy, LieBetweenTheNodes) {
  const SlabRun run(slab(rectangle, method() + "edges = ['clamped', 'hinged', 'hinged', 'hinged']") +
                    load("pressure = 20\nover = [[3.5, 1], [5, 1], [5, 3], [3.5, 3]]"));
  run.expect_sound();
  const hand::RectangularPlate plate{6, 4, concrete, {hand::PlateEdge::clamped, hand::PlateEdge::hinged}};
  const auto expect_greatest = [&](const Extreme& peak, double sign, const auto& of) {
    const auto height = [&](const Vec2& at) {
      return sign * of(hand::rectangular_plate(plate, {60, {3.5, 5}, {1, 3}}, at.x(), at.y()));
    };
    Vec2 best(3, 2);
    double top = height(best);
    for (int round = 0; round < 13; ++round)
      for (int i = 0; i < 9; ++i) {
        const Vec2 step = std::pow(0.62, round) * Vec2(i % 3 - 1, std::floor(i / 3.0) - 1);
        const Vec2 at = (best + step).cwiseMax(0).cwiseMin(Vec2(6, 4));
        if (const double there = height(at); there > top) std::tie(best, top) = std::pair(at, there);
      }
    expect_peak(peak, sign * height(best));
    EXPECT_NEAR(height(peak.at.head<2>()), height(best), 1e-3 * peak.value.scale);
  };
  const std::vector<BodyPeaks>& peaks = run.state().peaks;
  expect_greatest(peaks_of(peaks, "mx").max, 1, [](const hand::PlateState& at) { return at.mx; });
  expect_greatest(peaks_of(peaks, "my").min, -1, [](const hand::PlateState& at) { return at.my; });
  expect_greatest(peaks_of(peaks, "m2").max, 1, [](const hand::PlateState& at) {
    return (at.mx + at.my) / 2 - std::hypot((at.mx - at.my) / 2, at.mxy);
  });
}

// Statics: a strip between lines of symmetry has mx = q x (L - x) / 2, whose mean is less by q r^2 / 8.
TEST_P(PeaksBy, AMeanReachesAcrossAStepInThickness) {
  const SlabRun run(
      slab(rectangle, method() + "edges = ['symmetry', 'hinged', 'symmetry', 'hinged']\naveraging = 1\n"
                                 "zones = [{ outline = [[0, 0], [2.8, 0], [2.8, 4], [0, 4]], thickness = 0.3 }]") +
      load("pressure = 10") + probes({{2.6, 2}, {0, 2}}));
  expect_peak(peaks_of(run.state().peaks, "mx_mean").max, 45 - 10 * 0.25 / 8);
  expect_close(run.at(0, "mx_mean"), 5 * 2.6 * 3.4 - 10 * 0.25 / 8);
  expect_close(run.at(0, "qx_mean"), 4, 1e-2);
  // Half a disc has its centroid 4 r / (3 pi) from the edge.
  expect_close(run.at(1, "qx_mean"), 30 - 10 * 2 / (3 * pi));
}

// Boussinesq's rigid punch: p = P / (2 pi a sqrt(a^2 - r^2)).
TEST(Peaks, TheSoilPressureIsInfiniteUnderTheEdgeOfARaft) {
  const SlabRun run(R"(material.m = { E = 3e12, nu = 0.2 }
soil.g = { E = 2e4, nu = 0.3 }
slab = [{ name = "s", outline = { center = [0, 0], radius = 2 }, thickness = 0.5, material = "m", soil = "g", averaging = 2 }]
load = [{ on = "s", pressure = 100 }]
)" + probes({{0, 0}}));
  EXPECT_EQ(peaks_of(run.state().peaks, "soil_pressure").max.value.value, model::rigid);
  expect_peak(peaks_of(run.state().peaks, "soil_pressure").min, 50);
  expect_close(run.at(0, "soil_pressure_mean"), 100 * 4 * (1 - std::sqrt(0.75)), 2e-3);
}

TEST(Peaks, AnInnerCornerIsInfiniteAndItsMeanSettles) {
  const std::string text =
      slab("[[0, 0], [6, 0], [6, 3], [3, 3], [3, 6], [0, 6]]", "edges = 'clamped'") + load("pressure = 10");
  const SlabRun coarse(text + "[mesh]\ntolerance = 1e-2");
  const SlabRun fine(text);
  fine.expect_sound();
  EXPECT_EQ(peaks_of(fine.state().peaks, "m2").min.value.value, -model::rigid);
  EXPECT_LT((peaks_of(fine.state().peaks, "m2").min.at - Vec3(3, 3, 0)).norm(), 1e-9);
  const Value& mean = peaks_of(coarse.state().peaks, "m2_mean").min.value;
  EXPECT_NEAR(mean.value, peaks_of(fine.state().peaks, "m2_mean").min.value.value, 3 * mean.error.value());
}

// A column's moment acts as two opposite line forces M / A on the edges of its footprint. Levy's series for a long
// strip with a free end: an edge force sin(a x) deflects it by 2 (1 + (1 - nu) a y / 2) exp(-a y) / (D a^3 (1 - nu) (3
// + nu)) (Timoshenko and Woinowsky-Krieger, section 48), and Betti's theorem gives the edge's deflection, and so its
// moment.
TEST(Peaks, TheCuspAtTheCornerOfAnEdgeColumnLiesWithinItsEstimate) {
  constexpr double span = 6;
  constexpr double side = 0.6;
  constexpr double nu = 0.2;
  double cusp = 0;
  for (int term = 1; term < 200000; ++term) {
    const double a = term * pi / span;
    const double load = 2 / span * 100 / (side * side) * (std::sin(a * (3 + side / 2)) - std::sin(a * (3 - side / 2)));
    const double fade = std::exp(-a * side);
    const double reach = (1 - fade + (1 - nu) / 2 * (1 - (1 + a * side) * fade)) / a;
    cusp += 2 * (1 + nu) / (3 + nu) / a * load * reach * std::sin(a * (3 + side / 2));
  }
  for (const char* tolerance : {"1e-2", "1e-3"}) {
    const SlabRun run(fmt::format(R"(mesh.tolerance = {}
material.stub = {{ E = 3e7, nu = 0.2 }}
section.stub = {{ shape = "rectangle", b = 0.6, h = 0.6 }}
member = [{{ name = "stub", from = [3, 0.3, 0], to = [3, 0.3, 1], material = "stub", section = "stub" }}]
load = [{{ at = [3, 0.3, 1], moment = [0, 100, 0] }}]
[[slab]]
name = "s"
outline = [[0, 0], [6, 0], [6, 18], [0, 18]]
thickness = 0.25
material = "stub"
edges = ["free", "hinged", "hinged", "hinged"]
)",
                                  tolerance));
    const Extreme& peak = peaks_of(run.state().peaks, "mx").max;
    EXPECT_NEAR(peak.value.value, cusp, 3 * peak.value.error.value());
    EXPECT_LT(peak.value.error.value(), 0.1 * cusp);
    EXPECT_LT((peak.at - Vec3(3.3, 0, 0)).norm(), 0.05);
  }
}

TEST(Peaks, OfCombinationsAreThoseOfEachSolvedAlone) {
  const std::string text = slab(rectangle, "edges = 'hinged'") + load("case = 'a'\npressure = 10") +
                           load("case = 'b'\nat = [4, 1]\nforce = [0, 0, -50]") + "[[analysis]]\nname = 'uls'\n";
  const SlabRun all(text + "loads = { a = [1, 1.35], b = [0, -1.5] }");
  const SlabRun alone(text + "loads = { a = 1, b = -1.5 }");
  const std::vector<BodyPeaks> envelope = envelopes_of(all.model, all.results).front().peaks;
  const Extreme& least = peaks_of(envelope, "mx_top_mean").min;
  expect_close(least.value.value, peaks_of(alone.state().peaks, "mx_top_mean").min.value.value);
  EXPECT_EQ(all.model.analyses[least.analysis].loads, (model::Loading{1, -1.5}));
  EXPECT_EQ(peaks_of(envelope, "mx").min.value.value, -model::rigid);
  expect_peak(peaks_of(envelope, "uz").min,
              -hand::rectangular_plate({6, 4, concrete}, {1.35 * 240, {0, 6}, {0, 4}}, 3, 2).w);
}

// Even compression; and Flamant's force on an edge, whose stresses are all compressive.
TEST(Peaks, OfWallsThatStandAlone) {
  const SlabRun run(R"(material.m = { E = 3e7, nu = 0 }
wall = [{ name = "s", outline = [[0, 0], [4, 0], [4, 3], [0, 3]], thickness = 0.25, material = "m", edges = ["roller", "free", "free", "roller"] }]
load = [{ case = "even", on = "s", along = [[0, 3], [4, 3]], line = [0, 0, -50] }, { case = "point", on = "s", at = [2.5, 3], force = [0, 0, -50] }]
)");
  expect_peak(peaks_of(run.state(0).peaks, "sz").min, -200);
  expect_peak(peaks_of(run.state(0).peaks, "s2_mean").min, -200);
  expect_peak(peaks_of(run.state(0).peaks, "uz").min, -200 * 3 / 3e7);
  EXPECT_EQ(peaks_of(run.state(1).peaks, "sz").min.value.value, -model::rigid);
  EXPECT_EQ(peaks_of(run.state(1).peaks, "uz").min.value.value, -model::rigid);
  EXPECT_TRUE(std::isfinite(peaks_of(run.state(1).peaks, "s1").max.value.value));
}

// Statics of a beam on two columns that can slide apart.
TEST(Peaks, OfMembersLieInTheirSpansAndAtTheirFaces) {
  const SlabRun run(R"(plane = "xz"
material.m = { E = 3e7, nu = 0.2 }
section.s = { shape = "rectangle", b = 0.4, h = 0.4 }
member = [{ name = "s", from = [0, 0, 3], to = [6, 0, 3], material = "m", section = "s" },
          { name = "posts", from = [0, 0, 0], to = [0, 0, 3], material = "m", section = "s", repeat = { step = [6, 0, 0], count = 2 } }]
support = [{ at = [0, 0, 0], fix = ["ux", "uz"] }, { at = [6, 0, 0], fix = ["uz"] }]
load = [{ on = "s", line = [0, 0, "-3 * x"] }]
)");
  const Extreme& sagging = peaks_of(run.state().peaks, "My").max;
  EXPECT_NEAR(sagging.value.value, 18 * 36 / (9 * std::numbers::sqrt3), 1e-9);
  EXPECT_NEAR(sagging.at.x(), 6 / std::numbers::sqrt3, 1e-6);
  EXPECT_NEAR(peaks_of(run.state().peaks, "N", "posts").min.value.value, -36, 1e-9);
  EXPECT_NEAR(peaks_of(run.state().peaks, "N", "posts").max.value.value, -18, 1e-9);
  ASSERT_EQ(run.state().spans.size(), 3);
  EXPECT_NEAR(run.state().spans[0].faces[0][4], 18 * 0.2 - 0.008 / 2, 1e-9);
  EXPECT_NEAR(run.results.case_totals.at(0).force.z(), -54, 1e-9);
}

}  // namespace
}  // namespace socle::slab_tests
