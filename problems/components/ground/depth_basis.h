#pragma once

#include <socle/elements/soil/pile.h>

#include <map>
#include <vector>

namespace socle::ground {

/// From a distance, the ground between two vertical lines is smooth in both depths. So piles of all sizes can share one
/// table: that between forces at Gauss points of the depth, reduced to the few mixes of them that are felt so far away.
class DepthBasis {
 public:
  /// For distances between `nearest` and `reach`, from these kinds of pile to each other and to level planes at some
  /// depths.
  DepthBasis(const soil::Strata& strata, const std::vector<soil::Pile>& kinds, const std::vector<double>& depths,
             double nearest, double reach, double tolerance);

  struct Modes {
    int count = 0;
    int size = 0;  ///< of the table: the modes, and then the planes
    /// As of `soil::between_axes`.
    soil::RadialTable table;
    std::vector<Matrix> of_kind;  ///< each depth shape of a pile (rows) as a sum of the modes

    /// The functions of `soil::between_axes` for two kinds, at some nodes of the table.
    [[nodiscard]] Matrix between(int a, int b, int first, int nodes) const;
  };
  [[nodiscard]] const Modes& beyond(double distance) const;

 private:
  double nearest_;
  double tolerance_;
  int points_ = 0;
  int size_ = 0;
  soil::RadialTable table_;
  std::vector<Matrix> of_kind_;             ///< as in Modes, for the points
  mutable std::map<int, Modes> by_octave_;  ///< of the distance
};

}  // namespace socle::ground
