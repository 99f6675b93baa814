// A clamped square plate
//
// A thin plate of rigidity D under a pressure q deflects by w, where D lap lap w = q. The weak form,
//
//     integral of D ((1 - nu) hess w : hess v + nu lap w lap v) = integral of q v    for all v,
//
// holds second derivatives, so the slopes of w must be continuous. deal.II's step-47 works round that with penalty
// terms on the faces. socle::FE_HCT has continuous slopes, and the program becomes as plain as step-3.
//
// We clamp the unit square and take D = q = 1. The deflection of its centre is known to be 0.00126532.

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/vector_tools_point_value.h>
#include <socle/elements/plate/fe_hct.h>

#include <fstream>
#include <iostream>

using namespace dealii;

constexpr double rigidity = 1;
constexpr double poisson = 0.3;
constexpr double pressure = 1;

// An engineer wants moments. They follow from the Hessian of w, which DataOut hands to a postprocessor.
class Moments : public DataPostprocessorTensor<2> {
 public:
  Moments() : DataPostprocessorTensor<2>("moments", update_hessians) {}

  void evaluate_scalar_field(const DataPostprocessorInputs::Scalar<2>& input,
                             std::vector<Vector<double>>& output) const override {
    for (unsigned q = 0; q < output.size(); ++q) {
      const Tensor<2, 2> moments = socle::plate::moments(input.solution_hessians[q], rigidity, poisson);
      moments.unroll(output[q].begin(), output[q].end());
    }
  }
};

int main() try {
  // The mesh is of triangles with straight sides. The element has degree 3, 4 or 5; its moments converge with the
  // power degree - 1 of the cell size.
  Triangulation<2> mesh;
  GridGenerator::subdivided_hyper_cube_with_simplices(mesh, 16);
  const MappingFE<2> mapping(FE_SimplexP<2>(1));
  const socle::FE_HCT element(4);
  DoFHandler<2> dofs(mesh);
  dofs.distribute_dofs(element);

  // Some dofs are slopes, so which of them an edge holds depends on its support and its direction. The whole boundary
  // has the id 0. Try `hinged` here, for 0.00406235.
  AffineConstraints<double> constraints;
  socle::plate::make_edge_constraints(dofs, {{0, socle::plate::EdgeSupport::clamped}}, constraints);
  constraints.close();

  DynamicSparsityPattern couplings(dofs.n_dofs());
  DoFTools::make_sparsity_pattern(dofs, couplings, constraints, false);
  SparsityPattern pattern;
  pattern.copy_from(couplings);
  SparseMatrix<double> stiffness(pattern);
  Vector<double> load(dofs.n_dofs());

  // Assembly is the usual loop, with one thing to remember: each triangle is made of three polynomial pieces, so we
  // integrate with the element's own rule, which covers them one by one.
  FEValues<2> values(mapping, element, element.quadrature(), update_values | update_hessians | update_JxW_values);
  FullMatrix<double> cell_stiffness(values.dofs_per_cell, values.dofs_per_cell);
  Vector<double> cell_load(values.dofs_per_cell);
  std::vector<types::global_dof_index> indices(values.dofs_per_cell);
  for (const auto& cell : dofs.active_cell_iterators()) {
    values.reinit(cell);
    cell_stiffness = 0;
    cell_load = 0;
    socle::plate::add_bending_matrix(values, rigidity, poisson, cell_stiffness);
    for (const unsigned q : values.quadrature_point_indices())
      for (const unsigned i : values.dof_indices()) cell_load[i] += pressure * values.shape_value(i, q) * values.JxW(q);
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(cell_stiffness, cell_load, indices, stiffness, load);
  }

  // The condition number grows with the fourth power of the refinement, which calls for a direct solver.
  SparseDirectUMFPACK solver;
  solver.initialize(stiffness);
  Vector<double> deflection(dofs.n_dofs());
  solver.vmult(deflection, load);
  constraints.distribute(deflection);

  std::cout << "unknowns: " << dofs.n_dofs() << '\n'
            << "deflection of the centre: " << VectorTools::point_value(mapping, dofs, deflection, Point<2>(0.5, 0.5))
            << '\n';

  // On triangles, DataOut takes two subdivisions at most.
  const Moments moments;
  DataOut<2> output;
  output.add_data_vector(dofs, deflection, "deflection");
  output.add_data_vector(dofs, deflection, moments);
  output.build_patches(mapping, 2);
  std::ofstream file("plate.vtu");
  output.write_vtu(file);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
