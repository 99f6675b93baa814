// Reference values for bonded rafts and piles, by deal.II's own 3D elasticity. It uses nothing of socle.
//
//     solid_foundation raft|piled-raft|pile [DEGREE]
//
// A quarter of the site is meshed with curved hexahedra, graded toward the raft's edge and the pile's corners. The raft
// is a solid too, and so thin that it is a Kirchhoff plate whose underside is its mid-plane.
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/manifold_lib.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/lac/sparse_matrix.h>

#include <iostream>
#include <numbers>
#include <numeric>

namespace {

using namespace dealii;

constexpr double raft_thickness = 0.01, loaded_radius = 1.5, pile_radius = 0.3, pile_length = 8;
/// The innermost radius is that of a hole, which keeps the cells from collapsing.
const std::vector<double> radii{0.005, 0.15, 0.27,  0.3,  0.33, 0.45, 0.8, 1.5, 2.3, 2.8, 2.96,
                                2.995, 3,    3.005, 3.04, 3.2,  4,    6,   10,  20,  45};
const std::vector<double> levels{-12, -10, -8.5, -8.07, -8,    -7.93,  -7.5, -6,
                                 -4,  -2,  -0.8, -0.2,  -0.04, -0.005, 0,    raft_thickness};

struct Material {
  double E, nu;
};

enum class Load { down, shear, moment };

class Site {
 public:
  Site(bool has_raft, bool has_pile, unsigned degree)
      : cap_radius_(has_raft ? 3 : pile_radius), has_pile_(has_pile), mapping_(degree), element_(FE_Q<3>(degree), 3) {
    make_mesh();
    dofs_.distribute_dofs(element_);
    points_.resize(dofs_.n_dofs());
    DoFTools::map_dofs_to_support_points(mapping_, dofs_, points_);
    axes_.resize(dofs_.n_dofs());
    for (const auto& cell : dofs_.active_cell_iterators())
      for (unsigned i = 0; const auto dof : dofs_of(cell)) axes_[dof] = element_.system_to_component_index(i++).first;
  }

  /// Loads that are all symmetric about x = 0, or all antisymmetric.
  void solve(const std::vector<Load>& loads) const {
    const AffineConstraints<double> held = constraints(loads.front() == Load::down);
    DynamicSparsityPattern entries(dofs_.n_dofs());
    DoFTools::make_sparsity_pattern(dofs_, entries, held, false);
    SparsityPattern pattern;
    pattern.copy_from(entries);
    SparseMatrix<double> matrix(pattern);
    for (const auto& cell : dofs_.active_cell_iterators())
      held.distribute_local_to_global(stiffness(cell), dofs_of(cell), matrix);
    SparseDirectUMFPACK factors;
    factors.initialize(matrix);
    for (const Load load : loads) {
      Vector<double> solution = forces(load, held);
      factors.solve(solution);
      print(load, solution);
    }
  }

 private:
  using Cell = DoFHandler<3>::active_cell_iterator;

  static double radius_of(const Point<3>& at) { return std::hypot(at[0], at[1]); }

  [[nodiscard]] std::vector<types::global_dof_index> dofs_of(const Cell& cell) const {
    std::vector<types::global_dof_index> indices(element_.n_dofs_per_cell());
    cell->get_dof_indices(indices);
    return indices;
  }

  void make_mesh() {
    const auto steps = [](const std::vector<double>& cuts) {
      std::vector<double> all(cuts.size());
      std::adjacent_difference(cuts.begin(), cuts.end(), all.begin());
      return std::vector(all.begin() + 1, all.end());
    };
    const double quarter = std::numbers::pi / 2;
    Triangulation<3> box;
    GridGenerator::subdivided_hyper_rectangle(box, {steps(radii), {quarter / 2, quarter / 2}, steps(levels)},
                                              Point<3>(radii.front(), 0, levels.front()),
                                              Point<3>(radii.back(), quarter, levels.back()), false);
    std::set<Triangulation<3>::active_cell_iterator> air;
    for (const auto& cell : box.active_cell_iterators())
      if (cell->center()[2] > 0 && cell->center()[0] > cap_radius_) air.insert(cell);
    GridGenerator::create_triangulation_with_removed_cells(box, air, mesh_);
    GridTools::transform([](const Point<3>& p) { return Point<3>(p[0] * std::cos(p[1]), p[0] * std::sin(p[1]), p[2]); },
                         mesh_);
    mesh_.set_all_manifold_ids(0);
    mesh_.set_manifold(0, CylindricalManifold<3>(2));
  }

  [[nodiscard]] bool is_in_pile(const Point<3>& at) const {
    return has_pile_ && radius_of(at) < pile_radius && -pile_length < at[2] && at[2] < 0;
  }

  [[nodiscard]] Material material_at(const Point<3>& at) const {
    if (at[2] > 0) return {1.875e12, 0.2};
    if (is_in_pile(at)) return {30e6, 0.2};
    return at[2] > -4 ? Material{1.5e4, 0.35} : Material{6e4, 0.3};
  }

  [[nodiscard]] AffineConstraints<double> constraints(bool is_symmetric) const {
    AffineConstraints<double> held;
    for (unsigned dof = 0; dof < points_.size(); ++dof) {
      const Point<3>& at = points_[dof];
      const bool is_far = at[2] < levels.front() + 1e-9 || radius_of(at) > radii.back() - 1e-9;
      if (is_far || (at[1] < 1e-9 && axes_[dof] == 1) || (at[0] < 1e-9 && (axes_[dof] == 0) == is_symmetric))
        held.add_line(dof);
    }
    held.close();
    return held;
  }

  [[nodiscard]] FullMatrix<double> stiffness(const Cell& cell) const {
    FEValues<3> values(mapping_, element_, QGauss<3>(element_.degree + 1), update_gradients | update_JxW_values);
    values.reinit(cell);
    const auto [E, nu] = material_at(cell->center(true));
    const double mu = E / (2 + 2 * nu);
    const double lambda = 2 * mu * nu / (1 - 2 * nu);
    FullMatrix<double> matrix(values.dofs_per_cell, values.dofs_per_cell);
    for (const unsigned i : values.dof_indices())
      for (const unsigned j : values.dof_indices_ending_at(i)) {
        const unsigned a = element_.system_to_component_index(i).first;
        const unsigned b = element_.system_to_component_index(j).first;
        double sum = 0;
        for (const unsigned q : values.quadrature_point_indices()) {
          const Tensor<1, 3>& u = values.shape_grad(i, q);
          const Tensor<1, 3>& v = values.shape_grad(j, q);
          sum += (lambda * u[a] * v[b] + mu * u[b] * v[a] + (a == b ? mu * (u * v) : 0)) * values.JxW(q);
        }
        matrix(i, j) = matrix(j, i) = sum;
      }
    return matrix;
  }

  /// Per area: a pressure of 200 near the centre, a shear of 50 along x, or a pressure of 20 x.
  [[nodiscard]] Vector<double> forces(Load load, const AffineConstraints<double>& held) const {
    Vector<double> sum(dofs_.n_dofs());
    FEValues<3> values(mapping_, element_, QGauss<3>(element_.degree + 1),
                       update_values | update_quadrature_points | update_JxW_values);
    for (const auto& cell : dofs_.active_cell_iterators()) {
      if (cell->center()[2] < 0) continue;
      values.reinit(cell);
      Vector<double> own(values.dofs_per_cell);
      for (const unsigned q : values.quadrature_point_indices()) {
        const Point<3>& at = values.quadrature_point(q);
        Tensor<1, 3> force;
        if (load == Load::down && radius_of(at) < loaded_radius) force[2] = -200;
        if (load == Load::shear) force[0] = 50 * (4 - 6 * at[2] / raft_thickness);  // its resultant is at z = 0
        if (load == Load::moment) force[2] = -20 * at[0];
        for (const unsigned i : values.dof_indices())
          own[i] += force[element_.system_to_component_index(i).first] * values.shape_value(i, q) * values.JxW(q) /
                    raft_thickness;
      }
      held.distribute_local_to_global(own, dofs_of(cell), sum);
    }
    return sum;
  }

  /// Of the whole head, from the nodal forces of its cells: the compression, the shear and the moment.
  [[nodiscard]] Tensor<1, 3> head_forces(const Vector<double>& solution) const {
    Tensor<1, 3> sum;
    for (const auto& cell : dofs_.active_cell_iterators()) {
      if (!is_in_pile(cell->center(true)) || cell->vertex(7)[2] < -1e-9) continue;
      Vector<double> own(element_.n_dofs_per_cell());
      Vector<double> nodal(own.size());
      cell->get_dof_values(solution, own);
      stiffness(cell).vmult(nodal, own);
      for (unsigned i = 0; const auto dof : dofs_of(cell)) {
        const double force = 4 * nodal[i++];
        if (points_[dof][2] < -1e-9) continue;
        if (axes_[dof] == 0) sum[1] += force;
        if (axes_[dof] == 2) sum -= Tensor<1, 3>({force, 0, force * points_[dof][0]});
      }
    }
    return sum;
  }

  void print(Load load, const Vector<double>& solution) const {
    std::cout << (load == Load::down ? "down" : load == Load::shear ? "shear" : "moment") << ':';
    for (const double x : {radii.front(), loaded_radius, cap_radius_, 6.0})
      for (unsigned dof = 0; dof < points_.size(); ++dof)
        if (points_[dof].distance({x, 0, 0}) < 1e-9 && axes_[dof] != 1)
          std::cout << (axes_[dof] == 0 ? "  ux(" : "  uz(") << x << ") " << solution[dof];
    const Tensor<1, 3> head = head_forces(solution);
    if (has_pile_ && load == Load::down) std::cout << "  pile force " << head[0];
    if (has_pile_ && load != Load::down) std::cout << "  pile shear " << head[1] << "  pile moment " << head[2];
    std::cout << '\n';
  }

  double cap_radius_;
  bool has_pile_;
  Triangulation<3> mesh_;
  MappingQ<3> mapping_;
  FESystem<3> element_;
  DoFHandler<3> dofs_{mesh_};
  std::vector<Point<3>> points_;  ///< of each unknown, as is the next
  std::vector<unsigned> axes_;
};

}  // namespace

int main(int count, char** arguments) try {
  const std::string kind = count > 1 ? arguments[1] : "";
  if (count > 3 || (kind != "raft" && kind != "piled-raft" && kind != "pile"))
    throw std::invalid_argument("usage: solid_foundation raft|piled-raft|pile [DEGREE]");
  const Site site(kind != "pile", kind != "raft", count > 2 ? std::stoi(arguments[2]) : 3);
  site.solve({Load::down});
  site.solve({Load::shear, Load::moment});
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
