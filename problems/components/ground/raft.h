#pragma once

#include <socle/meshes/box_index.h>
#include <socle/problems/components/ground/continuum.h>
#include <socle/problems/components/traces.h>

#include <vector>

namespace socle::ground {

/// The contact of one slab with a continuum. `amounts` are those of all the continuum's shapes.
class Raft {
 public:
  /// Adds its cells to the continuum.
  Raft(const Setting& setting, int slab, Continuum& continuum);
  /// Adds the unknowns in which it imports the slab's motion.
  void declare(System& system);
  /// Its pressure shapes, numbered from 0.
  [[nodiscard]] std::vector<PressureCell> pressure_cells() const;

  [[nodiscard]] int slab() const { return slab_; }
  /// Those of the pressure.
  [[nodiscard]] const Communicator::Range& shapes() const { return shapes_; }
  /// In bonded contact, those of the traction along x and then along y follow them, up to here.
  [[nodiscard]] int end() const { return shapes_.begin + directions_ * shapes_.size(); }
  /// The imported unknown that holds the integral of a shape times the slab's displacement in its direction.
  [[nodiscard]] int work(int shape) const { return first_work_ + shape - shapes_.begin; }
  /// The integral of a shape.
  [[nodiscard]] double area(int shape) const { return areas_[shape - shapes_.begin]; }
  /// Where each of its shapes is largest.
  [[nodiscard]] std::vector<Vec2> nodes() const;
  /// In each direction, the work of a uniform traction and of two that tilt.
  [[nodiscard]] std::vector<LinearForm> rigid_work() const;

  /// The pressure at a point, as a functional of the amounts. It is finite, also on the edge.
  [[nodiscard]] LinearForm pressure_form(const Vec2& at) const;
  [[nodiscard]] bool is_on_edge(const Vec2& at) const;
  /// The largest pressure at the probes and clear of the edges.
  [[nodiscard]] double largest_pressure(const Vector& amounts) const;
  /// Likewise the largest pull, or 0.
  [[nodiscard]] double largest_tension(const Vector& amounts) const;
  [[nodiscard]] Wrench resultant(const Vector& amounts) const;
  /// The integral of the pressure over a disc.
  [[nodiscard]] double force_on_disc(const Vector& amounts, const Vec2& center, double radius) const;
  /// The area on which there is pressure.
  [[nodiscard]] double contact_area(const Vector& amounts) const;

 private:
  const model::Model& model_;
  int slab_;
  int directions_;
  Region region_;
  std::vector<soil::Cell> cells_;
  BoxIndex index_;
  Communicator::Range shapes_;
  std::vector<double> areas_;
  int first_work_ = 0;
  std::vector<LinearForm> samples_;  ///< of the pressure
};

}  // namespace socle::ground
