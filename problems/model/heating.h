#pragma once

#include <socle/problems/model/model.h>

#include <utility>
#include <vector>

namespace socle::model {

/// How a body would deform if nothing held it.
struct ThermalStrain {
  double stretch = 0;    ///< alpha times the temperature
  double curvature = 0;  ///< alpha times the gradient: the deflection along z has minus this second derivative
};

/// The temperature loads on one body.
struct Heating {
  std::vector<std::pair<int, ThermalStrain>> cases;  ///< each with its load case

  /// The loading may be empty.
  [[nodiscard]] ThermalStrain under(const Loading& loading) const;
  [[nodiscard]] ThermalStrain in_case(int load_case) const;
  [[nodiscard]] bool stretches() const;
  [[nodiscard]] bool bends() const;
};

/// One for each member, slab or wall.
[[nodiscard]] std::vector<Heating> heatings(const Model& model, BodyKind kind);

/// A force that is rounding noise beside those which the temperature loads would cause in bodies that cannot move.
[[nodiscard]] double negligible_thermal_force(const Model& model);

}  // namespace socle::model
