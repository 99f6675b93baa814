#include <socle/tests/plugin/program/program.h>

namespace socle {
namespace {

const std::string only_one_analysis = cantilever_model + "analysis = [{ name = 'one' }]";

TEST_F(Program, ARunReplacesAllOfTheLastAndNothingElse) {
  ASSERT_EQ(run_model(cantilever_model).exit, 0);
  ASSERT_EQ(run_model(only_one_analysis).exit, 0);
  EXPECT_FALSE(std::filesystem::exists(path("model.results/wind.pvd")));
  write("model.results/notes.txt", "mine");
  write("model.results/paraview/view.png", "mine");
  ASSERT_EQ(run_model(cantilever_model).exit, 0);
  EXPECT_FALSE(std::filesystem::exists(path("model.results/one.pvd")));
  EXPECT_FALSE(std::filesystem::exists(path("model.results/paraview/one.members.0.pvtu")));
  EXPECT_TRUE(analyses().contains("wind"));
  EXPECT_EQ(read("model.results/notes.txt") + read("model.results/paraview/view.png"), "minemine");
}

TEST_F(Program, ExitsWithFourRatherThanOverwriteAnotherFile) {
  write("model.results/results.json", "mine");
  const Run run = run_model(cantilever_model);
  EXPECT_EQ(run.exit, 4);
  EXPECT_THAT(run.err, testing::HasSubstr("results.json"));
  EXPECT_EQ(read("model.results/results.json"), "mine");
  EXPECT_EQ(socle("run model.toml --out model.toml/results").exit, 4);
}

TEST_F(Program, AFailedWriteLeavesTheLastResultsWhole) {
  ASSERT_EQ(run_model(only_one_analysis).exit, 0);
  const std::string before = read("model.results/results.json");
  // As a full disk would, this stops each file after 1 kB.
  const Run run = run_model(cantilever_model, "ulimit -f 2 &&");
  EXPECT_EQ(run.exit, 4) << run.err;
  EXPECT_EQ(read("model.results/results.json"), before);
  EXPECT_TRUE(std::filesystem::exists(path("model.results/paraview/one.members.0.0.vtu")));
  EXPECT_FALSE(std::filesystem::exists(path("model.results/.socle-staging")));
}

TEST_F(Program, NamesStayTextInFilesAndXml) {
  write("model.toml", cantilever_model + "analysis = [{ name = '../G&Q <é>' }, { name = '../g&q <é>' }]");
  const Run run = socle("run model.toml --quiet --out 'my résults'");
  ASSERT_EQ(run.exit, 0) << run.err;
  EXPECT_EQ(run.out, "");
  EXPECT_THAT(run.err, testing::Not(testing::HasSubstr("--quiet")));
  EXPECT_TRUE(analyses("my résults").contains("../G&Q <é>"));
  EXPECT_THAT(read("my résults/_._G&Q _é_.pvd"), testing::HasSubstr("paraview/_._G&#38;Q _é_.members.0.pvtu"));
  EXPECT_TRUE(std::filesystem::exists(path("my résults/_._g&q _é_-2.pvd")));
}

TEST_F(Program, PeaksAreNumbersInJsonAndKeepTenDigitsInTables) {
  for (const double force : {3.0, 1.234567890123e-21, 9.87654321098e17}) {
    std::string text = only_one_analysis;
    text.replace(text.find("[3, 0, 0]"), 9, fmt::format("[{:e}, 0, 0]", force));
    text.replace(text.find("[0, 0, -10]"), 11, "[0, 0, 0]");
    const double given = std::stod(fmt::format("{:e}", force));
    ASSERT_EQ(run_model(text).exit, 0);
    const nlohmann::json sway = analyses().at("one").at("peaks").at("post").at("ux").at("max");
    EXPECT_NEAR(sway.at("value").get<double>() / given, 0.08 / 3, 1e-13);
    EXPECT_EQ(sway.at("at").dump(), "[0.0,0.0,2.0]");
    const std::string table = read("model.results/tables/peaks.csv");
    const double rounded = std::stod(fmt::format("{:.9e}", given * 0.08 / 3));
    EXPECT_THAT(table, testing::HasSubstr(fmt::format(",{},", rounded)));
  }
}

}  // namespace
}  // namespace socle
