#pragma once

#include <limits>
#include <vector>

/// Settlement, positive downward, of the surface of elastic ground.
namespace socle::hand {

struct SoilLayer {
  double E = 0, nu = 0;
  double thickness = std::numeric_limits<double>::infinity();
};

/// Bonded layers, top down. A last layer with a finite thickness is bonded to rigid rock.
using SoilLayers = std::vector<SoilLayer>;

enum class Layering {
  exact,  ///< layered elasticity, by Hankel transform
  rule    ///< each layer shortens as it would in a half-space of its own material
};

/// Under a unit pressure on a circle, at the distance `r` from its centre.
[[nodiscard]] double circle_settlement(const SoilLayers& layers, Layering layering, double radius, double r);

/// Under a unit pressure on a rectangle `a` by `b`, at (x, y) from its centre.
[[nodiscard]] double rectangle_settlement(const SoilLayers& layers, Layering layering, double a, double b, double x,
                                          double y);

/// A smooth rigid disc on a half-space.
struct RigidPunch {
  double vertical_stiffness;  ///< 2 E R / (1 - nu^2)
  double rocking_stiffness;   ///< 4 E R^3 / (3 (1 - nu^2))
};
[[nodiscard]] RigidPunch rigid_punch(double E, double nu, double radius);

}  // namespace socle::hand
