#pragma once

#include <socle/problems/model/results.h>
#include <socle/problems/solvers/team.h>

#include <functional>
#include <string>

namespace socle {

/// Runs every analysis of the model to its tolerance. An analysis without an answer is marked as failed, and the
/// others still run. `progress` hears a line for each step. Collective; throws InputError alike on every rank.
/// The model must outlive the results' pictures.
[[nodiscard]] Results solve(const model::Model& model, const Team& team = Team(),
                            const std::function<void(const std::string&)>& progress = {});

}  // namespace socle
