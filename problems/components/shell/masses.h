#pragma once

#include <socle/problems/components/shell/loads.h>

#include <functional>
#include <vector>

namespace socle::shell {

/// The downward loads on a shell, as masses. Parts may be negative, such as a thin zone.
struct Masses {
  Masses(const Plan& plan, const Loads& loads, const model::Loading& factors);

  struct Point {
    Vec2 at;
    double mass;
  };
  struct Strip {
    Edge path;
    std::function<double(double t)> density;
  };
  struct Patch {
    const Region* region;  ///< null for all of the shell
    std::function<double(const Vec2&)> density;
  };

  /// The sum of all that there is at a point: per area, per length, and in the point itself.
  [[nodiscard]] double per_area(const Vec2& at) const;
  [[nodiscard]] double per_length(const Vec2& at) const;
  [[nodiscard]] double concentrated(const Vec2& at) const;

  double reach;
  double uniform = 0;  ///< per area, beside the patches
  std::vector<Patch> patches;
  std::vector<Strip> strips;
  std::vector<Point> points;
};

}  // namespace socle::shell
