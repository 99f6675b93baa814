#pragma once

#include <socle/problems/components/shell/loads.h>

#include <functional>
#include <string>
#include <vector>

namespace socle::shell {

/// Where a column or pile bears on a slab, in the coordinates of its plan.
struct Pad {
  std::string name;
  Vec2 at;
  Shape outline;  ///< no edges for a true point
  Region region;  ///< clipped to the slab
  std::function<Motion(const Vector& x)> force;
};

/// The statics of a small part of a slab in one state. Nothing here communicates.
class FreeBody {
 public:
  /// `soil_pressure` includes any force of inertia, and is asked only for points of the slab.
  FreeBody(const Plan& plan, const Loads& loads, const std::vector<Pad>& pads, const Solution& solution,
           std::function<double(const Vec2&)> soil_pressure);

  /// The loads, soil pressure, columns and piles on the part of the slab in a convex shape. What lies on the shape's
  /// outline is left out, and so are the forces of edges, walls and ribs.
  [[nodiscard]] Resultant within(const Shape& shape) const;

  /// Whether a rib, or an edge or wall that holds the deflection, passes through the shape.
  [[nodiscard]] bool has_line_support(const Shape& shape) const;

 private:
  [[nodiscard]] std::vector<Edge> parts_within(const Region& region, const Edge& path) const;
  [[nodiscard]] bool is_within(const Region& region, const Vec2& point) const;
  [[nodiscard]] Resultant integral(const Region& region, int order,
                                   const std::function<double(const Vec2&)>& upward) const;
  [[nodiscard]] Resultant of_pad(const Pad& pad, const Region& region) const;
  [[nodiscard]] Resultant of_loads(const Region& region, const Region& on_slab) const;
  [[nodiscard]] int soil_order(const Region& region) const;

  const Plan& plan_;
  const Loads& loads_;
  const std::vector<Pad>& pads_;
  const Solution& solution_;
  std::function<double(const Vec2&)> soil_pressure_;
  BoxIndex pad_index_;
};

}  // namespace socle::shell
