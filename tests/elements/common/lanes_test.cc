#include <gtest/gtest.h>
#include <socle/elements/common/lanes.h>

#include <array>
#include <cmath>
#include <numbers>

namespace socle {
namespace {

SOCLE_VECTORISED Lanes logarithms(const Lanes& x) { return log(x); }

TEST(Lanes, LogarithmsAreThoseOfTheStandardLibraryOnAnyProcessor) {
  for (int step = -3000; step <= 3000; ++step) {
    // Over all magnitudes, round 1, and on both sides of where the exponent changes.
    const std::array<double, Lanes::size> values{std::exp(0.2345 * step), 1 + 1e-15 * step, 1 + 3e-4 * step,
                                                 std::numbers::sqrt2 + 1e-16 * step};
    Lanes x;
    for (int lane = 0; lane < Lanes::size; ++lane) x.set(lane, values[lane]);
    for (int lane = 0; lane < Lanes::size; ++lane) {
      EXPECT_NEAR(log(x)[lane], std::log(values[lane]), 7e-16 * std::abs(std::log(values[lane]))) << values[lane];
      EXPECT_EQ(logarithms(x)[lane], log(x)[lane]);
    }
  }
}

}  // namespace
}  // namespace socle
