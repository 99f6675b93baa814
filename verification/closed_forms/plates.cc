#include <socle/verification/closed_forms/plates.h>

#include <socle/verification/closed_forms/errors.h>
#include <socle/verification/closed_forms/numerics.h>

#include <cmath>
#include <limits>
#include <numbers>

// A harmonic w = Y(y) sin(alpha x) obeys Y'''' - 2 alpha^2 Y'' + alpha^4 Y = load / D. A Row4 holds Y and its first
// three derivatives with respect to alpha y.
namespace socle::hand {
namespace {

constexpr int harmonics = 20000;

/// The weight of harmonic m. A smooth cut-off makes the sum converge quickly wherever it is smooth, and taking two
/// cut-offs together removes the error of order 1 / harmonics at the cusps of the shear force.
double harmonic_weight(int m) {
  const double reach = std::pow(static_cast<double>(m) / harmonics, 8);
  return 2 * std::exp(-36 * reach) - std::exp(-36 * 256 * reach);
}

/// D alpha^4 Y of an endless strip at u = alpha (y - y0), under a load that steps by 1 at y0, and four derivatives.
/// `side` is the sign of u where u is 0.
std::array<double, 5> step_response(double u, double side) {
  const double sign = u == 0 ? side : std::copysign(1.0, u);
  const double t = std::abs(u);
  const double e = std::exp(-t) / 4;
  return {sign * (0.5 - (2 + t) * e), (1 + t) * e, -sign * t * e, (t - 1) * e, sign * (2 - t) * e};
}

/// D Y of an endless strip, under a load of total 1 spread over `band`.
Row4 band_response(double alpha, const std::array<double, 2>& band, double y, double side = 0) {
  const auto from = step_response(alpha * (y - band[0]), side);
  const auto to = step_response(alpha * (y - band[1]), side);
  const double width = alpha * (band[1] - band[0]);
  Row4 Y;
  for (int n = 0; n < 4; ++n) Y[n] = (width == 0 ? from[n + 1] : (from[n] - to[n]) / width) / (alpha * alpha * alpha);
  return Y;
}

/// Adds w = `DY` / D times X(x), where X is a sine or cosine of alpha x and `turned` is X' / alpha.
void add_harmonic(PlateState& sum, const PlateStiffness& k, double alpha, const Row4& DY, double X, double turned) {
  const double square = alpha * alpha;
  sum.w += DY[0] * X / k.D;
  sum.mx += square * (DY[0] - k.nu * DY[2]) * X;
  sum.my += square * (k.nu * DY[0] - DY[2]) * X;
  sum.mxy -= square * (1 - k.nu) * DY[1] * turned;
  sum.qx += square * alpha * (DY[0] - DY[2]) * turned;
  sum.qy += square * alpha * (DY[1] - DY[3]) * X;
}

/// Row n holds derivative n of the four unloaded solutions, which decay from the edges at the distances alpha y = `s`
/// and alpha (b - y) = `t`.
std::array<Row4, 4> edge_solutions(double s, double t) {
  const double near = std::exp(-s);
  const double far = std::exp(-t);
  std::array<Row4, 4> rows{};
  for (int n = 0; n < 4; ++n) {
    const double sign = n % 2 == 0 ? 1 : -1;
    rows[n] = {sign * near, sign * (s - n) * near, far, (t - n) * far};
  }
  return rows;
}

/// The two combinations of Y and its derivatives that vanish on an edge.
std::array<Row4, 2> edge_conditions(PlateEdge edge, double nu) {
  const Row4 deflection{1, 0, 0, 0};
  const Row4 moment{-nu, 0, 1, 0};
  if (edge == PlateEdge::hinged) return {deflection, moment};
  if (edge == PlateEdge::clamped) return {deflection, Row4{0, 1, 0, 0}};
  return {moment, Row4{0, nu - 2, 0, 1}};
}

Row4 levy_harmonic(const RectangularPlate& plate, const std::array<double, 2>& band, double alpha, double y) {
  std::array<Row4, 4> rows{};
  Row4 right{};
  for (int edge = 0; edge < 2; ++edge) {
    const double at = edge * plate.b;
    const auto solutions = edge_solutions(alpha * at, alpha * (plate.b - at));
    const Row4 loaded = band_response(alpha, band, at, 2 * edge - 1);
    int row = 2 * edge;
    for (const Row4& condition : edge_conditions(plate.edges[edge], plate.stiffness.nu)) {
      for (int n = 0; n < 4; ++n)
        for (int j = 0; j < 4; ++j) rows[row][j] += condition[n] * solutions[n][j];
      right[row++] = -dot(condition, loaded);
    }
  }
  const Row4 factors = solve_four(rows, right);
  const auto solutions = edge_solutions(alpha * y, alpha * (plate.b - y));
  Row4 Y = band_response(alpha, band, y);
  for (int n = 0; n < 4; ++n) Y[n] += dot(solutions[n], factors);
  return Y;
}

PlateState under_point_force(double w) {
  const double infinite = std::numeric_limits<double>::infinity();
  return {w, infinite, infinite, infinite, infinite, infinite};
}

/// B_n(t) / n! of the Bernoulli polynomials n = 5, 3 and 2, continued with period 1.
std::array<double, 3> periodic_bernoulli(double t) {
  t -= std::floor(t);
  const double p = t * (t - 1);
  return {p * (t - 0.5) * (p - 1.0 / 3) / 120, p * (t - 0.5) / 6, (p + 1.0 / 6) / 2};
}

/// With w measured from its mean.
PlateState flat_slab_series(const FlatSlab& slab, double x, double y) {
  const auto [sx, sy] = slab.span;
  const auto [ex, ey] = slab.column;
  // The mean over x bends like a continuous beam.
  const auto from = periodic_bernoulli((y + ey / 2) / sy);
  const auto to = periodic_bernoulli((y - ey / 2) / sy);
  const double scale = slab.pressure * sy * sy / ey;
  PlateState sum{.w = scale * sy * sy * sy * (from[0] - to[0]) / slab.stiffness.D,
                 .my = -scale * sy * (from[1] - to[1]),
                 .qy = -scale * (from[2] - to[2])};
  sum.mx = slab.stiffness.nu * sum.my;
  for (int m = 1; m <= harmonics; ++m) {
    const double alpha = 2 * std::numbers::pi * m / sx;
    const double load = -2 * slab.pressure * sy * sinc(alpha * ex / 2) * harmonic_weight(m);
    const int rows = 1 + static_cast<int>(45 / (alpha * sy));
    for (int row = -rows; row <= rows; ++row)
      add_harmonic(sum, slab.stiffness, alpha, band_response(alpha, {-ey / 2, ey / 2}, y - row * sy),
                   load * std::cos(alpha * x), -load * std::sin(alpha * x));
  }
  return sum;
}

/// 8 pi D w / force of an endless plate, with lengths in radii, under a load on a circle of radius c.
struct RadialShape {
  double w, slope_over_r, curvature;
};

RadialShape endless_radial_shape(double c, double r) {
  if (r < c) {
    const double fill = r * r / (c * c);
    const double ln = std::log(c);
    return {r * r * (fill / 8 + ln + 0.5) + c * c * (ln / 2 - 0.625), fill / 2 + 2 * ln + 1, 1.5 * fill + 2 * ln + 1};
  }
  if (r == 0) return {};
  const double spread = c * c / (2 * r * r);
  const double ln = std::log(r);
  return {r * r * (1 + spread) * ln, 2 * ln + 1 + spread, 2 * ln + 3 - spread};
}

}  // namespace

PlateStiffness PlateStiffness::of(double E, double nu, double thickness) {
  require_positive(E, "E");
  require_positive(thickness, "the thickness");
  return {E * thickness * thickness * thickness / (12 * (1 - nu * nu)), nu};
}

void PlateStiffness::check() const {
  require(nu > -1 && nu <= 0.5, "nu must lie above -1 and not above 0.5");
  require_positive(D, "D");
}

PlateState rectangular_plate(const RectangularPlate& plate, const PlateLoad& load, double x, double y) {
  plate.stiffness.check();
  require_positive(plate.a, "a");
  require_positive(plate.b, "b");
  require(plate.a <= 50 * plate.b, "a may be at most 50 times b");
  require_within(x, 0, plate.a, "x");
  require_within(y, 0, plate.b, "y");
  require(0 <= load.x[0] && load.x[0] <= load.x[1] && load.x[1] <= plate.a && 0 <= load.y[0] &&
              load.y[0] <= load.y[1] && load.y[1] <= plate.b,
          "the load must lie on the plate, with its corners in ascending order");
  PlateState sum;
  if (load.force == 0 || load.x[1] == 0 || load.x[0] == plate.a ||
      (load.y[1] == 0 && plate.edges[0] != PlateEdge::free) ||
      (load.y[0] == plate.b && plate.edges[1] != PlateEdge::free))
    return sum;  // the load stands on a support
  for (int m = 1; m <= harmonics; ++m) {
    const double alpha = std::numbers::pi * m / plate.a;
    const double share = 2 * load.force / plate.a * std::sin(alpha * (load.x[0] + load.x[1]) / 2) *
                         sinc(alpha * (load.x[1] - load.x[0]) / 2) * harmonic_weight(m);
    add_harmonic(sum, plate.stiffness, alpha, levy_harmonic(plate, load.y, alpha, y), share * std::sin(alpha * x),
                 share * std::cos(alpha * x));
  }
  if (load.x[0] != load.x[1] || load.y[0] != load.y[1]) return sum;
  const double distance = std::hypot(x - load.x[0], y - load.y[0]);
  if (distance <= 1e-12 * plate.a) return under_point_force(sum.w);
  require(distance >= plate.a / 200, "the series does not converge within a / 200 of a point force: give it a patch");
  return sum;
}

PlateState circular_plate(const CircularPlate& plate, double force, double load_radius, double r) {
  plate.stiffness.check();
  require_positive(plate.radius, "the radius");
  require(plate.edge != PlateEdge::free, "the edge of a circular plate must be hinged or clamped");
  require_within(load_radius, 0, plate.radius, "the radius of the load");
  require_within(r, 0, plate.radius, "r");
  const auto [D, nu] = plate.stiffness;
  const double rho = r / plate.radius;
  const RadialShape edge = endless_radial_shape(load_radius / plate.radius, 1);
  const RadialShape here = endless_radial_shape(load_radius / plate.radius, rho);
  // A spherical bending takes away the slope, or the moment, at the edge.
  const double sphere =
      plate.edge == PlateEdge::clamped ? -edge.slope_over_r : -(edge.curvature + nu * edge.slope_over_r) / (1 + nu);
  const double scale = force / (8 * std::numbers::pi);
  const double w = scale * plate.radius * plate.radius * (here.w + sphere * (rho * rho - 1) / 2) / D;
  const double outer = std::max(r, load_radius);
  if (outer == 0) return force == 0 ? PlateState{} : under_point_force(w);
  const double radial = here.curvature + sphere;
  const double hoop = here.slope_over_r + sphere;
  return {.w = w,
          .mx = -scale * (radial + nu * hoop),
          .my = -scale * (hoop + nu * radial),
          .qx = -4 * scale * r / (outer * outer)};
}

PlateState flat_slab(const FlatSlab& slab, double x, double y) {
  slab.stiffness.check();
  for (int i = 0; i < 2; ++i) {
    require_positive(slab.span[i], "the span");
    require_within(slab.column[i], slab.span[i] / 200, slab.span[i], "the size of a column");
    require(slab.span[i] <= 50 * slab.span[1 - i], "one span may be at most 50 times the other");
  }
  PlateState state = flat_slab_series(slab, std::remainder(x, slab.span[0]), std::remainder(y, slab.span[1]));
  state.w -= flat_slab_series(slab, 0, 0).w;
  return state;
}

}  // namespace socle::hand
