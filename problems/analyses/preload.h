#pragma once

#include <socle/problems/analyses/equations.h>

#include <optional>
#include <string>

/// What buckling and vibration have in common: a state about which the structure is linearised.
namespace socle {

/// The geometric stiffness of `loading`, whose linear solution under the contact of `state` is left in that. Throws
/// NoAnswer if it is above buckling.
[[nodiscard]] MatrixSum constant_stiffness(Equations& equations, const model::Loading& loading, Solution& state);

/// Says which ties and struts take part, if there are any.
[[nodiscard]] std::optional<std::string> taut_bars_text(const model::Model& model, const Snapshot& state);

}  // namespace socle
