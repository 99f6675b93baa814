#pragma once

#include <socle/verification/closed_forms/numerics.h>

#include <functional>
#include <limits>
#include <vector>

namespace socle::hand {

/// A cantilever in one plane; x runs from the base to the top. Lateral loads and the deflection w share one positive
/// direction, a positive moment bends the cantilever that way, and axial loads are positive in compression.
struct Cantilever {
  using Profile = std::function<double(double x)>;
  struct PointLoad {
    double at = 0, force = 0, moment = 0, axial = 0;
  };

  double length = 0;
  Profile EI;
  Profile GA;  ///< shear stiffness; empty or infinite if rigid in shear
  double base_spring = std::numeric_limits<double>::infinity();
  std::vector<PointLoad> point_loads;
  Profile line;    ///< lateral load per length; may be empty
  Profile weight;  ///< axial load per length; may be empty
  /// Heights at which a profile jumps or kinks. Others are found too, unless they bound a stretch shorter than
  /// length / 500.
  std::vector<double> breaks;
  /// If `line` and `weight` are components of a larger load, its intensity: their rounding noise is then left alone.
  double load_scale = 0;
};

struct CantileverState {
  double axial = 0;
  double shear = 0;  ///< the sum of the lateral loads above
  double moment = 0, rotation = 0, deflection = 0;
};

class CantileverSolution {
 public:
  struct Panel {
    double from = 0, to = 0;
    Samples axial{}, shear{}, moment{}, rotation{}, deflection{};
  };

  explicit CantileverSolution(std::vector<Panel> panels) : panels_(std::move(panels)) {}

  /// At a point load, the section just below it; at the base, the one just above.
  [[nodiscard]] CantileverState at(double x) const;

 private:
  std::vector<Panel> panels_;
};

enum class Order { first, second };

/// Repeated integration, to about 1e-11, of
///
///     V' = -q,   M' = -V - N w',   phi' = M / EI,   w' = phi - M' / GA,   w(0) = 0,   K phi(0) = M(0)
///
/// First order leaves out N w'. Second order throws Buckled at or above the critical load.
[[nodiscard]] CantileverSolution integrate(const Cantilever& cantilever, Order order);

/// The factor on all axial loads at which the cantilever buckles; infinite if nothing is in compression.
[[nodiscard]] double critical_factor(const Cantilever& cantilever);

}  // namespace socle::hand
