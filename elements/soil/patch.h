#pragma once

#include <socle/elements/soil/cell.h>

#include <array>

namespace socle::soil {

/// Quadrature points, each with its weight times the six shapes of a cell.
struct Samples {
  static constexpr int max_order = 12;
  int count = 0;
  std::array<Vec2, max_order * max_order> at;
  std::array<Vec6, max_order * max_order> weights;
};

/// The Gauss points along a patch and across it.
struct Order {
  int along;
  int across;
};

/// A cell or a triangular part of it, ready for quadrature. Its rules are products that collapse at the corner opposite
/// the shortest edge, so a thin strip needs few points across.
class Patch {
 public:
  explicit Patch(const Cell& cell);

  [[nodiscard]] const Vec2& center() const { return center_; }
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] double width() const { return width_; }

  /// Lower bounds on the distance, which are close where it is small.
  [[nodiscard]] double gap(const Vec2& point) const;
  [[nodiscard]] double gap(const Patch& other) const;

  /// The order that integrates a function with a singularity at this distance to about 1e-6. It is above
  /// Samples::max_order if there is none.
  [[nodiscard]] Order order(double distance) const;
  /// With `crowded`, the points gather toward the edges, for functions whose slope is infinite there.
  void sample(Order order, Samples& samples, bool crowded = false) const;
  /// Cut through the longest edge.
  [[nodiscard]] std::array<Patch, 2> halves() const;

  /// Calls add(point, weights) over a rule for a function that is singular at the distance `distance_of(patch)` > 0.
  template <class Distance, class Add>
  void integrate(const Distance& distance_of, const Add& add) const {
    const Order needed = order(distance_of(*this));
    if (needed.along > 8) {
      for (const Patch& half : halves()) half.integrate(distance_of, add);
      return;
    }
    Samples samples;
    sample(needed, samples);
    for (int i = 0; i < samples.count; ++i) add(samples.at[i], samples.weights[i]);
  }

 private:
  Patch(const std::array<Vec2, 3>& corners, const std::array<Vec3, 3>& barycentric);
  [[nodiscard]] double separation(const Patch& other) const;

  std::array<Vec2, 3> corners_;
  std::array<Vec3, 3> barycentric_;  ///< of the corners, in the cell
  Vec2 center_;
  double radius_ = 0;
  double length_ = 0;
  double width_ = 0;
  double area_ = 0;
};

}  // namespace socle::soil
