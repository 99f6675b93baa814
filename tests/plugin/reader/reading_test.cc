#include <socle/tests/plugin/reader/samples.h>

#include <cmath>
#include <numbers>

namespace socle::samples {
namespace {

using model::BodyKind;
using model::rigid;

TEST(Reader, ReadsBodiesAndTheirSize) {
  const model::Model model = with("");
  EXPECT_DOUBLE_EQ(model.size, std::hypot(10, 20, 16));
  EXPECT_EQ(model.members[0].line, 4);
  EXPECT_EQ(model.slabs[0].edges.size(), 4);
  EXPECT_EQ(model.piles[0].at[1], Vec2(4, 1));
  EXPECT_EQ(model.piles[0].at[3], Vec2(1, 5));
  EXPECT_EQ(model.mesh.tolerance, 1e-3);
  EXPECT_TRUE(model.soils[0].tension);
  EXPECT_EQ(model.warnings, std::vector<std::string>{"the model has no loads"});
}

TEST(Reader, ReadsReleasesStationsAndEdgesInAnyLetterCase) {
  const model::Model model = with(
      "[points];A = [0, 0, 9];[section.t];shape = 'i';b = 0.2;h = 0.4;tf = 0.02;tw = 0.01;"
      "[[member]];name = 'beam';from = 'A';to = [4, 0, 9];material = 'm';release_from = ['RY'];"
      "release_to = { rz = 5e4 };section = [[0, 's'], [0.5, 's'], [0.5, 't'], [1, 't']];"
      "[[slab]];name = 'roof';z = 9;outline = [[0, 0], [4, 0, 1], [4, 4]];thickness = 0.2;material = 'm';"
      "method = 'BE';edges = ['Hinged', { k = 1e5, k_phi = inf }, 'SYMMETRY']");
  const model::Member& beam = model.members[1];
  EXPECT_EQ(beam.ends[0], (model::Restraints{rigid, rigid, rigid, rigid, 0, rigid}));
  EXPECT_EQ(beam.ends[1][5], 5e4);
  EXPECT_EQ(beam.sections.section_at(0.6).shape, beam::SectionShape::I);
  const model::Slab& roof = model.slabs[1];
  EXPECT_EQ(roof.method, model::Method::be);
  EXPECT_NEAR(roof.region().area(), 8 + 2 * std::numbers::pi, 1e-12);
  EXPECT_TRUE(roof.edges[0].k == rigid && roof.edges[0].k_phi == 0);
  EXPECT_TRUE(roof.edges[1].k == 1e5 && roof.edges[1].k_phi == rigid && !roof.edges[1].symmetry);
  EXPECT_TRUE(roof.edges[2].symmetry);
}

TEST(Reader, GivesEachLoadCaseAnAnalysisAndEachSupportAName) {
  const model::Model model = with(
      "[[load]];case = 'dead';self_weight = 1.2;[[load]];at = [1, 1, 2];force = [1, 0, 0];"
      "[[support]];at = [1, 1, 5];fix = 'Pinned';move = { uz = -0.01 };case = 'settle';"
      "[[support]];on = 'gable';at = [[5, 0]];width = 0.2;fix = 'all'");
  ASSERT_EQ(model.analyses.size(), 3);
  EXPECT_EQ(model.analyses[2].name, "settle");
  EXPECT_EQ(model.analyses[1].loads, (model::Loading{0, 1, 0}));
  EXPECT_EQ(model.cases[0].self_weight, 1.2);
  EXPECT_DOUBLE_EQ(model.point_loads[0].place.fraction, 0.4);
  EXPECT_EQ(model.supports[0].move_case, 2);
  EXPECT_EQ(model.supports[0].stiffness, (model::Restraints{rigid, rigid, rigid, 0, 0, 0}));
  EXPECT_FALSE(model.supports[0].listed);
  const model::Support& bearing = model.supports[1];
  EXPECT_EQ(bearing.name, "support-2");
  EXPECT_TRUE(bearing.listed);
  EXPECT_EQ(bearing.places[0].at, Vec3(5, 20, 0));
  EXPECT_EQ(bearing.stiffness, (model::Restraints{rigid, 0, rigid, 0, 0, 0}));
}

TEST(Reader, TurnsBoundaryLoadsToHaveTheBodyOnTheirLeft) {
  const model::Model model = with(
      "[[load]];on = 'floor';edge = 1;line = [0, 0, -1];[[load]];on = 'floor';hole = 1;line = [0, 0, -1];"
      "[[load]];on = 'gable';along = [[2, 6], [8, 6]];normal = 3");
  for (const model::LineLoad& load : model.line_loads) {
    const Region region = load.on.kind == BodyKind::wall ? model.walls[0].region() : model.slabs[0].region();
    ASSERT_FALSE(load.along.empty());
    for (const Edge& edge : load.along)
      EXPECT_TRUE(region.contains(edge.point(0.5) + 0.01 * left_of(edge.tangent(0.5)), 0));
  }
  EXPECT_EQ(model.line_loads[0].along[0].point(0.5), Vec2(0, 3));
  EXPECT_EQ(model.line_loads[1].along.size(), 4);
}

TEST(Reader, LoadsEachPileHeadOrTheOneNamed) {
  const model::Model model =
      with("[[load]];on = 'piles';force = [0, 0, -1];[[load]];on = 'piles';at = [4, 5];force = [0, 0, -1]");
  ASSERT_EQ(model.point_loads.size(), 7);
  EXPECT_EQ(model.point_loads[5].place.at, Vec3(7, 5, 0));
  EXPECT_EQ(model.point_loads[6].place.fraction, 4);
}

TEST(Reader, ReadsAnalysesAndWarnsOfLoadsThatAreLost) {
  const model::Model model = with(
      "[[load]];case = 'a';on = 'floor';pressure = 1;over = [[6, 0], [10, 0], [10, 6], [6, 6]];"
      "[[load]];case = 'b';self_weight = 1;[[load]];case = 'c';self_weight = 1;[[probe]];name = 'p';at = [1, 1, 5];"
      "[[analysis]];name = 'x';type = 'Buckling';loads = { a = 1.5 };constant = { b = 1 };modes = 4;"
      "[[analysis]];name = 'y';type = 'nonlinear';loads = { a = 1 };until = { probe = 'p', quantity = 'my', value = 2 "
      "}");
  EXPECT_EQ(model.analyses[0].loads, (model::Loading{1.5, 0, 0}));
  EXPECT_EQ(model.analyses[0].constant, (model::Loading{0, 1, 0}));
  EXPECT_EQ(model.analyses[0].modes, 4);
  EXPECT_EQ(model.analyses[1].until->quantity, "My");
  ASSERT_EQ(model.warnings.size(), 2);
  EXPECT_NE(model.warnings[0].find("50 % of the shape lies outside slab \"floor\""), std::string::npos);
  EXPECT_EQ(model.warnings[1], "no analysis uses the load case \"c\"");
}

TEST(Reader, TakesZonesThatTouchAndSurveyCoordinates) {
  const model::Model model = parse_model(
      lines("material.m = { E = 3e4, nu = 0.2 };[[slab]];name = 's';thickness = 200;material = 'm';"
            "outline = [[5e8, 6e9], [500008000, 6e9, 0.41421356], [500009000, 6000001000], [5e8, 6000001000]];"
            "zones = [{ outline = [[5e8, 6e9], [500001000, 6e9], [5e8, 6000001000]], thickness = 300 },;"
            "{ outline = [[500001000, 6e9], [500001000, 6000001000], [5e8, 6000001000]], thickness = 250 }];"
            "[[probe]];name = 'p';on = 's';at = [500009000, 6000001000]"));
  EXPECT_EQ(model.slabs[0].zones.size(), 2);
  EXPECT_NEAR(model.size, std::hypot(9000, 1000), 1e-3);
}

TEST(Expression, FollowsTheUsualRulesOfArithmetic) {
  const auto value = [](const char* formula) { return model::Expression(formula, "line", 1)(Vec3(2, 3, 40)); };
  EXPECT_DOUBLE_EQ(value("1.2 * (Z / 10)^0.5"), 2.4);
  EXPECT_DOUBLE_EQ(value("-x^2 + 2^3^2"), 508);
  EXPECT_DOUBLE_EQ(value("(2 * x)^2 - 1 / (2 * x)"), 15.75);
  EXPECT_DOUBLE_EQ(value("z >= 40 ? max(x, y) : 0"), 3);
  EXPECT_DOUBLE_EQ(value("log(exp(x)) * pi"), 2 * std::numbers::pi);
  EXPECT_TRUE(model::Expression("2 - 2", "line", 1).is_zero());
  EXPECT_THROW(value("1 / (x - 2)"), InputError);
}

}  // namespace
}  // namespace socle::samples
