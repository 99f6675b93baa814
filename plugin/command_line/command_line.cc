#include <fmt/format.h>
#include <socle/elements/common/runtime.h>
#include <socle/plugin/command_line/command_line.h>
#include <socle/plugin/hand/hand.h>
#include <socle/problems/model/validation/ranges.h>
#include <sys/stat.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <csignal>
#include <iostream>

namespace socle {
namespace {

constexpr const char* help_footer = R"(Examples:
  socle new tower
  socle run tower.toml
  mpirun -np 4 socle run raft.toml --out results/raft
  socle hand --help

Exit status:
  0  every analysis finished, and every check and expected value holds
  1  finished, but a check, an expected value or a cross-check does not hold
  2  bad input or usage
  3  an analysis has no answer; the others are still written. Or a fault stopped the program
  4  results could not be written)";

/// Says so if standard output has lost text, unless it is a pipe, whose reader may have had enough.
bool is_all_printed() {
  if (std::cout.flush()) return true;
  struct stat output {};
  if (fstat(STDOUT_FILENO, &output) != 0 || !S_ISFIFO(output.st_mode))
    std::cerr << "socle: cannot write to standard output\n";
  return false;
}

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "socle " SOCLE_VERSION);
    app_.require_subcommand(0, 1);
    run_ =
        app_.add_subcommand("run", "Solve a model, and write its report, results.json, tables and files for ParaView");
    run_->add_option("MODEL", model_, "The model file, in TOML")->required();
    run_->add_option("--out", out_, "The folder for the results; by default MODEL.results")->type_name("DIR");
    run_->add_option("--method", command_.method,
                     "Solve every slab, and every wall with a plan, by finite or by boundary elements")
        ->transform(CLI::IsMember({"fe", "be"}, CLI::ignore_case));
    run_->add_option("--tolerance", tolerance_, "Refine until the relative error is below this")->type_name("T");
    run_->add_flag("--cross-check", command_.cross_check,
                   "Solve each linear analysis again, with every slab and every wall with a plan by the other method");
    run_->add_flag("--quiet", command_.quiet, "Print only warnings and errors");
    run_->add_flag("--timings", command_.timings, "Print where the time and the memory went");
    check_ = app_.add_subcommand("check", "Read, connect, describe and draw a model, without solving it");
    check_->add_option("MODEL", model_, "The model file, in TOML")->required();
    check_->add_option("--out", out_, "The page with the drawings; by default MODEL.check.html")->type_name("FILE");
    new_ = app_.add_subcommand("new", "Write a commented model to start from");
    new_->add_option("KIND", kind_, "building, tower, frame, slab, wall, raft or piled-raft")->required();
    new_->add_option("FILE", model_, "The file to write, by default KIND.toml; - prints it");
    schema_ = app_.add_subcommand("schema", "Print the JSON Schema of the model file, for completion in editors");
    schema_->add_flag("--markdown", command_.markdown, "Print the reference page of all keys instead");
    app_.add_subcommand("hand", "Use a hand method on its own");
    verify_ = app_.add_subcommand("verify", "Solve the verification cases, and print each result beside its reference");
    verify_->add_option("FOLDER", cases_, "Folders or files of cases; by default those that come with socle");
    verify_->add_flag("--markdown", command_.markdown, "Print the outcome as a page in Markdown");
    app_.footer(help_footer);
  }

  Exit execute(int argc, char** argv, const std::function<Exit(const SolverCommand&)>& solver) {
    try {
      app_.parse(argc, argv);
      if (*new_) return is_first_process() ? new_command(kind_, model_, {std::cout, std::cerr}) : Exit::ok;
      return solver(solver_command());
    } catch (const CLI::ParseError& error) {
      return !is_first_process() || app_.exit(error) == 0 ? Exit::ok : Exit::bad_input;
    }
  }

  /// Whether the command's results are files, on which standard output only comments.
  [[nodiscard]] bool writes_files() const { return *run_ || *check_ || (*new_ && model_ != "-"); }

 private:
  [[nodiscard]] SolverCommand solver_command() const {
    using enum SolverCommand::Name;
    if (app_.get_subcommands().empty() || app_.got_subcommand("hand"))
      throw CLI::RequiredError("A command (new, check, run, hand, verify or schema)");
    if (run_->count("--out") > 0 && out_.empty()) throw CLI::ValidationError("--out", "the folder's name is empty");
    SolverCommand command = command_;
    command.name = *run_ ? run : *check_ ? check : *verify_ ? verify : schema;
    command.model = model_;
    command.out = out_;
    command.cases.assign(cases_.begin(), cases_.end());
    if (run_->count("--tolerance") > 0) {
      const auto& range = model::ranges::tolerance;
      if (!(range.low <= tolerance_ && tolerance_ <= range.high))
        throw CLI::ValidationError("--tolerance", fmt::format("must lie between {} and {}", range.low, range.high));
      command.tolerance = tolerance_;
    }
    return command;
  }

  CLI::App app_{"socle: frames, slabs and foundations, solved to a stated accuracy", "socle"};
  CLI::App* run_ = nullptr;
  CLI::App* check_ = nullptr;
  CLI::App* verify_ = nullptr;
  CLI::App* new_ = nullptr;
  CLI::App* schema_ = nullptr;
  SolverCommand command_;
  std::string kind_, model_, out_;
  double tolerance_ = 0;
  std::vector<std::string> cases_;
};

}  // namespace

bool is_first_process() { return launcher_rank().value_or(0) == 0; }

Exit report_fault(const std::exception& fault) {
  const bool is_memory = dynamic_cast<const std::bad_alloc*>(&fault) != nullptr;
  std::cerr << "socle: stopped: " << (is_memory ? "out of memory" : fault.what()) << std::endl;
  return Exit::no_answer;
}

int run_program(int argc, char** argv, const std::function<Exit(const SolverCommand&)>& solver) {
  // A closed pipe (socle run ... | head) must not cost the results, and a full quota is an error like any other.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    if (argc > 1 && std::string_view(argv[1]) == "hand") {
      const int status = is_first_process() ? run_hand({argv + 2, argv + argc}, std::cout, std::cerr) : 0;
      return is_all_printed() ? status : static_cast<int>(Exit::not_written);
    }
    CommandLine command_line;
    const Exit exit = command_line.execute(argc, argv, solver);
    return static_cast<int>(is_all_printed() || command_line.writes_files() ? exit : Exit::not_written);
  } catch (const std::exception& fault) {
    return static_cast<int>(report_fault(fault));
  }
}

}  // namespace socle
