#pragma once

#include <socle/meshes/box_index.h>
#include <socle/problems/bodies/ground/continuum.h>
#include <socle/problems/bodies/slab/slab.h>

#include <vector>

namespace socle::ground {

/// The contact of one slab with a continuum. `amounts` are those of all the continuum's shapes.
class Raft {
 public:
  /// Adds its cells to the continuum.
  Raft(const Setting& setting, int slab, Continuum& continuum);
  /// Asks the slab for the work of each shape.
  void join(Slab& slab);

  [[nodiscard]] int slab() const { return slab_; }
  [[nodiscard]] const Team::Range& shapes() const { return shapes_; }
  /// The integral of a shape times the slab's uz.
  [[nodiscard]] const LinearForm& work(int shape) const { return work_[shape - shapes_.begin]; }
  /// The integral of a shape.
  [[nodiscard]] double area(int shape) const { return areas_[shape - shapes_.begin]; }
  /// The work of a uniform pressure and of two that tilt.
  [[nodiscard]] std::array<LinearForm, 3> rigid_work() const;

  /// The pressure at a point, as a functional of the amounts. It is finite, also on the edge.
  [[nodiscard]] LinearForm pressure_form(const Vec2& at) const;
  [[nodiscard]] bool is_on_edge(const Vec2& at) const;
  /// The largest pressure at the probes and clear of the edges.
  [[nodiscard]] double largest_pressure(const Vector& amounts) const;
  /// Likewise the largest pull, or 0.
  [[nodiscard]] double largest_tension(const Vector& amounts) const;
  [[nodiscard]] Wrench resultant(const Vector& amounts) const;
  /// The area on which there is pressure.
  [[nodiscard]] double contact_area(const Vector& amounts) const;

 private:
  const model::Model& model_;
  int slab_;
  Region region_;
  std::vector<soil::Cell> cells_;
  BoxIndex index_;
  Team::Range shapes_;
  std::vector<double> areas_;
  std::vector<LinearForm> work_;
  std::vector<LinearForm> samples_;  ///< of the pressure
};

}  // namespace socle::ground
