#pragma once

#include <deal.II/base/function.h>
#include <deal.II/base/quadrature.h>
#include <deal.II/base/symmetric_tensor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/full_matrix.h>
#include <socle/elements/common/compat.h>
#include <socle/elements/plate/hct_basis.h>

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace socle {

/// The Hsieh-Clough-Tocher triangle of degree 3, 4 or 5: a C1 element for fourth-order problems. plate::HctBasis
/// describes its dofs. FEValues and FEFaceValues give values and derivatives up to the third.
///
/// Cells must be straight-sided, and meet without hanging nodes. The shape functions depend on the cell, so there are
/// none on the reference cell, no support points and no transfer matrices: asking for those throws.
/// `plate::HctFunction` carries a solution to another mesh, and `bisect_flagged_cells` refines locally.
class FE_HCT : public dealii::FiniteElement<2> {
 public:
  /// Throws std::invalid_argument for another degree.
  explicit FE_HCT(unsigned degree);

  /// A rule for each of the three pieces, exact for the product of two shape functions. A plain rule for the whole
  /// triangle is not accurate, since second derivatives jump between the pieces.
  [[nodiscard]] dealii::Quadrature<2> quadrature() const { return quadrature(2 * degree); }
  [[nodiscard]] static dealii::Quadrature<2> quadrature(unsigned exact_degree);

  /// Exact for the product of two shape functions along an edge.
  [[nodiscard]] dealii::Quadrature<1> face_quadrature() const;

  /// The shape functions on one cell, in the order of its dof indices.
  [[nodiscard]] plate::HctBasis basis(const dealii::Triangulation<2>::cell_iterator& cell) const;

  std::unique_ptr<FiniteElement> clone() const override;
  std::string get_name() const override;
  dealii::UpdateFlags requires_update_flags(dealii::UpdateFlags flags) const override;
  std::pair<dealii::Table<2, bool>, std::vector<unsigned>> get_constant_modes() const override;

  /// True, so that DoFTools::make_hanging_node_constraints reaches a function that can refuse a hanging node.
  bool hp_constraints_are_implemented() const override { return true; }

  /// @name Not supported. These throw; deal.II's defaults would return nonsense in a release build.
  /// @{
  using DofPairs = std::vector<std::pair<unsigned, unsigned>>;
  const dealii::FullMatrix<double>& get_restriction_matrix(unsigned, const dealii::RefinementCase<2>&) const override;
  const dealii::FullMatrix<double>& get_prolongation_matrix(unsigned, const dealii::RefinementCase<2>&) const override;
  void get_subface_interpolation_matrix(const FiniteElement&, unsigned, dealii::FullMatrix<double>&,
                                        unsigned) const override;
  DofPairs hp_vertex_dof_identities(const FiniteElement&) const override;
  DofPairs hp_line_dof_identities(const FiniteElement&) const override;
  dealii::FiniteElementDomination::Domination compare_for_domination(const FiniteElement&, unsigned) const override;
  dealii::Point<2> unit_support_point(unsigned) const override;
  dealii::Point<1> unit_face_support_point(unsigned, unsigned) const override;
  void convert_generalized_support_point_values_to_dof_values(const std::vector<dealii::Vector<double>>&,
                                                              std::vector<double>&) const override;
  /// @}

 private:
  using Cell = dealii::Triangulation<2>::cell_iterator;
  using Mapping = dealii::Mapping<2>;
  struct Tables;

  std::unique_ptr<InternalDataBase> get_data(dealii::UpdateFlags flags, const Mapping&,
                                             const dealii::Quadrature<2>& points, compat::ShapeData&) const override;

  void fill_fe_values(const Cell& cell, dealii::CellSimilarity::Similarity, const dealii::Quadrature<2>& points,
                      const Mapping&, const Mapping::InternalDataBase&, const compat::MappingData& mapped,
                      const InternalDataBase& data, compat::ShapeData& output) const override;

  using FiniteElement::fill_fe_face_values;
  void fill_fe_face_values(const Cell& cell, unsigned face, const dealii::hp::QCollection<1>& points, const Mapping&,
                           const Mapping::InternalDataBase&, const compat::MappingData& mapped,
                           const InternalDataBase& data, compat::ShapeData& output) const override;

  /// Throws.
  void fill_fe_subface_values(const Cell&, unsigned, unsigned, const dealii::Quadrature<1>&, const Mapping&,
                              const Mapping::InternalDataBase&, const compat::MappingData&, const InternalDataBase&,
                              compat::ShapeData&) const override;
};

namespace plate {

/// One component of an element, which is FE_HCT itself or an FESystem that holds it there. Throws otherwise.
struct HctComponent {
  HctComponent(const dealii::FiniteElement<2>& system, unsigned component);

  const FE_HCT& element;
  std::vector<unsigned> cell_dofs;  ///< for each dof of `element`, its number in the system's cell
};

/// Calls `set` with the index and value of each locally owned dof of that component of the function's interpolant.
void interpolate_each(const dealii::DoFHandler<2>& dofs, const dealii::Function<2>& function, unsigned component,
                      const std::function<void(dealii::types::global_dof_index, double)>& set);

/// Takes the place of VectorTools::interpolate. The function must define its gradient. Other components are left alone.
template <typename VectorType>
void interpolate(const dealii::DoFHandler<2>& dofs, const dealii::Function<2>& function, VectorType& vector,
                 unsigned component = 0) {
  interpolate_each(dofs, function, component, [&](auto index, double value) { vector(index) = value; });
  vector.compress(dealii::VectorOperation::insert);
}

/// M = -D ((1 - nu) hess w + nu lap w I). With w positive downward, a sagging moment is positive.
[[nodiscard]] dealii::SymmetricTensor<2, 2> moments(const dealii::Tensor<2, 2>& hessian, double rigidity,
                                                    double poisson);

/// Adds the integral of -M(u) : hess v to a cell matrix. Needs update_hessians and update_JxW_values.
void add_bending_matrix(const dealii::FEValues<2>& values, double rigidity, double poisson,
                        dealii::FullMatrix<double>& matrix, unsigned component = 0);

/// Adds the consistent mass, the integral of density u . v over all components, with the density per area. It serves
/// an FESystem with a membrane too. Needs update_values and update_JxW_values, and a rule of twice the degree.
void add_mass_matrix(const dealii::FEValues<2>& values, double density, dealii::FullMatrix<double>& matrix);

enum class EdgeSupport {
  clamped,   ///< w = 0 and dw/dn = 0
  hinged,    ///< w = 0
  symmetry,  ///< dw/dn = 0
};

struct EdgeOptions {
  unsigned component = 0;
  /// In radians. Where the boundary turns by less it is smooth; where it turns by more it has a corner.
  double corner_angle = 1e-3;
  /// Dirichlet data: what the supports hold takes the values of this function in place of 0. It has the components of
  /// the element, and must define its value and gradient on the cells along those edges.
  const dealii::Function<2>* values = nullptr;
  /// Holds an edge on the true curve of its manifold, which keeps the element's full order. The cells at the boundary
  /// must then be integrated with `curved_quadrature`.
  bool on_curve = false;
};

/// A rule for one cell up to the manifolds of its boundary edges, for FEValues with the usual linear mapping. Beside a
/// convex edge some of its points lie outside the reference triangle. It goes with `EdgeOptions::on_curve`.
///
///     FEValues<2> values(element, socle::plate::curved_quadrature(cell, 2 * element.degree), flags);
[[nodiscard]] dealii::Quadrature<2> curved_quadrature(const dealii::Triangulation<2>::cell_iterator& cell,
                                                      unsigned exact_degree);

/// Holds the boundary edges with these ids; the others stay free. Give all of them in one call, since a corner depends
/// on both its edges. Collective; each rank gets the constraints on the dofs of its own cells.
///
/// Holding w = 0 all along a polygon would clamp its corners, and converge to the wrong plate as it nears a curve. So a
/// hinge or symmetry is imposed on the curve: its tangents come from the edges' manifold or, without one, from
/// averaging within `corner_angle`. Without `on_curve`, the area between chord and curve is left out, an error of
/// order h^2.
///
/// Throws for an id that no edge has, for a curve that is given only as a polygon, and for a dof that `constraints`
/// already holds in another way.
void make_edge_constraints(const dealii::DoFHandler<2>& dofs,
                           const std::map<dealii::types::boundary_id, EdgeSupport>& supports,
                           dealii::AffineConstraints<double>& constraints, const EdgeOptions& options = {});

}  // namespace plate
}  // namespace socle
