#pragma once

#include <socle/verification/checks/column_line.h>
#include <socle/verification/closed_forms/cantilever.h>

namespace socle::checks {

/// The column in one bending plane, clamped, under the loads that act on it above its base. The result refers to
/// `model` and `line`.
[[nodiscard]] hand::Cantilever hand_column(const model::Model& model, const ColumnLine& line,
                                           const model::Loading& loading, const Vec3& direction);

}  // namespace socle::checks
