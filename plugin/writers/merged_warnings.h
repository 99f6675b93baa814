#pragma once

#include <socle/problems/model/model.h>

#include <string>
#include <vector>

namespace socle {

/// For people to read: where more than three warnings differ only in their analysis, names and numbers, the first
/// stands for all, and names the others' subjects.
[[nodiscard]] std::vector<std::string> merged_warnings(const model::Model& model,
                                                       const std::vector<std::string>& warnings);

}  // namespace socle
