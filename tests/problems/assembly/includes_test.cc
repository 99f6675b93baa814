// The rules on includes, as docs/architecture.md gives them.
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

namespace socle {
namespace {

/// For each folder, the others whose headers it may include. A name that ends in `*` stands for the files directly in
/// that folder. In this order, a folder comes before the one that holds it.
const std::map<std::string, std::vector<std::string>, std::greater<>> allowed_includes{
    {"elements/", {}},
    {"meshes/", {"elements/"}},
    {"problems/model/", {"elements/", "meshes/"}},
    {"problems/solvers/", {"elements/common/", "meshes/", "problems/model/"}},
    {"problems/components/*", {"elements/", "meshes/", "problems/model/", "problems/solvers/"}},
    {"problems/connections/", {"problems/model/", "problems/solvers/", "problems/components/*"}},
    {"problems/results/",
     {"elements/common/", "meshes/", "problems/model/", "problems/solvers/communicator.h", "problems/components/*",
      "problems/connections/"}},
    {"problems/assembly/",
     {"meshes/", "problems/results/", "problems/model/", "problems/solvers/", "problems/components/",
      "problems/connections/"}},
    {"problems/analyses/", {"problems/model/", "problems/solvers/", "problems/assembly/"}},
    {"verification/closed_forms/", {}},
    {"verification/checks/", {"elements/", "meshes/", "problems/model/", "verification/closed_forms/"}},
    {"plugin/regions/", {"elements/", "meshes/", "problems/model/", "problems/assembly/open_body.h"}},
    {"plugin/",
     {"elements/", "meshes/", "problems/model/", "problems/solvers/", "problems/analyses/", "verification/",
      "embedded/"}},
};

bool lies_in(const std::string& file, const std::string& folder) {
  if (!folder.ends_with('*')) return file.starts_with(folder);
  return file.starts_with(folder.substr(0, folder.size() - 1)) &&
         file.find('/', folder.size() - 1) == std::string::npos;
}

bool may_include(const std::string& file, const std::string& header) {
  const std::string components = "problems/components/";
  if (const std::size_t end = file.find('/', components.size());
      file.starts_with(components) && end != std::string::npos)
    return lies_in(header, file.substr(0, end + 1)) || may_include(components + "any.h", header);
  for (const auto& [folder, others] : allowed_includes)
    if (lies_in(file, folder))
      return lies_in(header, folder) ||
             std::ranges::any_of(others, [&](const std::string& other) { return lies_in(header, other); });
  return false;
}

TEST(Includes, TheRulesTellRightFromWrong) {
  EXPECT_TRUE(may_include("problems/components/shell/fe/cell.cc", "problems/components/shell/plan.h"));
  EXPECT_TRUE(may_include("problems/components/frame/frame.h", "problems/components/traces.h"));
  EXPECT_FALSE(may_include("problems/components/frame/frame.h", "problems/components/shell/make_shells.h"));
  EXPECT_FALSE(may_include("problems/components/traces.h", "problems/components/shell/make_shells.h"));
  EXPECT_FALSE(may_include("problems/connections/ribs.cc", "problems/components/frame/frame.h"));
  EXPECT_FALSE(may_include("problems/analyses/linear.cc", "problems/components/frame/frame.h"));
  EXPECT_FALSE(may_include("meshes/region.cc", "problems/model/model.h"));
  EXPECT_FALSE(may_include("problems/elsewhere/new.cc", "problems/model/model.h"));
}

TEST(Includes, PointOneWay) {
  const std::filesystem::path root = std::getenv("SOCLE_SOURCE");
  const std::string own = "#include <socle/";
  int includes = 0;
  for (const char* top : {"elements", "meshes", "problems", "verification", "plugin"})
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root / top)) {
      if (entry.path().extension() != ".cc" && entry.path().extension() != ".h") continue;
      const std::string file = entry.path().lexically_relative(root).generic_string();
      std::ifstream text(entry.path());
      for (std::string line; std::getline(text, line);) {
        EXPECT_FALSE(line.starts_with("#include \"")) << file;
        EXPECT_TRUE(!line.starts_with("#include <Epetra") || lies_in(file, "problems/solvers/")) << file;
        if (!line.starts_with(own)) continue;
        ++includes;
        EXPECT_TRUE(may_include(file, line.substr(own.size(), line.find('>') - own.size()))) << file << ": " << line;
      }
    }
  EXPECT_GT(includes, 500);
}

}  // namespace
}  // namespace socle
