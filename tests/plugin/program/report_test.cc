#include <socle/tests/plugin/program/program.h>

namespace socle {
namespace {

using testing::Not;

/// Every kind of body and of figure.
const std::string building_model = R"(title = "Hall"
units = "kN, m"
material.m = { E = 30e6, nu = 0.2, weight = 25 }
section.s = { shape = "rectangle", b = 0.4, h = 0.4 }
soil.site = { layers = [{ thickness = 3, E = 2e4, nu = 0.3 }, { E = 6e4, nu = 0.3 }] }
member = [{ name = "post", from = [2, 2, 0], to = [2, 2, 5], material = "m", section = "s" }]
slab = [{ name = "raft", outline = [[0, 0], [4, 0], [4, 4], [0, 4]], thickness = 0.5, material = "m", soil = "site" }]
wall = [{ name = "w", y = 6, outline = [[0, 0], [4, 0], [4, 3], [0, 3]], thickness = 0.2, material = "m", edges = ["fixed", "free", "free", "free"] }]
pile = [{ name = "p", at = [[1, 2], [3, 2]], length = 5, diameter = 0.4, material = "m", soil = "site" }]
probe = [{ name = "tip", on = "post", at = [2, 2, 5] }]
load = [{ case = "wind", at = [2, 2, 5], force = [10, 0, 0] }, { case = "dead", at = [2, 2, 5], force = [0, 0, -500] },
        { case = "dead", self_weight = 1 }]
analysis = [{ name = "calm", loads = { dead = 1 } }, { name = "storm", type = "nonlinear" },
            { name = "modes", type = "buckling", loads = { dead = 1 } },
            { name = "both", type = "envelope", analyses = ["calm", "storm"] }]
check = [{ name = "drift", type = "column", on = "post", analysis = "storm", allowable_stress = 2e4 }]
mesh.size = 1.5
)";

/// Opens the report in a frame, and says what the browser made of it.
const std::string inspector_page =
    R"js(<pre id="found"></pre><iframe src="model.results/report.html" width="900"></iframe><script>
onload = () => {
  const page = frames[0], all = [...page.document.querySelectorAll("figure")];
  const isDrawn = figure => [...figure.querySelectorAll("svg path")].filter(path => {
    const box = path.getBoundingClientRect(), frame = figure.getBoundingClientRect();
    return box.width + box.height > 30 && box.width <= frame.width + 1 && page.getComputedStyle(path).stroke != "none";
  }).length >= 2;
  found.textContent = "FOUND" + JSON.stringify({
    drawn: all.filter(isDrawn).map(figure => figure.querySelector("figcaption").textContent),
    blank: all.filter(figure => !isDrawn(figure)).length,
    requests: page.performance.getEntriesByType("resource").length,
    links: page.document.querySelectorAll("script, link, img, iframe, object, [src], [href]:not([href^='#'])").length,
    overflow: page.document.body.scrollWidth - page.document.body.clientWidth,
  }) + "END";
};</script>)js";

TEST_F(Program, ChromiumDrawsTheReportAndAsksForNothing) {
  ASSERT_EQ(run_model(building_model, on_ranks(2)).exit, 0) << read("err.txt");
  write("inspect.html", inspector_page);
  // No name resolves, so that not even the browser's own business reaches the network.
  const Run run = shell(
      "chromium --headless --no-sandbox --disable-gpu --user-data-dir=profile --allow-file-access-from-files "
      "--disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' --enable-logging=stderr "
      "--dump-dom inspect.html");
  const std::size_t start = run.out.find("FOUND{");
  ASSERT_NE(start, std::string::npos) << run.err;
  const auto found = nlohmann::json::parse(run.out.substr(start + 5, run.out.find("}END") - start - 4));
  for (const char* zero : {"blank", "requests", "links", "overflow"}) EXPECT_EQ(found.at(zero), 0) << zero;
  EXPECT_THAT(run.err, Not(testing::HasSubstr("Content Security Policy")));  // a request that the page forbade
  for (const char* caption : {"The model", "Load case", "The layers", "Deformed shape", "Moment My, kN·m",
                              "soil pressure", "principal moments", "principal stresses", "the path of the load",
                              "Load path", "Mode 1", "Pile forces", "Envelope of", "H of a uniform"})
    EXPECT_THAT(found.at("drawn").dump(), testing::HasSubstr(caption));
  EXPECT_LT(read("model.results/report.html").size(), 1'500'000);
  EXPECT_THAT(read("model.results/tables/punching.csv"),
              testing::HasSubstr(R"("calm","raft",punching,1,2,2,0,"post",-520,)"));
}

TEST_F(Program, TheReportOpensWithWhatWentWrong) {
  EXPECT_EQ(
      run_model(cantilever_model +
                R"(analysis = [{ name = "fine" }, { name = "all", type = "envelope", analyses = ["fine", "crushed"] },
    { name = "crushed", type = "second-order", loads = { dead = 100 } }])")
          .exit,
      3);
  const std::string report = read("model.results/report.html");
  EXPECT_THAT(report.substr(0, report.find("<nav>")),
              testing::HasSubstr("verdict bad\"><strong>An analysis has no answer"));
  EXPECT_EQ(analyses().at("all").at("status"), "failed");
}

// The moment of a cantilever is P (L - x), and its top deflects by H = 2/3.
TEST_F(Program, EnvelopesAndTablesHoldTheValuesOfStatics) {
  const std::string model = cantilever_model + R"(
    analysis = [{ name = "all", type = "envelope", analyses = ["right", "left"] }, { name = "right", loads = { wind = 1 } },
                { name = "left", loads = { wind = -2 } }]
    check = [{ name = "drift", type = "column", on = "post", analysis = "right", allowable_stress = 100 }]
    expect = [{ result = "all/probes/tip/ux/min", value = -0.16, rtol = 1e-9 }])";
  ASSERT_EQ(run_model(model).exit, 0) << read("err.txt");
  const nlohmann::json moment = analyses().at("all").at("reactions").at("base").at("my");
  EXPECT_NEAR(moment.at("max"), 12, 1e-9);
  EXPECT_EQ(moment.at("max_by"), "left");
  EXPECT_EQ(moment.at("min_by"), "right");
  EXPECT_NEAR(analyses().at("right").at("checks").at("drift").at("working").at("H"), 2.0 / 3, 1e-9);
  EXPECT_THAT(read("model.results/tables/reactions.csv"), testing::HasSubstr(R"("left","base",,,0,0,0,6,0,0,0,12,0)"));
  EXPECT_THAT(read("model.results/tables/members.csv"),
              testing::HasSubstr(R"("right","post",1,0,0,1,0.025,0,0,0,0,-3,0,3,0)"));
  EXPECT_THAT(read("model.results/tables/member-envelopes.csv"), testing::HasSubstr(R"(,3,"right",-6,"left",)"));
  EXPECT_THAT(read("model.results/paraview/all.members.0.0.vtu"), testing::HasSubstr("My_max_by"));
}

TEST_F(Program, RefusesAnEnvelopeThatHasNoMeaning) {
  for (const auto& [keys, says] : {std::pair{"analyses = []", "names no analysis"},
                                   {"analyses = ['b']", "of type buckling"},
                                   {"analyses = ['a', 'a']", "named twice"},
                                   {"analyses = ['c']", "unknown analysis"},
                                   {"analyses = ['a'], modes = 2", "modes"}}) {
    write("model.toml",
          cantilever_model + fmt::format("analysis = [{{ name = 'a' }}, {{ name = 'b', type = 'buckling' }}, "
                                         "{{ name = 'e', type = 'envelope', {} }}]",
                                         keys));
    EXPECT_THAT(socle("check model.toml").err, testing::HasSubstr(says));
  }
}

TEST_F(Program, NamesStayTextInPagesTablesAndScripts) {
  std::string model = cantilever_model + R"(units = "<b>kN, m"
    analysis = [{ name = '=1+2,"<b>' }, { name = "@<b>'''", type = "envelope", analyses = '=1+2,"<b>' }])";
  model.replace(model.find("Post"), 4, "</title><b>{}");
  for (std::size_t at = 0; (at = model.find("\"tip\"")) != std::string::npos;) model.replace(at, 5, "'-<b>'");
  ASSERT_EQ(run_model(model).exit, 0) << read("err.txt");
  ASSERT_EQ(socle("check model.toml").exit, 0);
  for (const char* page : {"model.results/report.html", "model.check.html"}) {
    EXPECT_THAT(read(page), Not(testing::HasSubstr("<b>")));
    EXPECT_THAT(read(page), testing::HasSubstr("<h1>&#60;/title&#62;&#60;b&#62;{}</h1>"));
  }
  EXPECT_THAT(read("model.results/tables/probes.csv"), testing::HasSubstr(R"("'=1+2,""<b>","'-<b>",)"));
  EXPECT_THAT(read("model.results/view.py"), Not(testing::HasSubstr("<b>")));
  EXPECT_EQ(nlohmann::json::parse(read("model.results/paraview/views.json")).at("analyses").at(1).at("name"),
            "@<b>'''");
}

TEST_F(Program, CheckDrawsTheLoadsAndReplacesOnlyItsOwnPage) {
  write("model.toml", cantilever_model);
  for (int twice = 0; twice < 2; ++twice) EXPECT_EQ(socle("check model.toml").err, "");
  EXPECT_THAT(read("model.check.html"), testing::HasSubstr("<path class=\"load\""));
  EXPECT_THAT(read("model.check.html"), testing::HasSubstr("<path class=\"support\""));
  EXPECT_EQ(socle("check model.toml --out model.toml").exit, 4);
  EXPECT_EQ(read("model.toml"), cantilever_model);
}

}  // namespace
}  // namespace socle
