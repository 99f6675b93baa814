// The examples, and the commands in the docs.
#include <socle/tests/plugin/program/program.h>

#include <regex>

namespace socle {
namespace {

std::filesystem::path in_source(const std::string& name) {
  return std::filesystem::path(std::getenv("SOCLE_SOURCE")) / name;
}

std::string text_of(const std::filesystem::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

/// The fenced blocks of a page that are in one language.
std::vector<std::string> blocks_of(const std::filesystem::path& page, const std::string& language) {
  std::vector<std::string> blocks;
  std::ifstream stream(page);
  bool is_inside = false;
  bool is_wanted = false;
  for (std::string line; std::getline(stream, line);) {
    if (line.starts_with("```")) {
      is_inside = !is_inside;
      is_wanted = is_inside && line.substr(3) == language;
      if (is_wanted) blocks.emplace_back();
    } else if (is_wanted) {
      blocks.back() += line + '\n';
    }
  }
  return blocks;
}

// So coarsely that an example's own checks may miss, but each analysis must have an answer.
TEST_F(Program, EveryExampleRunsAndWritesItsReport) {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(in_source("examples"))) {
    if (entry.path().extension() != ".toml") continue;
    const Run run = socle(fmt::format("run '{}' --tolerance 0.5 --out out", entry.path().string()));
    EXPECT_THAT(run.exit, testing::AnyOf(0, 1)) << entry.path() << run.err;
    EXPECT_THAT(read("out/report.html"), testing::HasSubstr(entry.path().filename().string()));
    ++count;
  }
  EXPECT_GE(count, 5);
}

TEST_F(Program, TheTutorialWorksAsWritten) {
  const std::filesystem::path page = in_source("docs/tutorial.md");
  for (const std::string& block : blocks_of(page, "toml"))
    EXPECT_THAT(text_of(in_source("examples/tutorial/raft.toml")), testing::HasSubstr(block));
  std::string script = "set -e\nPATH=$(dirname \"$SOCLE\"):$PATH\n";
  for (const std::string& block : blocks_of(page, "sh"))
    if (!block.starts_with("paraview")) script += block;
  write("tutorial.sh", script);
  const Run run = shell("sh tutorial.sh");
  ASSERT_EQ(run.exit, 0) << run.err;
  EXPECT_EQ(run.err, "");
  EXPECT_THAT(run.out, testing::HasSubstr("all 2 checks hold"));
  EXPECT_THAT(read("tutorial/raft.check.html"), testing::HasSubstr("<svg"));
}

// Models are only checked here, since solving them is for the tests above and for `socle verify`.
TEST_F(Program, TheCommandsInTheDocsWork) {
  const std::regex model_name(R"((examples|verification)/\S+\.toml)");
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(in_source("docs")))
    for (const std::string& block : blocks_of(entry.path(), "sh")) {
      std::istringstream lines(block);
      for (std::string line; std::getline(lines, line);) {
        std::smatch model;
        if (std::regex_search(line, model, model_name))
          line = fmt::format("socle check '{}'", in_source(model.str()).string());
        else if (!line.starts_with("socle hand ") && !line.starts_with("socle new "))
          continue;
        const Run run = shell(fmt::format("PATH=$(dirname \"$SOCLE\"):$PATH; {}", line));
        EXPECT_EQ(run.exit, 0) << entry.path() << ": " << line << '\n' << run.err;
        ++count;
      }
    }
  EXPECT_GE(count, 10);
}

}  // namespace
}  // namespace socle
