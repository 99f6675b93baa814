#pragma once

#include <array>

/// Thin plates. Loads and the deflection w are positive downward, and sagging moments are positive:
///
///     mx = -D (w,xx + nu w,yy),   mxy = -D (1 - nu) w,xy,   qx = mx,x + mxy,y
///
/// Under a point force, moments and shear forces are infinite.
namespace socle::hand {

struct PlateStiffness {
  double D = 0, nu = 0;

  /// D = E t^3 / (12 (1 - nu^2)).
  [[nodiscard]] static PlateStiffness of(double E, double nu, double thickness);
  void check() const;
};

struct PlateState {
  double w = 0, mx = 0, my = 0, mxy = 0, qx = 0, qy = 0;
};

enum class PlateEdge { hinged, clamped, free };

/// 0 <= x <= a and 0 <= y <= b, hinged along x = 0 and x = a.
struct RectangularPlate {
  double a = 0, b = 0;
  PlateStiffness stiffness;
  std::array<PlateEdge, 2> edges{PlateEdge::hinged, PlateEdge::hinged};  ///< along y = 0 and y = b
};

/// A total force spread over a rectangle, or a point force if the rectangle has no size.
struct PlateLoad {
  double force = 0;
  std::array<double, 2> x{}, y{};  ///< from and to
};

/// Levy's series. With four hinged edges it is Navier's, with the inner sum done in closed form.
[[nodiscard]] PlateState rectangular_plate(const RectangularPlate& plate, const PlateLoad& load, double x, double y);

struct CircularPlate {
  double radius = 0;
  PlateStiffness stiffness;
  PlateEdge edge = PlateEdge::hinged;  ///< or clamped
};

/// Under `force` spread over a central circle of `load_radius`, which may be 0. x is radial and y tangential.
[[nodiscard]] PlateState circular_plate(const CircularPlate& plate, double force, double load_radius, double r);

/// An endless slab on a grid of columns, each of which pushes back with a uniform pressure on its footprint.
struct FlatSlab {
  std::array<double, 2> span{}, column{};  ///< along x and y
  PlateStiffness stiffness;
  double pressure = 0;
};

/// The origin is the centre of a column, and w is measured from there.
[[nodiscard]] PlateState flat_slab(const FlatSlab& slab, double x, double y);

}  // namespace socle::hand
