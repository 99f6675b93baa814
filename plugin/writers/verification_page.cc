#include <fmt/format.h>
#include <socle/plugin/writers/text_table.h>
#include <socle/plugin/writers/verification_page.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace socle {
namespace {

std::string markdown_text(const std::string& text) {
  std::string safe;
  for (const char c : printable(text)) {
    if (std::string_view("\\`*_[]<>|&$~").find(c) != std::string_view::npos) safe += '\\';
    safe += c;
  }
  return safe;
}

std::string case_section(const VerifiedCase& one) {
  std::string text = fmt::format("\n### {}{}\n\n", markdown_text(one.name), one.passed ? "" : " (FAILED)");
  if (!one.title.empty()) text += markdown_text(one.title) + "\n\n";
  text += "| result | reference | socle | error | allowed | source |\n| --- | ---: | ---: | ---: | ---: | --- |\n";
  const std::string* last_source = nullptr;
  for (const Comparison& comparison : one.comparisons) {
    const model::Expectation& expected = comparison.expectation;
    const bool repeats = last_source != nullptr && *last_source == expected.source && !expected.source.empty();
    text +=
        fmt::format("| {}{} | {:.7g} | {} | {} | {} | {} |\n", markdown_text(expected.result),
                    comparison.holds() ? "" : " **FAILED**", expected.value,
                    comparison.found ? fmt::format("{:.7g}", *comparison.found) : "none",
                    comparison.found ? comparison.error_text(std::abs(*comparison.found - expected.value)) : "",
                    comparison.error_text(comparison.allowed()), repeats ? "as above" : markdown_text(expected.source));
    last_source = &expected.source;
  }
  return text;
}

}  // namespace

std::string verification_page(const std::vector<VerifiedCase>& cases) {
  std::map<std::string, std::vector<const VerifiedCase*>> folders;
  for (const VerifiedCase& one : cases) folders[one.folder].push_back(&one);
  std::string head = fmt::format(
      "# Verification\n\nEach case under `verification/cases/` is a model with reference values and their sources, or "
      "a model "
      "that must be\nrefused. Errors are relative unless marked abs. This page is the output of socle {}:\n\n"
      "```sh\nsocle verify --markdown > docs/verification.md\n```\n\n"
      "| group | cases | passed | reference values |\n| --- | ---: | ---: | ---: |\n",
      SOCLE_VERSION);
  std::string body;
  for (const auto& [folder, own] : folders) {
    std::size_t values = 0;
    std::string refusals;
    std::string sections;
    for (const VerifiedCase* one : own) {
      values += one->comparisons.size();
      if (one->refusal)
        refusals += fmt::format("| {}{} | {} | {} |\n", markdown_text(one->name), one->passed ? "" : " **FAILED**",
                                *one->refusal, markdown_text(one->messages.substr(0, one->messages.find('\n'))));
      else
        sections += case_section(*one);
    }
    head += fmt::format("| {} | {} | {} | {} |\n", markdown_text(folder), own.size(),
                        std::ranges::count(own, true, &VerifiedCase::passed), values);
    body += fmt::format("\n## {}\n{}{}{}", markdown_text(folder),
                        refusals.empty() ? "" : "\n| refused case | exit status | message |\n| --- | ---: | --- |\n",
                        refusals, sections);
  }
  return head + body;
}

}  // namespace socle
