#pragma once

#include <socle/elements/boundary/plane_stress/sheet.h>

namespace socle::plane_stress {

/// How one face of a wedge is held.
struct WedgeFace {
  int held = 0;  ///< the number of directions: none, `direction`, or both
  Vec2 direction = Vec2::UnitX();
};

/// The least real part of the exponents p with which a displacement r^p f(angle) meets the conditions on both faces
/// (Williams), or 1 if none is less. Below 1, the stress at the tip is infinite. The wedge opens anticlockwise through
/// `angle` from its first face, which runs along the first axis.
[[nodiscard]] double wedge_exponent(const Sheet& sheet, double angle, const WedgeFace& first, const WedgeFace& second);

}  // namespace socle::plane_stress
