#include <socle/elements/common/gauss.h>
#include <socle/problems/results/peaks/disc_rule.h>
#include <socle/problems/results/peaks/superposition.h>

#include <cmath>
#include <utility>

namespace socle::peaks {
namespace {

/// The xx, yy and xy components of plane stress of unit rigidity, from the gradient of a vector.
Vec3 isotropic_forces(const Eigen::Matrix2d& gradient, double poisson) {
  return {gradient(0, 0) + poisson * gradient(1, 1), gradient(1, 1) + poisson * gradient(0, 0),
          (1 - poisson) * (gradient(0, 1) + gradient(1, 0)) / 2};
}

/// The integral over the disc of the forces that are derivatives.
field::State integral_by_rim(const field::PlaneField& of, const std::vector<RimPoint>& rule, unsigned part,
                             double poisson) {
  const bool bends = (part & field::bending) != 0;
  Eigen::Matrix2d gradient = Eigen::Matrix2d::Zero();
  field::State sum = field::State::Zero();
  std::optional<Vec2> common;  // a rigid motion, whose quadrature would not quite cancel
  for (const auto& [spot, normal] : rule) {
    const field::Reading reading = of.at(spot, part);
    const Vec2 motion = bends ? Vec2(reading.slope + of.free.curvature * spot.at)
                              : Vec2(reading.state.head<2>() - of.free.stretch * spot.at);
    if (!common) common = motion;
    gradient += (bends ? reading.rigidity : reading.plane_rigidity) * (motion - *common) * normal.transpose();
    if (bends)
      sum.segment<2>(field::qx) += (reading.state[field::mx] + reading.state[field::my]) / (1 + poisson) * normal;
  }
  sum.segment<3>(bends ? field::mx : field::nx) = isotropic_forces(gradient, poisson);
  return sum;
}

/// That of the rest, which is smooth, on the fan from the centre to the rim.
field::State integral_by_fan(const Domain& domain, const field::PlaneField& of, const std::vector<RimPoint>& rule,
                             const Vec2& center, unsigned part) {
  static const std::vector<GaussPoint> one_point{{2.0 / 3, 0.75}};
  field::State sum = field::State::Zero();
  for (const auto& [spot, normal] : rule) {
    const Vec2 arm = spot.at - center;
    if (std::abs(arm.dot(normal)) < 1e-9 * arm.norm() * normal.norm()) continue;
    for (const auto& [s, weight] : (part & field::roughly) != 0 ? one_point : gauss(2 + domain.sheet.level / 2)) {
      // Where the fan passes over a hole, its parts cancel, so any value that is near will do.
      const Vec2 at = center + s * arm;
      const field::Reading reading = of.at(domain.holds(at, false) ? field::Spot{at} : spot, part);
      const double area = s * weight * arm.dot(normal);
      sum[field::pressure] += area * reading.state[field::pressure];
      sum.segment<3>(field::nx) += area * reading.quadratic_forces;
    }
  }
  return sum;
}

}  // namespace

Superposition::Superposition(const Domain& domain, std::vector<field::PlaneField> fields)
    : domain_(domain), fields_(std::move(fields)) {}

std::size_t Superposition::KeyHash::operator()(const Key& key) const {
  std::size_t hash = 0;
  for (const std::int64_t part : key) hash = hash * 0x9E3779B97F4A7C15U + static_cast<std::size_t>(part);
  return hash;
}

Superposition::Key Superposition::key_of(const field::Spot& spot, unsigned parts) const {
  const Vec2 at = spot.at / (1e-2 * domain_.reach);
  const Vec2 aside = (spot.beside - spot.at) / (1e-2 * domain_.reach);
  return {std::llround(at.x()), std::llround(at.y()), std::llround(aside.x()), std::llround(aside.y()), parts};
}

const Superposition::States& Superposition::at(const field::Spot& spot, unsigned parts) {
  const auto [entry, is_new] = points_.try_emplace(key_of(spot, parts), field::entries, fields_.size());
  for (int k = 0; is_new && k < std::ssize(fields_); ++k) entry->second.col(k) = fields_[k].at(spot, parts).state;
  return entry->second;
}

const Superposition::States& Superposition::mean(const Vec2& center, unsigned part) {
  const auto [entry, is_new] = means_.try_emplace(key_of({center}, part), field::entries, fields_.size());
  if (!is_new) return entry->second;
  const double radius = domain_.sheet.averaging / 2;
  const std::vector<RimPoint> rule = disc_rule(domain_, center, radius, (part & field::roughly) != 0);
  const bool is_pressure = (part & field::contact) != 0;
  double area = 0;
  for (const auto& [spot, normal] : rule) area += (spot.at - center).dot(normal) / 2;
  for (int k = 0; const field::PlaneField& of : fields_) {
    field::State sum = field::State::Zero();
    if (!is_pressure) sum = integral_by_rim(of, rule, part, domain_.sheet.poisson);
    if (is_pressure && of.pressure_on_disc)
      sum[field::pressure] = of.pressure_on_disc(center, radius);
    else if (is_pressure || ((part & field::plane) != 0 && of.has_quadratic_forces))
      sum += integral_by_fan(domain_, of, rule, center, part);
    entry->second.col(k++) = sum / area;
  }
  return entry->second;
}

void Superposition::read_seeds(int first, int stride) {
  const std::vector<field::Seed>& seeds = domain_.sheet.seeds;
  seeds_ = Matrix::Zero(field::entries * std::ssize(seeds), std::ssize(fields_));
  for (int k = 0; k < seeds_.cols(); ++k)
    for (int i = first; i < std::ssize(seeds); i += stride)
      seeds_.block<field::entries, 1>(field::entries * i, k) =
          fields_[k].at(seeds[i].spot, field::bending | field::plane | field::contact | field::roughly).state;
}

void Superposition::share_seeds(const Communicator& communicator) {
  communicator.run_collectively([&] { read_seeds(communicator.rank(), communicator.size()); });
  communicator.sum(std::span(seeds_.data(), seeds_.size()));
}

const Matrix& Superposition::at_seeds() {
  if (seeds_.size() == 0) read_seeds(0, 1);
  return seeds_;
}

}  // namespace socle::peaks
