#include <gtest/gtest.h>
#include <socle/problems/solvers/communicator.h>

#include <algorithm>

namespace socle {
namespace {

TEST(Distributed, SmallJobsEvenOutTheLoadsAndALargeOneIsLeftToAll) {
  const Communicator communicator;
  std::vector<double> loads(communicator.size());
  loads.front() = 6;
  std::vector<double> jobs{100};
  for (int i = 0; i < 30; ++i) jobs.push_back(1 + i % 3);
  const std::vector<int> ranks = communicator.deal(jobs, loads);
  EXPECT_EQ(ranks.front(), -1);
  for (std::size_t i = 1; i < jobs.size(); ++i) loads.at(ranks[i]) += jobs[i];
  EXPECT_LE(std::ranges::max(loads) - std::ranges::min(loads), 1);
}

}  // namespace
}  // namespace socle
