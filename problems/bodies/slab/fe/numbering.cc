#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>
#include <socle/elements/plate/fe_hct.h>
#include <socle/problems/bodies/slab/fe/numbering.h>

namespace socle::slab {

std::vector<int> number_dofs(const TriangleMesh& mesh, int degree) {
  std::vector<dealii::Point<2>> vertices;
  vertices.reserve(mesh.vertices.size());
  for (const Vec2& vertex : mesh.vertices) vertices.emplace_back(vertex.x(), vertex.y());
  std::vector<dealii::CellData<2>> cells;
  for (const std::array<int, 3>& corners : mesh.cells)
    cells.emplace_back(3).vertices.assign(corners.begin(), corners.end());
  dealii::Triangulation<2> triangulation;
  triangulation.create_triangulation(vertices, cells, {});

  const FE_HCT element(degree);
  dealii::DoFHandler<2> handler(triangulation);
  handler.distribute_dofs(element);
  std::vector<dealii::types::global_dof_index> indices(element.n_dofs_per_cell());
  std::vector<int> dofs;
  dofs.reserve(indices.size() * cells.size());
  for (const auto& cell : handler.active_cell_iterators()) {
    cell->get_dof_indices(indices);
    dofs.insert(dofs.end(), indices.begin(), indices.end());
  }
  return dofs;
}

}  // namespace socle::slab
