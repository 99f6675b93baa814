#pragma once

#include <socle/plugin/writers/results_json.h>
#include <socle/plugin/writers/text_table.h>
#include <socle/problems/model/connections.h>

#include <string>
#include <vector>

/// Text for the terminal.
namespace socle {

/// The model's title, or else its file, with its units.
[[nodiscard]] std::string heading(const model::Model& model);

/// What the model holds and how it is joined.
[[nodiscard]] TextRows description(const model::Model& model, const model::Connections& connections);
/// "linear, 1.35 x dead + 1.5 x wind"
[[nodiscard]] std::string analysis_text(const model::Model& model, const model::Analysis& analysis);
/// "envelope of left, right"
[[nodiscard]] std::string envelope_text(const model::Model& model, const model::Envelope& envelope);

/// The leading values of an analysis with their estimated errors, and its checks beside their hand values.
[[nodiscard]] std::string summary(const model::Model& model, const AnalysisResult& result);
/// The extremes of the leading values, over all probes, cuts, piles and supports.
[[nodiscard]] std::string summary(const model::Model& model, const EnvelopeResult& result);

/// The leading values of an analysis beside those of the other method.
[[nodiscard]] std::string cross_check_table(const model::Model& model, const AnalysisResult& result,
                                            const CrossCheck& check);

/// A row for each: reference, result, error and source.
[[nodiscard]] std::string comparison_table(const std::vector<Comparison>& comparisons);

}  // namespace socle
