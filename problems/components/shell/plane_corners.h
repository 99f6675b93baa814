#pragma once

#include <socle/problems/components/shell/landmarks.h>
#include <socle/problems/components/shell/loads.h>

#include <string_view>
#include <vector>

namespace socle::shell {

/// The p with which the displacement in the plane goes as r^p near a landmark, or 1 if the stress stays finite. A rib
/// or a joint counts as a line that cannot stretch, which is how it seems from close by.
[[nodiscard]] double plane_exponent(const Plan& plan, const Landmark& landmark);

/// Whether a held edge passes on to another wall there, which has a reaction of its own.
[[nodiscard]] bool parts_reactions(const Plan& plan, const Landmark& landmark);
/// Across such a fold each wall is nearly free, and so as singular as the end of a fixed edge.
inline constexpr double parted_exponent = 0.75;

/// The places at which membrane forces are infinite under one loading.
class PlaneSingularities {
 public:
  PlaneSingularities(const Plan& plan, const std::vector<Landmark>& landmarks, const Loads& loads,
                     const model::Loading& loading);

  struct Point {
    Vec2 at;
    double radius;
    std::string_view cause;
    bool moves_without_limit = false;
    Vec3 force = Vec3::Zero();  ///< if so: fx, fy and the moment
  };
  /// Null if there is none.
  [[nodiscard]] const Point* at(const Vec2& point) const;
  /// Whether the point is far enough from them for its values to set the scale of errors.
  [[nodiscard]] bool is_clear(const Vec2& point) const;
  void list(std::vector<field::Singularity>& all) const;

 private:
  void add(const Point& point);

  double reach_;
  std::vector<Point> points_;
  BoxIndex index_;
};

}  // namespace socle::shell
