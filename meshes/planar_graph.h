#pragma once

#include <socle/meshes/box_index.h>

#include <vector>

namespace socle {

/// Curves and points, cut against each other so that they meet only at vertices. What was added first stays in place;
/// what comes later within the tolerance is moved onto it.
class PlanarGraph {
 public:
  struct Segment {
    int from, to;
    Edge path;
    std::vector<int> tags;  ///< of the curves that run along it; it has the direction of the first
  };

  explicit PlanarGraph(double tolerance) : tolerance_(tolerance) {}

  /// Returns the vertex.
  int add(const Vec2& point);
  /// A negative tag is not kept.
  void add(const Edge& curve, int tag);

  /// These add only what makes no sliver: nothing that passes within `gap` of something without meeting it, or meets
  /// it at a sharp angle.
  void add_if_clear(const Vec2& point, double gap);
  void add_if_clear(const Edge& curve, double gap);

  [[nodiscard]] const std::vector<Vec2>& vertices() const { return vertices_; }
  [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }

  /// The distance, up to `limit`, to the nearest vertex or segment that does not touch the point.
  [[nodiscard]] double clearance(const Vec2& point, double limit) const;
  /// The distance, up to `limit`, from a point of `segment` to the nearest segment that does not meet that one.
  [[nodiscard]] double width_at(const Segment& segment, const Vec2& point, double limit) const;

 private:
  [[nodiscard]] bool is_clear(const Edge& part, double gap) const;
  [[nodiscard]] std::vector<Edge> paths_near(const Edge& curve, double margin) const;
  void join(int from, int to, double bulge, int tag);

  double tolerance_;
  std::vector<Vec2> vertices_;
  std::vector<Segment> segments_;
  BoxIndex vertex_index_;
  BoxIndex segment_index_;
};

}  // namespace socle
