#include <socle/problems/components/shell/fe/discretisation.h>
#include <socle/problems/components/shell/fe/fe_shell.h>
#include <socle/problems/components/shell/fe/grading.h>
#include <socle/problems/components/shell/fe/line_supports.h>
#include <socle/problems/components/shell/fe/pressure_work.h>
#include <socle/problems/components/shell/fe/sampling.h>
#include <socle/problems/components/shell/fe/shell_mass.h>
#include <socle/problems/components/shell/fe/spread_loads.h>
#include <socle/problems/components/shell/fe/tips.h>
#include <socle/problems/components/shell/fe/winkler_bed.h>
#include <socle/problems/components/shell/sheet/be_membrane.h>

#include <socle/problems/components/shell/fe/fe_membrane.h>
#include <algorithm>

namespace socle::shell {
namespace {

class FeShell final : public Shell {
 public:
  /// The first of the slabs that are `alike` makes what they share.
  FeShell(const Setting& setting, int index, const std::vector<int>& alike, std::shared_ptr<Discretisation>& shared)
      : Shell(setting, index),
        shared_(declared(alike, shared)),
        space_(shared_->space()),
        supports_(plan(), landmarks(), space_, system_),
        tips_(plan(), landmarks(), space_, system_),
        uniform_(setting.model.cases.size()) {
    Loads uneven = loads();
    const auto is_uniform = [](const Loads::Patch& patch) { return !patch.region && patch.expression.is_constant(); };
    for (const Loads::Patch& patch : uneven.patches)
      if (is_uniform(patch)) uniform_[patch.load_case] += patch.factor * patch.expression(Vec3::Zero());
    std::erase_if(uneven.patches, is_uniform);
    spread_ = spread_loads(plan(), space_, uneven);
    if (plan().is_on_winkler_soil()) bed_.emplace(plan(), space_, system_);
    attach(plan().plate.is_elastic ? make_membrane() : nullptr);
  }

  [[nodiscard]] const void* stiffness_identity() const override { return shared_.get(); }
  [[nodiscard]] int inner_unknowns() const override { return membrane() != nullptr ? membrane()->inner_unknowns() : 0; }

  std::array<LinearForm, 3> mean_over(const Region& region) override {
    return shared_->mean_over(plan().local(region));
  }

  std::vector<LinearForm> assemble_coupling_matrix(const std::vector<PressureCell>& cells, int count) override {
    return pressure_work(plan(), space_, cells, count);
  }

  void add_bending_stiffness(const Contact& contact, MatrixEntries& matrix) const override {
    for (int index = space_.share().begin; index < space_.share().end; ++index) {
      const Cell cell = space_.cell(index);
      cell.add(cell.stiffness(space_.rigidity(index), plan().plate.material.nu), Cell::RigidModes::excluded, matrix);
    }
    supports_.add_stiffness(matrix);
    tips_.add_stiffness(matrix);
    if (bed_) bed_->add_stiffness(contact, matrix);
  }

  void add_mass(const model::Loading& masses, MatrixEntries& matrix) const override {
    const ShellMass mass(plan(), loads(), space_, masses);
    mass.add_across(matrix);
    shared_->membrane ? mass.add_in_plane(*shared_->membrane, matrix)
                      : mass.add_in_plane(in_plane_at(plan().origin), matrix);
  }

  [[nodiscard]] std::unique_ptr<NonlinearForces> forces_under(const model::Loading& loading,
                                                              const Vector& imperfection) const override {
    return shared_->geometric->forces(imperfection, plan().heating.under(loading).stretch);
  }

  void update_contact(const Solution& solution, Contact& contact) const override {
    if (bed_) bed_->update_contact(solution.x, contact);
  }

  void add_foci(const Vec3& at, bool over_disc, std::vector<Focus>& foci) const override {
    if (!takes_foci() || !geometry().contains(at, 4 * plan().reach)) return;
    if (!takes_focus(plan(), landmarks(), plan().place(at))) return;
    const double diameter = over_disc ? plan().plate.averaging.value_or(2 * plan().plate.thickness) : 0;
    add_halving_foci(plan(), space_, singular_points(), plan().place(at), diameter / 2, foci);
  }

 private:
  [[nodiscard]] std::shared_ptr<Discretisation> declared(const std::vector<int>& alike,
                                                         std::shared_ptr<Discretisation>& shared) {
    if (!shared) shared = std::make_shared<Discretisation>(plan(), take_mesh(alike), system_.size());
    shared->space().declare(system_);
    return shared;
  }

  [[nodiscard]] TriangleMesh take_mesh(const std::vector<int>& alike) const {
    if (setting_.meshes && setting_.meshes->contains(index()))
      return std::move(setting_.meshes->extract(index()).mapped());
    return mesh_slab(plan(), alike, landmarks(), loads(), columns());
  }

  [[nodiscard]] std::unique_ptr<Membrane> make_membrane() {
    if (plan().is_wall() && plan().plate.method == model::Method::be)
      return make_be_membrane(plan(), landmarks(), loads(), line_terms(), system_);
    if (!shared_->membrane) shared_->membrane = std::make_shared<MembraneSpace>(plan(), space_.mesh(), system_.size());
    if (is_nonlinear() && !shared_->geometric) shared_->geometric.emplace(space_, *shared_->membrane);
    return make_fe_membrane(plan(), loads(), shared_->membrane, system_,
                            is_nonlinear() ? &*shared_->geometric : nullptr);
  }

  [[nodiscard]] std::vector<Vec3> second_order_moments(const Solution& solution,
                                                       const std::vector<double>& levels) const override {
    return shared_->geometric->moments_above(solution, plan().heating.under(solution.loading).stretch, levels);
  }

  [[nodiscard]] std::vector<Wrench> inertia_above(const Solution& solution,
                                                  const std::vector<double>& levels) const override {
    return ShellMass(plan(), loads(), space_, solution.inertia).forces_above(*shared_->membrane, solution.x, levels);
  }

  /// Moments follow from the curvature beyond the free one, so jets give that.
  [[nodiscard]] Jet free_curvature(const Solution& solution) const {
    return plan().heating.under(solution.loading).curvature * -(Jet::Unit(plate::d_xx) + Jet::Unit(plate::d_yy));
  }
  [[nodiscard]] std::vector<Sample> strained(std::vector<Sample> samples, const Solution& solution) const {
    const Jet free = free_curvature(solution);
    for (Sample& sample : samples) sample.jet -= free;
    return samples;
  }

  [[nodiscard]] std::vector<double> bending_stations(const Edge& path) const override {
    return coarse_crossings(plan(), space_, path);
  }

  std::vector<LinearForm> bending_moments(const Edge& part, bool of_twist, int terms) override {
    const auto integrand = [&](const CellRule& rule, int point, Matrix& weights) {
      const double t = rule.parameters[point];
      const Motion motion = of_twist ? Restraint{Restraint::across}.weights(part.tangent(t)) : motion_of(2);
      for (int order = 0; order < terms; ++order)
        weights.col(order) = legendre_shape(order, t) / part.length() * motion.head(weights.rows());
    };
    return integrate(space_, rules_along(space_, part, space_.degree() + terms - 1), of_twist ? 1 : 0, terms,
                     integrand);
  }

  std::array<LinearForm, 3> motion_at(const Vec2& at) override { return point_motion(at); }

  [[nodiscard]] std::array<LinearForm, 3> point_motion(const Vec2& at) const {
    const Spot spot = space_.spots_at(at).front();
    const Cell cell = space_.cell(spot.cell);
    Vec2 point = at;
    for (const Vec2& corner : cell.basis().map().corners())
      if ((corner - at).norm() <= 2 * plan().reach) point = corner;
    const Matrix shapes = cell.basis().shapes(point, 1, spot.piece);
    return {cell.form(shapes.col(0)), cell.form(shapes.col(1)), cell.form(shapes.col(2))};
  }

  [[nodiscard]] Jet jet_at(const Solution& solution, const Vec2& at, const Junction& junction,
                           int sector) const override {
    const std::vector<Spot> spots = space_.spots_in(at, junction, sector);
    Jet sum = Jet::Zero();
    for (const Spot& spot : spots) sum += space_.cell(spot.cell).field(solution.x).at(at, 3, spot.piece);
    return sum / spots.size() - free_curvature(solution);
  }

  [[nodiscard]] LinearForm form_at(const Vec2& at, const Junction& junction, int sector,
                                   const Jet& weights) const override {
    const std::vector<Spot> spots = space_.spots_in(at, junction, sector);
    const Cell::RigidModes modes =
        weights.head<3>().isZero(0) ? Cell::RigidModes::excluded : Cell::RigidModes::included;
    LinearForm form;
    for (const Spot& spot : spots) {
      const Cell cell = space_.cell(spot.cell);
      form.add(cell.form(cell.basis().shapes(at, 3, spot.piece) * weights / spots.size(), modes));
    }
    return form;
  }

  [[nodiscard]] BendingField bending_field(const Solution& solution) const override {
    return [of = deflection_field(space_, solution.x), free = free_curvature(solution)](const field::Spot& spot,
                                                                                        bool /*roughly*/) {
      Sample sample = of(spot);
      sample.jet -= free;
      return sample;
    };
  }
  void describe_method(field::Sheet& sheet) const override {
    sheet.is_costly = plan().plate.method == model::Method::be;
    if (takes_foci()) sheet.shell = index();
    sheet.order = space_.degree() - 1;
    if (!sheet.is_costly) sheet.seeds = seeds_of(space_, takes_foci() || space_.mesh().size() < 2000);
  }
  [[nodiscard]] bool takes_foci() const {
    return plan().plate.method == model::Method::fe && !plan().setting.model.mesh.size;
  }

  [[nodiscard]] std::vector<Sample> samples(const Solution& solution) const override {
    return strained(sample_cells(space_, solution.x), solution);
  }
  [[nodiscard]] Sheet sheet(const Solution& solution) const override {
    Sheet part = divide_cells(plan(), space_, solution.x);
    part.points = strained(std::move(part.points), solution);
    return part;
  }

  void add_spread_loads(int load_case, double factor, const Contact&, Vector& forces) const override {
    spread_[load_case].work.add_to(forces, factor);
    if (uniform_[load_case] != 0) shared_->unit_pressure().work.add_to(forces, factor * uniform_[load_case]);
    if (const double curvature = plan().heating.in_case(load_case).curvature; curvature != 0)
      add_gradient_load(plan(), space_, factor * curvature, forces);
  }
  [[nodiscard]] Resultant spread_resultant(int load_case) const override {
    return spread_[load_case].resultant + uniform_[load_case] * shared_->unit_pressure().resultant;
  }

  void add_line_reactions(const Solution& solution, LineReactions& reactions) const override {
    supports_.add_reactions(solution.x, free_curvature(solution), reactions);
  }
  [[nodiscard]] Resultant winkler_resultant(const Solution& solution) const override {
    return bed_->resultant(solution.x, solution.contact);
  }

  [[nodiscard]] std::array<LinearForm, 3> rigid_motions(const Vec2& at, double length,
                                                        std::vector<LinearForm>& held) const override {
    supports_.add_held(held);
    for (int corner = 0; bed_ && corner < 3; ++corner) held.push_back(point_motion(space_.mesh().centroid(0))[corner]);
    return space_.unknowns_of({Vec3(1, 0, 0), Vec3(-at.y(), 0, 1) / length, Vec3(at.x(), -1, 0) / length});
  }

  [[nodiscard]] std::optional<std::vector<int>> rigid_bending_unknowns() const override {
    return space_.mode_unknowns();
  }

  std::shared_ptr<Discretisation> shared_;
  const Space& space_;
  LineSupports supports_;
  Tips tips_;
  std::vector<double> uniform_;     ///< for each load case, the upward pressure on the whole slab
  std::vector<SpreadLoad> spread_;  ///< the rest
  std::optional<WinklerBed> bed_;
};

}  // namespace

std::vector<std::unique_ptr<ShellComponent>> make_fe_shells(const Setting& setting, const std::vector<int>& alike) {
  std::shared_ptr<Discretisation> shared;
  std::vector<std::unique_ptr<ShellComponent>> slabs;
  slabs.reserve(alike.size());
  for (const int index : alike) slabs.push_back(std::make_unique<FeShell>(setting, index, alike, shared));
  return slabs;
}

}  // namespace socle::shell
