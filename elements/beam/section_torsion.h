#pragma once

#include <socle/elements/beam/section.h>

namespace socle::beam {

/// Saint-Venant's torsion constant of a solid rectangle, by his series.
[[nodiscard]] double rectangle_torsion(double b, double h);

/// Saint-Venant's torsion constant of a box, I or T with sharp corners, to about 1e-4. Prandtl's stress function solves
///
///     laplace(phi) = -2,   phi = 0 on the outline,   phi constant over a hole,   J = 2 integral(phi)
///
/// with the integral taken over the hole too. Results are remembered by their dimensions.
[[nodiscard]] double walled_torsion(const Section& section);

}  // namespace socle::beam
