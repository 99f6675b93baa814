#include <socle/verification/closed_forms/column.h>

#include <socle/verification/closed_forms/errors.h>
#include <socle/verification/closed_forms/numerics.h>

#include <cmath>
#include <numbers>

namespace socle::hand {
namespace {

/// `bending` is the integral of f(x) sin(beta (1 - x)) / beta, for the first-order moment f on a column of length 1.
ColumnResponse column_response(double beta, double mu, double bending, double first_order_moment) {
  require(beta >= 0 && std::isfinite(beta), "the axial load must be finite, and a compression or zero");
  const double root = buckling_root(mu);
  if (beta > 0) require_stable(root * root / (beta * beta));
  const double top = (bending + first_order_moment * mu * sinc(beta)) / (std::cos(beta) - mu * beta * std::sin(beta));
  return {top, first_order_moment + beta * beta * top};
}

/// The sum of weight(n) (-t^2)^n / (2n + 1)!, to rounding for t <= pi / 2. The closed forms cancel at small t.
double sine_series(double t, double (*weight)(int n)) {
  double sum = 0;
  double term = 1;
  for (int n = 0; n < 12; ++n) {
    sum += weight(n) * term;
    term *= -t * t / ((2 * n + 2) * (2 * n + 3));
  }
  return sum;
}

}  // namespace

double buckling_root(double mu, int mode) {
  require(mu >= 0 && std::isfinite(mu), "the base flexibility mu must be finite and not negative");
  require(mode >= 1, "modes are counted from 1");
  const double start = (mode - 1) * std::numbers::pi;
  return start +
         bisect([&](double t) { return std::cos(t) > mu * (start + t) * std::sin(t); }, 0, std::numbers::pi / 2);
}

ColumnResponse point_load_response(double beta, double mu, double a) {
  require(a > 0 && a <= 1, "a lateral force must act above the base and no higher than the top");
  const double t = a * beta;
  const double C = sine_series(t, [](int n) { return 1.0 / ((2 * n + 2) * (2 * n + 3)); });  // (t - sin t) / t^3
  return column_response(beta, mu, a * a * (sinc(beta) * sinc(t / 2) * sinc(t / 2) / 2 - a * std::cos(beta) * C), a);
}

ColumnResponse uniform_load_response(double beta, double mu) {
  return column_response(beta, mu, sine_series(beta, [](int n) { return 0.5 / (2 * n + 4); }), 0.5);
}

double allowable_top(double H, double stress, double length, double E, double depth) {
  require_positive(stress, "the allowable stress");
  require_positive(length, "the length");
  require_positive(E, "E");
  require_positive(depth, "the depth");
  return H * stress * length * length / (E * depth);
}

}  // namespace socle::hand
