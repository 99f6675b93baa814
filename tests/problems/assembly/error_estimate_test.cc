#include <gtest/gtest.h>
#include <socle/problems/analyses/error_estimate.h>

#include <cmath>

namespace socle {
namespace {

Differences change_of(Value& value, double size, int group = 0) { return {{{"a value", size, 1, group, &value}}}; }

// The changes of 1 - r^k sum to a geometric series.
TEST(ErrorEstimate, CoversTheErrorOfAValueThatConvergesSlowly) {
  for (const double rate : {0.1, 0.5, 0.8}) {
    ErrorEstimate estimate(1e-3);
    Value value;
    for (int level = 1; level <= 4; ++level) {
      estimate.update(change_of(value, std::pow(rate, level - 1) * (1 - rate)), 1, 0);
      EXPECT_TRUE(level == 1 || value.error.value() >= (1 - 1e-9) * std::pow(rate, level)) << rate;
    }
    EXPECT_FALSE(estimate.stalls());
  }
}

TEST(ErrorEstimate, TellsOfAValueThatDoesNotConverge) {
  ErrorEstimate estimate(1e-3);
  Value value;
  for (const double noise : {0.01, 0.03, 0.012, 0.02}) {
    EXPECT_FALSE(estimate.stalls());
    estimate.update(change_of(value, noise), 1, 0);
  }
  EXPECT_TRUE(estimate.stalls());
  EXPECT_EQ(estimate.worst().of, "a value");
}

TEST(ErrorEstimate, PursuesAPeakUntilItStopsConverging) {
  ErrorEstimate estimate(1e-3);
  Value probe;
  Value peak;
  const auto step = [&](double of_probe, double of_peak) {
    return Differences{{{"a probe", of_probe, 1, 0, &probe}, {"a peak", of_peak, 1, 0, &peak, Vec3::Zero()}}};
  };
  estimate.update(step(4e-4, 2e-2), 1, 0);
  EXPECT_EQ(estimate.worst().of, "a probe");
  estimate.update_after_pursuit(step(1e-6, 4e-3), {"a peak"});
  EXPECT_EQ(probe.error, 4e-4);
  EXPECT_TRUE(estimate.missed().at(0).converges);
  estimate.update_after_pursuit(step(1e-6, 3.6e-3), {"a peak"});
  EXPECT_FALSE(estimate.missed().at(0).converges);
  EXPECT_GT(peak.error, 2 * 3.6e-3);
}

TEST(ErrorEstimate, KeepsTheErrorOfAGroupThatIsHeld) {
  ErrorEstimate estimate(1e-3);
  Value value;
  EXPECT_TRUE(estimate.can_hold({0}, change_of(value, 8e-4, 0)));
  EXPECT_FALSE(estimate.can_hold({0}, change_of(value, 8e-4, 1)));
  EXPECT_FALSE(estimate.can_hold({0}, {.difference = "the outcome"}));
  estimate.hold(change_of(value, 8e-4));
  estimate.update(change_of(value, 3e-4), 1, 0);
  EXPECT_NEAR(value.error.value(), 11e-4, 1e-12);
  EXPECT_EQ(estimate.limiting_groups(), std::set{0});
  EXPECT_FALSE(estimate.is_limited_by_held_groups());

  Differences smaller_scale = change_of(value, 1e-5);
  smaller_scale.changes[0].scale = 0.5;
  estimate.update(smaller_scale, 1, 0);
  EXPECT_TRUE(estimate.is_limited_by_held_groups());
}

}  // namespace
}  // namespace socle
