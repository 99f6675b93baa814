#pragma once

#include <socle/elements/soil/strata.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace socle::soil {

enum class Layering {
  exact,
  approximate  ///< each layer shortens as it would in a half-space of its own material
};

/// The settlement of the ground's surface at the distance r from a unit force on it:
///
///     w(r) = strength / r + remainder(r),    strength = (1 - nu^2) / (pi E) of the top layer
///
/// The remainder is smooth, is tabulated once, and vanishes for a half-space.
class Surface {
 public:
  explicit Surface(const Elastic& half_space) : Surface(Strata{{half_space}}) {}
  explicit Surface(const Strata& strata, Layering layering = Layering::exact);

  [[nodiscard]] double settlement(double r) const { return strength_ / r + (is_layered() ? remainder(r * r) : 0); }
  /// At the centre of a circle under unit pressure.
  [[nodiscard]] double circle_settlement(double radius) const;

  [[nodiscard]] double strength() const { return strength_; }
  [[nodiscard]] bool is_layered() const { return !cubics_.empty(); }
  /// The remainder is as smooth as 1 / r seen from this height.
  [[nodiscard]] double smooth_length() const { return smooth_length_; }

  /// Only if layered. The leading bits of r^2 number the table's intervals, which saves a logarithm.
  [[nodiscard]] double remainder(double r_squared) const {
    const double x = std::max(r_squared * to_table_, 1.0);
    if (x >= table_end_) return far_strength_ / std::sqrt(r_squared);
    const std::uint64_t bits = std::bit_cast<std::uint64_t>(x) - std::bit_cast<std::uint64_t>(1.0);
    const auto& c = cubics_[bits >> fraction_bits];
    const double s = static_cast<double>(static_cast<std::int64_t>(bits % interval)) / interval;
    return c[0] + s * (c[1] + s * (c[2] + s * c[3]));
  }

 private:
  static constexpr int fraction_bits = 48;  ///< of a double's 52, which leaves 16 intervals an octave
  static constexpr std::uint64_t interval = std::uint64_t{1} << fraction_bits;

  double strength_;
  double smooth_length_;
  double to_table_ = 0;
  double table_end_ = 0;
  double far_strength_ = 0;
  std::vector<std::array<double, 4>> cubics_;
};

}  // namespace socle::soil
