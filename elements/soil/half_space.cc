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

Mat3 mindlin_tensor(const Elastic& soil, const Vec2& apart, double depth, double force_depth) {
  const double nu = soil.nu;
  const double kolosov = 3 - 4 * nu;
  const double m = 4 * (1 - nu) * (1 - 2 * nu);
  const double sum = depth + force_depth;
  const double R1 = std::hypot(apart.norm(), depth - force_depth);
  const double R2 = std::hypot(apart.norm(), sum);
  const double buried = depth * force_depth / std::pow(R2, 3);
  const double both = std::pow(R1, -3) + kolosov * std::pow(R2, -3);
  const double A = kolosov / R1 + 1 / R2 + 2 * buried + m / (R2 + sum);
  const double B = both - 6 * buried / (R2 * R2) - m / (R2 * (R2 + sum) * (R2 + sum));
  const double C = (depth - force_depth) * both;
  const double D = 6 * buried * sum / (R2 * R2) - m / (R2 * (R2 + sum));
  Mat3 tensor;
  tensor << A * Eigen::Matrix2d::Identity() + B * apart * apart.transpose(), -(C + D) * apart,
      (D - C) * apart.transpose(), 0;
  tensor *= (1 + nu) / (8 * std::numbers::pi * soil.E * (1 - nu));
  tensor(2, 2) = mindlin(soil, apart.norm(), depth, force_depth);
  return tensor;
}

}  // namespace socle::soil
