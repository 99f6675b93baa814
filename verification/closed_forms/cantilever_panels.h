#pragma once

#include <socle/verification/closed_forms/cantilever.h>

namespace socle::hand {

/// A stretch of a cantilever on which everything is smooth, with what statics alone gives.
struct StaticPanel {
  double from = 0, to = 0;
  Samples bending_flexibility{}, shear_flexibility{};  ///< 1 / EI and 1 / GA
  Samples axial{}, shear{}, moment{};                  ///< in first order

  [[nodiscard]] double width() const { return to - from; }
};

/// Checks the input, and divides the height, base first, until polynomials resolve the loads and stiffnesses.
[[nodiscard]] std::vector<StaticPanel> static_panels(const Cantilever& cantilever);

/// Halves panels until h sqrt(|N| / EI) <= 2 under `factor` times the axial loads, so that repeated integration
/// settles quickly on each.
void shorten_panels(std::vector<StaticPanel>& panels, double factor);

}  // namespace socle::hand
