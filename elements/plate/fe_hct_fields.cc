#include <deal.II/dofs/dof_accessor.h>
#include <socle/elements/plate/fe_hct_cells.h>

#include <stdexcept>

namespace socle::plate {
namespace {

const FE_HCT& hct_in(const dealii::FiniteElement<2>& system, unsigned component) {
  const auto* element =
      component < system.n_components() ? dynamic_cast<const FE_HCT*>(&system.get_sub_fe(component, 1)) : nullptr;
  if (element == nullptr)
    throw std::invalid_argument("component " + std::to_string(component) + " of " + system.get_name() +
                                " is not an FE_HCT");
  return *element;
}

}  // namespace

HctComponent::HctComponent(const dealii::FiniteElement<2>& system, unsigned component)
    : element(hct_in(system, component)) {
  for (unsigned i = 0; i < element.n_dofs_per_cell(); ++i)
    cell_dofs.push_back(system.component_to_system_index(component, i));
}

void interpolate_each(const dealii::DoFHandler<2>& dofs, const dealii::Function<2>& function, unsigned component,
                      const std::function<void(dealii::types::global_dof_index, double)>& set) {
  const HctComponent hct(dofs.get_fe(), component);
  CellInterpolation interpolation(dofs.get_fe(), function, component);
  std::vector<dealii::types::global_dof_index> indices(dofs.get_fe().n_dofs_per_cell());
  for (const auto& cell : dofs.active_cell_iterators()) {
    if (!cell->is_locally_owned()) continue;
    const Vector values = interpolation.dof_values(hct.element.basis(cell));
    cell->get_dof_indices(indices);
    for (int i = 0; i < values.size(); ++i)
      if (const auto index = indices[hct.cell_dofs[i]]; dofs.locally_owned_dofs().is_element(index))
        set(index, values[i]);
  }
  interpolation.require_gradient();
}

dealii::SymmetricTensor<2, 2> moments(const dealii::Tensor<2, 2>& hessian, double rigidity, double poisson) {
  return -rigidity * ((1 - poisson) * dealii::symmetrize(hessian) +
                      poisson * dealii::trace(hessian) * dealii::unit_symmetric_tensor<2>());
}

void add_mass_matrix(const dealii::FEValues<2>& values, double density, dealii::FullMatrix<double>& matrix) {
  const dealii::FiniteElement<2>& element = values.get_fe();
  for (const unsigned i : values.dof_indices())
    for (const unsigned j : values.dof_indices()) {
      if (element.system_to_component_index(i).first != element.system_to_component_index(j).first) continue;
      for (const unsigned q : values.quadrature_point_indices())
        matrix(i, j) += density * values.shape_value(i, q) * values.shape_value(j, q) * values.JxW(q);
    }
}

void add_bending_matrix(const dealii::FEValues<2>& values, double rigidity, double poisson,
                        dealii::FullMatrix<double>& matrix, unsigned component) {
  const dealii::UpdateFlags needed = dealii::update_hessians | dealii::update_JxW_values;
  if ((values.get_update_flags() & needed) != needed)
    throw std::invalid_argument("a bending matrix needs update_hessians and update_JxW_values");
  if (matrix.m() != values.dofs_per_cell || matrix.n() != values.dofs_per_cell)
    throw std::invalid_argument("a cell matrix needs a row and a column for each dof of the cell");
  const std::vector<unsigned> rows = HctComponent(values.get_fe(), component).cell_dofs;
  for (const unsigned q : values.quadrature_point_indices())
    for (const unsigned i : rows) {
      const dealii::Tensor<2, 2> moment = values.JxW(q) * moments(values.shape_hessian(i, q), rigidity, poisson);
      for (const unsigned j : rows) matrix(i, j) -= dealii::scalar_product(moment, values.shape_hessian(j, q));
    }
}

}  // namespace socle::plate
