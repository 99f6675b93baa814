#include <socle/problems/results/peaks/infinities.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::peaks {
namespace {

/// How the field grows toward a point along some rays. Of three values at distances that double, the combination
/// f(r / 2) - 3/2 f(r) + 1/2 f(2 r) leaves out the constant and the linear part, and has the sign of the singular one.
std::vector<field::State> observed_growth(const Domain& domain, const field::Singularity& singularity,
                                          Superposition& fields, const Vector& factors) {
  const field::Kinds kinds = singularity.kinds & ~singularity.known;
  const unsigned parts = field::roughly | (kinds[field::moment] || kinds[field::shear] ? field::bending : 0U) |
                         (kinds[field::membrane] || kinds[field::sway] ? field::plane : 0U);
  const int rays = domain.sheet.is_costly ? 8 : 16;
  std::vector<field::State> growth;
  for (int ray = 0; ray < rays && kinds.any(); ++ray) {
    const double angle = 2 * std::numbers::pi * (ray + 0.37) / rays;
    const Vec2 arm = Infinities::core_of(singularity) * Vec2(std::cos(angle), std::sin(angle));
    const std::array<Vec2, 3> points{singularity.at + arm / 2, singularity.at + arm, singularity.at + 2 * arm};
    if (!std::ranges::all_of(points, [&](const Vec2& point) { return domain.holds(point, true); })) continue;
    field::State sum = field::State::Zero();
    for (int i = 0; const double weight : {1.0, -1.5, 0.5}) sum += weight * (fields.at({points[i++]}, parts) * factors);
    if (sum.allFinite()) growth.push_back(sum);
  }
  return growth;
}

}  // namespace

Infinities::Infinities(const Domain& domain, const field::Outlook& outlook, Superposition& fields,
                       const Vector& factors, double tolerance)
    : domain_(domain), outlook_(outlook) {
  for (const field::Singularity& singularity : outlook.singularities) {
    index_.add(box_round(singularity.at, singularity.radius));
    include(singularity.growth, singularity, singularity.known, 0);
    include(observed_growth(domain, singularity, fields, factors), singularity, singularity.kinds & ~singularity.known,
            singularity.is_load ? 0 : std::min(tolerance, 1e-3));
  }
  if (domain.sheet.rim > 0) include_rim(fields.at_seeds() * factors);
}

/// A corner whose growth stays within the tolerance is idle. Beside the strongest growth of its kind, a much weaker one
/// cannot be told from the smooth part of the field.
void Infinities::include(const std::vector<field::State>& growth, const field::Singularity& singularity,
                         field::Kinds kinds, double tolerance) {
  if (growth.empty()) return;
  Derived greatest = Derived::Zero();
  Derived least = Derived::Zero();
  for (const field::State& state : growth) {
    const Derived derived = derive(domain_.sheet, state);
    greatest = greatest.cwiseMax(derived);
    least = least.cwiseMin(derived);
  }
  const std::vector<Quantity>& quantities = quantities_of(domain_.sheet.body.kind);
  std::array<double, field::kinds> strongest{};
  for (const Quantity& one : quantities)
    strongest[one.kind] = std::max({strongest[one.kind], greatest[one.entry], -least[one.entry]});
  for (const Quantity& one : quantities) {
    if (!kinds[one.kind] || strongest[one.kind] <= tolerance * outlook_.scales[one.kind]) continue;
    const double noticeable = (singularity.known[one.kind] ? 1e-6 : 0.2) * strongest[one.kind];
    std::array strengths{greatest[one.entry], -least[one.entry]};
    // Unlike a force, a corner bends a plate both ways, and the weaker way may drown in the elements' error.
    if (!singularity.is_load && !singularity.known[one.kind] && (one.name == "m1" || one.name == "m2")) {
      double& outward = strengths[one.name == "m1" ? 0 : 1];
      outward = std::max(outward, 1.01 * noticeable);
    }
    for (int side = 0; const double strength : strengths) {
      Growth& known = growths_[one.entry][side++];
      if (strength > std::max(noticeable, (1 + 1e-6) * known.strength)) known = {strength, singularity.at};
    }
  }
}

void Infinities::include_rim(const Vector& at_seeds) {
  const std::vector<field::Seed>& seeds = domain_.sheet.seeds;
  std::array<Growth, 2>& growths = growths_.back();
  const double noticeable = 1e-3 * outlook_.scales[field::soil_pressure];
  for (int i = 0; i < std::ssize(seeds); ++i) {
    const double pressure = at_seeds[field::entries * i + field::pressure];
    Growth& known = growths[pressure > 0 ? 0 : 1];
    if (std::abs(pressure) > std::max(noticeable, (1 + 1e-6) * known.strength) &&
        domain_.sheet.region.boundary_distance(seeds[i].spot.at) <= domain_.reach)
      known = {std::abs(pressure), seeds[i].spot.at};
  }
}

const field::Singularity* Infinities::near(const Vec2& point, field::Kind kind, double cores) const {
  if (outlook_.singularities.empty()) return nullptr;
  for (const int index : index_.meeting({point, point}))
    if (const field::Singularity& one = outlook_.singularities[index];
        one.kinds[kind] && (one.at - point).norm() < cores * core_of(one))
      return &one;
  return nullptr;
}

}  // namespace socle::peaks
