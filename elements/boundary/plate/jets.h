#pragma once

#include <socle/elements/boundary/plate/kernels.h>
#include <socle/elements/common/lanes.h>

#include <array>
#include <vector>

/// The deflection of the endless plate and its derivatives, under the points of a quadrature rule. The layers act as in
/// kernels.h.
namespace socle::kirchhoff {

/// The points of a rule on one layer, four abreast.
class Lumps {
 public:
  /// `density` is times the weight. Its components are along and across the tangent.
  void add(const Vec2& at, const Vec2& tangent, const Density& density);
  /// On the layer of forces.
  void add(const Vec2& at, double force);
  void clear();
  [[nodiscard]] bool empty() const { return size_ == 0; }

 private:
  friend class JetSum;
  /// The idle lanes of the last lie at its first point, and have no density.
  struct Four {
    Lanes x, y;
    ComplexLanes normal_conjugate;
    std::array<Lanes, Density::SizeAtCompileTime> density;
  };
  std::vector<Four> fours_;
  int size_ = 0;
  bool has_first_component_only_ = true;
};

/// A deflection by its complex derivatives d = (d/dx - i d/dy) / 2.
struct ComplexJet {
  Lanes value, laplacian;
  ComplexLanes d1, d2, d3, d_laplacian;
};

/// The jet at one point, summed over many lumps.
class JetSum {
 public:
  /// At a lump itself, its terms without a limit are left out.
  void add(const Plate& plate, Layer layer, const Lumps& lumps, const Vec2& target);
  [[nodiscard]] Jet jet() const;

 private:
  ComplexJet sum_;
};

}  // namespace socle::kirchhoff
