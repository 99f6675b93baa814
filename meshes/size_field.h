#pragma once

#include <socle/meshes/box_index.h>

#include <vector>

namespace socle {

/// The element size wanted at each point: the least of `largest` and, over all sources, size + growth * distance.
class SizeField {
 public:
  SizeField(double largest, double growth) : largest_(largest), growth_(growth) {}

  void add(const Vec2& point, double size) { add(Edge{point, point}, size); }
  void add(const Edge& path, double size);

  [[nodiscard]] double operator()(const Vec2& at) const;
  [[nodiscard]] bool is_uniform() const { return sources_.empty(); }
  [[nodiscard]] double largest() const { return largest_; }

 private:
  struct Source {
    Edge path;
    double size;
  };

  double largest_;
  double growth_;
  std::vector<Source> sources_;
  BoxIndex index_;
};

}  // namespace socle
