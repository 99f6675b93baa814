#pragma once

#include <socle/problems/results/peaks/domain.h>

#include <functional>

namespace socle::peaks {

/// The height of a point at which a function has no value.
inline constexpr double nowhere = -model::rigid;

struct Summit {
  double height = nowhere;
  field::Spot spot;
};

/// A function on a sheet whose greatest value is sought.
struct Landscape {
  const Domain& domain;
  /// It is asked only for points of the domain, and may still answer `nowhere`.
  std::function<double(const field::Spot&)> height;
  bool is_force = false;   ///< it has no value in rigid joints
  bool is_smooth = false;  ///< across all lines but those that bound it
  double precision = 0;    ///< of the height
  /// Set if the height is a - |(b, c)| of a smooth (a, b, c), as a principal value is. Its top is often a cone's tip.
  std::function<Vec3(const Vec2&)> cone;
};

/// The top of the hill on which `start` lies, by Newton's method on stencils that shrink from `step`, and along the
/// lines that it meets. Steps are binary fractions of the first, so that like functions ask for the same points. It
/// gives up early on a hill that stays below `rival`. Unless it `is_near_top` already, it takes two stencils or more.
[[nodiscard]] Summit climb(const Landscape& landscape, const Summit& start, double step, double rival,
                           bool is_near_top);

}  // namespace socle::peaks
