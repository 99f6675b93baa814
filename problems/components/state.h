#pragma once

#include <socle/elements/beam/theory.h>
#include <socle/problems/model/model.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace socle {

/// Which contacts have let go or yielded. The meaning of an entry belongs to the component that added it; 0 is full
/// contact.
using Contact = std::vector<std::int8_t>;

/// The pressure of a continuum under a plate, in one state.
struct ContactPressure {
  /// At a global point. It does not communicate, and gives infinity where theory does.
  std::function<double(const Vec2&)> at;
  double scale = 0;    ///< to which its errors are relative
  double tension = 0;  ///< the largest pull, clear of the edges
  /// The same as `at`, but on the edge it gives what the elements there have, which is finite.
  std::function<double(const Vec2&)> of_elements;
  /// Its integral over a disc.
  std::function<double(const Vec2& center, double radius)> on_disc;
};

/// One state of a System: that of a component, or that of the interface problem. Every rank holds all of it.
struct Solution {
  Vector x;
  model::Loading loading;  ///< with the load factor; all zero for a buckling mode or an influence surface
  Contact contact;
  Theory theory = Theory::linear;
  /// If set, x answers `add_influence_load`, and the influence of a unit downward force at a point is -uz there.
  std::optional<model::ProbeQuantity> influence;
  bool is_mode = false;  ///< of buckling or vibration: it has no size or sign of its own
  std::optional<ContactPressure> soil_pressure;
  Vector imperfection;  ///< the stress-free shape from which x is measured; empty for none
  /// Of a mode of vibration: with these factors, the downward loads are the mass times the square of the circular
  /// frequency. That times the displacement is the force of inertia. Empty for none.
  model::Loading inertia;
};

/// Of solutions in one theory and contact.
[[nodiscard]] inline Solution sum_of(const std::vector<Solution>& solutions, const Vector& factors) {
  Solution sum = solutions.front();
  sum.x.setZero();
  sum.loading.assign(sum.loading.size(), 0);
  for (int k = 0; const Solution& one : solutions) {
    sum.x += factors[k] * one.x;
    for (std::size_t i = 0; i < one.loading.size(); ++i) sum.loading[i] += factors[k] * one.loading[i];
    ++k;
  }
  return sum;
}

}  // namespace socle
