#include <gtest/gtest.h>
#include <socle/meshes/contact_mesh.h>
#include <socle/problems/components/ground/flexibility_matrix.h>

#include <Eigen/Cholesky>

namespace socle::ground {
namespace {

TEST(CompressedFlexibility, GivesTheDenseAnswerForARaftWithTwoKindsOfPile) {
  Continuum continuum({{{1e4, 0.4}, 4}, {{5e4, 0.3}, 20}}, soil::Layering::exact);
  const Region region(Shape::rectangle({20, 3}, {40, 6}));
  TriangleMesh mesh = contact_triangles(region, SiteSizes(region.bounds(), 2, 0.5));
  add_edge_strips(mesh, 2, 0.1);
  const std::vector<soil::Cell> cells = continuous_cells(mesh);
  continuum.add_cells(cells, region.centroid());
  Vector work = Vector::Zero(continuum.shapes());
  for (const soil::Cell& cell : cells) work(cell.shapes).array() += cell.area() / 6;
  const std::array<soil::Pile, 2> piles{{{0.3, 8e6, {0, 1, 4, 9, 10}}, {0.4, 2e7, {0, 4, 12, 14}}}};
  for (int i = 0; i < 13; ++i) {
    continuum.add_pile(piles[i % 2], {2 + 3 * i, 3});
    work.conservativeResize(continuum.shapes());
    work.tail(piles[i % 2].shapes()) = piles[i % 2].axial_forces(0);
  }
  continuum.tabulate(50, 1e-5);

  // The forces under a rigid raft that settles by 1.
  const Communicator alone(MPI_COMM_SELF);
  Matrix dense(work.size(), work.size());
  dense_flexibility(continuum, alone)->visit_assembled([&](int i, int j, double value) {
    dense(i, j) = dense(j, i) = value;
  });
  const Eigen::LLT<Matrix> factors(dense);
  ASSERT_EQ(factors.info(), Eigen::Success);
  const Vector exact = factors.solve(work);

  // With the smallest blocks assembled, and with larger ones that hold compressed parts.
  std::vector<std::size_t> assembled;
  for (const int block_shapes : {0, continuum.shapes() * 2 / 3}) {
    const auto compressed = compressed_flexibility(continuum, alone, 1e-5, block_shapes);
    Vector settlement = compressed->far_product(exact);
    compressed->add_assembled(exact, settlement);
    const Vector error = factors.solve(Vector(settlement - work));
    EXPECT_LT(std::sqrt(error.dot(dense * error) / exact.dot(work)), 1e-4);
    EXPECT_LT(std::abs(error.dot(work)), 1e-5 * exact.dot(work));
    assembled.push_back(0);
    compressed->visit_assembled([&](int, int, double) { ++assembled.back(); });
  }
  EXPECT_LT(assembled[0], dense.size() / 10);
  EXPECT_GT(assembled[1], 2 * assembled[0]);
}

/// Five kinds, which is more than get tables of their own.
std::vector<soil::Pile> many_piles(soil::Bond bond) {
  std::vector<soil::Pile> piles;
  for (int i = 0; i < 5; ++i) {
    const double top = i % 2;
    piles.push_back({0.25 + 0.03 * i, 8e6, {top, 4, 7.0 + i}, {top, 7.0 + i}, bond, 1e5, 1e5});
  }
  return piles;
}

const soil::Strata two_layers{{{1e4, 0.4}, 4}, {{5e4, 0.3}, 20}};

TEST(PileKinds, TheSharedTableIsThatOfEachPair) {
  PileKinds kinds;
  for (int i = 0; const soil::Pile& pile : many_piles(soil::Bond::bonded)) kinds.add(pile, {2.0 * i++, 0});
  kinds.tabulate(two_layers, {0}, 50, 1e-5);
  const soil::RadialTable axes = soil::between_axes(two_layers, kinds[1], kinds[4], 0.1, 50);
  for (const Vec2& apart : {Vec2(1.9, 0.9), Vec2(-5, 3), Vec2(10, -20)}) {
    const Matrix exact = soil::flexibility(kinds[1], kinds[4], apart, axes, [&axes](int first, int count) -> Matrix {
      return axes.values.middleCols(first, count);
    });
    EXPECT_LT((kinds.flexibility(1, 4, apart) - exact).lpNorm<Eigen::Infinity>(),
              1e-5 * kinds.own_flexibility(1)(0, 0));
  }
}

TEST(CompressedFlexibility, GivesTheDenseProductForTwoLevelsAndManyPiles) {
  for (const soil::Bond bond : {soil::Bond::smooth, soil::Bond::bonded}) {
    Continuum continuum(two_layers, soil::Layering::exact, bond);
    for (const double depth : {0, 1}) {
      const Region region(Shape::rectangle({10 + 21 * depth, 3}, {20, 4}));
      const TriangleMesh mesh = contact_triangles(region, SiteSizes(region.bounds(), 2, 0.5));
      continuum.add_cells(continuous_cells(mesh, continuum.shapes()), region.centroid(), depth);
    }
    const std::vector<soil::Pile> piles = many_piles(bond);
    for (int i = 0; i < 13; ++i) continuum.add_pile(piles[i % 5], {2 + 3 * i, 6 + i % 2});
    continuum.tabulate(50, 1e-5);
    const Communicator alone(MPI_COMM_SELF);
    const Vector amounts =
        Vector::NullaryExpr(continuum.shapes(), [](Eigen::Index i) { return std::sin(1.0 * i * i); });
    Vector exact = Vector::Zero(amounts.size());
    dense_flexibility(continuum, alone)->add_assembled(amounts, exact);
    const auto compressed = compressed_flexibility(continuum, alone, 1e-5);
    Vector found = compressed->far_product(amounts);
    compressed->add_assembled(amounts, found);
    EXPECT_LT((found - exact).norm(), 1e-4 * exact.norm());
  }
}

}  // namespace
}  // namespace socle::ground
