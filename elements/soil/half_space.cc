#include <socle/elements/soil/half_space.h>

#include <cmath>
#include <numbers>

namespace socle::soil {

double boussinesq(const Elastic& soil, double r, double depth) {
  const double R = std::hypot(r, depth);
  return (1 + soil.nu) / (2 * std::numbers::pi * soil.E * R) * (depth * depth / (R * R) + 2 * (1 - soil.nu));
}

double mindlin(const Elastic& soil, double r, double depth, double force_depth) {
  const double nu = soil.nu;
  const double kolosov = 3 - 4 * nu;
  const double R1 = std::hypot(r, depth - force_depth);
  const double R2 = std::hypot(r, depth + force_depth);
  const double steep1 = std::pow((depth - force_depth) / R1, 2);
  const double steep2 = std::pow((depth + force_depth) / R2, 2);
  const double buried = depth * force_depth / (R2 * R2);
  const double image = 8 * (1 - nu) * (1 - nu) - kolosov * (1 - steep2) + buried * (6 * steep2 - 2);
  return (1 + nu) / (8 * std::numbers::pi * soil.E * (1 - nu)) * ((kolosov + steep1) / R1 + image / R2);
}

}  // namespace socle::soil
