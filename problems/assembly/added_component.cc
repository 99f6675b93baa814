#include <fmt/format.h>
#include <socle/problems/assembly/added_component.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/in_plane.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace socle {
namespace {

Wrench unit_wrench(const Vec3& at, int dof) {
  const Vec6 unit = Vec6::Unit(dof);
  return {at, unit.head<3>(), unit.tail<3>()};
}

}  // namespace

AddedComponent::AddedComponent(const Setting& setting, int index, const std::map<int, ShellComponent*>& plates,
                               Couplings& couplings)
    : Component(setting, {model::BodyKind::soil, static_cast<int>(setting.model.soils.size()) + index}),
      given_(setting.model.additions[index]),
      plates_(plates),
      couplings_(couplings),
      loads_(setting.model.cases.size()) {
  given_.component->build(*this);
  require(!actions_.empty(), "it is joined to nothing");
}

void AddedComponent::require(bool holds, std::string_view cause) const {
  if (!holds) throw InputError(0, fmt::format("component \"{}\": {}", given_.name, cause));
}

int AddedComponent::add_own(int count, Unknown kind) {
  require(count > 0, "a count of unknowns must be positive");
  const int first = system_.add_unknowns(count, kind);
  for (int i = 0; i < count; ++i) own_.push_back(first + i);
  return static_cast<int>(own_.size()) - count;
}

std::vector<int> AddedComponent::unknowns_of(const std::vector<int>& numbers, bool are_forces) const {
  std::vector<int> unknowns;
  for (const int number : numbers) {
    require(0 <= number && number < std::ssize(own_) && (system_.kind(own_[number]) == Unknown::force) == are_forces,
            are_forces ? "a number is not that of a contact force" : "a number is not that of a displacement");
    unknowns.push_back(own_[number]);
  }
  return unknowns;
}

ShellComponent& AddedComponent::plate(int slab) const {
  require(std::ranges::count(given_.slabs, slab) > 0, fmt::format("slab {} is not among its `slabs`", slab));
  return *plates_.at(slab);
}

int AddedComponent::add_displacements(int count) { return add_own(count, Unknown::displacement); }

int AddedComponent::add_joint_motion(const Vec3& at, int dof) {
  require(0 <= dof && dof < 6, "a dof is a number from 0 to 5");
  const std::vector<Vec3>& joints = setting_.connections.joints;
  const auto joint = std::ranges::min_element(joints, {}, [&at](const Vec3& other) { return (other - at).norm(); });
  require(joint != joints.end() && (*joint - at).norm() <= setting_.model.reach(),
          fmt::format("there is no joint at {}; let a member end there", to_text(at)));
  const int number = add_own(1, dof < 3 ? Unknown::displacement : Unknown::rotation);
  joints_.push_back({static_cast<int>(joint - joints.begin()), dof, own_[number], actions_.size()});
  const int force = system_.add_unknowns(4, Unknown::imported);
  actions_.push_back({force, unit_wrench(*joint, dof), force + 1});
  return number;
}

void AddedComponent::join_frame(const FrameComponent& frame, Couplings& couplings) const {
  for (const auto& [joint, dof, unknown, action] : joints_) {
    const FrameComponent::Node node = frame.joint(joint);
    const int tie = couplings.tie({&frame, node.motion[dof]}, {this, LinearForm::of(unknown)});
    couplings.import_forces(*this, actions_[action].unknown, LinearForm::of(tie));
    for (int i = 0; i < 3; ++i) couplings.import(*this, actions_[action].displacements + i, {&frame, node.motion[i]});
  }
}

int AddedComponent::add_plane_motion(int slab, int dof) {
  const auto k = std::ranges::find(model::plane_dofs, dof) - model::plane_dofs.begin();
  require(k < 3, "the motions of a slab in its plane are the dofs 0, 1 and 5");
  const ShellComponent& shell = plate(slab);
  const Region& region = shell.geometry().region;
  const int number = add_own(1, dof < 3 ? Unknown::displacement : Unknown::rotation);
  const LinearForm motion =
      LinearForm().add(shell.plane_motions().amounts[k], k < 2 ? 1 : 1 / region.radius_of_gyration());
  const int tie = couplings_.tie({&shell, motion}, {this, LinearForm::of(own_[number])});
  actions_.push_back(
      {system_.add_unknowns(1, Unknown::imported), unit_wrench(shell.geometry().frame.global(region.centroid()), dof)});
  couplings_.import_forces(*this, actions_.back().unknown, LinearForm::of(tie));
  return number;
}

void AddedComponent::check_cell(const PressureCell& cell, int slab, int count) const {
  const std::vector<Vec2>& corners = cell.corners;
  require(corners.size() >= 3 && cell.evaluate && 0 <= cell.degree && cell.degree <= 10,
          "a pressure cell needs three corners, a degree from 0 to 10 and a function to evaluate");
  for (const int shape : cell.shapes)
    require(0 <= shape && shape < count, "a pressure cell names a shape beyond `count`");
  const Region& region = setting_.connections.shells[slab].region;
  const bool is_curved = std::ranges::any_of(region.edges, &Edge::is_arc);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Vec2 side = corners[(i + 1) % corners.size()] - corners[i];
    require(cross(side, Vec2(corners[(i + 2) % corners.size()] - corners[i])) > 0,
            "a pressure cell must be convex, and turn anticlockwise");
    // A polygon may stand for an arc.
    const double allowed = setting_.model.reach() + (is_curved ? side.norm() / 10 : 0);
    for (const Vec2& point : {corners[i], Vec2(corners[i] + side / 2)})
      if (!region.contains(point, allowed))
        require(false, fmt::format("a pressure cell leaves its slab at {}", to_text(point)));
  }
}

int AddedComponent::add_pressures(int slab, const std::vector<PressureCell>& cells, int count) {
  ShellComponent& shell = plate(slab);
  const int number = add_own(count, Unknown::force);
  const std::size_t first_action = actions_.size();
  for (int i = 0; i < count; ++i) actions_.push_back({own_[number + i]});
  std::set<int> met;
  for (const PressureCell& cell : cells) {
    check_cell(cell, slab, count);
    met.insert(cell.shapes.begin(), cell.shapes.end());
    std::vector<double> values(cell.shapes.size());
    for (const auto& [at, weight] : Region(Shape::polygon(cell.corners)).quadrature(cell.degree + 2)) {
      cell.evaluate(at, values);
      for (std::size_t i = 0; i < values.size(); ++i)
        actions_[first_action + cell.shapes[i]].wrench +=
            {shell.geometry().frame.global(at), {0, 0, weight * values[i]}};
    }
  }
  require(std::ssize(met) == count, "each pressure shape needs a cell");

  const int first_work = system_.add_unknowns(count, Unknown::imported);
  for (int i = 0; LinearForm & work : shell.assemble_coupling_matrix(cells, count)) {
    couplings_.import(*this, first_work + i, {&shell, std::move(work)});
    if (setting_.communicator.is_first()) matrix_.add(own_[number + i], first_work + i, -1);
    held_.push_back(LinearForm::of(first_work + i++));
  }
  return number;
}

void AddedComponent::add_symmetric(const std::vector<int>& unknowns, const Matrix& block, double sign) {
  require(block.rows() == std::ssize(unknowns) && block.cols() == block.rows(),
          "a block needs a row and a column for each unknown");
  require(std::set(unknowns.begin(), unknowns.end()).size() == unknowns.size(), "a block names an unknown twice");
  require(block.allFinite() && (block - block.transpose()).norm() <= 1e-8 * block.norm(),
          "a block must be finite and symmetric");
  require((block.diagonal().array() >= 0).all(), "a block has a negative entry on its diagonal");
  if (blocks_++ % setting_.communicator.size() == setting_.communicator.rank()) matrix_.add(unknowns, sign * block);
}

void AddedComponent::add_stiffness(const std::vector<int>& displacements, const Matrix& block) {
  add_symmetric(unknowns_of(displacements, false), block, 1);
}

void AddedComponent::add_flexibility(const std::vector<int>& forces, const Matrix& block) {
  add_symmetric(unknowns_of(forces, true), block, -1);
}

void AddedComponent::add_work(const std::vector<int>& forces, const std::vector<int>& displacements,
                              const Matrix& block) {
  const std::vector<int> rows = unknowns_of(forces, true);
  const std::vector<int> columns = unknowns_of(displacements, false);
  require(block.rows() == std::ssize(rows) && block.cols() == std::ssize(columns) && block.allFinite(),
          "a block of work must be finite, with a row for each force and a column for each displacement");
  if (blocks_++ % setting_.communicator.size() != setting_.communicator.rank()) return;
  for (int j = 0; j < block.cols(); ++j)
    for (int i = 0; i < block.rows(); ++i) matrix_.add(rows[i], columns[j], block(i, j));
}

void AddedComponent::add_load(int load_case, int displacement, double force) {
  require(0 <= load_case && load_case < std::ssize(loads_) && std::isfinite(force),
          "a load must be finite, and belong to a load case of the model");
  loads_[load_case].add(unknowns_of({displacement}, false).front(), force);
}

void AddedComponent::fix(int displacement) {
  system_.constrain(LinearForm::of(unknowns_of({displacement}, false).front()));
}

void AddedComponent::add_result(const std::string& name, std::function<double(const Vector&)> value, double scale) {
  require(
      !name.empty() && name != "error" && std::ranges::count(results_, name, &Result::name) == 0 && value && scale >= 0,
      "a result needs a name of its own, a function, and a scale that is not negative");
  results_.push_back({name, std::move(value), scale});
}

void AddedComponent::add_stiffness(const Contact& /*contact*/, MatrixEntries& matrix) const { matrix.append(matrix_); }

void AddedComponent::add_loads(const model::Loading& loading, const Contact& /*contact*/, Vector& forces) const {
  for (std::size_t i = 0; i < loading.size() && setting_.communicator.is_first(); ++i)
    loads_[i].add_to(forces, loading[i]);
}

void AddedComponent::add_rigid_motions(RigidMotions& motions) const {
  motions.held.insert(motions.held.end(), held_.begin(), held_.end());
}

void AddedComponent::report(const Solution& solution, Snapshot& snapshot) const {
  if (solution.influence) return;
  Wrench& reaction = snapshot.reactions[given_.name].total;
  for (const auto& [unknown, wrench, displacements] : actions_) {
    Wrench acting = wrench.times(solution.x[unknown]);
    if (displacements >= 0 && solution.theory != Theory::linear) acting.at += solution.x.segment<3>(displacements);
    reaction += acting;
  }
  if (results_.empty()) return;
  Values& values = snapshot.records.emplace_back(Record{"components/" + given_.name}).values;
  const Vector unknowns = solution.x(own_);
  for (const auto& [name, value, scale] : results_) values.add(name, value(unknowns), scale);
}

}  // namespace socle
