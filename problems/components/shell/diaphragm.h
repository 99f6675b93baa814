#pragma once

#include <socle/problems/components/shell/plane_restraints.h>

#include <socle/problems/components/shell/in_plane.h>
#include <socle/problems/components/shell/load_resultants.h>
#include <array>
#include <utility>
#include <vector>

namespace socle::shell {

/// The motion of a slab in its own plane, which is rigid: ux, uy and rz of the plan's origin.
///
/// Its mean motion is ux and uy of the centroid, and rz times the radius of gyration. The three are orthonormal in the
/// mean over the slab's area, so to hold a mix of them is to hold that motion in the sense of least squares.
class Diaphragm final : public InPlane {
 public:
  /// The references must outlive it.
  Diaphragm(const Plan& plan, const std::vector<Column>& columns, const std::vector<PlaneResultant>& loads,
            System& system);

  [[nodiscard]] std::array<LinearForm, 3> motion_at(const Vec2& at) const;

  [[nodiscard]] std::array<LinearForm, 3> mean_over(const Region& region) override {
    return motion_at(region.centroid());
  }
  [[nodiscard]] const std::array<LinearForm, 3>& mean_motion() const override { return mean_motion_; }
  [[nodiscard]] std::vector<LinearForm> moments_along(const Edge& part, const Direction& direction,
                                                      int terms) const override;
  [[nodiscard]] std::array<LinearForm, 3> rigid_motions() const override { return motion_at(Vec2::Zero()); }
  [[nodiscard]] std::array<int, 3> rigid_unknowns() const override { return {first_, first_ + 1, first_ + 2}; }

  void add_stiffness(MatrixEntries& matrix) const override;
  void add_loads(int load_case, double factor, Vector& forces) const override;

  [[nodiscard]] PlaneState state_at(const Solution& solution, const Vec2& at, const Junction&, int) const override;
  [[nodiscard]] LinearForm form_at(const Vec2& at, const Junction&, int, const PlaneState& weights) const override;
  [[nodiscard]] Field plane_field(const Solution& solution) const override;
  [[nodiscard]] std::vector<PlaneState> states_at(const Solution& solution,
                                                  const std::vector<Sample>& samples) const override;

  /// See ShellComponent.
  [[nodiscard]] std::optional<int> loose_hold_forces() const { return hold_forces_; }

  /// Adds the reactions of the slab's own holds and of supports along lines, and returns those of the columns. Forces
  /// that are rounding beside `load` count as none. Alike on every rank.
  [[nodiscard]] std::vector<Wrench> report(const Vector& x, double load, Snapshot& snapshot) const;

 private:
  /// Each with its weights on the unknowns.
  using Holds = std::vector<std::pair<int, Vec3>>;

  void constrain(const PlaneRestraint& restraint, Holds& constraints, System& system) const;
  void constrain_restraints(System& system);
  /// The weights on the unknowns that measure a mix of the mean motions.
  [[nodiscard]] Vec3 mean_weights(const Vec3& motion) const;
  [[nodiscard]] Vec3 resultant(const Holds& constraints, const Vector& x) const;
  /// The force of each of `restraints_`.
  [[nodiscard]] std::vector<double> restraint_forces(const Vector& x) const;
  /// Of all that holds loose motions.
  [[nodiscard]] Vec3 loose_resultant(const Vector& x) const;
  void warn_of_holds(const Vector& x, double load, Snapshot& snapshot) const;

  const Plan& plan_;
  const std::vector<PlaneResultant>& loads_;
  const System& system_;
  int first_;
  std::size_t columns_;
  Mat3 mean_motions_;  ///< columns: the unknowns in each
  std::array<LinearForm, 3> mean_motion_;
  std::vector<PlaneRestraint> restraints_;
  std::vector<Vec3> fixed_motions_;  ///< an orthonormal basis of the mean motions that rigid restraints hold
  Holds springs_, fixed_, loose_;
  std::optional<int> hold_forces_;  ///< imported, if only the whole structure tells what is loose
  bool is_indeterminate_ = false;   ///< rigid restraints of different reactions hold the same motion
};

}  // namespace socle::shell
