#pragma once

#include <socle/problems/components/shell/fe/cell.h>
#include <socle/problems/components/shell/fe/numbering.h>

#include <socle/problems/components/shell/fe/triangles.h>
#include <vector>

namespace socle::shell {

/// The deflections that a finite-element slab can take, and their unknowns.
///
/// Each rigid motion that no rigid line prevents has an unknown of its own, and the dofs hold only the rest, which is
/// gauged at one vertex. Bending then never sees that motion, so its rounding cannot drown a soft support.
/// Likewise the values in each cluster of tiny cells are measured from an offset, one more unknown. Without it the
/// rounding of their stiffness, which grows with 1 / size^2, would act as a spring to the ground. A cluster with a
/// rigid joint is stiffer still, and its offset tilts too.
class Space : public Triangles {
 public:
  /// Its unknowns start at `first`.
  Space(const Plan& plan, TriangleMesh triangles, int degree, int first);

  /// Adds its unknowns and their gauges to a system that has `first` unknowns so far.
  void declare(System& system) const;
  /// Those of the rigid motions. None if one that the lines leave free has no unknown: a turn about a straight hinge.
  [[nodiscard]] std::optional<std::vector<int>> mode_unknowns() const;

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] Cell cell(int index) const;
  [[nodiscard]] double rigidity(int cell) const { return rigidities_[cell]; }

  /// The unknowns of each deflection plane[0] + plane[1] x + plane[2] y.
  [[nodiscard]] std::array<LinearForm, 3> unknowns_of(const std::array<Vec3, 3>& planes) const;

 private:
  [[nodiscard]] int add_unknowns(int count);
  /// `table` holds the dofs of the planes 1, x and y, and is filled when it is first needed.
  [[nodiscard]] LinearForm unknowns_of(const Vec3& plane, Eigen::Matrix3Xd& table) const;
  void set_frames(const Plan& plan);
  void add_modes(const Plan& plan);
  void add_offsets(const Plan& plan);

  int degree_;

  DofNumbering numbering_;
  int first_;  ///< the unknown of dof 0
  std::vector<Unknown> kinds_;
  std::vector<int> gauges_;   ///< the dofs that are held at 0
  std::vector<Vec2> frames_;  ///< of each vertex: along a rigid line, so that its conditions fix single unknowns
  std::vector<double> rigidities_;

  std::vector<Vec3> modes_;
  int first_mode_ = 0;
  bool has_hidden_mode_ = false;
  int gauge_ = -1;  ///< the vertex

  struct Offset {
    int unknown;  ///< the first
    Vec2 at;      ///< where it is the whole deflection
    bool tilts;

    /// One for each of its unknowns.
    [[nodiscard]] std::vector<Vec3> planes() const;
  };
  std::vector<Offset> offsets_;
  std::vector<int> offset_of_;  ///< for each dof, or -1
};

}  // namespace socle::shell
