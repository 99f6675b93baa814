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

/// The ground between two depths, split into what is singular and the rest.
struct Split {
  Split(const Strata& strata, const Depths& depths, Bond bond) {
    const auto [depth, force_depth] = depths;
    double plane = 0;
    // The nearest image of the force: in the surface, an interface or the rock.
    for (std::size_t i = 0; i <= strata.size() && std::isfinite(plane); ++i) {
      if (plane != depth) smooth_length = std::min(smooth_length, 2 * std::abs(plane - depth));
      to = 1e6 * std::max({plane, depth, force_depth});
      if (i < strata.size()) plane += strata[i].thickness;
    }
    if (depth != force_depth) smooth_length = std::abs(depth - force_depth);
    const auto transform = [&](double k) -> Vector {
      const Matrix parts = transformed_parts(
          strata, {{depths.displacement, depths.displacement}, {depths.force, depths.force}}, k, bond);
      return parts.row(0)(Eigen::seqN(1, parts_of(bond), 2)).transpose();
    };
    // The transform of a constant is 1 / r, whatever the order.
    const Vector limit = transform(std::isfinite(smooth_length) ? 200 / smooth_length : 1);
    strengths = depth == force_depth ? Vector(limit / (2 * std::numbers::pi)) : Vector::Zero(limit.size());
    from = 5e-5 * smooth_length;
    if (std::isfinite(smooth_length))
      remainder =
          hankel_transform([&](double k) { return Vector(transform(k) - limit); }, from, 2 * to, bessel_orders(bond));
  }

  Vector strengths;
  double smooth_length = std::numeric_limits<double>::infinity();
  double from = 0;
  double to = 0;
  RadialTable remainder;
};

}  // namespace

Surface::Surface(const Strata& strata, const Depths& depths) {
  const Split split(strata, depths, Bond::smooth);
  strength_ = split.strengths[0];
  smooth_length_ = split.smooth_length;
  if (std::isfinite(smooth_length_))
    remainder_ = {[&](double r) { return split.remainder(0, split.remainder.stencil(r)); }, split.from, split.to};
}

Surface::Surface(const Strata& strata, Layering layering) : Surface(strata, Depths{}) {
  if (layering == Layering::exact || !is_layered()) return;
  smooth_length_ = strata.front().thickness;
  double lowest_interface = 0;
  for (const Layer& layer : strata) lowest_interface += std::isfinite(layer.thickness) ? layer.thickness : 0;
  remainder_ = {[&](double r) { return layer_rule_remainder(strata, r); }, 1e-4 * smooth_length_,
                1e6 * lowest_interface};
}

BondedSurface::BondedSurface(const Strata& strata, const Depths& depths) {
  const Split split(strata, depths, Bond::bonded);
  strengths_ = split.strengths;
  smooth_length_ = split.smooth_length;
  if (std::isfinite(smooth_length_))
    remainder_ = {[&](double r) { return split.remainder(split.remainder.stencil(r)); }, split.from, split.to};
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
