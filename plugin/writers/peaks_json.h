#pragma once

#include <socle/problems/model/results.h>

#include <optional>
#include <string>
#include <vector>

namespace socle {

/// The JSON object of some peaks, with a line for each quantity of a body. A large frame has a million numbers here,
/// which are too many to build a tree of. In an envelope, each peak names the analysis that governs. Empty
/// without peaks.
[[nodiscard]] std::string peaks_json(const model::Model& model, const std::vector<BodyPeaks>& peaks, bool is_envelope);

/// The path from an analysis to the first number that is NaN.
[[nodiscard]] std::optional<std::string> path_of_nan_peak(const std::vector<BodyPeaks>& peaks);

/// With U+FFFD for what is not UTF-8.
[[nodiscard]] std::string json_string(const std::string& text);

}  // namespace socle
