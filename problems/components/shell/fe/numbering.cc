#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>
#include <socle/elements/plate/fe_hct.h>
#include <socle/problems/components/shell/fe/numbering.h>

namespace socle::shell {

DofNumbering::DofNumbering(const TriangleMesh& mesh, int degree) {
  std::vector<dealii::Point<2>> vertices;
  vertices.reserve(mesh.vertices.size());
  for (const Vec2& vertex : mesh.vertices) vertices.emplace_back(vertex.x(), vertex.y());
  std::vector<dealii::CellData<2>> cells;
  for (const std::array<int, 3>& corners : mesh.cells)
    cells.emplace_back(3).vertices.assign(corners.begin(), corners.end());
  dealii::Triangulation<2> triangulation;
  triangulation.create_triangulation(vertices, cells, {});
  dealii::DoFHandler<2> handler(triangulation);
  handler.distribute_dofs(FE_HCT(degree));

  // A table takes a third of the memory of the two, and every rank has one.
  size_ = static_cast<int>(handler.n_dofs());
  per_cell_ = handler.get_fe().n_dofs_per_cell();
  dofs_.reserve(per_cell_ * cells.size());
  std::vector<dealii::types::global_dof_index> indices(per_cell_);
  for (const auto& cell : handler.active_cell_iterators()) {
    cell->get_dof_indices(indices);
    dofs_.insert(dofs_.end(), indices.begin(), indices.end());
  }
}

}  // namespace socle::shell
