#pragma once

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/vector.h>
#include <deal.II/numerics/data_postprocessor.h>
#include <socle/elements/beam/beam_fe.h>
#include <socle/elements/beam/section.h>
#include <socle/elements/beam/theory.h>

#include <array>
#include <functional>
#include <memory>
#include <vector>

namespace socle::beam {

/// A straight member, and the number of cells into which it is divided.
struct MemberLine {
  dealii::Point<3> from, to;
  unsigned cells = 1;
};

/// Fills an empty mesh with a chain of cells for each member, whose material id is its index. The chains share no
/// vertices, since deal.II refuses some closed loops; `Frame::make_joint_constraints` joins them.
void make_frame_mesh(const std::vector<MemberLine>& members, dealii::Triangulation<1, 3>& mesh);

/// What a cell is made of, and what it carries.
struct CellProperties {
  SectionProperties section;
  double youngs_modulus = 0, shear_modulus = 0;
  dealii::Tensor<1, 3> up = dealii::Point<3>(0, 0, 1);  ///< local z leans toward it; it must not lie along the cell
  dealii::Tensor<1, 3> line_load = {};                  ///< force per undeformed length, global
  /// At the start and the end of the cell, the rotations about local x, y and z that its joint does not hold. They
  /// count only at an end that no other cell shares.
  std::array<std::array<bool, 3>, 2> hinges{};
};

/// Corotational beams on a `Triangulation<1, 3>` with the dofs of `beam::finite_element()`. The mesh is serial, or
/// `parallel::shared` without artificial cells. After a change of the mesh, make a new Frame.
///
///     const beam::Frame frame(dofs, [&](const auto& cell) { return properties[cell->material_id()]; });
///     frame.make_joint_constraints(constraints);
///     for (const auto& cell : dofs.active_cell_iterators()) {
///       const beam::Frame::Terms terms = frame.terms(cell, solution, socle::Theory::linear);
///       cell->get_dof_indices(indices);
///       constraints.distribute_local_to_global(terms.stiffness, terms.residual, indices, matrix, right_side);
///     }
class Frame {
 public:
  using Cell = dealii::DoFHandler<1, 3>::active_cell_iterator;

  /// `dofs` must outlive it. Throws std::invalid_argument for another element or mesh, and for properties without
  /// meaning.
  Frame(const dealii::DoFHandler<1, 3>& dofs, const std::function<CellProperties(const Cell&)>& properties);

  /// Joins all vertices that lie at one place, to a millionth of the frame's size. Add the supports first, on the dofs
  /// of any one vertex of their joint. A hinge keeps its undeformed axes, so under large rotations it is exact only in
  /// a plane frame, or with all three rotations free.
  void make_joint_constraints(dealii::AffineConstraints<double>& constraints) const;

  /// What one cell adds to Newton's method. The tangent is the sum of the two matrices.
  struct Terms {
    dealii::FullMatrix<double> stiffness;
    dealii::FullMatrix<double> geometric_stiffness;  ///< of the forces in this state; 0 in linear theory
    dealii::Vector<double> residual;                 ///< the line load times the factor, less the internal forces
  };
  /// At the state `solution`, which must hold the dofs of the cell. For buckling, take `Theory::second_order` at the
  /// linear solution: the factors f make  stiffness + f geometric_stiffness  singular.
  template <typename VectorType>
  [[nodiscard]] Terms terms(const Cell& cell, const VectorType& solution, Theory theory, double load_factor = 1) const {
    return terms_of(cell, values_on(cell, solution), theory, load_factor);
  }

  /// The consistent mass matrix of a cell. Its own material has `density` per volume, with the polar inertia of Iy +
  /// Iz, and it carries `added` more per length. The squares of the circular frequencies make  stiffness - w^2 mass
  /// singular.
  [[nodiscard]] dealii::FullMatrix<double> mass(const Cell& cell, double density, double added = 0) const;

  /// The results at one section. N > 0 is tension, My > 0 stretches the -z side and Mz > 0 the -y side.
  struct Section {
    dealii::Tensor<1, 3> displacement, rotation;  ///< global
    std::array<double, 6> forces;                 ///< N, Vy, Vz, T, My and Mz, in the axes of the section
  };
  /// At the fraction `t` of a cell. It follows from equilibrium, so in linear theory it is exact between the nodes too.
  template <typename VectorType>
  [[nodiscard]] Section section(const Cell& cell, double t, const VectorType& solution, Theory theory,
                                double load_factor = 1) const {
    return sections_of(cell, {t}, values_on(cell, solution), theory, load_factor).front();
  }

  /// Gives DataOut the displacement, the rotation and the six forces of each section. The frame and the solution must
  /// outlive it, and it must outlive the DataOut.
  ///
  ///     const auto sections = frame.postprocessor(solution, socle::Theory::linear);
  ///     DataOut<1, 3> output;
  ///     output.add_data_vector(dofs, solution, *sections);
  ///     output.build_patches(8);
  template <typename VectorType>
  [[nodiscard]] std::unique_ptr<dealii::DataPostprocessor<3>> postprocessor(const VectorType& solution, Theory theory,
                                                                            double load_factor = 1) const {
    return postprocessor_of([&solution](const Cell& cell) { return values_on(cell, solution); }, theory, load_factor);
  }

 private:
  struct Beams;
  class Postprocessor;
  using Values = dealii::Vector<double>;

  template <typename VectorType>
  [[nodiscard]] static Values values_on(const Cell& cell, const VectorType& solution) {
    std::vector<dealii::types::global_dof_index> indices(cell->get_fe().n_dofs_per_cell());
    cell->get_dof_indices(indices);
    Values values(indices.size());
    for (unsigned i = 0; i < indices.size(); ++i) values[i] = solution(indices[i]);
    return values;
  }
  [[nodiscard]] Terms terms_of(const Cell& cell, const Values& values, Theory theory, double load_factor) const;
  [[nodiscard]] std::vector<Section> sections_of(const Cell& cell, const std::vector<double>& fractions,
                                                 const Values& values, Theory theory, double load_factor) const;
  [[nodiscard]] std::unique_ptr<dealii::DataPostprocessor<3>> postprocessor_of(
      std::function<Values(const Cell&)> values, Theory theory, double load_factor) const;

  const dealii::DoFHandler<1, 3>& dofs_;
  std::shared_ptr<const Beams> beams_;
};

}  // namespace socle::beam
