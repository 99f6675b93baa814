#include <socle/problems/assembly/open_body.h>
#include <socle/problems/assembly/part.h>
#include <socle/problems/components/ground/ground.h>
#include <socle/problems/components/shell/make_shells.h>
#include <socle/problems/solvers/substructure.h>

#include <cmath>
#include <numbers>
#include <utility>

namespace socle {
namespace {

/// Stands for the dofs outside socle, of which only the numbers are known.
class OuterDofs final : public Component {
 public:
  OuterDofs(const Setting& setting, int count) : Component(setting, {}) {
    system_.add_unknowns(count, Unknown::displacement);
    system_.close();
  }
  void add_stiffness(const Contact& /*contact*/, MatrixEntries& /*matrix*/) const override {}
  void add_influence_load(const model::ProbeQuantity& /*source*/, Vector& /*forces*/) const override {}
  void add_rigid_motions(RigidMotions& /*motions*/) const override {}
  void read_probes(const Solution& /*solution*/, bool /*with_scales*/, std::vector<Values>& /*probes*/) const override {
  }
  void report(const Solution& /*solution*/, Snapshot& /*snapshot*/) const override {}
  void draw(const Solution& /*solution*/, Picture& /*picture*/) const override {}
};

/// A polygon with the area of a pile's circle.
PressureCell head_cell(const Vec2& center, double radius, int trace) {
  constexpr int sides = 24;
  constexpr double angle = 2 * std::numbers::pi / sides;
  PressureCell cell{.shapes = {trace}, .evaluate = [](const Vec2&, std::span<double> values) { values[0] = 1; }};
  for (int i = 0; i < sides; ++i)
    cell.corners.emplace_back(center + radius * std::sqrt(angle / std::sin(angle)) *
                                           Vec2(std::cos(i * angle), std::sin(i * angle)));
  return cell;
}

}  // namespace

struct OpenBody::Parts {
  Parts(model::Model given, int level, const Communicator& communicator)
      : model(std::move(given)), connections(model::connect(model)), setting{model, connections, communicator, level} {}

  [[nodiscard]] Component& body() const { return shell ? static_cast<Component&>(*shell) : *ground; }

  /// Solves for the columns of C, and for f. The body comes first in the numbering, so `loads` needs no shift.
  void solve(MatrixEntries entries, const Vector& loads, int dofs) {
    const int first = coupled->place_of(*outer).first();
    const System& whole = coupled->system();
    interior_of.resize(whole.size());
    for (int i = 0, count = 0; i < whole.size(); ++i)
      interior_of[i] = whole.kind(i) == Unknown::imported || (first <= i && i < first + dofs) ? -1 : count++;
    const System interior = whole.restricted(interior_of);

    std::vector<LinearForm> coupling(dofs);
    std::vector<double> own_coupling;
    entries.renumber([this](int unknown) { return interior_of[unknown]; },
                     [&](int row, int column, double value) {
                       own_coupling.insert(own_coupling.end(), {1.0 * (column - first), 1.0 * interior_of[row], value});
                     });
    const std::vector<double> all = setting.communicator.concatenate(own_coupling);
    for (std::size_t i = 0; i < all.size(); i += 3)
      coupling[static_cast<int>(all[i])].add(static_cast<int>(all[i + 1]), all[i + 2]);
    for (const Constraint& tie : whole.constraints())
      for (const auto& [unknown, weight] : tie.form.terms)
        if (first <= unknown && unknown < first + dofs)
          coupling[unknown - first].add(interior_of[tie.multiplier], weight);
    coupling.push_back(LinearForm::of(loads).restricted(interior_of));

    std::vector<LinearForm> columns;
    for (int i = 0; i <= dofs; ++i)
      if (!coupling[i].compress().terms.empty()) {
        columns.push_back(std::move(coupling[i]));
        sources.push_back(i);
      }
    std::optional<FarField> far = far_field_of({&coupled->place_of(body())}, contact(), setting.communicator);
    for (std::size_t i = 0; far && i < far->unknowns.size(); ++i) far->unknowns[i] = interior_of[far->unknowns[i]];
    substructure.emplace(interior, std::move(entries), far, columns, 1e-6, setting.communicator);
  }

  [[nodiscard]] Contact contact() const { return Contact(body().system().contacts()); }

  [[nodiscard]] Solution state_under(const Vector& u) const {
    const Vector amounts = (Vector(u.size() + 1) << -u, 1).finished()(sources);
    const Vector interior = substructure->responses(amounts);
    Solution whole{Vector::Zero(std::ssize(interior_of)), {1}, contact()};
    for (int i = 0; i < whole.x.size(); ++i)
      if (interior_of[i] >= 0) whole.x[i] = interior[interior_of[i]];
    whole.x.segment(coupled->place_of(*outer).first(), u.size()) = u;
    return coupled->state_of(coupled->place_of(body()), whole);
  }

  const model::Model model;
  model::Connections connections;
  const Setting setting;
  std::unique_ptr<ShellComponent> shell;
  std::unique_ptr<GroundComponent> ground;
  std::vector<std::pair<LinearForm, double>> ties;  ///< of a shell: each trace, and the stiffness of its tie
  std::vector<int> imports;                         ///< of a ground: the unknown of each trace
  std::unique_ptr<Component> outer;
  Couplings couplings;
  std::optional<CoupledSystem> coupled;
  std::vector<int> interior_of;
  std::vector<int> sources;  ///< of each column of the substructure: its dof, or their count for the load
  std::optional<Substructure> substructure;
};

OpenBody::OpenBody(model::Model model, const std::vector<Edge>& joints, const std::vector<LineMotion>& motions,
                   int level, const Communicator& communicator)
    : parts_(std::make_unique<Parts>(std::move(model), level, communicator)) {
  parts_->connections.shells.front().joints = joints;
  ShellComponent& shell = *(parts_->shell = std::move(make_shells(parts_->setting, {0}).front()));
  for (const Edge& joint : joints)
    for (const LineMotion motion : motions) {
      const std::vector<double> stations = shell.stations_along(joint, motion);
      for (std::size_t i = 0; i + 1 < stations.size(); ++i) {
        const Edge part = joint.part(stations[i], stations[i + 1]);
        line_traces_.push_back({part, motion, static_cast<int>(parts_->ties.size()), shell.line_terms()});
        for (int order = 0; LinearForm & moment : shell.moments_along(part, motion, shell.line_terms()))
          parts_->ties.emplace_back(std::move(moment), mortar_stiffness(shell.geometry().plate, motion, order++));
      }
    }
  first_mean_ = traces_ = static_cast<int>(parts_->ties.size());
}

OpenBody::OpenBody(model::Model model, int level, const Communicator& communicator)
    : parts_(std::make_unique<Parts>(std::move(model), level, communicator)) {
  parts_->ground = make_ground(parts_->setting, 0);
  std::vector<int>& imports = parts_->imports;
  for (GroundComponent::ContactArea& area : parts_->ground->contact_areas()) {
    for (PressureCell& cell : area.cells) {
      for (int& shape : cell.shapes) shape += static_cast<int>(imports.size());
      area_traces_.push_back(std::move(cell));
    }
    for (int unknown = area.deflections.begin; unknown < area.deflections.end; ++unknown) imports.push_back(unknown);
  }
  first_mean_ = static_cast<int>(imports.size());
  for (const GroundComponent::PileTop& top : parts_->ground->pile_tops()) {
    const model::PileHead& head = parts_->connections.shells[top.slab].piles[top.head];
    const double diameter = parts_->model.piles[head.group].sizes[head.pile].diameter;
    area_traces_.push_back(head_cell(head.at, diameter / 2, static_cast<int>(imports.size())));
    imports.push_back(top.deflection);
  }
  traces_ = static_cast<int>(imports.size());
}

OpenBody::~OpenBody() = default;

OpenBody::Condensed OpenBody::condense(std::vector<LinearForm> outer, int dofs) {
  Parts& parts = *parts_;
  Component& body = parts.body();
  body.finish();
  const Component& other = *(parts.outer = std::make_unique<OuterDofs>(parts.setting, dofs));
  for (int i = 0; i < traces_; ++i)
    if (parts.shell)
      parts.couplings.tie({&body, parts.ties[i].first}, {&other, std::move(outer[i])}, parts.ties[i].second);
    else
      parts.couplings.import(body, parts.imports[i], {&other, std::move(outer[i])});
  CoupledSystem& coupled = parts.coupled.emplace(parts.model.size, std::vector<const Component*>{&body, &other});
  coupled.connect(parts.couplings);

  MatrixEntries entries;
  Vector loads = Vector::Zero(body.system().size());
  parts.setting.communicator.run_collectively([&] {
    coupled.place_of(body).add_stiffness(parts.contact(), entries);
    body.add_loads({1}, parts.contact(), loads);
  });
  parts.setting.communicator.sum(loads);
  parts.solve(std::move(entries), loads, dofs);
  Matrix both = Matrix::Zero(dofs + 1, dofs + 1);
  both(parts.sources, parts.sources) = -parts.substructure->flexibility();
  return {both.topLeftCorner(dofs, dofs), both.col(dofs).head(dofs)};
}

std::vector<Values> OpenBody::shell_values(const Vector& u, const std::vector<Vec2>& points) const {
  return parts_->shell->values_at(parts_->state_under(u), points);
}

std::vector<double> OpenBody::settlements(const Vector& u, const std::vector<Vec2>& points) const {
  const Solution state = parts_->state_under(u);
  const Communicator& communicator = parts_->setting.communicator;
  std::vector<double> values(points.size());
  for (std::size_t i = communicator.rank(); i < points.size(); i += communicator.size())
    values[i] = -parts_->ground->uz_at(state, points[i]);
  communicator.sum(values);
  return values;
}

std::vector<double> OpenBody::pressures(const Vector& u, const std::vector<Vec2>& points) const {
  const Solution state = parts_->state_under(u);
  std::vector<double> values(points.size());
  for (const GroundComponent::ContactArea& area : parts_->ground->contact_areas()) {
    const ContactPressure pressure = area.pressure(state);
    for (std::size_t i = 0; i < points.size(); ++i)
      if (parts_->connections.shells[area.slab].region.contains(points[i], parts_->model.reach()))
        values[i] = pressure.at(points[i]);
  }
  return values;
}

std::vector<double> OpenBody::pile_forces(const Vector& u) const {
  const Solution state = parts_->state_under(u);
  const std::vector<GroundComponent::PileTop> tops = parts_->ground->pile_tops();
  std::vector<double> forces(tops.size());
  for (const GroundComponent::PileTop& top : tops)
    forces.at(parts_->connections.shells[top.slab].piles[top.head].pile) = top.force(state.x);
  return forces;
}

}  // namespace socle
