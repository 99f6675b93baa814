#include <fmt/format.h>
#include <socle/plugin/commands/calculation.h>
#include <socle/plugin/reader/reader.h>
#include <socle/plugin/writers/output.h>
#include <socle/plugin/writers/results_folder.h>
#include <socle/plugin/writers/summary.h>
#include <socle/plugin/writers/text_table.h>
#include <socle/plugin/writers/timings_table.h>
#include <socle/verification/checks/column_check.h>

#include <chrono>

namespace socle {
namespace {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

void print_files(const model::Model& model, const Results& results, const std::filesystem::path& folder,
                 std::ostream& out) {
  TextRows rows{{"Results:", (folder / results_file_name).string()}};
  const std::vector<std::string> names = collection_names(model);
  for (std::size_t i = 0; i < names.size(); ++i)
    if (results.analyses[i].pictures > 0)
      rows.push_back({rows.size() == 1 ? "Open in ParaView:" : "", (folder / names[i]).string()});
  out << '\n' << text_table(rows);
}

Exit solve_and_write(const RunOptions& options, const Team& team, const Console& console) {
  const Stopwatch stopwatch;
  const std::filesystem::path folder = options.out.empty() ? options.model.stem() += ".results" : options.out;
  const model::Model model = load_model(options.model, options.overrides, team);
  check_output(model, folder, team);

  std::ostream mute(nullptr);
  std::ostream& out = options.quiet ? mute : console.out;
  out << heading(model) << std::flush;
  double last_progress = 0;
  const Calculation calculation(model, team, options.cross_check, [&](const std::string& step) {
    if (stopwatch.seconds() < last_progress + (options.timings ? 0 : 5)) return;
    last_progress = stopwatch.seconds();
    out << fmt::format("  [{:.0f} s] {}", last_progress, printable(step)) << std::endl;
  });
  const double solved = stopwatch.seconds();

  for (const AnalysisResult& result : calculation.results().analyses) {
    out << '\n' << summary(model, result);
    if (const auto check = calculation.cross_checks().find(result.name); check != calculation.cross_checks().end())
      out << cross_check_table(model, result, check->second);
  }
  if (!model.expectations.empty()) out << "\nexpected values\n" << comparison_table(calculation.json().comparisons());
  out << std::flush;
  const std::vector<std::string>& warnings = calculation.warnings();
  report_warnings(warnings, model.file, console.err);
  const Exit exit = calculation.verdict(model.file, console.err);

  const auto json = [&] { return calculation.json().text({team.size(), solved, stopwatch.seconds()}, warnings); };
  write_output(model, calculation.results(), json, folder, team);
  print_files(model, calculation.results(), folder, out);
  if (options.timings) console.out << '\n' << timings_table();
  return exit;
}

}  // namespace

Exit run_command(const RunOptions& options, const Team& team, const Console& console) {
  try {
    return solve_and_write(options, team, console);
  } catch (const InputError& error) {
    report_mistakes(error, options.model.string(), console.err);
    return Exit::bad_input;
  } catch (const WriteError& error) {
    console.err << "socle: " << printable(error.what()) << '\n';
    return Exit::not_written;
  }
}

Exit check_command(const std::filesystem::path& file, const Console& console) {
  try {
    model::Model model = read_model(file);
    prepare_checks(model);
    const model::Connections connections = model::connect(model);
    console.out << heading(model) << description(model, connections) << std::flush;
    report_warnings(model.warnings, model.file, console.err);
    report_warnings(connections.warnings, model.file, console.err);
    return Exit::ok;
  } catch (const InputError& error) {
    report_mistakes(error, file.string(), console.err);
    return Exit::bad_input;
  }
}

}  // namespace socle
