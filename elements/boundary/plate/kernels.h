#pragma once

#include <socle/elements/boundary/plate/fundamental.h>
#include <socle/elements/boundary/plate/source.h>
#include <socle/elements/plate/hct_basis.h>

/// The deflection of the endless plate under each layer, and the work that one layer does on the deflection under
/// another. With the bending moments m(G) and the shear force q(G), a cut deflects the plate by
///
///     w = -integral of [(m(G) n) . grad u - q_n(G) u] ds
///       = integral of [D (1 - nu) c . grad G - D (lap G du/dn - u d(lap G)/dn)] ds.
///
/// The second form follows by parts, and holds the corner forces of the first. Its derivatives are integrated by parts
/// again, so that no work is more singular than 1 / r, and that between two cuts is logarithmic. A pressure acts
/// through the divergence theorem. So these kernels are right only in the sum over closed curves.
namespace socle::kirchhoff {

using plate::Jet;

/// A target and a source point.
struct Pairing {
  Vec2 z;  ///< from the source to the target
  Vec2 target_tangent;
  Vec2 source_tangent;
};

template <Layer Target, Layer Origin>
using Work = Eigen::Matrix<double, components(Target), components(Origin)>;

/// The work of each component at the target on the deflection under each component at the source, for Target <= Origin.
/// Between forces it leaves out G(0), which would drown the interaction of small neighbours.
template <Layer Target, Layer Origin>
[[nodiscard]] Work<Target, Origin> work_kernel(const Plate& plate, const Pairing& pair);

using Density = Eigen::Matrix<double, 5, 1>;  ///< the components of any layer, padded

}  // namespace socle::kirchhoff
