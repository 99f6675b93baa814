#include <socle/tests/plugin/program/program.h>

#include <numbers>

namespace socle {
namespace {

using testing::HasSubstr;

std::string expectation(const std::string& result, double value) {
  return fmt::format("[[expect]]\nresult = '{}'\nvalue = {}\nrtol = 1e-9\nsource = 'beam theory'\n", result, value);
}

TEST_F(Program, AnswersHelpAndRefusesBadUsage) {
  EXPECT_THAT(socle("--version").out, testing::StartsWith("socle 0."));
  EXPECT_THAT(socle("--help").out, HasSubstr("verify"));
  EXPECT_THAT(socle("hand --help").out, HasSubstr("cantilever"));
  write("model.toml", cantilever_model);
  for (const char* arguments : {"", "solve", "run", "run model.toml --tolerance nan", "run model.toml --method fd",
                                "run absent.toml", "check ."}) {
    const Run run = socle(arguments);
    EXPECT_EQ(run.exit, 2) << arguments;
    EXPECT_NE(run.err, "") << arguments;
  }
}

TEST_F(Program, QuickCommandsLoadNoSolver) {
  for (const char* arguments : {"--version", "--help", "new frame -", "hand column --length 3 --EI 1000 --force 1"}) {
    const Run run = socle(arguments, "LD_DEBUG=files");
    EXPECT_EQ(run.exit, 0) << arguments;
    EXPECT_THAT(run.err, testing::AllOf(HasSubstr("libc.so"), testing::Not(HasSubstr("libmpi")))) << arguments;
  }
  EXPECT_THAT(socle("schema", "LD_DEBUG=files").err, HasSubstr("libmpi"));
}

TEST_F(Program, SaysWhereItsSolverIsMissing) {
  const Run run = shell(R"(mkdir bin && cp "$SOCLE" bin && bin/socle schema)");
  EXPECT_EQ(run.exit, 3);
  EXPECT_THAT(run.err, testing::AllOf(HasSubstr("cannot start"), HasSubstr("libexec/socle/socle")));
}

TEST_F(Program, CheckDescribesAndWritesNoResults) {
  write("model.toml", cantilever_model);
  const Run run = socle("check model.toml");
  EXPECT_EQ(run.exit, 0);
  EXPECT_THAT(run.out, HasSubstr("2 joints"));
  EXPECT_FALSE(std::filesystem::exists(path("model.results")));
}

TEST_F(Program, RunWritesTheResultsOfTheContract) {
  const Run run = run_model(cantilever_model + expectation("wind/probes/tip/ux", 0.08));
  ASSERT_EQ(run.exit, 0) << run.err;
  EXPECT_THAT(run.out, HasSubstr("model.results/report.html"));
  const nlohmann::json wind = analyses().at("wind");
  EXPECT_EQ(wind.at("status"), "ok");
  EXPECT_NEAR(wind.at("probes").at("tip").at("ux"), 0.08, 1e-14);
  EXPECT_LT(wind.at("probes").at("tip").at("error").at("ux"), 1e-12);
  EXPECT_NEAR(wind.at("reactions").at("base").at("my"), -6, 1e-12);
  EXPECT_NEAR(wind.at("equilibrium").at("applied").at("my"), 6, 1e-12);
  EXPECT_NEAR(wind.at("equilibrium").at("reaction").at("fx"), -3, 1e-12);
  EXPECT_THAT(read("model.results/wind.pvd"), HasSubstr("file=\"paraview/wind.members.0.pvtu\""));
  EXPECT_THAT(read("model.results/paraview/wind.members.0.0.vtu"), HasSubstr("Name=\"displacement\""));
}

TEST_F(Program, ExitsWithOneIfAnExpectationOrCheckDoesNotHold) {
  const Run run = run_model(
      cantilever_model + expectation("wind/probes/tip/ux", 0.09) + expectation("wind/reactions/base/each/0/fx", 1) +
      "[[check]]\nname = 'drift'\ntype = 'column'\non = 'post'\nanalysis = 'wind'\nallowable_stress = 15\n");
  EXPECT_EQ(run.exit, 1);
  EXPECT_THAT(run.err, HasSubstr("model.toml:8: expect does not hold: wind/probes/tip/ux is 0.08, not 0.09"));
  EXPECT_THAT(run.err, HasSubstr("names no finite number"));
  EXPECT_THAT(run.err, HasSubstr("check \"drift\" does not hold"));
  const nlohmann::json wind = analyses().at("wind");
  EXPECT_NEAR(wind.at("checks").at("drift").at("utilisation"), 2, 1e-9);  // M / W = 6 / 0.2
  EXPECT_EQ(wind.at("probes").size(), 1);
}

TEST_F(Program, WritesTheOtherAnalysesIfOneHasNoAnswer) {
  const Run run = run_model(cantilever_model + R"(analysis = [{ name = "fine" },
    { name = "crushed", type = "second-order", loads = { dead = 100 } }])");
  EXPECT_EQ(run.exit, 3);
  EXPECT_THAT(run.err, HasSubstr("model.toml:9: analysis \"crushed\" has no answer"));
  EXPECT_EQ(analyses().at("crushed").at("status"), "failed");
  EXPECT_EQ(analyses().at("fine").at("status"), "ok");
}

TEST_F(Program, AllRanksGiveTheSameResultsAndOneVoice) {
  const std::string model = cantilever_model + R"(mesh.tolerance = 1e-5
    analysis = [{ name = "sway", type = "second-order" }, { name = "modes", type = "buckling", loads = { dead = 1 }, modes = 2 }])";
  ASSERT_EQ(run_model(model).exit, 0);
  const double alone = analyses().at("sway").at("probes").at("tip").at("ux");
  for (const int ranks : {2, 3}) {
    const Run run = run_model(model, on_ranks(ranks));
    ASSERT_EQ(run.exit, 0) << run.err;
    EXPECT_EQ(occurrences(run.out, "Open in ParaView"), 1);
    EXPECT_NEAR(analyses().at("sway").at("probes").at("tip").at("ux"), alone, 1e-9 * alone);
    EXPECT_NEAR(analyses().at("modes").at("factors").at(0), std::numbers::pi * std::numbers::pi * 100 / 160, 1e-4);
    EXPECT_EQ(occurrences(read("model.results/modes.pvd"), "<DataSet"), 2);
  }
  const Run refused = run_model(cantilever_model + "tilte = 1", on_ranks(2));
  EXPECT_EQ(refused.exit, 2);
  EXPECT_EQ(occurrences(refused.err, "model.toml:8: unknown key"), 1);
}

TEST_F(Program, VerifyJudgesValuesAndRefusals) {
  write("cases/good/right.toml", cantilever_model + expectation("wind/probes/tip/ux", 0.08));
  write("cases/good/refused.toml", "# exit: 2\n# says: TITLE\ntilte = 1");
  write("cases/bad/wrong.toml", cantilever_model + expectation("wind/probes/tip/ux", 0.09));
  write("cases/bad/silent.toml", "# exit: 2\n# says: (?-i:TITLE)\ntilte = 1");
  write("cases/bad/accepted.toml", "# exit: 2\n" + cantilever_model);
  write("cases/bad/empty.toml", cantilever_model);
  const Run run = socle("verify cases");
  EXPECT_EQ(run.exit, 1);
  EXPECT_THAT(run.out, HasSubstr("beam theory"));
  EXPECT_THAT(run.out, testing::EndsWith("2 passed, 4 failed\n"));
}

}  // namespace
}  // namespace socle
