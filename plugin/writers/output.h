#pragma once

#include <socle/problems/model/results.h>
#include <socle/problems/solvers/team.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace socle {

/// For each analysis, the name of its .pvd file: its own name, less what a file name cannot hold on common systems,
/// and unique whatever the letter case.
[[nodiscard]] std::vector<std::string> collection_names(const model::Model& model);

/// Finds out, before any solving, whether results can be written there. Collective; throws WriteError on every rank.
void check_output(const model::Model& model, const std::filesystem::path& folder, const Team& team);

/// Writes the pictures, then the text that `json` gives as results.json, whole or not at all. All ranks must see the
/// same folder. Collective; throws WriteError on every rank.
void write_output(const model::Model& model, const Results& results, const std::function<std::string()>& json,
                  const std::filesystem::path& folder, const Team& team);

}  // namespace socle
