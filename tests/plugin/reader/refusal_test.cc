#include <socle/tests/plugin/reader/samples.h>

namespace socle::samples {
namespace {

TEST(Refusal, NamesLineKeyAndCause) {
  expect_refusals("[material.x]",
                  {{"E = -3;nu = 0.2", R"(^30: material "x", E: must be greater than 0, but is -3$)"},
                   {"E = 3;nu = 0.6", "^31: .*nu: .*at most 0.5"},
                   {"E = nan;nu = 0", "E: must be finite"},
                   {"E = 1e300;nu = 0", "E: .*limit"},
                   {"E = 3", "^29: .*the key nu is missing"},
                   {"E = true;nu = 0", "expected a number, but found true"},
                   {"E = 3;nu = 0;wieght = 1", R"(^32: .*unknown key "wieght"; the nearest valid one is "weight")"},
                   {"E = 3;nu = 0;units = 'kN'", "must stand above the first table"}});
  expect_refusal("format = 2", "format: must be 1");
  expect_refusal("", "no member, slab");
  expect_refusal("[member]\nname = 'a'", R"(\[\[member\]\])");
}

TEST(Refusal, ReportsIndependentMistakesTogether) {
  try {
    static_cast<void>(with("[[probe]];name = 'p';at = [9, 9, 9];[[load]];forse = [1, 0, 0]"));
    FAIL();
  } catch (const InputErrors& errors) {
    ASSERT_EQ(errors.all().size(), 2);
    EXPECT_EQ(errors.all()[0].line(), 31);
    EXPECT_EQ(errors.all()[1].line(), 33);
  }
}

TEST(Refusal, Sections) {
  expect_refusals("[section.x]", {{"shape = 'tube';d = 1;t = 0.5", "t: must be less than half of d"},
                                  {"shape = 'circle';d = 1;b = 1", "b: has no meaning"},
                                  {"shape = 'T';b = 1;h = 1;tf = 0.1;tw = 2", "tw: must be at most b"},
                                  {"shape = 'box';b = 1;h = 1", "the key t is missing"},
                                  {"shape = 'rect'", "nearest valid one is \"rectangle\""},
                                  {"A = 1;Iy = 1;Iz = 1;J = 1;h = 1", "both b and h"}});
}

TEST(Refusal, Members) {
  expect_refusals("[section.r];shape = 'rectangle';b = 1;h = 2;[[member]];material = 'm';from = [0, 0, 1]",
                  {{"name = 'floor';to = [1, 0, 1];section = 's'", "duplicate name \"floor\""},
                   {"name = 'b';to = [0, 0, 1];section = 's'", "same point"},
                   {"name = 'b';to = [1e-9, 0, 1];section = 's'", "count as one point"},
                   {"name = 'b';to = 'A';section = 's'", "unknown point \"A\""},
                   {"name = 'b';to = [1, 0, 1];section = 'S'", "nearest valid one is \"s\""},
                   {"name = 'b';to = [1, 0, 1];section = 's';up = [2, 0, 0]", "up is zero or parallel"},
                   {"name = 'b';to = [1, 0, 1];section = 's';divisions = 2000000000", "divisions: .*limit of 10000"},
                   {"name = 'b';to = [1, 0, 1];section = 's';divisions = 2.5", "whole number"},
                   {"name = 'b';to = [1, 0, 1];section = [[0, 's'], [1, 'r']]", "cannot vary linearly"},
                   {"name = 'b';to = [1, 0, 1];section = [[0, 's'], [0.9, 's']]", "end at 1"}});
}

TEST(Refusal, WhatLeavesThePlane) {
  const auto in_plane = [](const std::string& tables) { return "plane = 'xz'\n" + bodies + lines(tables); };
  const std::string member = "[[member]];name = 'b';material = 'm';section = 's';from = [0, 0, 1];";
  expect_refusal(in_plane(member + "to = [1, 1, 1]"), "not parallel to plane = \"xz\"");
  expect_refusal(in_plane(member + "to = [2, 0, 1];through = [1, 1, 1]"), "through: .*not parallel");
  expect_refusal(in_plane(member + "to = [1, 0, 1];up = [0, 1, 1]"), "skew");
  expect_refusal(in_plane("[[load]];at = [1, 1, 5];moment = [1, 0, 0]"), "moment: it acts about x");
  expect_refusal(in_plane("[[load]];on = 'post';line = [0, 'z', 0]"), "line: it acts along y");
  expect_refusal(in_plane("[[support]];at = [1, 1, 5];fix = 'all';move = { uy = 1 }"), "uy: it acts along y");
  expect_refusal(in_plane("[[load]];at = [1, 1, 5];force = [1, 0, 1];moment = [0, 1, 0]"), "accepted");
}

TEST(Refusal, Outlines) {
  expect_refusals(
      "[[slab]];name = 'roof';z = 3;thickness = 0.2;material = 'm'",
      {{"outline = [[0, 0], [4, 4], [4, 0], [0, 4]]", R"(roof.*edge 1 crosses or touches edge 3 at \[2, 2\])"},
       {"outline = [[0, 0], [4, 0], [4, 4], [2, 0], [0, 4]]", "edge 1 crosses or touches edge [34]"},
       {"outline = [[0, 0], [4, 0], [2, 0]]", "crosses or touches"},
       {"outline = [[0, 0], [4, 0], [4, 1, -1], [0, 1]]", "edge 1 crosses or touches edge 3"},
       {"outline = [[0, 0, 1], [4, 0, -1]]", "no area"},
       {"outline = [[0, 0], [4, 0]]", "too few edges"},
       {"outline = [[0, 0], [4, 0], [4, 4], [0, 0]]", "corner 4 repeats corner 1"},
       {"outline = [[0, 0], [4, 0], [4, 4]];edges = ['free', 'free']", "2 entries, but the outline has 3"},
       {"outline = [[0, 0], [4, 0], [4, 4]];soil = 'site'", "surface of soil \"site\" is at z = 0"},
       {"outline = [[0, 0], [4, 0], [4, 4]];mesh = 'none.msh'", "no file"},
       {R"(outline = [[0, 0], [4, 0], [4, 4]];mesh = "c:\temp\floor.msh")", "forward slashes"}});
  expect_refusals("[[slab]];name = 'roof';thickness = 0.2;material = 'm'",
                  {{"outline = [[7, 0], [9, 0], [9, 4]]", "roof.*overlaps slab \"floor\""},
                   {"outline = [[0, 0], [0, 6], [8, 6], [8, 0]]", "overlaps"},
                   {"outline = [[8, 0], [9, 0], [8, 4]]", "accepted"}});
}

TEST(Refusal, HolesAndZones) {
  expect_refusals(
      "[[slab]];name = 'roof';z = 3;thickness = 0.2;material = 'm';outline = [[0, 0], [8, 0], [8, 6], [0, 6]]",
      {{"holes = [{ center = [12, 3], radius = 1 }]", "hole 1 lies outside"},
       {"holes = [{ center = [7.5, 3], radius = 1 }]", "hole 1 crosses or touches edge 2 of the outline"},
       {"holes = [{ center = [3, 3], radius = 1 }, [[3, 3], [6, 3], [6, 4]]]", "of hole 2 crosses .* of hole 1"},
       {"holes = [{ center = [3, 3], radius = 1 }, { center = [3, 3], radius = 2 }]", "hole 1 lies inside hole 2"},
       {"zones = [{ outline = [[6, 1], [9, 1], [6, 2]], thickness = 1 }]", "edge 1 of zone 1 lies outside"},
       {"zones = [{ outline = [[0, 0], [4, 0], [0, 4]], thickness = 1 },;"
        "{ outline = { center = [1, 1], radius = 0.5 }, thickness = 2 }]",
        "zone 2 overlaps zone 1"}});
}

TEST(Refusal, SoilsAndPiles) {
  expect_refusals("[soil.x]", {{"k = 1;E = 1", "E: cannot be given together with k"},
                               {"k = 1;nu = 0.3", "nu: has no meaning for a Winkler soil"},
                               {"layers = [{ E = 1, nu = 0 }, { E = 1, nu = 0 }]", "layer 1 needs a thickness"}});
  expect_refusals(
      "[soil.springs];k = 1;[soil.thin];layers = [{ thickness = 4, E = 1, nu = 0 }];"
      "[[pile]];name = 'more';length = 5;diameter = 1;material = 'm'",
      {{"soil = 'site';at = [4.5, 1]", R"(\[4.5, 1\] overlaps that of "piles" at \[4, 1\])"},
       {"soil = 'springs';at = [9, 9]", "Winkler"},
       {"soil = 'thin';at = [9, 9]", "rigid rock"},
       {"soil = 'site';grid = { from = [9, 9], step = [2, 2], count = [9000, 9000] }", "count: .*limit of 100000"}});
}

TEST(Refusal, Supports) {
  expect_refusals("[[support]]",
                  {{"at = [1, 1, 5]", "holds nothing"},
                   {"name = 'post';at = [1, 1, 5];fix = 'all'", "name of a body"},
                   {"at = [1, 1, 5];fix = 'all';spring = { ry = 1 }", "fixed or sprung"},
                   {"at = [1, 1, 5];fix = ['ux'];move = { uz = 1 }", "only a dof in `fix`"},
                   {"at = [1, 1, 5];fix = 'all';case = 'a'", "without move"},
                   {"at = [1, 1, 5];fix = 'all';size = [1, 1]", "size: has no meaning"},
                   {"at = [[1, 1, 5], [1, 1, 5]];fix = 'all'", "listed twice"},
                   {"at = [1, 1, 5];fix = 'all';[[support]];at = [1, 1, 5];fix = ['uz']", "fixes uz .* already"},
                   {"on = 'floor';at = [2, 2];fix = 'all'", "size or diameter"},
                   {"on = 'floor';at = [4, 3];fix = ['uz']", "touches nothing.*slab \"floor\", 0.5 away"},
                   {"on = 'floor';along = [[4, 0], [4, 6]];fix = ['uz']", R"(leaves slab "floor": at \[4, 3\])"},
                   {"on = 'gable';at = [5, 0];fix = ['uz']", "width"},
                   {"on = 'gable';at = [5, 1];width = 1;fix = ['uz']", "lies on an edge"},
                   {"on = 'gable';at = [5, 0];width = 1;fix = ['ry']", "only ux and uz"},
                   {"on = 'site';at = [5, 0];fix = ['uz']", "not soil \"site\""}});
}

TEST(Refusal, Loads) {
  expect_refusals("[[load]]",
                  {{"at = [1, 1, 5.1];force = [1, 0, 0]", "^30: .*touches nothing.*member \"post\", 0.1 away"},
                   {"at = [2, 2, 0];force = [1, 0, 0]", "add on = \"floor\""},
                   {"on = 'post';force = [1, 0, 0]", "needs at or grid"},
                   {"on = 'piles';force = [1, 0, 0]", "only a vertical force"},
                   {"on = 'gable';at = [1, 1];force = [0, 1, 0]", "only in its own plane"},
                   {"on = 'post';line = [1, 0, 0];force = [1, 0, 0]", "force: has no meaning"},
                   {"on = ['post', 'post'];line = [1, 0, 0]", "listed twice"},
                   {"on = 'post';line = [1, 0, 0];range = [0.7, 0.2]", "range: its start"},
                   {"on = 'post';line = ['sqrt(z - 3)', 0, 0]", R"(not finite at \[1, 1, )"},
                   {"on = 'post';pressure = 1", "slab or soil, not on member"},
                   {"on = 'flor';pressure = 1", "nearest valid one is \"floor\""},
                   {"on = 'floor';pressure = '0,25 * x'", "comma"},
                   {"on = 'floor';pressure = 'x = 3'", "lone ="},
                   {"on = 'floor';pressure = '5 kPa'", "cannot be read"},
                   {"on = 'floor';pressure = 1;over = [[9, 0], [12, 0], [9, 2]]", "misses slab \"floor\", which is 1 "},
                   {"on = 'floor';edge = 5;line = [0, 0, 1]", "the body has 4"},
                   {"on = 'floor';edge = 1;normal = 1", "normal: has no meaning"},
                   {"on = 'gable';along = [[1, 1], [2, 1]];normal = 1", "only on the boundary"},
                   {"on = 'site';pressure = 1", "needs over"},
                   {"on = 'post';self_weight = 1", "on: has no meaning"}});
  expect_refusals("[[member]];name = 'b';material = 'm';section = 's';from = [0, 1, 2];to = [3, 1, 2];[[load]]",
                  {{"at = [1, 1, 2];force = [1, 0, 0]", "only cross"}});
}

TEST(Refusal, AnalysesAndExpectations) {
  expect_refusals(
      "[[load]];case = 'dead';self_weight = 1;[[probe]];name = 'p';on = 'floor';at = [2, 2];"
      "[[analysis]];name = 'a/b'",
      {{"loads = { daed = 1 }", "nearest valid one is \"dead\""},
       {"modes = 2", "modes: has no meaning"},
       {"type = 'buckling';modes = 5000", "modes: .*limit of 200"},
       {"type = 'influence';probe = 'p';quantity = 'm1'", "not linear"},
       {"type = 'influence';probe = 'p';quantity = 'N'", "unknown word \"N\""},
       {"[[analysis]];name = 'a/b'", "duplicate name"},
       {"[mesh];size = 1e-4", "size: .*slabs.*limit"},
       {"[[check]];name = 'c';type = 'column';on = 'floor';analysis = 'a/b';allowable_stress = 1", "members"},
       {"[[expect]];result = 'a/b/probes/p/mx';value = 1", "rtol or atol"},
       {"[[expect]];result = 'a/b/probes/q/mx';value = 1;atol = 1", "unknown probe \"q\""},
       {"[[expect]];result = 'a/b/factors/0';value = 1;atol = 1", "unknown result"},
       {"[[expect]];result = 'a/b/probes/p/mx';value = 1;atol = 1", "accepted"}});
}

}  // namespace
}  // namespace socle::samples
