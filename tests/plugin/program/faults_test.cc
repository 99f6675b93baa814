#include <socle/tests/plugin/program/program.h>

namespace socle {
namespace {

using testing::HasSubstr;

std::string plate_model(double size, int cases, const std::string& pressure = "1") {
  std::string text = fmt::format(R"(material.m = {{ E = 10.92e6, nu = 0.3 }}
mesh = {{ size = {}, degree = 4 }}
probe = [{{ name = "middle", on = "s", at = [0.5, 0.5] }}]
slab = [{{ name = "s", outline = [[0, 0], [1, 0], [1, 1], [0, 1]], thickness = 0.01, material = "m", edges = "clamped" }}]
)",
                                 size);
  for (int i = 0; i < cases; ++i) text += fmt::format("[[load]]\ncase = 'q{}'\non = 's'\npressure = {}\n", i, pressure);
  return text;
}

/// Waits until a run of the model has begun to write its pictures.
const std::string until_writing =
    "until ls model.results/.socle-staging/paraview/*.vtu >/dev/null 2>&1 || ! kill -0 $run; do sleep 0.01; done; ";
const std::string checksums = "cd model.results && find . -type f ! -path './.socle-staging/*' | sort | xargs cksum";

TEST_F(Program, AnInterruptedOrKilledRunLeavesTheLastResultsWhole) {
  ASSERT_EQ(run_model(cantilever_model).exit, 0);
  const std::string before = shell(checksums).out;
  write("model.toml", plate_model(0.05, 60));
  for (const auto& [signal, status] : {std::pair{"INT", 130}, {"KILL", 137}}) {
    // A shell has its background jobs ignore Ctrl-C.
    const Run run =
        shell(fmt::format("env --default-signal=INT \"$SOCLE\" run model.toml & run=$!; {} kill -{} $run; wait $run",
                          until_writing, signal));
    EXPECT_EQ(run.exit, status) << run.err;
    EXPECT_EQ(shell(checksums).out, before);
    std::filesystem::rename(path("model.results/.socle-staging"), path(signal));
  }
  std::filesystem::rename(path("KILL"), path("model.results/.socle-staging"));
  ASSERT_EQ(run_model(cantilever_model).exit, 0);
  EXPECT_EQ(shell("find model.results -name 'q*'").out, "");
}

TEST_F(Program, AFaultOnOneRankEndsAllWithOneMessage) {
  const std::string launcher = "timeout 300 " + on_ranks(3);
  const auto messages = [&](const std::string& text) { return shell("grep -c '" + text + "' last.txt").out; };
  // Only the rank that holds this corner finds that the pressure has no value there.
  write("model.toml", plate_model(0.1, 1, "'sqrt(x + y - 0.1)'"));
  EXPECT_EQ(socle("run model.toml 2>last.txt", launcher).exit, 2);
  EXPECT_EQ(messages("^model.toml:"), "1\n");
  EXPECT_FALSE(std::filesystem::exists(path("model.results")));

  write("model.toml", plate_model(0.1, 1));
  ASSERT_EQ(socle("run model.toml").exit, 0);
  const std::string before = shell(checksums).out;
  // The last rank's disk is full after 1 kB. Over TCP, MPI itself needs no large file.
  write("rank.sh", "[ $OMPI_COMM_WORLD_RANK = 2 ] && ulimit -f 2\nexec \"$@\"\n");
  EXPECT_EQ(socle("run model.toml 2>last.txt", launcher + over_tcp + " sh rank.sh").exit, 4) << read("last.txt");
  EXPECT_EQ(messages("^socle: cannot write"), "1\n");
  EXPECT_EQ(shell(checksums).out, before);
}

TEST_F(Program, MoreRanksThanCellsOverTcpGiveTheSameResults) {
  const std::string model = R"(material.m = { E = 3e7, nu = 0.2 }
section.s = { shape = "circle", d = 0.3 }
soil.site = { E = 3e4, nu = 0.3 }
mesh.size = 9
slab = [{ name = "fe", outline = [[0, 0], [4, 0], [0, 4]], thickness = 0.2, material = "m", soil = "site" },
        { name = "be", outline = [[0, 0], [4, 0], [0, 4]], z = 3, thickness = 0.2, material = "m", edges = "clamped", method = "be" }]
member = [{ name = "post", from = [6, 6, 0], to = [6, 6, 3], material = "m", section = "s" }]
support = [{ at = [6, 6, 0], fix = "all" }]
wall = [{ name = "wall", y = -2, outline = [[0, 0], [4, 0], [0, 4]], thickness = 0.2, material = "m", edges = ["fixed", "free", "free"] }]
pile = [{ name = "pile", at = [9, 0], length = 9, diameter = 0.5, material = "m", soil = "site" }]
load = [{ on = ["fe", "be"], pressure = 10 }, { at = [6, 6, 3], force = [0, 0, -9] }, { on = "pile", force = [0, 0, -90] },
        { on = "wall", edge = 2, normal = -5 }]
probe = [{ name = "fe", on = "fe", at = [1, 1] }, { name = "be", on = "be", at = [1, 1] }, { name = "post", at = [6, 6, 3] },
         { name = "wall", on = "wall", at = [1, 1] }, { name = "site", on = "site", at = [8, 0] }]
)";
  const Run first = run_model(model);
  ASSERT_EQ(first.exit, 0) << first.err;
  const nlohmann::json alone = analyses().at("default").at("probes");
  const Run run = run_model(model, on_ranks(8) + over_tcp);
  ASSERT_EQ(run.exit, 0) << run.err;
  for (const auto& [name, probe] : alone.items())
    EXPECT_NEAR(analyses().at("default").at("probes").at(name).at("uz").get<double>() / probe.at("uz").get<double>(), 1,
                1e-6)
        << name;
}

TEST_F(Program, AnyFolderAndLocaleGiveTheSameResults) {
  write("Büro 1/model.toml", plate_model(0.5, 1, "'0.5 + 1.5 * x'"));
  ASSERT_EQ(socle("run 'Büro 1/model.toml'", "LC_ALL=C").exit, 0);
  const Run made = shell("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 && LOCPATH=. LC_ALL=de_DE.UTF-8 env printf %.1f 1");
  ASSERT_EQ(made.out, "1,0") << made.err;
  for (const std::string locale : {"de_DE.UTF-8", "none_such"}) {
    const Run run = socle("run model.toml", "cd 'Büro 1' && LOCPATH=.. LC_ALL=" + locale);
    ASSERT_EQ(run.exit, 0) << run.err;
    EXPECT_EQ(analyses("Büro 1/model.results"), analyses());
    EXPECT_EQ(read("Büro 1/model.results/tables/probes.csv"), read("model.results/tables/probes.csv"));
  }
}

TEST_F(Program, KeepsAndPrintsItsTimings) {
  write("model.toml", plate_model(0.016, 1));
  const Run run = socle("run model.toml --timings");
  EXPECT_THAT(run.out, HasSubstr("factorise"));
  const nlohmann::json results = nlohmann::json::parse(read("model.results/results.json"));
  EXPECT_EQ(results.at("run").at("timings").at("factorise").at("calls"), 1);
  // Timoshenko's clamped square, on a mesh that is fine enough to be made by quartering.
  EXPECT_NEAR(analyses().at("q0").at("probes").at("middle").at("uz"), -0.00126532, 1e-8);
}

}  // namespace
}  // namespace socle
