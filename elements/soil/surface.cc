#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/half_space.h>
#include <socle/elements/soil/layers.h>
#include <socle/elements/soil/radial_table.h>
#include <socle/elements/soil/surface.h>

#include <numbers>

namespace socle::soil {
namespace {

double layer_rule_remainder(const Strata& strata, double r) {
  double sum = 0;
  double depth = 0;
  for (const auto& [soil, thickness] : strata) {
    if (depth > 0) sum += boussinesq(soil, r, depth);
    depth += thickness;
    if (std::isfinite(depth)) sum -= boussinesq(soil, r, depth);
  }
  return sum;
}

}  // namespace

Surface::Surface(const Strata& strata, Layering layering)
    : strength_(boussinesq(strata.front().elastic, 1)),
      smooth_length_((layering == Layering::exact ? 2 : 1) * strata.front().thickness) {
  if (std::isinf(smooth_length_)) return;
  double lowest_interface = 0;
  for (const Layer& layer : strata) lowest_interface += std::isfinite(layer.thickness) ? layer.thickness : 0;
  const double from = 1e-4 * strata.front().thickness;
  const double to = 1e6 * lowest_interface;

  RadialTable exact;
  if (layering == Layering::exact)
    exact = hankel_transform(
        [&](double k) {
          return Vector::Constant(1, transformed_flexibility(strata, {{}}, k)(0, 0) - 2 * std::numbers::pi * strength_);
        },
        from, 2 * to);
  const auto value = [&](double x) {
    const double r = from * std::sqrt(x);
    return layering == Layering::exact ? exact(0, exact.stencil(r)) : layer_rule_remainder(strata, r);
  };

  to_table_ = 1 / (from * from);
  for (table_end_ = 1; table_end_ < to * to * to_table_;) {
    const double start = table_end_;
    table_end_ = std::bit_cast<double>(std::bit_cast<std::uint64_t>(start) + interval);
    const double third = (table_end_ - start) / 3;
    const double f0 = value(start);
    const double f1 = value(start + third) - f0;
    const double f2 = value(start + 2 * third) - f0;
    const double f3 = value(table_end_) - f0;
    cubics_.push_back({f0, 9 * f1 - 4.5 * f2 + f3, -22.5 * f1 + 18 * f2 - 4.5 * f3, 13.5 * (f1 - f2) + 4.5 * f3});
  }
  far_strength_ = value(table_end_) * from * std::sqrt(table_end_);
}

double Surface::circle_settlement(double radius) const {
  double sum = 0;
  for (int halving = 0; halving < 40; ++halving) {
    const double inner = std::ldexp(radius, -halving - 1);
    for (const auto& [at, weight] : gauss(8)) sum += weight * inner * inner * (1 + at) * settlement(inner * (1 + at));
  }
  return 2 * std::numbers::pi * sum;
}

}  // namespace socle::soil
