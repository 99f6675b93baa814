#pragma once

#include <socle/problems/components/ground/clusters.h>

#include <vector>

namespace socle::ground {

/// A cluster as it is seen from afar: sources at a few points in plan, in each direction of the contact. Those of a
/// cell are forces on its plane. Those of a pile are the modes of a DepthBasis, on its axis and on four lines of its
/// shaft.
class FarView {
 public:
  /// `modes` may be null if neither cluster has piles. All must outlive it.
  FarView(const Continuum& continuum, const Cluster& cluster, const DepthBasis::Modes* modes);

  [[nodiscard]] int size() const { return size_; }
  /// The flexibility between its sources and one of another view.
  [[nodiscard]] Vector flexibility(const FarView& other, int source) const;
  /// Turns a row for each source into a row for each shape.
  [[nodiscard]] Matrix on_shapes(const Matrix& on_sources) const;

 private:
  struct Point {
    Vec2 at;
    int level;  ///< -1 on a pile
    int first;  ///< source
  };
  struct Share {
    int slot;
    int source;
    double weight;
  };
  struct PlacedPile {
    int kind;
    int slot;
    int source;
  };
  void add_point(const Vec2& at, int level);

  const Continuum& continuum_;
  const DepthBasis::Modes* modes_;
  int shapes_;
  int size_ = 0;
  std::vector<Point> points_;
  std::vector<Share> shares_;  ///< of the cells
  std::vector<PlacedPile> piles_;
};

}  // namespace socle::ground
