#pragma once

#include <socle/problems/components/shell/diaphragm.h>
#include <socle/problems/components/shell/free_body.h>
#include <socle/problems/components/shell/line_reactions.h>
#include <socle/problems/components/shell/singularities.h>
#include <socle/problems/components/traces.h>

#include <socle/problems/components/shell/plane_corners.h>
#include <socle/problems/components/shell/section_cut.h>
#include <socle/problems/components/shell/weak_holds.h>
#include <memory>
#include <vector>

namespace socle::shell {

/// All of a slab or a panel of a wall that does not depend on the method: its traces, columns, point loads, probes,
/// reactions and the fields of its picture. A method supplies the bending, through the private virtual functions, and a
/// Membrane. Those take points in the coordinates of the plan, and the traces in those of the shell's frame.
class Shell : public ShellComponent {
 public:
  [[nodiscard]] const model::Heating& heating() const final { return plan_.heating; }
  [[nodiscard]] std::array<LinearForm, 3> in_plane_at(const Vec2& at) const final;
  [[nodiscard]] LinearForm deflection_at(const Vec2& at) final;
  [[nodiscard]] LinearForm plane_displacement_at(const Vec2& at, int axis) const final;
  [[nodiscard]] std::vector<LinearForm> plane_coupling_matrix(const std::vector<PressureCell>& cells,
                                                              int count) const final;
  [[nodiscard]] std::vector<std::pair<Vec2, LinearForm>> held_slopes_at(const Vec2& at) final;
  [[nodiscard]] std::array<LinearForm, 6> footprint_motion(const Region& region, const Vec2& at) final;
  [[nodiscard]] std::array<LinearForm, 6> footprint_motion(const Edge& path, const Vec2& at) final;
  [[nodiscard]] std::vector<double> stations_along(const Edge& path, LineMotion motion) const final;
  [[nodiscard]] int line_terms() const final;
  [[nodiscard]] std::vector<LinearForm> moments_along(const Edge& part, LineMotion motion, int terms) final;
  [[nodiscard]] int footprint_forces(int footprint) const final { return first_bearing_ + 3 * footprint; }
  [[nodiscard]] int pile_forces(int head) const final {
    return footprint_forces(static_cast<int>(plan_.connections.footprints.size()) + head);
  }
  [[nodiscard]] PlaneMotions plane_motions() const final;
  [[nodiscard]] std::optional<int> loose_hold_forces() const final {
    return diaphragm_ ? diaphragm_->loose_hold_forces() : holds_->loose_hold_forces();
  }

  [[nodiscard]] Sway sway(const Solution& solution) const final;
  [[nodiscard]] std::vector<Values> values_at(const Solution& solution, const std::vector<Vec2>& points) const final;
  [[nodiscard]] Vec6 motions_at(const Solution& solution, const Vec2& at) const final;
  [[nodiscard]] std::vector<Section> sections_along(const Solution& solution, const Edge& line) const final;
  [[nodiscard]] BendingSection bending_across(const Solution& solution, const Edge& line) const final;
  void add_level_forces(const Solution& solution, const std::vector<Level>& levels,
                        std::vector<Wrench>& sums) const final;

  /// An elastic shell is, if any analysis for which it is built follows the deformation.
  [[nodiscard]] bool is_nonlinear() const final;
  [[nodiscard]] std::optional<std::vector<int>> rigid_unknowns() const final;
  void add_stiffness(const Contact& contact, MatrixEntries& matrix) const final;
  void add_loads(const model::Loading& loading, const Contact& contact, Vector& forces) const final;
  void add_influence_load(const model::ProbeQuantity& source, Vector& forces) const final;
  void add_rigid_motions(RigidMotions& motions) const final;
  [[nodiscard]] LinearForm translation(int axis) const final;
  void read_probes(const Solution& solution, bool with_scales, std::vector<Values>& probes) const final;
  void report(const Solution& solution, Snapshot& snapshot) const final;
  void add_displacement_peaks(const Solution& solution, std::vector<Peak>& peaks) const final;
  void draw(const Solution& solution, Picture& picture) const final;
  [[nodiscard]] Wrench applied(const model::Loading& loading) const final;
  [[nodiscard]] std::optional<field::Outlook> outlook(const Solution& solution) const final;
  [[nodiscard]] field::Sheet field_sheet() const final;
  [[nodiscard]] field::PlaneField plane_field(const Solution& solution) const final;

  /// Triangles for a picture, on samples.
  struct Sheet {
    std::vector<Sample> points;
    std::vector<int> connectivity;
  };

 protected:
  using BendingField = std::function<Sample(const field::Spot&, bool roughly)>;

  Shell(const Setting& setting, int index);

  /// For the end of the method's constructor: takes the membrane of an elastic shell, constrains the supports, and asks
  /// for the functionals of point loads.
  void attach(std::unique_ptr<Membrane> membrane);
  /// Null for a rigid slab.
  [[nodiscard]] const Membrane* membrane() const { return membrane_.get(); }

  /// The source of an influence surface, as `form_at` takes it; none unless it is a result of this slab's bending.
  struct PointSource {
    Vec2 at;
    Junction junction;
    int sector;
    Jet weights;
  };
  [[nodiscard]] std::optional<PointSource> point_source(const model::ProbeQuantity& source) const;

  /// All at which some result may be infinite.
  [[nodiscard]] std::vector<Vec2> singular_points() const;

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const std::vector<Landmark>& landmarks() const { return landmarks_; }
  [[nodiscard]] const Loads& loads() const { return loads_; }
  [[nodiscard]] const Columns& columns() const { return columns_; }

 private:
  virtual void add_bending_stiffness(const Contact& contact, MatrixEntries& matrix) const = 0;

  /// Of a nonlinear shell: this rank's share of the moment that the loads gain as its part above each of some values of
  /// y deforms, in the axes of the plan.
  [[nodiscard]] virtual std::vector<Vec3> second_order_moments(const Solution&,
                                                               const std::vector<double>& /*levels*/) const {
    return {};
  }

  /// Of a wall in a mode of vibration: this rank's share of the forces of inertia above each of some values of y.
  [[nodiscard]] virtual std::vector<Wrench> inertia_above(const Solution&,
                                                          const std::vector<double>& /*levels*/) const {
    return {};
  }

  /// As `stations_along` and `moments_along`, for w or the twist.
  [[nodiscard]] virtual std::vector<double> bending_stations(const Edge& path) const = 0;
  [[nodiscard]] virtual std::vector<LinearForm> bending_moments(const Edge& part, bool of_twist, int terms) = 0;

  /// w, dw/dx and dw/dy.
  [[nodiscard]] virtual std::array<LinearForm, 3> motion_at(const Vec2& at) = 0;

  /// The limit of the derivatives of w from within one sector of the junction at a point. Alike on every rank. Here and
  /// in samples, the second derivatives leave out the free curvature of a temperature gradient.
  [[nodiscard]] virtual Jet jet_at(const Solution& solution, const Vec2& at, const Junction& junction,
                                   int sector) const = 0;
  /// The same as a functional: the sum of the derivatives with these weights.
  [[nodiscard]] virtual LinearForm form_at(const Vec2& at, const Junction& junction, int sector,
                                           const Jet& weights) const = 0;

  /// The same at any spot, where the sample's point is left unset. It does not communicate.
  [[nodiscard]] virtual BendingField bending_field(const Solution& solution) const = 0;
  /// Fills in what depends on the method: the seeds, and all that follows them.
  virtual void describe_method(field::Sheet& sheet) const = 0;

  /// This rank's share of points that are dense enough to find the largest values, and of the picture.
  [[nodiscard]] virtual std::vector<Sample> samples(const Solution& solution) const = 0;
  [[nodiscard]] virtual Sheet sheet(const Solution& solution) const = 0;

  /// Adds this rank's share of the strips and patches of one load case.
  virtual void add_spread_loads(int load_case, double factor, const Contact& contact, Vector& forces) const = 0;
  /// Their resultant, whole.
  [[nodiscard]] virtual Resultant spread_resultant(int load_case) const = 0;

  /// These three are collective, and alike on every rank.
  virtual void add_line_reactions(const Solution& solution, LineReactions& reactions) const = 0;
  [[nodiscard]] virtual Resultant winkler_resultant(const Solution& solution) const = 0;
  /// The motions w = 1, (y - at.y) / length and -(x - at.x) / length, and what the slab's own springs resist.
  [[nodiscard]] virtual std::array<LinearForm, 3> rigid_motions(const Vec2& at, double length,
                                                                std::vector<LinearForm>& held) const = 0;
  /// The unknowns of those of them that no line holds, if all have one.
  [[nodiscard]] virtual std::optional<std::vector<int>> rigid_bending_unknowns() const = 0;

  /// The largest finite value of each kind, raised to well above rounding where a kind vanishes.
  struct Scales {
    std::array<double, 5> of_kind{};
    double sway = 0;  ///< of displacements in the plane
    double turn = 0;
    double membrane = 0;  ///< of forces per length in the plane
    double pressure = 0;
    double tension = 0;  ///< the largest pull of the soil
    bool bends = true;

    [[nodiscard]] double of(Quantity quantity) const { return of_kind[static_cast<int>(kind_of(quantity))]; }
  };

  [[nodiscard]] const InPlane& in_plane() const {
    return diaphragm_ ? static_cast<const InPlane&>(*diaphragm_) : *membrane_;
  }
  [[nodiscard]] InPlane& in_plane() { return diaphragm_ ? static_cast<InPlane&>(*diaphragm_) : *membrane_; }

  /// The largest displacement and force in the plane. Collective.
  [[nodiscard]] std::array<double, 2> largest_in_plane(const Solution& solution) const;
  [[nodiscard]] PlaneSingularities plane_singularities(const Solution& solution) const {
    return {plan_, landmarks_, loads_, solution.loading};
  }
  /// Where forces jump, each is that of the side on which it is larger.
  [[nodiscard]] PlaneState plane_state_at(const Solution& solution, const Vec2& at) const;
  /// The sectors that a probe reads. On the face of a rigid joint, those outside it.
  [[nodiscard]] std::vector<int> sectors_to_read(const Vec2& at, const Junction& junction) const;
  [[nodiscard]] Values wall_values(const Quantities& bending, const PlaneState& state, const Scales& scale) const;
  void add_plane_warnings(const Solution& solution, Snapshot& snapshot) const;
  /// The `second_order_moments`, whole and global, and 0 in linear theory. Collective.
  [[nodiscard]] std::vector<Wrench> deformation_moments(const Solution& solution,
                                                        const std::vector<double>& levels) const;
  void refuse_analyses() const;
  [[nodiscard]] FreeBody free_body(const Solution& solution) const;
  [[nodiscard]] SectionCuts section_cuts(const Solution& solution, const Singularities& singular,
                                         const FreeBody& statics) const;
  void draw_wall(const std::vector<Quantities>& values, const std::vector<PlaneState>& states, Piece& piece) const;
  void draw_slab(const Solution& solution, const Sheet& part, const std::vector<Quantities>& values,
                 const std::vector<PlaneState>& states, Piece& piece) const;

  [[nodiscard]] Singularities singularities(const Solution& solution, bool bends) const;
  /// Probes and reports ask for those of the same solution, so the last are kept.
  [[nodiscard]] Scales scales(const Solution& solution) const;
  [[nodiscard]] Scales measure(const Solution& solution) const;
  [[nodiscard]] Quantities quantities_at(const Solution& solution, const Vec2& at, const Limits& limits) const;
  [[nodiscard]] double soil_pressure(const Solution& solution, const Vec2& at, double deflection) const;
  [[nodiscard]] Values probe_values(const Solution& solution, const Vec2& at, const Singularities& singular,
                                    const Scales& scale) const;
  [[nodiscard]] Limits influence_limits(const Solution& solution, const Vec2& at, const Singularities& singular) const;
  void warn_of_theory(const Solution& solution, const Scales& scale, Snapshot& snapshot) const;
  void add_warnings(const Solution& solution, const Singularities& singular, Snapshot& snapshot) const;
  void add_pad(std::string name, const Vec2& at, Shape outline, std::function<Motion(const Vector&)> force);
  void add_pads();
  void add_design_values(const Solution& solution, const Singularities& singular, const Scales& scale,
                         Snapshot& snapshot) const;

  Plan plan_;
  std::vector<Landmark> landmarks_;
  Loads loads_;
  Columns columns_;
  std::vector<PlaneResultant> plane_loads_;
  std::optional<Diaphragm> diaphragm_;  ///< of a rigid slab. An elastic shell has the next two instead
  std::unique_ptr<Membrane> membrane_;
  std::optional<WeakHolds> holds_;
  std::vector<LinearForm> point_forces_;  ///< one for each of loads_.points
  int first_bearing_ = 0;                 ///< imported unknown
  std::vector<Pad> pads_;
  mutable std::optional<std::pair<Solution, Scales>> measured_;
};

}  // namespace socle::shell
