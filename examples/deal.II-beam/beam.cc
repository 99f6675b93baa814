// The elastica
//
// A slender cantilever of length L carries a force P at its tip, and bends until it nearly hangs. Its strains stay
// small but its rotations do not, so equilibrium is nonlinear:
//
//     f(u) = P,
//
// where f holds the nodal forces that keep the beam in the shape u. socle::beam::Element gives f and its derivative for
// one cell. deal.II numbers the unknowns and solves, and Newton's method joins the two, as in step-15.

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/numerics/data_out.h>
#include <socle/elements/beam/beam_fe.h>
#include <socle/elements/beam/element.h>

#include <cmath>
#include <cstdio>
#include <fstream>
#include <iostream>
#include <numbers>
#include <stdexcept>

using namespace dealii;
namespace beam = socle::beam;

// A steel wire, 1 m long and 2 mm thick.
constexpr double length = 1;
constexpr double young = 210e9;
constexpr double shear_modulus = 81e9;
const beam::SectionProperties section =
    beam::properties({.shape = beam::SectionShape::circle, .d = 0.002, .given = {}});

// The exact drop of the tip over L, for the load P L^2 / EI. With k^2 = (1 + sin(tip angle)) / 2 and
// sin(phi) = 1 / (k sqrt 2), the elliptic integrals obey K(k) - F(k, phi) = sqrt(load); we find k by bisection.
double exact_drop(double load) {
  double low = 1 / std::numbers::sqrt2;
  double high = 1;
  const auto phi = [](double k) { return std::asin(1 / (k * std::numbers::sqrt2)); };
  while (high - low > 1e-14) {
    const double k = (low + high) / 2;
    (std::comp_ellint_1(k) - std::ellint_1(k, phi(k)) < std::sqrt(load) ? low : high) = k;
  }
  return 1 - 2 * (std::comp_ellint_2(low) - std::ellint_2(low, phi(low))) / std::sqrt(load);
}

int main() try {
  // The beam is a line of cells in space. Each vertex has three displacements and a rotation vector, and each cell a
  // twist of its own. The element converges with the fourth power of its length, so a few are enough.
  Triangulation<1, 3> mesh;
  GridGenerator::subdivided_hyper_cube(mesh, 12, 0, length);
  DoFHandler<1, 3> dofs(mesh);
  dofs.distribute_dofs(beam::finite_element());

  // No FEValues here: an Element integrates along its own centre line, once. On the way we clamp the root and note the
  // vertical displacement of the tip.
  std::vector<beam::Element> elements;
  AffineConstraints<double> constraints;
  types::global_dof_index tip = 0;
  for (const auto& cell : dofs.active_cell_iterators()) {
    const auto end = [&](unsigned v) {
      return socle::Vec3(cell->vertex(v)[0], cell->vertex(v)[1], cell->vertex(v)[2]);
    };
    elements.emplace_back(beam::Centerline::straight(end(0), end(1), socle::Vec3::UnitZ(),
                                                     beam::section_compliance(section, young, shear_modulus)));
    if (cell->at_boundary(0))
      for (unsigned i = 0; i < 6; ++i) constraints.add_line(cell->vertex_dof_index(0, i));
    if (cell->at_boundary(1)) tip = cell->vertex_dof_index(1, 2);
  }
  constraints.close();

  DynamicSparsityPattern couplings(dofs.n_dofs());
  DoFTools::make_sparsity_pattern(dofs, couplings, constraints, false);
  SparsityPattern pattern;
  pattern.copy_from(couplings);
  SparseMatrix<double> tangent(pattern);
  Vector<double> solution(dofs.n_dofs());

  // One step of Newton's method, which solves f'(u) du = P - f(u) and returns the size of du.
  const auto newton_step = [&](double force) {
    Vector<double> step(dofs.n_dofs());
    step[tip] = -force;
    tangent = 0;
    FullMatrix<double> cell_tangent(beam::n_dofs, beam::n_dofs);
    Vector<double> cell_residual(beam::n_dofs);
    std::vector<types::global_dof_index> indices(beam::n_dofs);
    for (const auto& cell : dofs.active_cell_iterators()) {
      cell->get_dof_indices(indices);
      beam::Dofs shape;
      for (int i = 0; i < beam::n_dofs; ++i) shape[i] = solution[indices[i]];
      const beam::Element::Response response = elements[cell->active_cell_index()].response(shape);
      for (int i = 0; i < beam::n_dofs; ++i) {
        cell_residual[i] = -response.forces[i];
        for (int j = 0; j < beam::n_dofs; ++j) cell_tangent(i, j) = response.tangent(i, j);
      }
      constraints.distribute_local_to_global(cell_tangent, cell_residual, indices, tangent, step);
    }
    SparseDirectUMFPACK().solve(tangent, step);
    solution += step;
    return step.linfty_norm();
  };

  // Newton's method needs a good start, so the load grows in small steps.
  std::printf("P L^2 / EI   drop / L   exact\n");
  for (int tenths = 1; tenths <= 100; ++tenths) {
    const double load = tenths / 10.0;
    for (int steps = 0; newton_step(load * young * section.Iy / (length * length)) > 1e-9; ++steps)
      if (steps == 30) throw std::runtime_error("Newton's method does not converge");
    if (tenths % 10 == 0) std::printf("%10.0f   %8.5f   %.5f\n", load, -solution[tip] / length, exact_drop(load));
  }

  // In ParaView, "Warp By Vector" with the displacement shows the bent wire.
  std::vector<std::string> names(3, "displacement");
  names.resize(6, "rotation");
  names.emplace_back("twist");
  std::vector kinds(6, DataComponentInterpretation::component_is_part_of_vector);
  kinds.push_back(DataComponentInterpretation::component_is_scalar);
  DataOut<1, 3> output;
  output.add_data_vector(dofs, solution, names, kinds);
  output.build_patches();
  std::ofstream file("beam.vtu");
  output.write_vtu(file);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
