// The socle program. Loading deal.II takes almost half a second, so it is left to a second executable, which takes the
// place of this one for the commands that need it.
#include <fmt/format.h>
#include <socle/plugin/command_line/command_line.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace {

socle::Exit become_solver(char** argv) {
  const auto solver = std::filesystem::canonical("/proc/self/exe").parent_path().parent_path() / "libexec/socle/socle";
  // Factors fill gigabytes once, and small pages make that a tenth of a run. glibc reads this only at a program's
  // start.
  setenv("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1", 0);
  execv(solver.c_str(), argv);
  throw std::system_error(errno, std::generic_category(), fmt::format("cannot start {}", solver.string()));
}

}  // namespace

int main(int argc, char** argv) {
  return socle::run_program(argc, argv, [argv](const socle::SolverCommand&) { return become_solver(argv); });
}
