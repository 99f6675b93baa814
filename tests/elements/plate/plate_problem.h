#pragma once

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>
#include <socle/elements/plate/fe_hct.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace socle::plate::test {

using Point = dealii::Point<2>;

/// The unit square in 2 n^2 triangles: inner vertices but the centre displaced, cells and their corners shuffled.
/// Its sides x = 0, x = 1, y = 0, y = 1 have the ids 0 to 3.
inline void make_shuffled_square(dealii::Triangulation<2>& mesh, unsigned n) {
  std::mt19937 random(n);
  std::vector<Point> vertices;
  std::vector<dealii::CellData<2>> cells;
  for (unsigned j = 0; j <= n; ++j)
    for (unsigned i = 0; i <= n; ++i) {
      const double shift = i % n == 0 || j % n == 0 || (2 * i == n && 2 * j == n) ? 0 : 0.2;
      vertices.emplace_back((i + shift * std::sin(random())) / n, (j + shift * std::sin(7.0 * i + 3.0 * j)) / n);
      if (i == n || j == n) continue;
      const unsigned v = j * (n + 1) + i;
      for (std::vector<unsigned> corners : {std::vector{v, v + 1, v + n + 2}, std::vector{v, v + n + 2, v + n + 1}}) {
        std::rotate(corners.begin(), corners.begin() + random() % 3, corners.end());
        cells.emplace_back().vertices = corners;
      }
    }
  std::shuffle(cells.begin(), cells.end(), random);
  mesh.create_triangulation(vertices, cells, {});
  for (const auto& face : mesh.active_face_iterators())
    for (unsigned side = 0; side < 4 && face->at_boundary(); ++side)
      if (std::abs(face->center()[side / 2] - side % 2) < 1e-9) face->set_boundary_id(side);
}

inline std::map<dealii::types::boundary_id, EdgeSupport> all_sides(EdgeSupport support) {
  return {{0, support}, {1, support}, {2, support}, {3, support}};
}

/// A plate with D = 1 and nu = 0.3, solved on any kind of triangulation.
struct SolvedPlate {
  SolvedPlate(
      const dealii::Triangulation<2>& mesh, unsigned degree,
      const std::map<dealii::types::boundary_id, EdgeSupport>& supports, const EdgeOptions& options = {},
      const std::function<double(const Point&)>& pressure = [](const Point&) { return 1.0; })
      : element(degree), dofs(mesh), ranks(compat::communicator(mesh)) {
    dofs.distribute_dofs(element);
    const dealii::IndexSet& owned = dofs.locally_owned_dofs();
    const dealii::IndexSet relevant = dealii::DoFTools::extract_locally_relevant_dofs(dofs);
    dealii::AffineConstraints<double> constraints(relevant);
    make_edge_constraints(dofs, supports, constraints, options);
    constraints.close();
    // deal.II 9.4's MappingFE asserts that a cell and its edges share one manifold.
    for (const auto& cell : mesh.active_cell_iterators()) cell->set_all_manifold_ids(dealii::numbers::flat_manifold_id);

    dealii::TrilinosWrappers::SparsityPattern pattern(owned, ranks);
    dealii::DoFTools::make_sparsity_pattern(dofs, pattern, constraints, false);
    pattern.compress();
    dealii::TrilinosWrappers::SparseMatrix matrix(pattern);
    dealii::TrilinosWrappers::MPI::Vector load(owned, ranks);
    dealii::FEValues<2> values(
        element, element.quadrature(),
        dealii::update_values | dealii::update_hessians | dealii::update_quadrature_points | dealii::update_JxW_values);
    std::vector<dealii::types::global_dof_index> indices(values.dofs_per_cell);
    for (const auto& cell : dofs.active_cell_iterators()) {
      if (!cell->is_locally_owned()) continue;
      values.reinit(cell);
      dealii::FullMatrix<double> cell_matrix(indices.size(), indices.size());
      dealii::Vector<double> cell_load(indices.size());
      add_bending_matrix(values, 1, 0.3, cell_matrix);
      for (const unsigned q : values.quadrature_point_indices()) {
        const double force = pressure(values.quadrature_point(q)) * values.JxW(q);
        for (const unsigned i : values.dof_indices()) cell_load[i] += force * values.shape_value(i, q);
      }
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(cell_matrix, cell_load, indices, matrix, load);
    }
    matrix.compress(dealii::VectorOperation::add);
    load.compress(dealii::VectorOperation::add);

    dealii::SolverControl control;
    dealii::TrilinosWrappers::MPI::Vector solution(owned, ranks);
    dealii::TrilinosWrappers::SolverDirect(control).solve(matrix, solution, load);
    constraints.distribute(solution);
    deflection.reinit(owned, relevant, ranks);
    deflection = solution;
  }

  /// The deflection at a vertex, or 0 if there is none at that point.
  [[nodiscard]] double at_vertex(const Point& point) const {
    double value = 0;
    for (const auto& cell : dofs.active_cell_iterators())
      for (unsigned v = 0; v < 3 && cell->is_locally_owned(); ++v)
        if (cell->vertex(v).distance(point) < 1e-9) value = deflection(cell->vertex_dof_index(v, 0));
    return dealii::Utilities::MPI::max(value, ranks);
  }

  FE_HCT element;
  dealii::DoFHandler<2> dofs;
  MPI_Comm ranks;
  dealii::TrilinosWrappers::MPI::Vector deflection;
};

}  // namespace socle::plate::test
