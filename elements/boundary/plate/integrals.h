#pragma once

#include <socle/elements/boundary/plate/kernels.h>

#include <map>
#include <vector>

namespace socle::kirchhoff {

/// Integrates the kernels of one plate over sources, however near they are to each other.
class Integrator {
 public:
  /// `accuracy` is relative to the interaction of neighbours.
  Integrator(const Plate& plate, double accuracy);

  [[nodiscard]] const Plate& plate() const { return plate_; }

  /// The work of each distribution of `a` on the deflection under each of `b`, which by Betti's theorem is also that
  /// of `b` on `a`. Forces along a cut act on its left side; a point must not lie on a cut.
  [[nodiscard]] Matrix work(const Source& a, const Source& b) const;

  /// The deflection under each distribution, at a point that lies on no cut.
  [[nodiscard]] Vector deflections(const Source& source, const Spot& at) const;

  /// The deflection and its derivatives under one distribution. Only an area's arc may pass through the point.
  [[nodiscard]] Jet jet(const Source& source, int distribution, const Spot& at) const;

 private:
  Plate plate_;
  double digits_;
  /// Neighbours take a hundred times as long as other pairs, and those round each of many like columns are congruent.
  /// So their integrals are kept, by their shape.
  mutable std::map<std::vector<double>, Matrix> neighbours_;
};

}  // namespace socle::kirchhoff
