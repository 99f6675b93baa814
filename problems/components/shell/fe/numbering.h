#pragma once

#include <socle/meshes/triangle_mesh.h>

#include <span>
#include <vector>

namespace socle::shell {

/// The numbers that a DoFHandler gives to the unknowns of FE_HCT on a mesh.
class DofNumbering {
 public:
  DofNumbering(const TriangleMesh& mesh, int degree);

  [[nodiscard]] int size() const { return size_; }
  /// In the order of plate::HctBasis.
  [[nodiscard]] std::span<const int> dofs_of(int cell) const {
    return std::span(dofs_).subspan(per_cell_ * cell, per_cell_);
  }

 private:
  int size_;
  std::size_t per_cell_;
  std::vector<int> dofs_;
};

}  // namespace socle::shell
