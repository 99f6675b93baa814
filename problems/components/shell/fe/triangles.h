#pragma once

#include <socle/elements/plate/hct_basis.h>
#include <socle/meshes/triangle_mesh.h>
#include <socle/problems/components/shell/junction.h>
#include <socle/problems/components/shell/plan.h>

#include <vector>

namespace socle::shell {

/// One of the three pieces of a cell: the triangle between a side and the centroid.
struct Spot {
  int cell;
  int piece;
};

/// The mesh of a shell, and which of its cells lie where.
class Triangles {
 public:
  Triangles(const Plan& plan, TriangleMesh mesh);

  [[nodiscard]] const TriangleMesh& mesh() const { return mesh_; }
  /// The cells that this rank works on. They may be all or none.
  [[nodiscard]] Communicator::Range share() const { return share_; }
  /// For work that ends in a sum over the ranks, for which the others would wait.
  [[nodiscard]] Communicator::Range even_share() const { return even_share_; }

  /// The cells whose boxes meet this one.
  [[nodiscard]] std::vector<int> cells_near(const Box& box) const { return index_.meeting(box); }
  /// The pieces that touch a point, the one that holds it best first. For a point outside the slab, the nearest.
  [[nodiscard]] std::vector<Spot> spots_at(const Vec2& at) const;
  /// Those that touch it from within one sector. Their mean is more accurate than any one of them.
  [[nodiscard]] std::vector<Spot> spots_in(const Vec2& at, const Junction& junction, int sector) const;
  /// The cell that holds a point, or is nearest to it. It walks from `start`, and is quick if that is close.
  [[nodiscard]] int cell_at(const Vec2& at, int start) const;
  /// As the mesh gives it, without the search for its curve.
  [[nodiscard]] Edge side(int cell, int s) const {
    return {mesh_.vertices[mesh_.cells[cell][s]], mesh_.vertices[mesh_.cells[cell][(s + 1) % 3]],
            sides_[cell][s].bulge};
  }
  /// The cell beyond a side, or -1.
  [[nodiscard]] int neighbour(int cell, int side) const { return sides_[cell][side].neighbour; }
  [[nodiscard]] bool is_curved(int cell) const {
    return sides_[cell][0].bulge != 0 || sides_[cell][1].bulge != 0 || sides_[cell][2].bulge != 0;
  }
  /// The piece is what lies on the left of the carriers of all these. Any arc comes last.
  [[nodiscard]] std::vector<Edge> bounds_of(const Spot& spot) const;

  /// Over the true, curved cell, piece by piece.
  [[nodiscard]] std::vector<plate::PiecePoint> quadrature(int cell, int exact_degree) const;

 private:
  TriangleMesh mesh_;
  Communicator::Range even_share_, share_;
  BoxIndex index_;
  struct Side {
    int neighbour = -1;
    double bulge = 0;
  };
  std::vector<std::array<Side, 3>> sides_;
};

/// The same for a cell with these sides.
[[nodiscard]] std::vector<plate::PiecePoint> cell_quadrature(const std::array<Edge, 3>& sides, int exact_degree);

}  // namespace socle::shell
