#include <socle/verification/closed_forms/settlement.h>

#include <socle/verification/closed_forms/errors.h>
#include <socle/verification/closed_forms/numerics.h>

#include <cmath>
#include <numbers>

// Seen from a point, any loaded area is a fan of thin sectors. So its settlement is the mean over the angle of the
// settlement at the centre of a loaded circle that reaches the outline.
namespace socle::hand {
namespace {

void check_layers(const SoilLayers& layers) {
  require(!layers.empty(), "the soil has no layers");
  for (const SoilLayer& layer : layers) {
    require_positive(layer.E, "E");
    require(layer.nu > -1 && layer.nu <= 0.5, "nu must lie above -1 and not above 0.5");
    require(layer.thickness > 0, "a layer's thickness must be positive");
    require(std::isfinite(layer.thickness) || &layer == &layers.back(), "only the last layer may have no thickness");
  }
}

/// Boussinesq: the settlement of a half-space at depth z, below the centre of a unit pressure on a circle.
double below_circle(const SoilLayer& soil, double radius, double z) {
  if (std::isinf(z)) return 0;
  const double slant = std::hypot(radius, z);
  return (1 + soil.nu) / soil.E * radius * radius * (1 / slant + (1 - 2 * soil.nu) / (slant + z));
}

/// The transforms of u_r and u_z, times the layer's E / (1 + nu), and of sigma_rz / k and sigma_zz / k, for the four
/// solutions of a layer at k times the distance `s` below its top and `t` above its bottom.
struct LayerSolutions {
  Row4 U, W, T, S;

  LayerSolutions(double nu, double s, double t) {
    const double a = std::exp(-s);
    const double b = std::exp(-t);
    U = {a, a * s, b, b * t};
    W = {a, a * (s + 3 - 4 * nu), -b, -b * (t + 3 - 4 * nu)};
    T = {-a, -a * (s + 1 - 2 * nu), b, b * (t + 1 - 2 * nu)};
    S = {-a, -a * (s + 2 - 2 * nu), -b, -b * (t + 2 - 2 * nu)};
  }
};

/// W at the surface under S = -1, by handing the flexibility (U, W) = F (T, S) up from the rock.
double surface_transform(const SoilLayers& layers, double k) {
  std::array<std::array<double, 2>, 2> F{};
  for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
    const double depth = std::min(k * layer->thickness, 100.0);  // so deep a bottom is not felt
    const double m = layer->E / (1 + layer->nu);
    const LayerSolutions top(layer->nu, 0, depth);
    const LayerSolutions bottom(layer->nu, depth, 0);
    std::array<Row4, 4> rows{top.T, top.S, bottom.U, bottom.W};
    for (int i = 0; i < 2; ++i)
      for (int j = 0; j < 4; ++j) rows[2 + i][j] -= m * (F[i][0] * bottom.T[j] + F[i][1] * bottom.S[j]);
    for (int j = 0; j < 2; ++j) {
      Row4 traction{};
      traction[j] = 1;
      const Row4 factors = solve_four(rows, traction);
      F[0][j] = dot(top.U, factors) / m;
      F[1][j] = dot(top.W, factors) / m;
    }
  }
  return -F[1][1];
}

/// The settlement at the centre of a unit pressure on a circle, for radii up to `reach`.
class CentreSettlement {
 public:
  CentreSettlement(const SoilLayers& layers, Layering layering, double reach) : layers_(layers), layering_(layering) {
    check_layers(layers);
    const double top = layers[0].thickness;
    if (layering == Layering::rule || std::isinf(top)) return;
    require(reach <= 1000 * top, "the load may reach at most 1000 times the top layer's thickness from the point");
    // What the transform has beyond a half-space of the top layer dies as exp(-2 k top).
    const double half_space = below_circle(layers[0], 1, 0);
    excess_ = graded_quadrature(1e-13 / std::max(reach, top), 18 / top, std::min(6 / reach, 2 / top));
    for (auto& [k, weight] : excess_) weight *= (surface_transform(layers, k) - half_space) / k;
  }

  double operator()(double radius) const {
    double sum = 0;
    if (layering_ == Layering::exact) {
      for (const auto& [k, weight] : excess_) sum += weight * ::j1(k * radius);
      return below_circle(layers_[0], radius, 0) + radius * sum;
    }
    double z = 0;
    for (const SoilLayer& layer : layers_) {
      sum += below_circle(layer, radius, z) - below_circle(layer, radius, z + layer.thickness);
      z += layer.thickness;
    }
    return sum;
  }

 private:
  SoilLayers layers_;
  Layering layering_;
  std::vector<QuadraturePoint> excess_;
};

/// At the sharp corner of a loaded right triangle. Along the side `across`, the radius is `along` cosh(u).
double triangle_settlement(const CentreSettlement& centre, double along, double across) {
  double sum = 0;
  for (const auto& [shifted, weight] : graded_quadrature(1, 1 + std::asinh(across / along), 1))
    sum += weight * centre(along * std::cosh(shifted - 1)) / std::cosh(shifted - 1);
  return sum / (2 * std::numbers::pi);
}

}  // namespace

double circle_settlement(const SoilLayers& layers, Layering layering, double radius, double r) {
  require_positive(radius, "the radius");
  require(r >= 0 && std::isfinite(r), "the distance from the centre must be finite and not negative");
  const CentreSettlement centre(layers, layering, radius + r);
  if (r == 0) return centre(radius);
  // Round the outline, graded toward its nearest point.
  const double gap = radius - r;
  const double first = std::max(std::min(std::abs(gap) / radius, 1.0), 1e-10);
  double sum = 0;
  for (const auto& [shifted, weight] : graded_quadrature(first, first + std::numbers::pi, 1)) {
    const double rise = 2 * r * std::pow(std::sin((shifted - first) / 2), 2);
    const double square = gap * gap + 2 * radius * rise;
    if (square > 0) sum += weight * centre(std::sqrt(square)) * radius * (gap + rise) / square;
  }
  return sum / std::numbers::pi;
}

double rectangle_settlement(const SoilLayers& layers, Layering layering, double a, double b, double x, double y) {
  require_positive(a, "a");
  require_positive(b, "b");
  require(std::isfinite(x + y), "the point must be finite");
  const CentreSettlement centre(layers, layering, std::hypot(a / 2 + std::abs(x), b / 2 + std::abs(y)));
  double sum = 0;
  // Four rectangles with a corner at the point; those that overshoot the load count negative.
  for (const double u : {a / 2 - x, a / 2 + x})
    for (const double v : {b / 2 - y, b / 2 + y})
      if (u != 0 && v != 0)
        sum += std::copysign(1.0, u * v) * (triangle_settlement(centre, std::abs(u), std::abs(v)) +
                                            triangle_settlement(centre, std::abs(v), std::abs(u)));
  return sum;
}

RigidPunch rigid_punch(double E, double nu, double radius) {
  check_layers({{E, nu}});
  require_positive(radius, "the radius");
  const double vertical = 2 * E * radius / (1 - nu * nu);
  return {vertical, 2 * vertical * radius * radius / 3};
}

}  // namespace socle::hand
