#pragma once

#include <socle/elements/boundary/plate/jets.h>

#include <map>
#include <utility>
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

  /// A source with one distribution, for the jets at many points. It keeps the rules that distant points take.
  class Distribution {
   public:
    explicit Distribution(Source source) : source_(std::move(source)) {}
    [[nodiscard]] const Source& source() const { return source_; }

   private:
    friend Integrator;
    Source source_;
    mutable std::vector<Lumps> lumps_;  ///< by their number, placed from the arc's anchor
  };
  void add_jet(const Distribution& distribution, const Spot& at, JetSum& sum) const;

 private:
  void add_jet(const Source& source, int distribution, const Spot& at, JetSum& sum) const;
  /// Third derivatives of the kernels are harder to integrate than their values.
  [[nodiscard]] double jet_digits() const { return digits_ + 4; }

  Plate plate_;
  double digits_;
  /// Neighbours take a hundred times as long as other pairs, and those round each of many like columns are congruent.
  /// So their integrals are kept, by their shape.
  mutable std::map<std::vector<double>, Matrix> neighbours_;
};

}  // namespace socle::kirchhoff
