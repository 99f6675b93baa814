#include <socle/problems/components/line_action.h>
#include <socle/problems/components/shell/fe/fe_membrane.h>

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

namespace socle::shell {
namespace {

class FeMembrane final : public Membrane {
  [[nodiscard]] membrane::LagrangeField displacement_in(int cell, const Solution& solution) const {
    return space_->element(cell).field(solution.x(space_->unknowns(cell)));
  }
  [[nodiscard]] double free_strain(const Solution& solution) const {
    return plan_.heating.under(solution.loading).stretch;
  }
  /// But for the forces of a nonlinear strain.
  [[nodiscard]] PlaneState linear_state(int cell, const membrane::LagrangeField& displacement, double free_strain,
                                        const Vec2& at) const {
    const Eigen::Matrix<double, 2, 3> jets = displacement.at(at);
    const Vec3 strain(jets(0, 1) - free_strain, jets(1, 2) - free_strain, jets(0, 2) + jets(1, 1));
    return (PlaneState() << jets.col(0), (jets(1, 1) - jets(0, 2)) / 2, space_->law(cell) * strain).finished();
  }
  /// The state as a function of the point.
  [[nodiscard]] auto field_in(int cell, const Solution& solution) const {
    return [this, cell, &solution, displacement = displacement_in(cell, solution),
            free = free_strain(solution)](const Vec2& at) {
      PlaneState state = linear_state(cell, displacement, free, at);
      if (solution.theory == Theory::nonlinear) state.tail<3>() += geometric_->quadratic_forces(solution, cell, at);
      return state;
    };
  }

 public:
  FeMembrane(const Plan& plan, const Loads& loads, std::shared_ptr<MembraneSpace> space, System& system,
             const GeometricTerms* geometric)
      : plan_(plan), space_(std::move(space)), geometric_(geometric), loads_(plan.setting.model.cases.size()) {
    if (system.add_unknowns(2 * static_cast<int>(space_->nodes().size()), Unknown::displacement) != space_->first())
      throw std::logic_error("shells on one mesh differ in their unknowns");
    plan.setting.communicator.run_collectively([&] { integrate_loads(loads); });
  }

  [[nodiscard]] std::array<LinearForm, 3> mean_over(const Region& region) override { return space_->mean_over(region); }
  [[nodiscard]] const std::array<LinearForm, 3>& mean_motion() const override { return space_->mean_motion(); }

  [[nodiscard]] std::vector<double> stations_along(const Edge& path, bool coarsely) const override {
    return coarsely ? coarse_crossings(plan_, *space_, path) : cell_crossings(*space_, path);
  }
  [[nodiscard]] int hold_terms() const override { return space_->degree(); }

  [[nodiscard]] std::vector<LinearForm> moments_along(const Edge& part, const Direction& direction,
                                                      int terms) const override {
    return space_->integrate(rules_along(*space_, part, space_->degree() + terms - 1), terms,
                             [&](const CellRule& rule, int q, Matrix& weights) {
                               const double t = rule.parameters[q];
                               for (int order = 0; order < terms; ++order)
                                 weights.col(order) = legendre_shape(order, t) / part.length() * direction(t);
                             });
  }

  [[nodiscard]] std::vector<LinearForm> work_over(const Region& region, int degree, int count,
                                                  const Shapes& shapes) const override {
    return space_->integrate(rules_over(*space_, region, space_->degree() + degree), 2 * count,
                             [&](const CellRule& rule, int q, Matrix& weights) {
                               weights.setZero();
                               weights.row(0).head(count) = shapes(rule.points[q].at, rule.points[q].weight);
                               weights.row(1).tail(count) = weights.row(0).head(count);
                             });
  }

  [[nodiscard]] std::array<LinearForm, 3> rigid_motions() const override {
    std::array<LinearForm, 3> motions;
    for (int unknown = space_->first(); const Vec2& node : space_->nodes()) {
      motions[0].add(unknown, 1);
      motions[1].add(unknown + 1, 1);
      motions[2].add(unknown, -node.y()).add(unknown + 1, node.x());
      unknown += 2;
    }
    return motions;
  }

  /// Those of two inner nodes that lie far apart, in large cells.
  [[nodiscard]] std::array<int, 3> rigid_unknowns() const override {
    const TriangleMesh& mesh = space_->mesh();
    const auto best_cell = [&mesh](const auto& merit) {
      int best = 0;
      for (int cell = 1; cell < mesh.size(); ++cell)
        if (merit(cell) > merit(best)) best = cell;
      return best;
    };
    const int first = best_cell([&](int cell) { return mesh.diameter(cell); });
    const auto arm = [&](int cell) { return Vec2(mesh.centroid(cell) - mesh.centroid(first)); };
    const int second = best_cell([&](int cell) { return mesh.diameter(cell) * arm(cell).norm(); });
    const int held = space_->unknowns(first).back();
    const int turned = space_->unknowns(second).back();
    return {held - 1, held, std::abs(arm(second).x()) > std::abs(arm(second).y()) ? turned : turned - 1};
  }

  void add_stiffness(MatrixEntries& matrix) const override {
    for (int cell = space_->share().begin; cell < space_->share().end; ++cell)
      matrix.add(space_->unknowns(cell), space_->stiffness(cell));
    if (plan_.horizontal_modulus() == 0) return;
    for (CellRule& rule : space_->rules_on(space_->share(), 2 * space_->degree())) {
      for (plate::PiecePoint& point : rule.points) point.weight *= plan_.horizontal_modulus();
      space_->add_mass(rule, matrix);
    }
  }
  void add_loads(int load_case, double factor, Vector& forces) const override {
    loads_[load_case].add_to(forces, factor);
  }

  [[nodiscard]] PlaneState state_at(const Solution& solution, const Vec2& at, const Junction& junction,
                                    int sector) const override {
    const std::set<int> cells = cells_in(at, junction, sector);
    PlaneState sum = PlaneState::Zero();
    for (const int cell : cells) sum += field_in(cell, solution)(at);
    return sum / cells.size();
  }

  [[nodiscard]] LinearForm form_at(const Vec2& at, const Junction& junction, int sector,
                                   const PlaneState& weights) const override {
    const std::set<int> cells = cells_in(at, junction, sector);
    LinearForm form;
    for (const int cell : cells) {
      const Vector work = space_->state_rate(cell, space_->element(cell), at).transpose() * weights / cells.size();
      for (int i = 0; const int unknown : space_->unknowns(cell)) form.add(unknown, work[i++]);
    }
    return form;
  }

  [[nodiscard]] Field plane_field(const Solution& solution) const override {
    struct Known {
      std::vector<std::optional<membrane::LagrangeField>> cells;
      int last = 0;
    };
    const auto known = std::make_shared<Known>();
    known->cells.resize(space_->mesh().size());
    return [this, &solution, known, free = free_strain(solution)](const field::Spot& spot, field::Reading& reading) {
      const int cell = known->last = space_->cell_at(spot.beside, known->last);
      std::optional<membrane::LagrangeField>& displacement = known->cells[cell];
      if (!displacement) displacement = displacement_in(cell, solution);
      enter(linear_state(cell, *displacement, free, spot.at), reading);
      reading.plane_rigidity = space_->law(cell)(0, 0);
      if (solution.theory != Theory::nonlinear) return;
      reading.quadratic_forces = geometric_->quadratic_forces(solution, cell, spot.at);
      reading.state.segment<3>(field::nx) += reading.quadratic_forces;
    };
  }

  [[nodiscard]] std::vector<PlaneState> states_at(const Solution& solution,
                                                  const std::vector<Sample>& samples) const override {
    std::vector<PlaneState> states;
    states.reserve(samples.size());
    for (auto sample = samples.begin(); sample != samples.end();) {
      const int cell = sample->cell >= 0 ? sample->cell : space_->spots_at(sample->at).front().cell;
      const auto field = field_in(cell, solution);
      do states.push_back(field(sample->at));
      while (++sample != samples.end() && sample->cell == cell);
    }
    return states;
  }

  [[nodiscard]] std::vector<std::pair<Vec2, PlaneState>> samples(const Solution& solution) const override {
    std::vector<std::pair<Vec2, PlaneState>> samples;
    const int stride = 1 + space_->mesh().size() / 5000;
    for (int cell = space_->even_share().begin; cell < space_->even_share().end; ++cell) {
      if (cell % stride != 0 || plan_.is_in_rigid_joint(space_->mesh().centroid(cell))) continue;
      const auto field = field_in(cell, solution);
      for (const Vec2& at : space_->mesh().corners(cell)) samples.emplace_back(at, field(at));
    }
    return samples;
  }

  [[nodiscard]] Vec3 forces_across(const Solution& solution, const Edge& piece) const override {
    const Vec2 normal = left_of(piece.tangent(0));
    const Vec2 aside = -1e-9 * plan_.span * normal;
    Vec3 sum = Vec3::Zero();
    for (const CellRule& rule : rules_along(*space_, {piece.from + aside, piece.to + aside}, space_->degree()))
      for (const plate::PiecePoint& point : rule.points) {
        const Vec3 n = field_in(rule.cell, solution)(point.at).tail<3>();
        const Vec2 traction(n[0] * normal.x() + n[2] * normal.y(), n[2] * normal.x() + n[1] * normal.y());
        sum += point.weight * Vec3(traction.x(), traction.y(), cross(point.at, traction));
      }
    return sum;
  }

 private:
  [[nodiscard]] std::set<int> cells_in(const Vec2& at, const Junction& junction, int sector) const {
    std::set<int> cells;
    for (const Spot& spot : junction.rays.empty() ? space_->spots_at(at) : space_->spots_in(at, junction, sector))
      cells.insert(spot.cell);
    return cells;
  }

  /// This rank's share of the forces that stretch it by 1 in all directions.
  [[nodiscard]] LinearForm expansion_load() const {
    LinearForm load;
    for (int cell = space_->share().begin; cell < space_->share().end; ++cell) {
      const std::vector<int> unknowns = space_->unknowns(cell);
      Vector expansion(unknowns.size());
      for (int i = 0; i < expansion.size(); i += 2)
        expansion.segment<2>(i) = space_->nodes()[(unknowns[i] - space_->first()) / 2] - space_->mesh().centroid(cell);
      for (int i = 0; const double force : Vector(space_->stiffness(cell) * expansion)) load.add(unknowns[i++], force);
    }
    return load.compress();
  }

  void integrate_loads(const Loads& loads) {
    const Communicator::Range share = space_->even_share();
    const auto degree_for = [this](const model::Expression& intensity) {
      return space_->degree() * (intensity.is_constant() ? 1 : 2) + 1;
    };
    for (const auto& [load_case, at, force] : loads.plane_points)
      if (plan_.setting.communicator.is_first())
        loads_[load_case].add(form_at(at, {}, 0, (PlaneState() << force, 0, 0, 0).finished()));
    for (const Loads::PlaneStrip& strip : loads.plane_strips) {
      std::vector<CellRule> rules = rules_along(*space_, strip.path, degree_for(strip.intensity));
      std::erase_if(rules, [&](const CellRule& rule) { return !share.contains(rule.cell); });
      const auto force = [&](const CellRule& rule, int q, Matrix& weights) {
        weights = strip.force_at(plan_, rule.parameters[q]);
      };
      loads_[strip.load_case].add(space_->integrate(rules, 1, force).front());
    }
    for (const Loads::PlanePatch& patch : loads.plane_patches) {
      const int degree = degree_for(patch.expression);
      const auto force = [&](const CellRule& rule, int q, Matrix& weights) {
        weights = patch.force_at(plan_, rule.points[q].at);
      };
      const std::vector<CellRule> rules =
          patch.region ? rules_over(*space_, *patch.region, degree, share) : space_->rules_on(share, degree);
      loads_[patch.load_case].add(space_->integrate(rules, 1, force).front());
    }
    if (plan_.heating.stretches()) {
      const LinearForm unit = expansion_load();
      for (const auto& [load_case, strain] : plan_.heating.cases) loads_[load_case].add(unit, strain.stretch);
    }
    for (LinearForm& load : loads_) load.compress().terms.shrink_to_fit();
  }

  const Plan& plan_;
  std::shared_ptr<MembraneSpace> space_;
  const GeometricTerms* geometric_;
  std::vector<LinearForm> loads_;  ///< this rank's share of each load case
};

}  // namespace

std::unique_ptr<Membrane> make_fe_membrane(const Plan& plan, const Loads& loads, std::shared_ptr<MembraneSpace> space,
                                           System& system, const GeometricTerms* geometric) {
  return std::make_unique<FeMembrane>(plan, loads, std::move(space), system, geometric);
}

}  // namespace socle::shell
