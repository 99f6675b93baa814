#include <socle/tests/plugin/program/program.h>

namespace socle {
namespace {

const std::string clamped_square_model = R"(material.m = { E = 10.92, nu = 0.3 }
slab = [{ name = "s", outline = [[0, 0], [1, 0], [1, 1], [0, 1]], thickness = 1, material = "m", edges = "clamped" }]
probe = [{ name = "mid", on = "s", at = [0.5, 0.5] }]
load = [{ on = "s", pressure = 1 }]
)";

TEST_F(Program, CrossCheckShowsBothMethods) {
  write("model.toml", clamped_square_model);
  const Run run = socle("run model.toml --cross-check --method be");
  ASSERT_EQ(run.exit, 0) << run.err;
  EXPECT_THAT(run.out, testing::ContainsRegex("cross-check: holds +be +fe +difference\n +probe mid +uz +-0.001265"));
  const nlohmann::json check = analyses().at("default").at("cross_check");
  EXPECT_NEAR(check.at("probes").at("mid").at("uz"), -0.00126532, 1e-6);  // Taylor and Govindjee
  EXPECT_GT(check.at("difference"), 0);
  EXPECT_LT(check.at("difference"), 1e-3);
}

TEST_F(Program, CrossCheckExposesACoarseMesh) {
  write("model.toml", clamped_square_model + "mesh = { size = 0.5, degree = 3 }");
  const Run run = socle("run model.toml --cross-check");
  EXPECT_EQ(run.exit, 1);
  EXPECT_THAT(run.err, testing::HasSubstr("the cross-check of \"default\" does not hold: the methods differ by"));
  EXPECT_GT(analyses().at("default").at("cross_check").at("difference"), 3e-3);
}

TEST_F(Program, CrossCheckSaysIfItComparesNothing) {
  write("model.toml", cantilever_model);
  const Run run = socle("run model.toml --cross-check");
  EXPECT_EQ(run.exit, 0);
  EXPECT_THAT(run.err, testing::HasSubstr("the model has no slab"));
  EXPECT_FALSE(analyses().at("wind").contains("cross_check"));
}

}  // namespace
}  // namespace socle
