#pragma once

#include <exception>
#include <filesystem>
#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace socle {

enum class Exit { ok = 0, does_not_hold = 1, bad_input = 2, no_answer = 3, not_written = 4 };

/// Standard output and standard error. On all ranks but the first, both are mute.
struct Console {
  std::ostream& out;
  std::ostream& err;
};

/// A command that needs the reader or the solver, and with them some 200 shared libraries.
struct SolverCommand {
  enum class Name { run, check, verify, schema } name = Name::run;
  std::filesystem::path model;
  std::filesystem::path out;  ///< if empty, it is named after the model, in the current folder
  std::string method;         ///< "fe", "be" or empty
  std::optional<double> tolerance;
  std::vector<std::filesystem::path> cases;
  bool cross_check = false;
  bool quiet = false;
  bool timings = false;
  bool markdown = false;
};

/// Parses the command line, carries out the quick commands and passes the others on. Returns the exit status.
[[nodiscard]] int run_program(int argc, char** argv, const std::function<Exit(const SolverCommand&)>& solver);

/// Writes a starter model to `file`, which must not exist: by default KIND.toml, and standard output for "-".
[[nodiscard]] Exit new_command(std::string kind, std::string file, const Console& console);

/// For work that needs no MPI, which only the first of the processes that a launcher starts should do.
[[nodiscard]] bool is_first_process();
/// Prints a fault that stops the program.
[[nodiscard]] Exit report_fault(const std::exception& fault);

}  // namespace socle
