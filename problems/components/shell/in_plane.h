#pragma once

#include <socle/problems/components/shell/junction.h>
#include <socle/problems/components/shell/plan.h>

#include <socle/elements/plate/hct_basis.h>
#include <array>
#include <functional>
#include <vector>

namespace socle::shell {

/// At a point: u, v and the turn, then nx, ny and nxy.
using PlaneState = Vec6;

inline void enter(const PlaneState& state, field::Reading& reading) {
  reading.state.head<2>() = state.head<2>();
  reading.state.segment<3>(field::nx) = state.tail<3>();
}

/// The deflection and its derivatives at a point of a shell.
struct Sample {
  Vec2 at;
  plate::Jet jet;
  double rigidity;
  int cell = -1;  ///< of a finite-element mesh
};

/// The action of a shell in its own plane, in the coordinates of its plan. Its unknowns are in the shell's System.
class InPlane {
 public:
  InPlane() = default;
  InPlane(const InPlane&) = delete;
  InPlane& operator=(const InPlane&) = delete;
  virtual ~InPlane() = default;

  /// u and v of a region's centroid, and its turn, by least squares.
  [[nodiscard]] virtual std::array<LinearForm, 3> mean_over(const Region& region) = 0;
  /// The same for the whole shell.
  [[nodiscard]] virtual const std::array<LinearForm, 3>& mean_motion() const = 0;

  /// The means over a part of a line of the displacement in a direction, times each of the first Legendre shapes.
  using Direction = std::function<Vec2(double t)>;
  [[nodiscard]] virtual std::vector<LinearForm> moments_along(const Edge& part, const Direction& direction,
                                                              int terms) const = 0;

  /// The integrals over a region of `count` polynomials times u, and then times v, as far as it has elements there.
  /// `shapes` gives their values at each point of the rule, with its weight.
  using Shapes = std::function<Vector(const Vec2& at, double weight)>;
  [[nodiscard]] virtual std::vector<LinearForm> work_over(const Region&, int /*degree*/, int count,
                                                          const Shapes&) const {
    return std::vector<LinearForm>(2 * std::size_t(count));
  }

  /// Its unknowns under u = 1, under v = 1, and under a unit turn about the plan's origin.
  [[nodiscard]] virtual std::array<LinearForm, 3> rigid_motions() const = 0;
  /// Three unknowns that leave no such motion if they are held.
  [[nodiscard]] virtual std::array<int, 3> rigid_unknowns() const = 0;

  /// Both add this rank's share. The stiffness includes the springs of a bonded Winkler soil.
  virtual void add_stiffness(MatrixEntries& matrix) const = 0;
  virtual void add_loads(int load_case, double factor, Vector& forces) const = 0;

  /// The limit from within one sector of the junction at a point. Alike on every rank.
  [[nodiscard]] virtual PlaneState state_at(const Solution& solution, const Vec2& at, const Junction& junction,
                                            int sector) const = 0;
  /// The same as a functional: the sum of its entries with these weights.
  [[nodiscard]] virtual LinearForm form_at(const Vec2& at, const Junction& junction, int sector,
                                           const PlaneState& weights) const = 0;
  /// At any spot. Making it is collective, and using it is not. It must not outlive the solution.
  using Field = std::function<void(const field::Spot&, field::Reading&)>;
  [[nodiscard]] virtual Field plane_field(const Solution& solution) const = 0;
  /// At the points of this rank's share of a picture.
  [[nodiscard]] virtual std::vector<PlaneState> states_at(const Solution& solution,
                                                          const std::vector<Sample>& samples) const = 0;
};

/// An elastic plane, in plane stress, whichever method solves it. Nothing holds it but constraints on its traces.
class Membrane : public InPlane {
 public:
  /// Where to divide a line of the plan: parameters ascending from 0 to 1. With `coarsely`, the tiny elements at
  /// singular points are taken together, and each part resolves a force of `Shell::line_terms` Legendre terms. Without,
  /// a force of `hold_terms` holds a part as if point by point.
  [[nodiscard]] virtual std::vector<double> stations_along(const Edge& path, bool coarsely) const = 0;
  [[nodiscard]] virtual int hold_terms() const = 0;

  /// This rank's share of points that are dense enough to find the largest values.
  [[nodiscard]] virtual std::vector<std::pair<Vec2, PlaneState>> samples(const Solution& solution) const = 0;

  /// What the left side of a straight piece puts on the right one, as the stresses on the right have it: fx, fy and the
  /// moment about the plan's origin. No line of the plan crosses the piece. Alike on every rank.
  [[nodiscard]] virtual Vec3 forces_across(const Solution& solution, const Edge& piece) const = 0;

  /// Those that it solves for on its own, outside the System.
  [[nodiscard]] virtual int inner_unknowns() const { return 0; }
};

/// Warns that a hold which the model does not ask for takes force: fx, fy and mz about the centroid. Forces that are
/// rounding beside `load` count as none.
void warn_of_loose_hold(const Plan& plan, const Vec3& forces, double load, Snapshot& snapshot);

}  // namespace socle::shell
