#include <socle/problems/components/shell/be/be_shell.h>
#include <socle/problems/components/shell/be/coupling.h>
#include <socle/problems/components/shell/be/field.h>
#include <socle/problems/components/shell/be/lifting_bed.h>
#include <socle/problems/components/shell/be/sampling.h>
#include <socle/problems/components/shell/be/spread_loads.h>
#include <socle/problems/components/shell/shell.h>

#include <socle/problems/components/shell/fe/fe_membrane.h>
#include <socle/problems/components/shell/fe/meshing.h>
#include <algorithm>
#include <map>

namespace socle::shell {
namespace {

class BeShell final : public Shell {
 public:
  BeShell(const Setting& setting, int index)
      : Shell(setting, index),
        features_(plan(), loads(), columns()),
        layout_(plan(), features_.points),
        panels_(layout_, landmarks(), features_),
        sources_(layout_, panels_),
        unknowns_(sources_),
        spread_(loads(), sources_),
        ports_(sources_, system_),
        stencils_(sources_, features_),
        cases_(static_cast<int>(setting.model.cases.size())),
        first_rigid_(system_.add_unknowns(3, Unknown::displacement)) {
    if (plan().is_on_winkler_soil() && !plan().soil()->tension)
      bed_.emplace(plan(), be::cover_with_cells(features_, sources_, ports_), system_);
    attach(plan().plate.is_elastic ? make_membrane() : nullptr);
  }

  std::array<LinearForm, 3> mean_over(const Region& region) override { return ports_.mean_over(plan().local(region)); }

  std::vector<LinearForm> assemble_coupling_matrix(const std::vector<PressureCell>& cells, int count) override {
    on_continuum_.begin = ports();
    std::vector<LinearForm> forms =
        be::work_on_cells(plan(), be::cover_with_cells(features_, sources_, ports_), cells, count);
    on_continuum_.end = ports();
    // The unknowns of these ports leave out the rigid motions.
    const be::Ports::Port first = ports_.flexible()[on_continuum_.begin];
    const Matrix by_face = sources_.resultants();
    Matrix resultants = Matrix::Zero(3, by_face.cols());
    for (int row = 0; row < by_face.rows(); row += 3) resultants += by_face.middleRows<3>(row);
    for (LinearForm& form : forms) {
      Vec3 sum = Vec3::Zero();
      for (const auto& [unknown, weight] : form.terms)
        sum += weight * resultants.col(first.column + unknown - first.unknown);
      for (int k = 0; k < free_motions().cols(); ++k) form.add(first_rigid_ + k, free_motions().col(k).dot(sum));
    }
    return forms;
  }

  void finish() override {
    if (response_) return;
    response_.emplace(sources_, unknowns_, cases_);
    coupling_.emplace(layout_, ports_.flexible(), on_continuum_, response_->flexibility().rightCols(ports()),
                      free_motions().transpose() * response_->resultants().rightCols(ports()), first_rigid_, system_);
    system_.close();
    for_scales_ = be::sample_for_scales(sources_, features_, stencils_);
    for (const model::Analysis& analysis : plan().setting.model.analyses) {
      const std::optional<PointSource> source = analysis.influence ? point_source(*analysis.influence) : std::nullopt;
      if (!source) continue;
      const be::Gauge gauge{stencils_.at(source->at, be::bisector_of(source->junction, source->sector)),
                            source->weights};
      const Vector direct = gauge.of_columns(sources_, unknowns_, *response_);
      influences_.try_emplace(
          {analysis.influence->probe, analysis.influence->quantity},
          Influence{gauge, response_->solve(direct.head(unknowns_.size())), load_of(gauge, direct)});
    }
  }

  void add_bending_stiffness(const Contact& contact, MatrixEntries& matrix) const override {
    const Communicator& communicator = plan().setting.communicator;
    coupling_->add_stiffness(matrix);
    // The motions that the lines hold are unknowns only for the test for mechanisms to move.
    for (auto k = free_motions().cols(); k < 3 && communicator.is_first(); ++k)
      matrix.add(first_rigid_ + k, first_rigid_ + k, 1);
    if (bed_) bed_->add_stiffness(contact, matrix);
  }

  [[nodiscard]] int inner_unknowns() const override { return unknowns_.size(); }

  void update_contact(const Solution& solution, Contact& contact) const override {
    if (bed_) bed_->update_contact(solution.x, contact);
  }

 private:
  [[nodiscard]] std::unique_ptr<Membrane> make_membrane() {
    TriangleMesh mesh = mesh_slab(plan(), {index()}, landmarks(), loads(), columns());
    return make_fe_membrane(plan(), loads(), std::make_shared<MembraneSpace>(plan(), std::move(mesh), system_.size()),
                            system_);
  }

  [[nodiscard]] std::vector<double> bending_stations(const Edge& path) const override {
    return panels_.rib_stations(path);
  }
  std::vector<LinearForm> bending_moments(const Edge& part, bool of_twist, int terms) override {
    const std::vector<LinearForm>& both = ports_.moments_along(part, terms);
    return {both.begin() + (of_twist ? terms : 0), both.end() - (of_twist ? 0 : terms)};
  }

  [[nodiscard]] int ports() const { return static_cast<int>(ports_.flexible().size()); }
  [[nodiscard]] const Matrix& free_motions() const { return unknowns_.motions().free; }

  [[nodiscard]] be::Coupling::Load load_of(const Vector& loading) const {
    const Vec3 resultant = response_->resultants().leftCols(cases_) * loading;
    return {response_->flexibility().leftCols(cases_) * loading, free_motions().transpose() * resultant};
  }
  /// The load that works on a gauge, from the gauge's value under each column of the sources.
  [[nodiscard]] be::Coupling::Load load_of(const be::Gauge& gauge, const Vector& direct) const {
    return {
        direct.tail(ports()) + response_->solutions().rightCols(ports()).transpose() * direct.head(unknowns_.size()),
        free_motions().transpose() * gauge.of_rigid()};
  }

  /// Probes, reactions and scales ask for the same solution many times over, so the last is kept.
  const be::Field& field_of(const Solution& solution) const {
    const auto found = solution.influence ? influences_.find({solution.influence->probe, solution.influence->quantity})
                                          : influences_.end();
    const Influence* influence = found == influences_.end() ? nullptr : &found->second;
    Vector given = Vector::Zero(cases_ + ports());
    std::ranges::copy(solution.loading, given.begin());
    given.tail(ports()) =
        coupling_->forces(solution.x, influence != nullptr ? influence->load : load_of(given.head(cases_)));
    const Vec3 rigid = free_motions() * solution.x.segment(first_rigid_, free_motions().cols());
    if (last_ && last_->influence == influence && last_->rigid == rigid &&
        last_->field.amounts().tail(given.size()) == given)
      return last_->field;
    Vector amounts(sources_.columns());
    amounts << response_->solutions() * given, given;
    if (influence != nullptr) amounts.head(unknowns_.size()) += influence->unknowns;
    const be::Gauge* gauge = influence != nullptr ? &influence->gauge : nullptr;
    return last_.emplace(Last{{sources_, unknowns_, *response_, std::move(amounts), rigid, gauge}, influence, rigid})
        .field;
  }

  std::array<LinearForm, 3> motion_at(const Vec2& at) override { return ports_.motion_at(at); }

  [[nodiscard]] Jet jet_at(const Solution& solution, const Vec2& at, const Junction& junction,
                           int sector) const override {
    return as_held(field_of(solution).jet(stencils_.at(at, be::bisector_of(junction, sector)), false), at);
  }

  [[nodiscard]] BendingField bending_field(const Solution& solution) const override {
    return [this, of = std::make_shared<const be::Field>(field_of(solution))](const field::Spot& spot,
                                                                              bool roughly) -> Sample {
      const Junction junction = junction_at(plan(), spot.at, features_.strips);
      int sector = junction.sector_of(spot.beside - spot.at);
      for (int i = 0; i < junction.size() && junction.rays[sector].rigidity == 0; ++i)
        sector = (sector + 1) % junction.size();
      const be::Stencil stencil = stencils_.at(spot.at, be::bisector_of(junction, sector));
      return {{},
              as_held(roughly ? of->jet_from_beside(stencil, spot.at) : of->jet(stencil, false), spot.at),
              junction.rays[sector].rigidity};
    };
  }
  void describe_method(field::Sheet& sheet) const override { sheet.is_costly = true; }

  /// What a line holds is known exactly, while at a singular corner the slope only creeps toward it.
  [[nodiscard]] Jet as_held(Jet jet, const Vec2& at) const {
    const be::PointHolds holds = layout_.holds_at(at);
    if (holds.deflection && !holds.deflection->restraint.settlement) jet[0] = 0;
    const auto turns = [this](int segment) {
      const std::optional<be::Hold>& slope = layout_.holds(segment).slope;
      return slope && slope->restraint.settlement;
    };
    if (std::ranges::any_of(layout_.segments_through(at), turns)) return jet;
    const Vec2 gradient = jet.segment<2>(1);
    jet.segment<2>(1).setZero();
    for (const Vec2& direction : holds.free_slopes()) jet.segment<2>(1) += direction.dot(gradient) * direction;
    return jet;
  }

  [[nodiscard]] LinearForm form_at(const Vec2& at, const Junction& junction, int sector,
                                   const Jet& weights) const override {
    const be::Gauge gauge{stencils_.at(at, be::bisector_of(junction, sector)), weights};
    return coupling_->right_side(load_of(gauge, gauge.of_columns(sources_, unknowns_, *response_)));
  }

  [[nodiscard]] std::vector<Sample> evaluate(const be::Field& field, const be::Sampling& sampling) const {
    std::vector<Sample> values;
    for (int i = 0; const be::Stencil& stencil : sampling.stencils)
      values.push_back(
          {sampling.points[i++], field.jet(stencil, true), layout_.faces()[stencil.face].plate.rigidity()});
    return values;
  }

  [[nodiscard]] std::vector<Sample> samples(const Solution& solution) const override {
    const be::Field& field = field_of(solution);
    if (last_->samples.empty()) last_->samples = evaluate(field, for_scales_);
    return last_->samples;
  }

  [[nodiscard]] Sheet sheet(const Solution& solution) const override {
    if (!for_picture_) for_picture_ = be::sample_for_picture(layout_, features_, stencils_);
    return {evaluate(field_of(solution), *for_picture_), for_picture_->connectivity};
  }

  void add_spread_loads(int load_case, double factor, const Contact&, Vector& forces) const override {
    if (!plan().setting.communicator.is_first()) return;
    coupling_->right_side(load_of(Vector::Unit(cases_, load_case))).add_to(forces, factor);
  }
  [[nodiscard]] Resultant spread_resultant(int load_case) const override {
    return response_->resultants().col(load_case) + spread_.carried_directly(load_case);
  }

  void add_line_reactions(const Solution& solution, LineReactions& reactions) const override {
    unknowns_.add_reactions(field_of(solution).amounts(), reactions);
    spread_.add_reactions(solution.loading, reactions);
    ports_.add_reactions(solution.x, reactions);
  }
  [[nodiscard]] Resultant winkler_resultant(const Solution& solution) const override {
    if (bed_) return bed_->resultant(solution.x, solution.contact);
    const Vector& amounts = field_of(solution).amounts();
    return -response_->resultants() * amounts.tail(cases_ + ports()) - unknowns_.reaction_resultant(amounts);
  }

  [[nodiscard]] std::array<LinearForm, 3> rigid_motions(const Vec2& at, double length,
                                                        std::vector<LinearForm>& held) const override {
    Mat3 basis;
    basis << free_motions(), unknowns_.motions().held;
    for (auto k = free_motions().cols(); k < 3; ++k) held.push_back(LinearForm::of(first_rigid_ + k));
    if (bed_) bed_->add_held(held);
    const Vec3 metric(1, layout_.size() * layout_.size(), layout_.size() * layout_.size());
    const std::array<Vec3, 3> motions{Vec3(1, 0, 0), Vec3(-at.y(), 0, 1) / length, Vec3(at.x(), -1, 0) / length};
    std::array<LinearForm, 3> forms;
    for (int m = 0; m < 3; ++m) {
      for (int k = 0; k < 3; ++k) forms[m].add(first_rigid_ + k, basis.col(k).dot(metric.cwiseProduct(motions[m])));
      for (int i = 0; i < ports(); ++i)
        if (!on_continuum_.contains(i))
          forms[m].add(ports_.flexible()[i].unknown, response_->resultants().col(cases_ + i).dot(motions[m]));
      ports_.add_held_motion(motions[m], forms[m]);
    }
    return forms;
  }

  [[nodiscard]] std::optional<std::vector<int>> rigid_bending_unknowns() const override {
    return {{first_rigid_, first_rigid_ + 1, first_rigid_ + 2}};
  }

  struct Influence {
    be::Gauge gauge;
    Vector unknowns;  ///< of the boundary problem, under the load that works on the gauge
    be::Coupling::Load load;
  };
  struct Last {
    be::Field field;
    const Influence* influence;
    Vec3 rigid;
    std::vector<Sample> samples;
  };

  be::Features features_;
  be::Layout layout_;
  be::Panels panels_;
  be::Sources sources_;
  be::Unknowns unknowns_;
  be::SpreadLoads spread_;
  be::Ports ports_;
  be::Stencils stencils_;
  std::optional<be::LiftingBed> bed_;
  int cases_;
  int first_rigid_;
  Communicator::Range on_continuum_{0, 0};  ///< ports
  std::optional<be::Response> response_;
  std::optional<be::Coupling> coupling_;
  std::map<std::pair<int, std::string>, Influence> influences_;
  be::Sampling for_scales_;
  mutable std::optional<be::Sampling> for_picture_;
  mutable std::optional<Last> last_;
};

}  // namespace

std::unique_ptr<ShellComponent> make_be_shell(const Setting& setting, int index) {
  return std::make_unique<BeShell>(setting, index);
}

}  // namespace socle::shell
