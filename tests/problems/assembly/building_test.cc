// Buildings, whose floors and ground are condensed.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <socle/problems/solvers/phases.h>
#include <socle/tests/problems/ground/site.h>
#include <cmath>

#include <numbers>

namespace socle::ground {
namespace {

constexpr double pi_squared = std::numbers::pi * std::numbers::pi;

int calls_of(std::string_view phase) {
  for (const PhaseCost& cost : phase_costs())
    if (cost.name == phase) return cost.calls;
  return 0;
}

std::string column(double x, double y, double height, const std::string& more = "") {
  return fmt::format(
      "[[member]]\nname = 'c-{0}-{1}'\nfrom = [{0}, {1}, 0]\nto = [{0}, {1}, {2}]\n"
      "material = 'concrete'\nsection = 's'\n{3}\n",
      x, y, height, more);
}

std::string four_columns(double height) {
  return column(0, 0, height) + column(6, 0, height) + column(0, 4, height) + column(6, 4, height);
}

const std::string fixed_feet = "[[support]]\nat = [[0, 0, 0], [6, 0, 0], [0, 4, 0], [6, 4, 0]]\nfix = 'all'\n";

std::string floor_at(double z, double thickness, const std::string& more = "material = 'concrete'") {
  return fmt::format(
      "[[slab]]\nname = 'f{0}'\nz = {0}\noutline = [[-1, -1], [7, -1], [7, 5], [-1, 5]]\n"
      "thickness = {1:.17f}\n{2}\n",
      z, thickness, more);
}

void expect_same_probes(const Site& one, const Site& other, int analysis, double tolerance) {
  ASSERT_EQ(one.failure(analysis) + other.failure(analysis), "");
  const std::vector<Values>& probes = one.analysis(analysis).state.probes;
  ASSERT_FALSE(probes.empty());
  for (int p = 0; p < std::ssize(probes); ++p)
    for (const auto& [name, value] : probes[p].entries)
      if (value.scale > 0 && value.value != other.probe(p, name, analysis)) {
        EXPECT_NEAR(value.value, other.probe(p, name, analysis), tolerance * value.scale) << name << " of " << p;
      }
}

// Between rigid floors a storey sways at pi^2 EI / h^2 in each column (Timoshenko and Gere, section 2.1).
TEST(Building, SwaysAtEulersLoadBetweenStiffFloors) {
  std::string text = "section.s = { A = 1e3, Iy = 1e-4, Iz = 2e-4, J = 1, b = 0.4, h = 0.4 }\nmesh.tolerance = 3e-3\n" +
                     four_columns(9) + fixed_feet;
  for (const double z : {3, 6, 9}) text += floor_at(z, 0.3, "material = 'stiff'");
  for (const char* head : {"0, 0", "6, 0", "0, 4", "6, 4"})
    text += fmt::format("[[load]]\nat = [{}, 9]\nforce = [0, 0, -1000]\n", head);
  const Site site(text + "[[analysis]]\nname = 'b'\ntype = 'buckling'\nmodes = 4\n");
  ASSERT_EQ(site.analysis().factors.size(), 4) << site.failure();
  const double euler = pi_squared * 3e7 * 1e-4 / 9 / 1000;
  for (int mode = 0; mode < 4; ++mode)
    EXPECT_NEAR(site.analysis().factors[mode].value, (mode < 3 ? 1 : 2) * euler, 2e-3 * euler) << mode;
}

/// Floors with loads of their own, a rib, and a prop that settles.
std::string three_floors(double difference) {
  std::string text = "section.s = { shape = 'rectangle', b = 0.4, h = 0.4 }\nmesh = { size = 1.5, degree = 4 }\n" +
                     four_columns(9) + fixed_feet;
  for (const int z : {3, 6, 9})
    text +=
        floor_at(z, 0.2 * (1 + z * difference), "material = 'concrete'\nin_plane = 'free'") +
        fmt::format(
            "[[member]]\nname = 'rib{0}'\nfrom = [0, 0, {0}]\nto = [6, 0, {0}]\nmaterial = 'concrete'\nsection = 's'\n"
            "[[support]]\nname = 'prop{0}'\non = 'f{0}'\nat = [3, 3]\nsize = [0.4, 0.4]\nfix = ['uz']\n"
            "move = {{ uz = -{0}e-4 }}\n"
            "[[load]]\non = 'f{0}'\npressure = {0}\n[[load]]\non = 'f{0}'\nedge = 4\nline = [{0}, 0, -2]\n"
            "[[probe]]\nname = 'p{0}'\non = 'f{0}'\nat = [1.{0}, 2]\n"
            "[[probe]]\nname = 'r{0}'\non = 'rib{0}'\nat = [2, 0, {0}]\n",
            z);
  return text +
         "[[analysis]]\nname = 'a'\n"
         "[[analysis]]\nname = 'i'\ntype = 'influence'\nprobe = 'p6'\nquantity = 'mx'\n"
         "[[analysis]]\nname = 'j'\ntype = 'influence'\nprobe = 'r3'\nquantity = 'My'\n";
}

// Floors that differ in the tenth digit share nothing, and in a linear analysis all go into one matrix.
TEST(Distributed, FloorsThatAreAlikeShareOneSubstructure) {
  const int before = calls_of("solve a substructure");
  const Site apart(three_floors(1e-10));
  EXPECT_EQ(calls_of("solve a substructure"), before);
  const Site alike(three_floors(0));
  EXPECT_EQ(calls_of("solve a substructure"), before + 1);
  for (int analysis = 0; analysis < 3; ++analysis) expect_same_probes(alike, apart, analysis, 1e-6);
}

// The ground is condensed only for an analysis that iterates. Its flexibility is dense at the first size, and
// compressed at the second.
TEST(Distributed, ACondensedGroundGivesWhatTheWholeSystemDoes) {
  for (const double size : {1.5, 0.25}) {
    const std::string text =
        fmt::format("section.s = {{ shape = 'rectangle', b = 0.4, h = 0.4 }}\nmesh = {{ size = {}, degree = 3 }}\n",
                    size) +
        half_space + floor_at(0, 0.4, "material = 'concrete'\nsoil = 'site'") + four_columns(3) + R"(
[[member]]
name = "beam"
from = [0, 0, 3]
to = [6, 0, 3]
material = "concrete"
section = "s"
[[pile]]
name = "piles"
at = [[0.2, 0], [9, 2]]
length = 8
diameter = 0.5
material = "concrete"
soil = "site"
[[load]]
on = "beam"
line = [2, 0, -50]
[[load]]
on = "site"
pressure = 30
over = { center = [10, 6], radius = 1 }
[[probe]]
name = "raft"
on = "f0"
at = [2, 1]
[[probe]]
name = "beam"
on = "beam"
at = [2, 0, 3]
[[probe]]
name = "ground"
on = "site"
at = [8, 0]
[[analysis]]
name = "a"
[[analysis]]
name = "i"
type = "influence"
probe = "raft"
quantity = "soil_pressure"
)";
    const int substructures = calls_of("solve a substructure");
    const int products = calls_of("far field");
    const Site whole(text);
    EXPECT_EQ(calls_of("solve a substructure"), substructures);
    EXPECT_EQ(calls_of("far field") > products, size < 1);
    const Site condensed(text + "[[analysis]]\nname = 's'\ntype = 'second-order'\n");
    EXPECT_EQ(calls_of("solve a substructure"), substructures + 1);
    for (int analysis = 0; analysis < 2; ++analysis)
      expect_same_probes(condensed, whole, analysis, size < 1 ? 2e-5 : 1e-7);
    EXPECT_THAT(condensed.warnings(), testing::Not(testing::HasSubstr("reactions miss")));
  }
}

// Separate footings are solved in shared columns.
TEST(Distributed, CondensedFootingsGiveWhatTheWholeSystemDoes) {
  std::string text = "section.s = { shape = 'rectangle', b = 0.4, h = 0.4 }\nmesh = { size = 0.15, degree = 3 }\n" +
                     half_space + four_columns(3);
  for (int i = 0; i < 4; ++i)
    text += fmt::format(
        "[[slab]]\nname = 'pad{0}'\noutline = {{ center = [{1}, {2}], radius = 1.{0} }}\n"
        "thickness = 0.3\nmaterial = 'concrete'\nsoil = 'site'\n"
        "[[load]]\nat = [{1}, {2}, 3]\nforce = [{0}, 2, -1{0}0]\n"
        "[[probe]]\nname = 'p{0}'\non = 'pad{0}'\nat = [{1}.5, {2}]\n",
        i, 6 * (i % 2), 4 * (i / 2));
  text += "[[analysis]]\nname = 'a'\n";
  const int products = calls_of("far field");
  const Site condensed(text + "[[analysis]]\nname = 's'\ntype = 'second-order'\n");
  EXPECT_GT(calls_of("far field"), products);
  expect_same_probes(condensed, Site(text), 0, 2e-5);
}

// One cantilever is pressed to 1 / 0.88 of Euler's load, and 20 are pulled, on a compressed ground. A ground that may
// lift off is not condensed, and its unstable modes are counted in another way.
TEST(Building, FindsOneLowFactorAmongHangersOnAnyNumberOfFootprints) {
  const double euler = pi_squared * 3e7 * 1e-8 / (4 * 9);
  for (const char* tension : {"true", "false"}) {
    std::string text =
        "section.s = { A = 1e-2, Iy = 1e-8, Iz = 2e-8, J = 1e-6, b = 0.3, h = 0.3 }\n"
        "mesh = { size = 0.25, degree = 3 }\n" +
        half_space + fmt::format("tension = {}\n", tension) + floor_at(0, 0.6, "material = 'concrete'\nsoil = 'site'") +
        "[[load]]\non = 'f0'\npressure = 500\n";
    for (int i = 0; i < 21; ++i)
      text += column(i % 5, std::floor(i / 5.0), 3, "divisions = 6") +
              fmt::format("[[load]]\nat = [{}, {}, 3]\nforce = [0, 0, {:e}]\n", i % 5, i / 5,
                          i == 12 ? -euler / 0.88 : (1 + 0.1 * i) * euler);
    const int products = calls_of("far field");
    const Site site(text +
                    "[[analysis]]\nname = 'b'\ntype = 'buckling'\n[[analysis]]\nname = 's'\ntype = 'second-order'\n");
    EXPECT_GT(calls_of("far field"), products);
    ASSERT_EQ(site.analysis().factors.size(), 1) << site.failure();
    EXPECT_NEAR(site.analysis().factors[0].value, 0.88, 1e-3);
    EXPECT_THAT(site.failure(1), testing::HasSubstr("above buckling"));
  }
}

TEST(Building, RefinesASlabOnlyWhileItLimitsAValue) {
  const std::string plain = R"(
[[slab]]
name = "plain"
outline = [[0, 0], [30, 0], [30, 2], [0, 2]]
edges = "hinged"
thickness = 0.1
material = "concrete"
[[load]]
on = "plain"
pressure = 5
)";
  const std::string demanding = R"(
[[slab]]
name = "demanding"
outline = [[0, 0], [30, 0], [30, 20], [0, 20]]
z = 3
edges = ["clamped", "free", "hinged", "free"]
thickness = 0.9
material = "concrete"
[[load]]
on = "demanding"
pressure = '5 + 4 * sin(6 * x) * sin(4 * y)'
[[probe]]
name = 'p'
on = 'demanding'
at = [14, 12]
)";
  const auto rounds_and_unknowns = [](const std::string& text) {
    const model::Model model = parse_model("format = 1\nmaterial.concrete = { E = 3e7, nu = 0.2 }\n" + text);
    int rounds = 0;
    const Results results = solve(model, Communicator(), [&rounds](const std::string&, double) { ++rounds; });
    return std::pair(rounds, results.analyses[0].unknowns);
  };
  const auto [few, of_plain] = rounds_and_unknowns(plain);
  const auto [many, of_demanding] = rounds_and_unknowns(demanding);
  ASSERT_GT(many, few);
  const auto [rounds, of_both] = rounds_and_unknowns(plain + demanding);
  EXPECT_EQ(rounds, many);
  // Alone, the plain slab gets a few more triangles for its peaks. A further level would double them.
  EXPECT_NEAR(of_both - of_demanding, of_plain, 0.05 * of_plain);
}

}  // namespace
}  // namespace socle::ground
