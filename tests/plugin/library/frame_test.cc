// Beams on a Triangulation<1, 3>, against closed forms.
// GoogleMock comes first, since deal.II defines a macro Assert.
#include <gmock/gmock.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/numerics/data_out.h>
#include <socle/elements/common/vectors.h>
#include <socle/elements/frame/frame.h>

#include <Eigen/LU>
#include <numbers>
#include <sstream>

namespace socle::beam {
namespace {

/// With E I = 1000, and nearly no stretch.
struct SolvedFrame {
  SolvedFrame(const std::vector<MemberLine>& members, const std::function<void(unsigned, CellProperties&)>& change,
              const std::vector<std::pair<dealii::Point<3>, std::vector<unsigned>>>& supports) {
    make_frame_mesh(members, mesh);
    dofs.distribute_dofs(finite_element());
    frame.emplace(dofs, [&](const Frame::Cell& cell) {
      CellProperties properties{{1e7, 1, 1, 1}, 1000, 400, dealii::Point<3>(0, 1, 0)};
      change(cell->material_id(), properties);
      return properties;
    });
    for (const auto& [at, held] : supports)
      for (const unsigned dof : held) constraints.add_line(dof_at(at, dof));
    frame->make_joint_constraints(constraints);
    constraints.close();
    solution.reinit(dofs.n_dofs());
    forces.reinit(dofs.n_dofs());
  }

  /// Of the last vertex there.
  [[nodiscard]] dealii::types::global_dof_index dof_at(const dealii::Point<3>& at, unsigned dof) const {
    dealii::types::global_dof_index found = 0;
    for (const auto& cell : dofs.active_cell_iterators())
      for (unsigned v = 0; v < 2; ++v)
        if (cell->vertex(v).distance(at) < 1e-9) found = cell->vertex_dof_index(v, dof);
    return found;
  }

  /// The matrix with the geometric stiffness times a factor, and the residual.
  [[nodiscard]] std::pair<Matrix, Vector> system(Theory theory, double factor) const {
    dealii::FullMatrix<double> matrix(dofs.n_dofs(), dofs.n_dofs());
    dealii::Vector<double> residual = forces;
    constraints.condense(residual);
    std::vector<dealii::types::global_dof_index> indices(13);
    for (const auto& cell : dofs.active_cell_iterators()) {
      Frame::Terms terms = frame->terms(cell, solution, theory);
      terms.stiffness.add(factor, terms.geometric_stiffness);
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(terms.stiffness, terms.residual, indices, matrix, residual);
    }
    return {Eigen::Map<Matrix>(&matrix(0, 0), matrix.m(), matrix.m()), Eigen::Map<Vector>(residual.data(), matrix.m())};
  }

  void solve(Theory theory, int steps = 1) {
    for (int step = 0; step < steps; ++step) {
      const auto [matrix, residual] = system(theory, 1);
      const Vector change = matrix.partialPivLu().solve(residual);
      for (unsigned i = 0; i < solution.size(); ++i) solution[i] += change[i];
      constraints.distribute(solution);
    }
  }

  dealii::Triangulation<1, 3> mesh;
  dealii::DoFHandler<1, 3> dofs{mesh};
  std::optional<Frame> frame;
  dealii::AffineConstraints<double> constraints;
  dealii::Vector<double> solution, forces;
};

const std::vector<unsigned> all_dofs{0, 1, 2, 3, 4, 5};

// Between two cantilevers of height h, a beam with hinged ends is simply supported, and shares a side load.
TEST(PublicFrame, APortalWithAHingedBeamAtAnAngleInPlan) {
  const dealii::Point<3> left(0, 0, 3);
  const dealii::Point<3> right(3, 4, 3);
  SolvedFrame portal({{{0, 0, 0}, left, 1}, {left, right, 2}, {{3, 4, 0}, right, 1}},
                     [](unsigned member, CellProperties& properties) {
                       if (member != 1) return;
                       properties.up = dealii::Point<3>(0, 0, 1);
                       properties.line_load[2] = -2;
                       properties.hinges = {{{false, true, false}, {false, true, false}}};
                     },
                     {{{0, 0, 0}, all_dofs}, {{3, 4, 0}, all_dofs}});
  portal.forces[portal.dof_at(left, 0)] = 6;
  portal.forces[portal.dof_at(left, 1)] = 8;
  portal.solve(Theory::linear);
  EXPECT_NEAR(portal.solution[portal.dof_at(right, 1)], 4 * 27 / 3000.0, 1e-7);
  const Frame::Section middle = portal.frame->section(++portal.dofs.begin_active(), 1, portal.solution, Theory::linear);
  EXPECT_NEAR(middle.forces[4], 2 * 25 / 8.0, 1e-6);
  EXPECT_NEAR(middle.forces[0], -5, 1e-5);
  EXPECT_NEAR(middle.displacement[2], -5 * 2 * 625 / 384e3, 1e-7);

  const auto sections = portal.frame->postprocessor(portal.solution, Theory::linear);
  dealii::DataOut<1, 3> output;
  output.add_data_vector(portal.dofs, portal.solution, *sections);
  output.build_patches(2);
  std::ostringstream text;
  output.write_gnuplot(text);
  EXPECT_THAT(text.str(), testing::AllOf(testing::HasSubstr("<My>"), testing::HasSubstr(" 4.6875 ")));
}

// Euler's cantilever, in two members, buckles at pi^2 E I / (4 L^2).
TEST(PublicFrame, TheGeometricStiffnessGivesEulersLoad) {
  SolvedFrame post({{{0, 0, 0}, {0, 0, 1}, 2}, {{0, 0, 2}, {0, 0, 1}, 2}},
                   [](unsigned, CellProperties& properties) { properties.section.Iz = 2; }, {{{0, 0, 0}, all_dofs}});
  post.forces[post.dof_at({0, 0, 2}, 2)] = -std::pow(std::numbers::pi, 2) * 1000 / 16;
  post.solve(Theory::linear);
  const auto sign_at = [&post](double factor) {
    const auto factors = post.system(Theory::second_order, factor).first.partialPivLu();
    return factors.permutationP().determinant() * factors.matrixLU().diagonal().array().sign().prod();
  };
  EXPECT_EQ(sign_at(0.9995), 1);
  EXPECT_EQ(sign_at(1.0005), -1);
}

// A cantilever's lowest circular frequency is 3.516015 sqrt(E I / (m L^4)).
TEST(PublicFrame, TheMassGivesACantileversFrequency) {
  const SolvedFrame post({{{0, 0, 0}, {0, 0, 2}, 6}},
                         [](unsigned, CellProperties& properties) {
                           properties.section = {1e3, 1, 2, 1};
                         },
                         {{{0, 0, 0}, all_dofs}});
  dealii::FullMatrix<double> assembled(post.dofs.n_dofs(), post.dofs.n_dofs());
  std::vector<dealii::types::global_dof_index> indices(13);
  for (const auto& cell : post.dofs.active_cell_iterators()) {
    cell->get_dof_indices(indices);
    post.constraints.distribute_local_to_global(post.frame->mass(cell, 1e-3, 2), indices, assembled);
  }
  const Matrix mass = Eigen::Map<Matrix>(&assembled(0, 0), assembled.m(), assembled.m());
  const Matrix stiffness = post.system(Theory::linear, 0).first;
  Vector mode = Vector::Ones(mass.rows());
  for (int i = 0; i < mode.size(); ++i) mode[i] = post.constraints.is_constrained(i) ? 0 : 1;
  for (int i = 0; i < 40; ++i) mode = stiffness.partialPivLu().solve(mass * mode).normalized();
  EXPECT_NEAR(std::sqrt(mode.dot(stiffness * mode) / mode.dot(mass * mode)), 3.516015 * std::sqrt(1000.0 / 48), 1e-3);
}

// A moment M rolls a cantilever into an arc of radius E I / M.
TEST(PublicFrame, AMomentRollsACantileverUp) {
  SolvedFrame strip({{{0, 0, 0}, {1, 0, 0}, 6}},
                    [](unsigned, CellProperties& properties) { properties.section.A = 100; }, {{{0, 0, 0}, all_dofs}});
  for (int step = 1; step <= 10; ++step) {
    strip.forces[strip.dof_at({1, 0, 0}, 5)] = 150 * step;
    strip.solve(Theory::nonlinear, 6);
  }
  EXPECT_NEAR(strip.solution[strip.dof_at({1, 0, 0}, 1)], (1 - std::cos(1.5)) / 1.5, 1e-4);
}

TEST(PublicFrame, RefusesPropertiesWithoutMeaning) {
  const auto make = [](const std::function<void(unsigned, CellProperties&)>& change) {
    const SolvedFrame frame({{{0, 0, 0}, {1, 0, 0}, 1}}, change, {});
  };
  EXPECT_THROW(make([](unsigned, CellProperties& given) { given.up = dealii::Point<3>(2, 0, 0); }),
               std::invalid_argument);
  EXPECT_THROW(make([](unsigned, CellProperties& given) { given.section.J = 0; }), std::invalid_argument);
}

}  // namespace
}  // namespace socle::beam
