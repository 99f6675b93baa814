#pragma once

#include <socle/problems/components/shell/fe/space.h>
#include <socle/problems/components/shell/loads.h>

#include <vector>

namespace socle::shell {

/// The strips and patches of one load case on a finite-element slab.
struct SpreadLoad {
  LinearForm work;                          ///< this rank's share
  Resultant resultant = Resultant::Zero();  ///< whole, and by the same quadrature
};

/// One for each load case. Collective.
[[nodiscard]] std::vector<SpreadLoad> spread_loads(const Plan& plan, const Space& space, const Loads& loads);

/// Upward, on the whole slab. Collective.
[[nodiscard]] SpreadLoad unit_pressure_load(const Plan& plan, const Space& space);

/// Adds this rank's share of the forces that would bend the slab to a free curvature, as of model::ThermalStrain.
void add_gradient_load(const Plan& plan, const Space& space, double curvature, Vector& forces);

}  // namespace socle::shell
