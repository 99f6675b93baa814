#pragma once

#include <socle/problems/model/results.h>
#include <socle/problems/model/shells.h>

#include <vector>

namespace socle::checks {

/// The values of y between which a region changes smoothly, and more, so that none are over `step` apart.
[[nodiscard]] std::vector<double> band_limits(const std::vector<Edge>& boundary, double step, double reach);

/// The loads on some shells, self-weight included, lumped at Gauss points no more than `step` apart in y.
[[nodiscard]] std::vector<Wrench> lumped_loads(const model::Model& model,
                                               const std::vector<const model::Shell*>& shells,
                                               const model::Loading& loading, double step);
/// The same without those that are spread over an area.
[[nodiscard]] std::vector<Wrench> lumped_line_and_point_loads(const model::Model& model,
                                                              const std::vector<const model::Shell*>& shells,
                                                              const model::Loading& loading, double step);

}  // namespace socle::checks
