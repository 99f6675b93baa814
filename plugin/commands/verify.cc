#include <fmt/format.h>
#include <socle/plugin/commands/messages.h>
#include <socle/plugin/writers/summary.h>
#include <socle/plugin/writers/text_table.h>
#include <socle/plugin/writers/verification_page.h>
#include <socle/problems/solvers/communicator.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <regex>
#include <sstream>

namespace socle {
namespace {

/// What a case that must be refused says in its opening comments.
struct Refusal {
  std::optional<int> exit;
  std::vector<std::string> patterns;
};

Refusal refusal_of(const std::filesystem::path& file) {
  constexpr std::string_view exit_mark = "# exit: ";
  constexpr std::string_view says_mark = "# says: ";
  Refusal refusal;
  std::ifstream stream(file);
  for (std::string line; stream.peek() == '#' && std::getline(stream, line);) {
    if (line.ends_with('\r')) line.pop_back();
    if (line.starts_with(exit_mark))
      std::from_chars(line.data() + exit_mark.size(), line.data() + line.size(), refusal.exit.emplace(-1));
    if (line.starts_with(says_mark)) refusal.patterns.push_back(line.substr(says_mark.size()));
  }
  return refusal;
}

/// Letter case is ignored, except in a pattern of the form (?-i:...).
bool says(const std::string& messages, const std::string& pattern) {
  constexpr std::string_view exact_mark = "(?-i:";
  try {
    if (pattern.starts_with(exact_mark))
      return std::regex_search(messages, std::regex("(" + pattern.substr(exact_mark.size())));
    return std::regex_search(messages, std::regex(pattern, std::regex::icase));
  } catch (const std::regex_error&) {
    return false;
  }
}

struct Outcome {
  Exit exit = Exit::bad_input;
  std::string title, messages;
  std::vector<Comparison> comparisons;
};

Outcome outcome_of(const std::filesystem::path& file, const Communicator& communicator) {
  // Under its own name, a pattern could match the name of the case in place of the message.
  const std::string name = "model.toml";
  Outcome outcome;
  std::ostringstream err;
  try {
    model::Model model = load_model(file, {}, communicator);
    outcome.title = model.title;
    const Calculation calculation(std::move(model), communicator);
    outcome.exit = report_faults(calculation, name, err);
    outcome.comparisons = calculation.details().json->comparisons();
    report_warnings(calculation.results().warnings, name, err);
  } catch (const InputError& error) {
    report_mistakes(error, name, err);
  }
  outcome.messages = err.str();
  return outcome;
}

VerifiedCase verify_case(const std::filesystem::path& file, const Communicator& communicator, std::ostream& out) {
  out << printable((file.parent_path().filename() / file.stem()).string()) << std::endl;
  const Refusal refusal = refusal_of(file);
  const Outcome outcome = outcome_of(file, communicator);
  const int exit = static_cast<int>(outcome.exit);
  TextRows faults;
  if (exit != refusal.exit.value_or(0))
    faults.push_back({"FAIL", fmt::format("exit status {}, expected {}", exit, refusal.exit.value_or(0))});
  for (const std::string& pattern : refusal.patterns)
    if (!says(outcome.messages, pattern)) faults.push_back({"FAIL", fmt::format("no message matches /{}/", pattern)});
  if (!refusal.exit && exit == 0 && outcome.comparisons.empty())
    faults.push_back({"FAIL", "the case has no [[expect]], so it verifies nothing"});

  if (!outcome.comparisons.empty()) out << comparison_table(outcome.comparisons);
  if (refusal.exit && faults.empty()) out << fmt::format("  ok  refused with exit status {}\n", exit);
  out << text_table(faults);
  std::istringstream messages(refusal.exit || !faults.empty() ? outcome.messages : "");
  for (std::string line; std::getline(messages, line);) out << "      " << line << '\n';
  return {file.parent_path().filename().string(),
          file.stem().string(),
          outcome.title,
          faults.empty(),
          outcome.comparisons,
          refusal.exit,
          outcome.messages};
}

std::vector<std::filesystem::path> cases_in(const std::filesystem::path& path) {
  if (std::filesystem::is_regular_file(path)) return {path};
  std::vector<std::filesystem::path> cases;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(path))
    if (entry.path().extension() == ".toml") cases.push_back(entry.path());
  std::ranges::sort(cases);
  return cases;
}

}  // namespace

Exit verify_command(std::vector<std::filesystem::path> paths, bool as_markdown, const Communicator& communicator,
                    const Console& console) {
  std::vector<std::filesystem::path> cases;
  try {
    communicator.run_collectively([&] {
      if (paths.empty())
        paths.push_back(
            (std::filesystem::canonical("/proc/self/exe") / "../../../share/socle/cases").lexically_normal());
      for (const std::filesystem::path& path : paths) {
        const std::size_t before = cases.size();
        if (std::filesystem::exists(path)) std::ranges::copy(cases_in(path), std::back_inserter(cases));
        if (cases.size() == before) throw std::runtime_error("there are no cases (.toml files) in " + path.string());
      }
    });
  } catch (const std::runtime_error& error) {
    console.err << "socle verify: " << printable(error.what()) << '\n';
    return Exit::bad_input;
  }
  // Standard output is then the page alone.
  std::ostream& log = as_markdown ? console.err : console.out;
  std::vector<VerifiedCase> verified;
  verified.reserve(cases.size());
  for (const std::filesystem::path& file : cases) verified.push_back(verify_case(file, communicator, log));
  if (as_markdown) console.out << verification_page(verified);
  const std::size_t failed = std::ranges::count(verified, false, &VerifiedCase::passed);
  log << fmt::format("{} passed, {} failed\n", cases.size() - failed, failed);
  return failed == 0 ? Exit::ok : Exit::does_not_hold;
}

}  // namespace socle
