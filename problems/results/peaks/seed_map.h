#pragma once

#include <socle/problems/results/peaks/domain.h>

#include <vector>

namespace socle::peaks {

/// Where the seeds of a sheet lie, in any state.
class SeedMap {
 public:
  /// The domain must outlive it.
  explicit SeedMap(const Domain& domain);

  [[nodiscard]] std::vector<int> within(const Vec2& center, double distance) const;

  std::vector<bool> has_forces;
  std::vector<bool> is_on_rim;  ///< where the soil pressure is rough

  /// Means are smooth over their disc, so seeds that lie closer than half its radius share one start for them.
  struct Site {
    int seed = -1;  ///< the one that stands for it
    double weight = 0;
  };
  std::vector<Site> sites;
  std::vector<int> site_of;  ///< for each seed; -1 in a rigid joint

  /// The area that a seed stands for.
  [[nodiscard]] static double weight_of(const field::Seed& seed) { return seed.spacing * seed.spacing; }

 private:
  const std::vector<field::Seed>& seeds_;
  std::vector<std::pair<double, int>> by_x_;
};

}  // namespace socle::peaks
