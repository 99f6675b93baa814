#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace socle::soil {

/// A smooth function of a distance r, as cubics in r^2. The leading bits of r^2 number the intervals, which saves a
/// logarithm. Below the table it is constant, and beyond it falls as 1 / r.
template <class Value>
class OctaveTable {
 public:
  OctaveTable() = default;

  template <class Function>
  OctaveTable(const Function& of_distance, double from, double to) : to_table_(1 / (from * from)) {
    const auto value = [&](double x) -> Value { return of_distance(from * std::sqrt(x)); };
    while (end_ < to * to * to_table_) {
      const double start = end_;
      end_ = std::bit_cast<double>(std::bit_cast<std::uint64_t>(start) + interval);
      const double third = (end_ - start) / 3;
      const Value f0 = value(start);
      const Value f1 = value(start + third) - f0;
      const Value f2 = value(start + 2 * third) - f0;
      const Value f3 = value(end_) - f0;
      cubics_.push_back({f0, 9 * f1 - 4.5 * f2 + f3, -22.5 * f1 + 18 * f2 - 4.5 * f3, 13.5 * (f1 - f2) + 4.5 * f3});
    }
    far_strength_ = value(end_) * from * std::sqrt(end_);
  }

  [[nodiscard]] bool empty() const { return cubics_.empty(); }

  [[nodiscard]] Value operator()(double r_squared) const {
    const double x = std::max(r_squared * to_table_, 1.0);
    if (x >= end_) return far_strength_ / std::sqrt(r_squared);
    const std::uint64_t bits = std::bit_cast<std::uint64_t>(x) - std::bit_cast<std::uint64_t>(1.0);
    const auto& c = cubics_[bits >> fraction_bits];
    const double s = static_cast<double>(static_cast<std::int64_t>(bits % interval)) / interval;
    return c[0] + s * (c[1] + s * (c[2] + s * c[3]));
  }

 private:
  static constexpr int fraction_bits = 48;  ///< of a double's 52, which leaves 16 intervals an octave
  static constexpr std::uint64_t interval = std::uint64_t{1} << fraction_bits;

  double to_table_ = 0;
  double end_ = 1;
  Value far_strength_{};
  std::vector<std::array<Value, 4>> cubics_;
};

}  // namespace socle::soil
