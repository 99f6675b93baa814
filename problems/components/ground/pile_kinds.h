#pragma once

#include <socle/problems/components/ground/depth_basis.h>

#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace socle::ground {

/// The different piles of one soil, with their tables. The cost grows only in proportion to their number.
class PileKinds {
 public:
  /// Returns the index of its kind.
  int add(const soil::Pile& pile, const Vec2& at);
  /// Once all piles are there: for level planes at some depths, up to the distance `reach`, and to a relative
  /// tolerance.
  void tabulate(const soil::Strata& strata, const std::vector<double>& depths, double reach, double tolerance);

  [[nodiscard]] const soil::Pile& operator[](int kind) const { return kinds_[kind]; }
  [[nodiscard]] const Matrix& own_flexibility(int kind) const { return own_[kind]; }
  /// As `soil::surface_settlements`.
  [[nodiscard]] const soil::RadialTable& on_plane(int kind, int level) const { return on_planes_[kind][level]; }
  /// Between two piles, of which the first stands `apart` from the second.
  [[nodiscard]] Matrix flexibility(int a, int b, const Vec2& apart) const;

  /// From this clear distance on, a pile may be seen through the modes that all share.
  [[nodiscard]] double nearest() const { return nearest_; }
  [[nodiscard]] const DepthBasis::Modes& modes_beyond(double distance) const;

 private:
  std::vector<soil::Pile> kinds_;
  std::vector<std::pair<Vec2, double>> circles_;  ///< of all piles
  soil::Strata strata_;
  std::vector<double> depths_;
  double reach_ = 0;
  double tolerance_ = 0;
  double nearest_ = 0;
  std::vector<Matrix> own_;
  std::vector<std::vector<soil::RadialTable>> on_planes_;
  // Both are made when they are first needed.
  mutable std::map<std::pair<int, int>, soil::RadialTable> between_axes_;
  mutable std::optional<DepthBasis> basis_;
};

}  // namespace socle::ground
