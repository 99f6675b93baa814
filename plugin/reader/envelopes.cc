#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/limits.h>

#include <algorithm>

namespace socle::reader {

bool is_envelope(const Table& analysis) { return analysis["type"].word() == std::ssize(model::analysis_type_names); }

void read_envelope(Reading& reading, const Table& table) {
  if (!is_envelope(table)) return;
  table.allow_only({"name", "type", "analyses"}, "an analysis of type \"envelope\"");
  model::Envelope envelope{table["name"].name(), table.line()};
  std::vector<model::Envelope>& envelopes = reading.model.envelopes;
  if (std::ssize(envelopes) >= model::limits::load_cases)
    table.refuse(fmt::format("there are more envelopes than the limit of {}", model::limits::load_cases));
  if (reading.analyses.contains(envelope.name))
    table["name"].refuse(fmt::format("duplicate name \"{}\": another analysis has it too", envelope.name));
  const Entry names = table["analyses"];
  if (names.is_list() && names.node().items.empty()) names.refuse("names no analysis");
  for (const Entry& name : names.one_or_more()) {
    if (reading.envelopes.contains(name.name()))
      name.refuse(fmt::format("\"{}\" is itself an envelope; name its analyses instead", name.name()));
    const int index = reading.analyses[name];
    const model::AnalysisType type = reading.model.analyses[index].type;
    if (type == model::AnalysisType::buckling || type == model::AnalysisType::influence)
      name.refuse(fmt::format("\"{}\" is of type {}, but an envelope takes linear, second-order and nonlinear analyses",
                              name.name(), model::analysis_type_names[static_cast<int>(type)]));
    if (std::ranges::count(envelope.analyses, index) > 0)
      name.refuse(fmt::format("\"{}\" is named twice", name.name()));
    envelope.analyses.push_back(index);
  }
  reading.envelopes.add(envelope.name, table["name"], static_cast<int>(envelopes.size()));
  envelopes.push_back(std::move(envelope));
}

}  // namespace socle::reader
