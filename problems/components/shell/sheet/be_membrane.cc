#include <fmt/format.h>
#include <socle/problems/components/shell/linear_weights.h>
#include <socle/problems/components/shell/sheet/be_membrane.h>
#include <socle/problems/components/shell/sheet/condensed.h>
#include <socle/problems/components/shell/sheet/field.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

namespace socle::shell {
namespace {

void refuse_what_needs_triangles(const Plan& plan) {
  if (!plan.zones().empty() || !plan.connections.rigid_joints.empty())
    throw InputError(plan.plate.line,
                     fmt::format("method: {} has a rigid joint, where ribs meet a member on its face, and boundary "
                                 "elements need one stiffness throughout; use method = \"fe\"",
                                 plan.title()));
  for (const model::Analysis& analysis : plan.setting.model.analyses)
    if (analysis.influence && plan.holds(plan.setting.model.probes[analysis.influence->probe].place) &&
        !linear_weights(plan, analysis.influence->quantity, 0).in_plane.isZero(0))
      throw InputError(analysis.line, fmt::format("quantity: boundary elements give no influence surface of {} in the "
                                                  "plane of {}; use method = \"fe\" for that wall",
                                                  analysis.influence->quantity, plan.title()));
}

/// Each rank then holds at most 3.2 GB of the matrix.
const SheetSpace& within_limit(const SheetSpace& space) {
  const Setting& setting = space.plan.setting;
  const int most = setting.model.limit(static_cast<int>(20'000 * std::sqrt(setting.communicator.size())));
  if (space.size > most)
    throw TooLarge(
        fmt::format("{} would need {} unknowns of boundary elements in one panel, so use method = \"fe\" for "
                    "it; the limit is {}, and grows with the number of ranks{}",
                    space.plan.title(), space.size, most, model::limits::how_to_raise));
  return space;
}

class BeMembrane final : public Membrane {
 public:
  BeMembrane(const Plan& plan, const std::vector<Landmark>& landmarks, const Loads& loads, int line_terms,
             System& system)
      : plan_(plan),
        loads_(loads),
        space_(plan, SheetMesh(plan, landmarks, loads, line_terms)),
        condensed_(within_limit(space_), loads),
        first_(system.add_unknowns(space_.ports(), Unknown::displacement)),
        mean_motion_(forms_of(condensed_.fit)) {
    const Vec2 centroid = plan.region.centroid();
    mean_motion_[0].add(mean_motion_[2], -centroid.y()).compress();
    mean_motion_[1].add(mean_motion_[2], centroid.x()).compress();
  }

  [[nodiscard]] int inner_unknowns() const override { return space_.inner; }

  [[nodiscard]] std::array<LinearForm, 3> mean_over(const Region& region) override {
    for (const SheetSpace::Patch& patch : space_.patches) {
      if (!is_same_patch(patch.region, region, plan_.reach)) continue;
      const int first = in_system(patch.motions);
      const Vec2 arm = (region.centroid() - patch.centroid) / patch.radius;
      return {LinearForm::of(first).add(first + 2, -arm.y()), LinearForm::of(first + 1).add(first + 2, arm.x()),
              LinearForm::of(first + 2, 1 / patch.radius)};
    }
    throw std::logic_error("a footprint is not in the plan of its wall");
  }
  [[nodiscard]] const std::array<LinearForm, 3>& mean_motion() const override { return mean_motion_; }

  /// On a rib or joint even the smallest element resolves the terms, so none are taken together.
  [[nodiscard]] std::vector<double> stations_along(const Edge& path, bool /*coarsely*/) const override {
    const double sliver = 4 * plan_.reach / path.length();
    std::vector<double> stations{0};
    for (const SheetMesh::Stretch& stretch : space_.mesh.along(path, SheetMesh::Role::active))
      if (stretch.to > stations.back() + sliver && stretch.to < 1 - sliver) stations.push_back(stretch.to);
    stations.push_back(1);
    return stations;
  }
  [[nodiscard]] int hold_terms() const override {
    return std::ranges::max(space_.mesh.elements, {}, &plane_stress::Element::degree).degree;
  }

  [[nodiscard]] std::vector<LinearForm> moments_along(const Edge& part, const Direction& direction,
                                                      int terms) const override {
    std::vector<LinearForm> moments = space_.integrate(
        part, SheetMesh::Role::active, [&](double t) { return Vec2(direction(t) / part.length()); }, terms);
    for (LinearForm& moment : moments) moment.shift(in_system(0));
    return moments;
  }

  [[nodiscard]] std::array<LinearForm, 3> rigid_motions() const override { return forms_of(condensed_.rigid); }

  /// Those at the ends of the longest active element.
  [[nodiscard]] std::array<int, 3> rigid_unknowns() const override {
    const SheetMesh& mesh = space_.mesh;
    const auto merit = [&mesh](int e) {
      return mesh.roles[e] == SheetMesh::Role::active ? mesh.elements[e].length : 0;
    };
    int best = 0;
    for (int e = 1; e < std::ssize(mesh.elements); ++e)
      if (merit(e) > merit(best)) best = e;
    const std::vector<int>& ends = space_.of_element[best].u;
    const Vec2 arm = mesh.elements[best].chord(0, 1).cwiseAbs();
    return {in_system(ends[0]), in_system(ends[0] + 1), in_system(ends[1] + (arm.x() > arm.y() ? 1 : 0))};
  }

  void add_stiffness(MatrixEntries& matrix) const override { condensed_.add_stiffness(first_, matrix); }
  void add_loads(int load_case, double factor, Vector& forces) const override {
    if (plan_.setting.communicator.is_first())
      forces.segment(first_, space_.ports()) += factor * condensed_.forces.col(load_case);
  }

  [[nodiscard]] PlaneState state_at(const Solution& solution, const Vec2& at, const Junction& junction,
                                    int sector) const override {
    const SheetField& field = field_of(solution);
    return junction.rays.empty() ? field.at(at, Vec2(0.6, 0.8)) : field.in_sector(at, junction, sector);
  }

  /// An influence surface that would need more has been refused.
  [[nodiscard]] LinearForm form_at(const Vec2&, const Junction&, int, const PlaneState& weights) const override {
    if (!weights.isZero(0)) throw std::logic_error("boundary elements have no functional of a point in the plane");
    return {};
  }

  [[nodiscard]] Field plane_field(const Solution& solution) const override {
    const model::Material& material = plan_.plate.material;
    const double rigidity = material.E * plan_.plate.thickness / (1 - material.nu * material.nu);
    return [rigidity, of = std::make_shared<const SheetField>(field_of(solution))](const field::Spot& spot,
                                                                                   field::Reading& reading) {
      enter(of->at(spot.at, spot.beside == spot.at ? Vec2(0.6, 0.8) : Vec2(spot.beside - spot.at)), reading);
      reading.plane_rigidity = rigidity;
    };
  }

  [[nodiscard]] std::vector<PlaneState> states_at(const Solution& solution,
                                                  const std::vector<Sample>& samples) const override {
    const SheetField& field = field_of(solution);
    std::map<int, std::pair<Vec2, int>> cells;
    for (const Sample& sample : samples) {
      auto& [sum, count] = cells.try_emplace(sample.cell, Vec2::Zero(), 0).first->second;
      sum += sample.at;
      ++count;
    }
    // Neighbouring cells share points, and have the same state there unless a line parts them.
    std::map<std::array<double, 2>, PlaneState> known;
    std::vector<PlaneState> states;
    states.reserve(samples.size());
    for (const Sample& sample : samples) {
      const auto& [sum, count] = cells.at(sample.cell);
      const Vec2 place = (sample.at / plan_.reach).array().round();
      const auto [entry, is_new] = known.try_emplace({place.x(), place.y()});
      if (is_new || !space_.mesh.near(sample.at, 2 * plan_.reach).empty())
        entry->second = field.at(sample.at, sum / count - sample.at);
      states.push_back(entry->second);
    }
    return states;
  }

  /// The largest values are on the boundary, unless a force inside causes them.
  [[nodiscard]] std::vector<std::pair<Vec2, PlaneState>> samples(const Solution& solution) const override {
    const SheetField& field = field_of(solution);
    const Communicator& communicator = plan_.setting.communicator;
    std::vector<std::pair<Vec2, PlaneState>> samples;
    for (int e = communicator.rank(); e < std::ssize(space_.mesh.elements); e += communicator.size()) {
      const plane_stress::Element& element = space_.mesh.elements[e];
      if (element.on_boundary)
        for (const double t : {0.1, 0.5, 0.9}) samples.emplace_back(element.point(t), field.on_edge(e, t));
    }
    const Box box = plan_.region.bounds();
    std::vector<Vec2> inside;
    for (const SheetSpace::Patch& patch : space_.patches)
      inside.emplace_back(patch.centroid + Vec2(0.6, 0.8) * patch.radius);
    for (int i = 0; i < 25; ++i) {
      const Vec2 fraction(0.1 + 0.2 * (i % 5), 0.1 + 0.2 * std::floor(i / 5.0));
      inside.emplace_back(box.low + fraction.cwiseProduct(box.high - box.low));
    }
    for (int i = communicator.rank(); i < std::ssize(inside); i += communicator.size())
      if (plan_.region.contains(inside[i], 0)) samples.emplace_back(inside[i], field.at(inside[i], Vec2(0.6, 0.8)));
    return samples;
  }

  [[nodiscard]] Vec3 forces_across(const Solution& solution, const Edge& piece) const override {
    return field_of(solution).forces_across(piece);
  }

 private:
  [[nodiscard]] int in_system(int port) const { return first_ + port - space_.inner; }

  [[nodiscard]] std::array<LinearForm, 3> forms_of(const Matrix& on_ports) const {
    std::array<LinearForm, 3> forms;
    for (int k = 0; k < 3; ++k) forms[k] = LinearForm::of(Vector(on_ports.col(k))).shift(first_);
    return forms;
  }

  /// The last is kept. Collective.
  [[nodiscard]] const SheetField& field_of(const Solution& solution) const {
    const Vector ports = solution.x.segment(first_, space_.ports());
    Vector factors = Vector::Zero(condensed_.forces.cols());
    std::ranges::copy(solution.loading, factors.begin());
    const bool is_known = field_ && ports == last_ports_ && factors == last_factors_;
    if (plan_.setting.communicator.max(is_known ? 0 : 1) > 0) {
      field_.emplace(space_, loads_, condensed_.recover(ports, factors), factors);
      last_ports_ = ports;
      last_factors_ = factors;
    }
    return *field_;
  }

  const Plan& plan_;
  const Loads& loads_;
  SheetSpace space_;
  CondensedSheet condensed_;
  int first_;
  std::array<LinearForm, 3> mean_motion_;
  mutable std::optional<SheetField> field_;
  mutable Vector last_ports_, last_factors_;
};

}  // namespace

std::unique_ptr<Membrane> make_be_membrane(const Plan& plan, const std::vector<Landmark>& landmarks, const Loads& loads,
                                           int line_terms, System& system) {
  refuse_what_needs_triangles(plan);
  return std::make_unique<BeMembrane>(plan, landmarks, loads, line_terms, system);
}

}  // namespace socle::shell
