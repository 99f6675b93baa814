#include <gtest/gtest.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/mumps.h>

#include <array>

namespace socle {
namespace {

/// This rank's share of a matrix's entries.
Triplets share_of(const std::vector<std::array<double, 3>>& all, const Communicator& communicator) {
  Triplets entries;
  const auto [begin, end] = communicator.share(static_cast<int>(all.size()));
  for (int i = begin; i < end; ++i) {
    entries.rows.push_back(static_cast<int>(all[i][0]));
    entries.columns.push_back(static_cast<int>(all[i][1]));
    entries.values.push_back(all[i][2]);
  }
  return entries;
}

TEST(Distributed, MumpsNamesASingularMatrix) {
  for (const bool likely_definite : {false, true}) {
    Mumps factors(Communicator(), likely_definite);
    EXPECT_THROW(factors.factorise(2, share_of({{1, 1, 1}, {1, 2, 1}, {2, 2, 1}}, Communicator())), NoAnswer);
  }
}

TEST(Distributed, MumpsPivotsOnceAMatrixProvesIndefinite) {
  Mumps factors(Communicator(), true);
  factors.factorise(2, share_of({{1, 1, 1e-30}, {1, 2, 1}, {2, 2, 1e-30}}, Communicator()));
  EXPECT_EQ(factors.negative_pivots(), 1);
  Matrix x = Vec2(2, 3);
  factors.solve(x);
  EXPECT_LT((x - Vec2(3, 2)).norm(), 1e-12);
}

// The first half of the unknowns look like leaves, but have no pivots until they reach the dense second half.
TEST(Mumps, RepeatsAFactorisationThatRunsShortOfWorkspace) {
  constexpr int half = 600;
  std::vector<std::array<double, 3>> all;
  for (int i = 1; i <= half; ++i) {
    all.push_back({1.0 * i, 1.0 * half + i, 1});
    for (int j = i; j <= half; ++j) all.push_back({1.0 * half + i, 1.0 * half + j, i == j ? 1 : 1e-3});
  }
  Mumps factors(Communicator(), false);
  const int at_first = factors.spare_workspace();
  factors.factorise(2 * half, share_of(all, Communicator()));
  EXPECT_GT(factors.spare_workspace(), at_first);
  EXPECT_EQ(factors.negative_pivots(), half);
  Matrix x = Vector::Unit(2 * half, half);
  factors.solve(x);
  EXPECT_LT((x - Vector::Unit(2 * half, 0)).norm(), 1e-12);
}

}  // namespace
}  // namespace socle
