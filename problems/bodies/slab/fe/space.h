#pragma once

#include <socle/meshes/triangle_mesh.h>
#include <socle/problems/bodies/slab/fe/cell.h>

#include <vector>

namespace socle::slab {

/// One of the three polynomial pieces of a cell.
struct Spot {
  int cell;
  int piece;
};

/// The deflections that a finite-element slab can take, and their unknowns.
///
/// Each rigid motion that no rigid line prevents has an unknown of its own, and the dofs hold only the rest, which is
/// gauged at one vertex. Bending then never sees that motion, so its rounding cannot drown a soft support.
/// Likewise the values in each cluster of tiny cells are measured from an offset, one more unknown. Without it the
/// rounding of their stiffness, which grows with 1 / size^2, would act as a spring to the ground.
class Space {
 public:
  Space(const Plan& plan, TriangleMesh mesh, int degree, System& system);

  [[nodiscard]] const TriangleMesh& mesh() const { return mesh_; }
  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] Cell cell(int index) const;
  [[nodiscard]] double rigidity(int cell) const { return rigidities_[cell]; }
  /// The cells that this rank works on.
  [[nodiscard]] Team::Range share() const { return share_; }

  /// The cells whose boxes meet this one.
  [[nodiscard]] std::vector<int> cells_near(const Box& box) const { return index_.meeting(box); }
  /// The pieces that touch a point, the one that holds it best first. For a point outside the slab, the nearest.
  [[nodiscard]] std::vector<Spot> spots_at(const Vec2& at) const;
  /// The piece is what lies on the left of the carriers of all these. Any arc comes last.
  [[nodiscard]] std::vector<Edge> bounds_of(const Spot& spot) const;

  /// The unknowns of the deflection plane[0] + plane[1] x + plane[2] y.
  [[nodiscard]] LinearForm unknowns_of(const Vec3& plane) const;

 private:
  void set_frames(const Plan& plan);
  void add_modes(const Plan& plan, System& system);
  void add_offsets(const Plan& plan, System& system);
  [[nodiscard]] int unknown(int cell, int dof) const { return first_ + dofs_[cell * plate::hct_dofs(degree_) + dof]; }

  TriangleMesh mesh_;
  int degree_;
  Team::Range share_;
  std::vector<int> dofs_;     ///< of each cell in turn, from 0
  int first_ = 0;             ///< the unknown of dof 0
  std::vector<Vec2> frames_;  ///< of each vertex: along a rigid line, so that its conditions fix single unknowns
  std::vector<double> rigidities_;
  BoxIndex index_;
  std::vector<Vec3> modes_;
  int first_mode_ = 0;
  int gauge_ = -1;  ///< the vertex

  struct Offset {
    int unknown;
    Vec2 at;  ///< where it is the whole deflection
  };
  std::vector<Offset> offsets_;
  std::vector<int> offset_of_;  ///< for each dof, or -1
};

}  // namespace socle::slab
