#pragma once

#include <socle/verification/closed_forms/cantilever.h>

namespace socle::hand {

/// Bounds on the lowest frequency of sway, in cycles per time.
struct FrequencyBounds {
  double dunkerley = 0;  ///< from below
  double rayleigh = 0;   ///< from above
};

/// Of a cantilever on a base spring. Its axial loads over `g` are its masses m, and it has no other load or preload.
/// With the deflection w under those loads acting sideways, and the deflection a(x) at x under a unit force there,
///
///     Rayleigh:  omega^2 = g sum(m w) / sum(m w^2),        Dunkerley:  1 / omega^2 = sum(m a).
///
/// Throws std::invalid_argument if it has no mass, or a negative one.
[[nodiscard]] FrequencyBounds frequency_bounds(const Cantilever& tower, double g);

}  // namespace socle::hand
