#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/shared_tria.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/manifold_lib.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/vector_tools_interpolate.h>
#include <gtest/gtest.h>
#include <socle/tests/elements/plate/plate_problem.h>

#include <numbers>

namespace socle::plate::test {
namespace {

using enum EdgeSupport;
using std::numbers::pi;

/// w D / (q a^4) at the centre of a square under uniform load: Navier's series, and the known value when clamped.
constexpr double hinged_square = 0.00406235266;
constexpr double clamped_square = 0.00126532;

/// (0.3 + a . x)^degree in every component.
struct Power : dealii::Function<2> {
  explicit Power(unsigned degree, unsigned components = 1) : Function(components), degree(degree) {}
  [[nodiscard]] double derivative(const Point& at, unsigned order) const {
    return std::tgamma(degree + 1) / std::tgamma(degree + 1 - order) * std::pow(0.3 + a * at, degree - order);
  }
  double value(const Point& at, unsigned) const override { return derivative(at, 0); }
  dealii::Tensor<1, 2> gradient(const Point& at, unsigned) const override { return derivative(at, 1) * a; }

  unsigned degree;
  dealii::Tensor<1, 2> a{{0.7, -0.4}};
};

/// A fan of `sectors` sixths of a turn of the unit disc, refined. The arc has the id 0, and the radii 1.
void make_fan(dealii::Triangulation<2>& mesh, unsigned sectors, unsigned refinements) {
  std::vector<Point> vertices(1);
  std::vector<dealii::CellData<2>> cells;
  for (unsigned i = 0; i < std::min(sectors + 1, 6U); ++i)
    vertices.emplace_back(std::cos(i * pi / 3), std::sin(i * pi / 3));
  for (unsigned i = 0; i < sectors; ++i) cells.emplace_back().vertices = {0, 1 + i, 1 + (i + 1) % 6};
  mesh.create_triangulation(vertices, cells, {});
  // In deal.II 9.4, set_all_manifold_ids_on_boundary writes out of bounds on triangles.
  for (const auto& face : mesh.active_face_iterators()) {
    if (!face->at_boundary()) continue;
    if (face->center().norm() < 0.6)
      face->set_boundary_id(1);
    else
      face->set_manifold_id(1);
  }
  mesh.set_manifold(1, dealii::PolarManifold<2>());
  mesh.refine_global(refinements);
}

class FeHct : public testing::TestWithParam<unsigned> {
 protected:
  FeHct() { make_shuffled_square(mesh, 4); }

  dealii::Triangulation<2> mesh;
  FE_HCT element{GetParam()};
  dealii::DoFHandler<2> dofs;
};

TEST_P(FeHct, ValuesAndGradientsAreContinuousAcrossEdges) {
  mesh.refine_global();
  dofs.reinit(mesh);
  dofs.distribute_dofs(element);
  dealii::Vector<double> field(dofs.n_dofs());
  for (unsigned i = 0; i < field.size(); ++i) field[i] = std::sin(1.0 * i * i);

  dealii::FEFaceValues<2> face(element, element.face_quadrature(),
                               dealii::update_values | dealii::update_gradients | dealii::update_quadrature_points);
  std::vector<double> values(face.n_quadrature_points);
  std::vector<dealii::Tensor<1, 2>> gradients(values.size());
  std::map<std::pair<long, long>, std::pair<double, dealii::Tensor<1, 2>>> first_visits;
  unsigned compared = 0;
  for (const auto& cell : dofs.active_cell_iterators())
    for (const unsigned f : cell->face_indices()) {
      face.reinit(cell, f);
      face.get_function_values(field, values);
      face.get_function_gradients(field, gradients);
      for (const unsigned q : face.quadrature_point_indices()) {
        const Point at = 1e6 * face.quadrature_point(q);
        const auto [other, is_new] =
            first_visits.try_emplace({std::lround(at[0]), std::lround(at[1])}, values[q], gradients[q]);
        compared += is_new ? 0 : 1;
        EXPECT_NEAR(other->second.first, values[q], 1e-11);
        EXPECT_LT((other->second.second - gradients[q]).norm(), 1e-9);
      }
    }
  EXPECT_EQ(compared, (3 * 8 * 8 - 2 * 8) * values.size());
}

// The square of 0.3 + 0.7 x - 0.4 y has the mean 0.45^2 + (0.7^2 + 0.4^2) / 12 over the unit square.
TEST_P(FeHct, TheMassMatrixIntegratesTheSquare) {
  dofs.reinit(mesh);
  dofs.distribute_dofs(element);
  dealii::Vector<double> field(dofs.n_dofs());
  interpolate(dofs, Power(1), field);
  dealii::FEValues<2> values(element, element.quadrature(), dealii::update_values | dealii::update_JxW_values);
  double energy = 0;
  for (const auto& cell : dofs.active_cell_iterators()) {
    values.reinit(cell);
    dealii::FullMatrix<double> mass(element.dofs_per_cell, element.dofs_per_cell);
    add_mass_matrix(values, 3, mass);
    dealii::Vector<double> own(element.dofs_per_cell);
    cell->get_dof_values(field, own);
    energy += mass.matrix_norm_square(own);
  }
  EXPECT_NEAR(energy, 3 * (0.45 * 0.45 + 0.65 / 12), 1e-11);
}

TEST_P(FeHct, ReproducesPolynomialsInASystem) {
  const dealii::FESystem<2> system(dealii::FE_SimplexP<2>(2), 1, element, 2);
  dofs.reinit(mesh);
  dofs.distribute_dofs(system);
  const Power power(GetParam(), 3);
  dealii::Vector<double> field(dofs.n_dofs());
  interpolate(dofs, power, field, 2);
  EXPECT_THROW(interpolate(dofs, power, field, 0), std::invalid_argument);

  const auto check = [&](const dealii::FEValuesBase<2>& values) {
    std::vector<double> w(values.n_quadrature_points);
    std::vector<dealii::Tensor<2, 2>> second(w.size());
    std::vector<dealii::Tensor<3, 2>> third(w.size());
    const auto& view = values[dealii::FEValuesExtractors::Scalar(2)];
    view.get_function_values(field, w);
    view.get_function_hessians(field, second);
    view.get_function_third_derivatives(field, third);
    const dealii::Tensor<2, 2> aa = dealii::outer_product(power.a, power.a);
    for (const unsigned q : values.quadrature_point_indices()) {
      const Point& at = values.quadrature_point(q);
      EXPECT_NEAR(w[q], power.derivative(at, 0), 1e-12);
      EXPECT_LT((second[q] - power.derivative(at, 2) * aa).norm(), 1e-8);
      EXPECT_LT((third[q] - power.derivative(at, 3) * dealii::outer_product(aa, power.a)).norm(), 1e-6);
    }
  };
  const dealii::UpdateFlags flags = dealii::update_values | dealii::update_hessians | dealii::update_3rd_derivatives |
                                    dealii::update_quadrature_points;
  dealii::FEValues<2> in_cell(system, FE_HCT::quadrature(2), flags);
  dealii::FEFaceValues<2> on_face(system, element.face_quadrature(), flags);
  for (const auto& cell : dofs.active_cell_iterators()) {
    in_cell.reinit(cell);
    check(in_cell);
    on_face.reinit(cell, cell->active_cell_index() % 3);
    check(on_face);
  }
  dofs.clear();
}

/// Under the load 4 pi^4 w, a hinged square deflects by w = sin(pi x) sin(pi y).
TEST_P(FeHct, MomentsConvergeAtTheRateOfTheDegreeLessOne) {
  const auto exact = [](const Point& at) { return std::sin(pi * at[0]) * std::sin(pi * at[1]); };
  const auto error = [&] {
    const SolvedPlate plate(mesh, GetParam(), all_sides(hinged), {},
                            [&](const Point& at) { return 4 * std::pow(pi, 4) * exact(at); });
    dealii::FEValues<2> values(plate.element, element.quadrature(),
                               dealii::update_hessians | dealii::update_quadrature_points | dealii::update_JxW_values);
    std::vector<dealii::Tensor<2, 2>> hessians(values.n_quadrature_points);
    double sum = 0;
    for (const auto& cell : plate.dofs.active_cell_iterators()) {
      values.reinit(cell);
      values.get_function_hessians(plate.deflection, hessians);
      for (const unsigned q : values.quadrature_point_indices()) {
        const Point& at = values.quadrature_point(q);
        dealii::SymmetricTensor<2, 2> expected = 1.3 * pi * pi * exact(at) * dealii::unit_symmetric_tensor<2>();
        expected[0][1] = -0.7 * pi * pi * std::cos(pi * at[0]) * std::cos(pi * at[1]);
        sum += std::pow((moments(hessians[q], 1, 0.3) - expected).norm(), 2) * values.JxW(q);
      }
    }
    return std::sqrt(sum);
  };
  mesh.refine_global(GetParam() == 3 ? 2 : 1);  // the cubic is the last to reach its rate
  const double coarse = error();
  mesh.refine_global();
  EXPECT_NEAR(std::log2(coarse / error()), GetParam() - 1, 0.15);
}

TEST_P(FeHct, ObliqueHingesAndSymmetriesMakeAQuarterOfTheHingedSquare) {
  mesh.refine_global();
  dealii::GridTools::scale(0.5, mesh);
  dealii::GridTools::rotate(0.6, mesh);
  const SolvedPlate plate(mesh, GetParam(), {{0, symmetry}, {1, hinged}, {2, symmetry}, {3, hinged}});
  EXPECT_NEAR(plate.at_vertex({0, 0}) / hinged_square, 1, GetParam() == 3 ? 1e-4 : 1e-6);
}

/// w(0) = (5 + nu) / (64 (1 + nu)). The limit of hinged polygons is a quarter less, 3 / 64.
TEST_P(FeHct, HingedArcConvergesToTheCircularPlate) {
  const auto error = [](unsigned refinements) {
    dealii::Triangulation<2> sector;
    make_fan(sector, 1, refinements);
    return SolvedPlate(sector, GetParam(), {{0, hinged}, {1, symmetry}}).at_vertex({0, 0}) / (5.3 / 1.3 / 64) - 1;
  };
  const double fine = error(4);
  EXPECT_LT(std::abs(fine), 2e-3);
  EXPECT_NEAR(error(3) / fine, 4, 0.4);
}

/// w = (3 r - r^3) sin(theta) has no radial slope on the circle. It meets the constraints to order h^2, where the slope
/// across the chords is of order h.
TEST_P(FeHct, SymmetryOnAnArcConvergesToTheCurvedEdge) {
  struct Sliding : dealii::Function<2> {
    double value(const Point& at, unsigned) const override { return at[1] * (3 - at.square()); }
    dealii::Tensor<1, 2> gradient(const Point& at, unsigned) const override {
      return Point(0, 3 - at.square()) - 2 * at[1] * at;
    }
  };
  const auto misfit = [&](unsigned refinements) {
    dealii::Triangulation<2> disc;
    make_fan(disc, 6, refinements);
    dealii::DoFHandler<2> disc_dofs(disc);
    disc_dofs.distribute_dofs(element);
    dealii::AffineConstraints<double> constraints;
    make_edge_constraints(disc_dofs, {{0, symmetry}}, constraints);
    constraints.close();
    dealii::Vector<double> field(disc_dofs.n_dofs());
    interpolate(disc_dofs, Sliding(), field);
    dealii::Vector<double> held = field;
    constraints.distribute(held);
    return (held -= field).linfty_norm();
  };
  EXPECT_NEAR(misfit(2) / misfit(3), 4, 0.4);
}

INSTANTIATE_TEST_SUITE_P(Degree, FeHct, testing::Values(3, 4, 5));

TEST(FeHctEdges, FacetedCurveIsRefusedUnlessCalledSmooth) {
  dealii::Triangulation<2> disc;
  make_fan(disc, 6, 3);
  disc.set_manifold(1, dealii::FlatManifold<2>());
  EXPECT_THROW(SolvedPlate(disc, 4, {{0, hinged}}), std::invalid_argument);
  EXPECT_NEAR(SolvedPlate(disc, 4, {{0, hinged}}, {.corner_angle = 0.3}).at_vertex({0, 0}) / (5.3 / 1.3 / 64), 1, 8e-3);
}

TEST(FeHctEdges, UnknownIdsAndConflictsAreRefused) {
  dealii::Triangulation<2> sector;
  make_fan(sector, 1, 1);
  dealii::DoFHandler<2> dofs(sector);
  dofs.distribute_dofs(FE_HCT(4));
  dealii::AffineConstraints<double> constraints;
  EXPECT_THROW(make_edge_constraints(dofs, {{7, hinged}}, constraints), std::invalid_argument);
  make_edge_constraints(dofs, {{0, hinged}}, constraints);
  EXPECT_THROW(make_edge_constraints(dofs, {{1, clamped}}, constraints), std::invalid_argument);
}

TEST(FeHctLimits, WhatIsNotSupportedThrows) {
  EXPECT_THROW(FE_HCT(2), std::invalid_argument);
  const FE_HCT element(3);
  dealii::Triangulation<2> disc;
  make_fan(disc, 6, 0);
  dealii::DoFHandler<2> dofs(disc);
  dofs.distribute_dofs(element);

  disc.begin_active()->set_all_manifold_ids(2);
  disc.set_manifold(2, dealii::PolarManifold<2>(Point(-3, -3)));
  const dealii::MappingFE<2> curved(dealii::FE_SimplexP<2>(2));
  dealii::FEValues<2> values(curved, element, element.quadrature(), dealii::update_values);
  EXPECT_THROW(values.reinit(dofs.begin_active()), std::logic_error);
  EXPECT_THROW(element.get_prolongation_matrix(0, dealii::RefinementCase<2>::isotropic_refinement), std::logic_error);
  EXPECT_ANY_THROW(element.shape_value(0, {}));

  // A debug build stops at deal.II's own assertion in these two.
#ifndef DEBUG
  dealii::Vector<double> field(dofs.n_dofs());
  EXPECT_THROW(dealii::VectorTools::interpolate(dofs, Power(2), field), std::logic_error);
  EXPECT_THROW(
      interpolate(dofs, dealii::ScalarFunctionFromFunctionObject<2>([](const Point& at) { return at[0]; }), field),
      std::invalid_argument);
#endif

  disc.begin_active()->set_refine_flag();
  disc.execute_coarsening_and_refinement();
  dofs.distribute_dofs(element);
  dealii::AffineConstraints<double> constraints;
  EXPECT_THROW(dealii::DoFTools::make_hanging_node_constraints(dofs, constraints), std::logic_error);
}

/// Solves the clamped square and one with mixed edges, and reads the first back from DataOut.
void check_distributed(const dealii::Triangulation<2>& mesh) {
  const SolvedPlate plate(mesh, 5, all_sides(clamped));
  EXPECT_NEAR(plate.at_vertex({0.5, 0.5}), clamped_square, 5e-9);
  EXPECT_NEAR(SolvedPlate(mesh, 4, {{0, symmetry}, {1, hinged}, {2, symmetry}, {3, hinged}}).at_vertex({0, 0}) / 16,
              hinged_square, 5e-9);

  struct Patches : dealii::DataOut<2> {
    using DataOut::get_patches;
  } output;
  output.add_data_vector(plate.dofs, plate.deflection, "w");
  output.build_patches(dealii::MappingFE<2>(dealii::FE_SimplexP<2>(1)), 2);
  double largest = 0;
  for (const auto& patch : output.get_patches())
    for (unsigned node = 0; node < patch.data.n_cols(); ++node)
      largest = std::max<double>(largest, patch.data(0, node));
  EXPECT_NEAR(dealii::Utilities::MPI::max(largest, plate.ranks), clamped_square, 5e-9);

  dealii::TrilinosWrappers::MPI::Vector ramp(plate.dofs.locally_owned_dofs(), plate.ranks);
  interpolate(plate.dofs, Power(1), ramp);
  EXPECT_NEAR(ramp.linfty_norm(), 1, 1e-12);
}

TEST(Distributed, FeHctOnASharedTriangulation) {
  dealii::parallel::shared::Triangulation<2> mesh(MPI_COMM_WORLD, dealii::Triangulation<2>::none, true);
  make_shuffled_square(mesh, 8);
  check_distributed(mesh);
}

TEST(Distributed, FeHctOnAFullyDistributedTriangulation) {
  dealii::Triangulation<2> whole;
  make_shuffled_square(whole, 8);
  dealii::GridTools::partition_triangulation(dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD), whole);
  dealii::parallel::fullydistributed::Triangulation<2> mesh(MPI_COMM_WORLD);
  mesh.create_triangulation(
      dealii::TriangulationDescription::Utilities::create_description_from_triangulation(whole, MPI_COMM_WORLD));
  check_distributed(mesh);
}

}  // namespace
}  // namespace socle::plate::test
