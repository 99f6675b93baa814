#include <fmt/format.h>
#include <socle/plugin/writers/merged_warnings.h>
#include <socle/problems/model/gathered_warnings.h>

#include <algorithm>

namespace socle {
namespace {

/// Without its names in quotes, its numbers and its places.
std::string pattern_of(std::string_view text) {
  std::string pattern;
  bool is_quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    is_quoted = is_quoted != (text[i] == '"');
    const bool is_exponent = text[i] == 'e' && i > 0 && '0' <= text[i - 1] && text[i - 1] <= '9';
    if (!is_quoted && !is_exponent && std::string_view("0123456789+-.,[] ").find(text[i]) == std::string_view::npos)
      pattern += text[i];
  }
  return pattern;
}

std::string_view first_name_in(std::string_view text) {
  const std::size_t start = text.find('"');
  const std::size_t end = text.find('"', start + 1);
  return start == std::string_view::npos || end == std::string_view::npos ? "" : text.substr(start, end - start + 1);
}

}  // namespace

std::vector<std::string> merged_warnings(const model::Model& model, const std::vector<std::string>& warnings) {
  model::GatheredWarnings gathered;
  for (const std::string& warning : warnings) {
    const auto is_of = [&warning](const model::Analysis& one) {
      return warning.starts_with(one.name) && warning.compare(one.name.size(), 2, ": ") == 0;
    };
    const auto analysis = std::ranges::find_if(model.analyses, is_of);
    const bool has_analysis = analysis != model.analyses.end();
    const std::string_view text = std::string_view(warning).substr(has_analysis ? analysis->name.size() + 2 : 0);
    const std::string_view name = first_name_in(text);
    const std::string_view opening =
        has_analysis ? analysis->name : text.substr(0, std::min<std::size_t>(text.find(':'), 30));
    gathered.add(pattern_of(text),
                 name.empty()   ? std::string(opening)
                 : has_analysis ? fmt::format("{} in {}", name, opening)
                                : std::string(name),
                 warning);
  }
  return gathered.texts();
}

}  // namespace socle
