// What docs/compatibility.md promises. More is allowed than the stored lists hold, but never less.
#include <socle/tests/plugin/program/program.h>

#include <regex>
#include <set>

namespace socle {
namespace {

std::filesystem::path stored(const std::string& name) {
  return std::filesystem::path(std::getenv("SOCLE_SOURCE")) / "tests/compatibility" / name;
}

std::vector<std::string> stored_lines(const std::string& name) {
  std::vector<std::string> lines;
  std::ifstream stream(stored(name));
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  EXPECT_FALSE(lines.empty()) << name;
  return lines;
}

/// The words of a line after the first.
std::vector<std::string> listed(const std::string& line) {
  std::istringstream words(line.substr(line.find(':') + 1));
  return {std::istream_iterator<std::string>(words), {}};
}

/// Each key as "table.key", and each fixed word as "table.key=word".
void collect_keys(const nlohmann::json& schema, const std::string& path, std::set<std::string>& keys) {
  for (const char* part : {"properties", "definitions"})
    for (const auto& [key, value] :
         schema.value(part, nlohmann::json::object()).template get<nlohmann::json::object_t>())
      collect_keys(value, *keys.insert(fmt::format("{}.{}", path, key)).first, keys);
  for (const nlohmann::json& word : schema.value("enum", nlohmann::json::array()))
    keys.insert(path + "=" + word.get<std::string>());
  for (const nlohmann::json& choice : schema.value("anyOf", nlohmann::json::array())) collect_keys(choice, path, keys);
  for (const char* part : {"items", "additionalProperties"})
    if (schema.contains(part) && schema.at(part).is_object()) collect_keys(schema.at(part), path, keys);
}

TEST_F(Program, Format1ModelsKeepTheirResultKeys) {
  for (const std::string name : {"frame", "foundation", "wall"}) {
    const Run run = socle(fmt::format("run '{}' --out {}", stored(name + ".toml").string(), name));
    ASSERT_EQ(run.exit, 0) << run.err;
    const nlohmann::json results = nlohmann::json::parse(read(name + "/results.json"));
    for (const std::string& line : stored_lines(name + ".results.txt"))
      for (const std::string& key : listed(line)) {
        const std::string path = line.substr(0, line.find(':')) + "/" + key;
        EXPECT_TRUE(results.contains(nlohmann::json::json_pointer(path))) << name << ": " << path;
      }
    EXPECT_TRUE(std::filesystem::exists(path(name + "/linear.pvd")));
  }
}

TEST_F(Program, Format1KeepsItsKeysAndWords) {
  std::set<std::string> keys;
  collect_keys(nlohmann::json::parse(socle("schema").out), "", keys);
  for (const std::string& line : stored_lines("keys.txt"))
    for (const std::string& key : listed(line))
      EXPECT_EQ(keys.count(line.substr(0, line.find(':')) + key), 1) << line << key;
}

TEST_F(Program, Format1KeepsItsFlags) {
  for (const std::string& line : stored_lines("flags.txt")) {
    const Run help = socle(line.substr(0, line.find(':')) + " --help");
    EXPECT_EQ(help.exit, 0) << line;
    for (const std::string& flag : listed(line))
      EXPECT_TRUE(std::regex_search(help.out, std::regex(flag + "[^-\\w]"))) << flag << " of " << line;
  }
}

TEST_F(Program, Format1KeepsItsInstalledHeaders) {
  const std::filesystem::path build = std::filesystem::path(std::getenv("SOCLE")).parent_path().parent_path();
  const std::string install =
      fmt::format("cmake --install '{}' --prefix '{}' >/dev/null", build.string(), path("usr").string());
  ASSERT_EQ(std::system(install.c_str()), 0);
  for (const std::string& header : stored_lines("headers.txt"))
    EXPECT_TRUE(std::filesystem::exists(path("usr/include/socle/" + header))) << header;
}

}  // namespace
}  // namespace socle
