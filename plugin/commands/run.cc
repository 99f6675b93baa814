#include <fmt/format.h>
#include <socle/plugin/commands/messages.h>
#include <socle/plugin/commands/progress.h>
#include <socle/plugin/reader/reader.h>
#include <socle/plugin/writers/merged_warnings.h>
#include <socle/plugin/writers/output.h>
#include <socle/plugin/writers/paraview_script.h>
#include <socle/plugin/writers/results_folder.h>
#include <socle/plugin/writers/summary.h>
#include <socle/plugin/writers/text_table.h>
#include <socle/plugin/writers/timings_table.h>
#include <socle/verification/checks/column_check.h>

namespace socle {
namespace {

void print_files(const std::filesystem::path& folder, std::ostream& out) {
  out << text_table({{"Report:", (folder / report::file_name).string()},
                     {"Values:", (folder / results_file_name).string()},
                     {"Tables:", (folder / tables_folder_name).string()},
                     {"Open in ParaView:", (folder / script_name).string()}});
}

Exit solve_and_write(const SolverCommand& options, const Communicator& communicator, const Console& console) {
  const std::filesystem::path folder = options.out.empty() ? options.model.stem() += ".results" : options.out;
  Overrides overrides;
  overrides.tolerance = options.tolerance;
  if (!options.method.empty()) overrides.method = options.method == "be" ? model::Method::be : model::Method::fe;
  model::Model read = load_model(options.model, overrides, communicator);
  check_output(read, folder, communicator);

  std::ostream mute(nullptr);
  std::ostream& out = options.quiet ? mute : console.out;
  out << heading(read) << std::flush;
  std::optional<Progress> progress(std::in_place, out, is_on_terminal() && !options.timings);
  const Listener listener = [&](const std::string& step, double done) {
    progress->update(step, done, options.timings);
  };
  const Calculation calculation(std::move(read), communicator, {options.cross_check, listener});
  progress.reset();

  const model::Model& model = calculation.model();
  const Calculation::Details& details = calculation.details();
  for (const AnalysisResult& result : calculation.results().analyses) {
    out << '\n' << summary(model, result);
    if (const auto check = details.cross_checks.find(result.name); check != details.cross_checks.end())
      out << cross_check_table(model, result, check->second);
  }
  for (const EnvelopeResult& result : details.json->envelopes()) out << '\n' << summary(model, result);
  if (!model.expectations.empty()) out << "\nexpected values\n" << comparison_table(details.json->comparisons());
  out << std::flush;
  report_warnings(merged_warnings(model, calculation.results().warnings), model.file, console.err);
  const Exit exit = report_faults(calculation, model.file, console.err);

  progress.emplace(out, is_on_terminal() && !options.timings);
  calculation.write(folder, listener);
  progress.reset();
  out << '\n' << headline_of(calculation) << '\n';
  print_files(folder, out);
  if (options.timings) console.out << '\n' << timings_table();
  return exit;
}

}  // namespace

Exit run_command(const SolverCommand& options, const Communicator& communicator, const Console& console) {
  try {
    return solve_and_write(options, communicator, console);
  } catch (const InputError& error) {
    report_mistakes(error, options.model.string(), console.err);
    return Exit::bad_input;
  } catch (const WriteError& error) {
    console.err << "socle: " << printable(error.what()) << '\n';
    return Exit::not_written;
  }
}

Exit check_command(const std::filesystem::path& file, const std::filesystem::path& page, const Console& console) {
  try {
    model::Model model = read_model(file);
    prepare_checks(model);
    const model::Connections connections = model::connect(model);
    console.out << heading(model) << text_table(description(model, connections)) << std::flush;
    report_warnings(model.warnings, model.file, console.err);
    report_warnings(connections.warnings, model.file, console.err);
    const std::filesystem::path target = page.empty() ? file.stem() += ".check.html" : page;
    write_check_page(model, connections, target);
    console.out << '\n' << text_table({{"Drawn in:", target.string()}});
    return Exit::ok;
  } catch (const WriteError& error) {
    // A model may well be checked in a folder that cannot be written to.
    console.err << (page.empty() ? "socle: warning: " : "socle: ") << printable(error.what()) << '\n';
    return page.empty() ? Exit::ok : Exit::not_written;
  } catch (const InputError& error) {
    report_mistakes(error, file.string(), console.err);
    return Exit::bad_input;
  }
}

}  // namespace socle
