// The ground in three directions.
#include <gtest/gtest.h>
#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/flexibility.h>
#include <socle/elements/soil/half_space.h>
#include <socle/elements/soil/layers.h>
#include <socle/elements/soil/pile.h>

#include <Eigen/Cholesky>
#include <cmath>
#include <numbers>

namespace socle::soil {
namespace {

const Elastic loam{1, 0.3};

/// From rows with the third axis down.
Mat3 with_z_up(const std::array<double, 9>& rows) {
  const Mat3 flip = Vec3(1, 1, -1).asDiagonal();
  return flip * Mat3(rows.data()).transpose() * flip;
}

// The references are an independent evaluation of the layered Hankel integrals in extended precision.
TEST(BondedGround, LayersGiveTheCheckValues) {
  const Depths depths{3, 5};
  const Mat3 on_stiff = with_z_up(
      {0.01792549, 0.00156789, -0.00249316, 0.00156789, 0.02027733, -0.00498631, -0.00094921, -0.00189842, 0.02371542});
  const Mat3 on_rock = with_z_up(
      {0.03395876, 0.00539972, -0.00391601, 0.00539972, 0.04205833, -0.00783202, -0.00722963, -0.01445926, 0.03646077});
  EXPECT_LT((BondedSurface({{loam, 4}, {{5, 0.2}}}, depths).displacement({1, 2}) - on_stiff).norm(), 5e-8);
  EXPECT_LT((BondedSurface({{loam, 8}}, depths).displacement({1, 2}) - on_rock).norm(), 5e-8);
  EXPECT_NEAR(Surface({{loam, 8}}, depths).settlement(std::sqrt(5)), on_rock(2, 2), 2e-8);
}

TEST(BondedGround, EqualLayersAreMindlinsHalfSpace) {
  for (const double nu : {0.0, 0.3, 0.5})
    for (const Depths depths : {Depths{0, 0}, {3, 5}, {5, 0}, {2, 2}, {4, 4}, {5, 5}}) {
      const Elastic soil{2, nu};
      for (const Strata& strata : {Strata{{soil}}, Strata{{soil, 4}, {soil, 3}, {soil}}}) {
        const BondedSurface surface(strata, depths);
        for (const Vec2& apart : {Vec2(0.03, -0.02), Vec2(-1, 2), Vec2(40, 9)}) {
          const Mat3 exact = mindlin_tensor(soil, apart, depths.displacement, depths.force);
          EXPECT_LT((surface.displacement(apart) - exact).norm(), 1e-6 * exact.norm()) << nu << ' ' << depths.force;
        }
      }
    }
}

// About a corner the integrand r / r is smooth.
TEST(BondedGround, ACellDisplacesItsCornerAsPolarQuadratureHasIt) {
  const PreparedCell cell(Cell{{Vec2(0.2, 0.1), Vec2(2, 0.5), Vec2(0.7, 1.9)}});
  const auto& [corner, from, to] = cell.cell.corners;
  for (const double depth : {0.0, 0.8}) {
    Eigen::Matrix<double, 3, 18> exact = Eigen::Matrix<double, 3, 18>::Zero();
    for (const GaussPoint& u : gauss(24))
      for (const GaussPoint& v : gauss(24)) {
        const Vec2 ray = u.at * (from + v.at * (to - from) - corner);
        const Mat3 tensor =
            2 * cell.cell.area() * u.at * u.weight * v.weight * mindlin_tensor(loam, -ray, depth, depth);
        for (int j = 0; j < 3; ++j)
          exact.middleCols<6>(6 * j) += tensor.col(j) * cell.cell.values(corner + ray).transpose();
      }
    EXPECT_LT((displacements(BondedSurface({{loam}}, {depth, depth}), cell, corner) - exact).norm(),
              1e-6 * exact.norm());
  }
}

TEST(BondedGround, NeighbouringCellsAreReciprocal) {
  const PreparedCell a(Cell{{Vec2(0, 0), Vec2(1, 0), Vec2(0, 1)}});
  const PreparedCell b(Cell{{Vec2(1, 0), Vec2(2, 2), Vec2(0, 1)}});
  const Strata strata{{loam, 1.5}, {{4, 0.2}}};
  for (const double depth : {0.0, 2.0}) {
    const Matrix forth = flexibility(BondedSurface(strata, {0, depth}), a, b);
    EXPECT_LT((forth - flexibility(BondedSurface(strata, {depth, 0}), b, a).transpose()).norm(), 1e-6 * forth.norm());
  }
}

/// Calls add(point in plan, depth, traction of each shape times the weight) over a pile's shaft and toe.
template <class Add>
void over_pile(const Pile& pile, const Add& add) {
  constexpr int turns = 12;
  for (const Pile::DepthSample& sample : pile.depth_rule({}, 8))
    for (const GaussPoint& ring : sample.is_toe ? gauss(3) : std::vector<GaussPoint>{{1, 1}})
      for (int i = 0; i < turns; ++i) {
        const double angle = 2 * std::numbers::pi * i / turns;
        const Vec2 at = pile.radius * std::sqrt(ring.at) * Vec2(std::cos(angle), std::sin(angle));
        const bool is_axial = sample.first < pile.axial_shapes();
        Matrix tractions = Matrix::Zero(3, pile.shapes());
        for (int term = is_axial ? 0 : 1; term < (is_axial ? 1 : pile.terms()); ++term)
          for (int k = 0; k < (sample.is_toe ? 1 : 3); ++k)
            tractions.col(pile.first_shape(term) + sample.first - (is_axial ? 0 : pile.axial_shapes()) + k) =
                ring.weight / turns * sample.weights[k] * pile.patterns(at, sample.is_toe).col(term);
        add(at, sample.depth, tractions);
      }
}

const Pile thick_pile{0.4, 500, {0.5, 1.2, 3}, {0.5, 3}, Bond::bonded, 20, 15, 0.7};

TEST(BondedPile, ItsNeighboursFeelMindlinsSolution) {
  const Pile other{0.25, 1, {0, 2}, {0.3, 2}, Bond::bonded, 1, 1};
  const Vec2 apart(-1.4, 2.1);
  Matrix exact = Matrix::Zero(thick_pile.shapes(), other.shapes());
  Matrix on_ground = Matrix::Zero(thick_pile.shapes(), 3);
  over_pile(thick_pile, [&](const Vec2& at, double depth, const Matrix& tractions) {
    Matrix moved = Matrix::Zero(3, other.shapes());
    over_pile(other, [&](const Vec2& from, double force_depth, const Matrix& forces) {
      moved += mindlin_tensor(loam, apart + at - from, depth, force_depth) * forces;
    });
    exact += tractions.transpose() * moved;
    on_ground += tractions.transpose() * mindlin_tensor(loam, at - apart, depth, 1);
  });
  const RadialTable axes = between_axes({{loam}}, thick_pile, other, 0.1, 10);
  const Matrix found = flexibility(thick_pile, other, apart, axes, [&](int first, int count) -> Matrix {
    return axes.values.middleCols(first, count);
  });
  EXPECT_LT((found - exact).norm(), 1e-5 * exact.norm());
  Matrix displaced;
  displace(surface_settlements({{loam}}, thick_pile, 10, 1), thick_pile, apart, displaced);
  EXPECT_LT((displaced - on_ground).norm(), 1e-5 * on_ground.norm());
}

TEST(BondedPile, ItsHeadTakesTheResultantOfEachShape) {
  Matrix sums = Matrix::Zero(6, thick_pile.shapes());
  over_pile(thick_pile, [&](const Vec2& at, double depth, const Matrix& tractions) {
    sums.topRows<3>() += tractions;
    for (int i = 0; i < sums.cols(); ++i)
      sums.col(i).tail<3>() += cross(Vec3(at.x(), at.y(), thick_pile.head_depth() - depth), Vec3(tractions.col(i)));
  });
  EXPECT_LT((thick_pile.section_forces(thick_pile.head_depth()) - sums).norm(), 1e-12);
}

// A force on the toe bends it as a cantilever: F L^3 / (3 E I), and F L at the head.
TEST(BondedPile, IsABeam) {
  const LoadedPile pushed(thick_pile, Vector::Unit(thick_pile.shapes(), thick_pile.first_shape(4) - 1), Vec6::Zero());
  EXPECT_NEAR(pushed.motion(3)[0], std::pow(3.2, 3) / 60, 1e-12);
  EXPECT_NEAR(pushed.largest_moment(), 3.2, 1e-12);
}

// Continuum finite elements give these for L / d = 25, E_pile / E = 1000 and nu = 0.3. Rigid sections cost 0.5 %.
TEST(BondedPile, HasTheHeadFlexibilityOfASolidOne) {
  const double I = std::numbers::pi * std::pow(0.4, 4) / 4;
  const std::vector<double> cuts{0, 0.05, 0.3, 1, 3, 6, 12, 18, 19.6, 19.95, 20};
  const Pile pile{0.4, 30e6 * std::numbers::pi * 0.16, cuts, cuts, Bond::bonded, 30e6 * I, 25e6 * I};
  const Eigen::LLT<Matrix> ground(own_flexibility({{{3e4, 0.3}}}, pile));
  ASSERT_EQ(ground.info(), Eigen::Success);
  const Matrix head = pile.section_forces(0);
  const Matrix motions = Matrix(head * ground.solve(head.transpose())).llt().solve(Matrix::Identity(6, 6));
  EXPECT_NEAR(motions(2, 2) / 3.4073e-6, 1, 0.008);
  EXPECT_NEAR(motions(0, 0) / 1.6111e-5, 1, 0.008);
  EXPECT_NEAR(motions(4, 0) / 5.0053e-6, 1, 0.008);
  EXPECT_NEAR(motions(4, 4) / 3.9404e-6, 1, 0.008);
  EXPECT_NEAR(motions(1, 1) / motions(0, 0), 1, 1e-8);
}

}  // namespace
}  // namespace socle::soil
