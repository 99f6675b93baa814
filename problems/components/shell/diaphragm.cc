#include <fmt/format.h>
#include <socle/problems/components/shell/diaphragm.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/in_plane.h>

#include <socle/elements/common/gauss.h>
#include <socle/problems/components/traces.h>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <map>

namespace socle::shell {
namespace {

Mat3 mean_motions_of(const Region& region) {
  const Vec2 centroid = region.centroid();
  Mat3 motions = Mat3::Identity();
  motions.col(2) = Vec3(centroid.y(), -centroid.x(), 1) / region.radius_of_gyration();
  return motions;
}

/// Gram-Schmidt with pivoting: extends an orthonormal basis until it spans the directions, and returns which of them
/// it took. One within 1e-5 of the span adds nothing, so edges that are parallel but for rounding do not wedge a slab.
std::vector<int> extend_basis(std::vector<Vec3>& basis, std::vector<Vec3> directions) {
  for (Vec3& direction : directions) direction.normalize();
  std::vector<int> taken;
  while (!directions.empty() && basis.size() < 3) {
    for (Vec3& direction : directions)
      for (const Vec3& known : basis) direction -= direction.dot(known) * known;
    const auto pivot = std::ranges::max_element(directions, {}, [](const Vec3& rest) { return rest.norm(); });
    if (pivot->norm() < 1e-5) break;
    basis.push_back(pivot->normalized());
    taken.push_back(static_cast<int>(pivot - directions.begin()));
  }
  return taken;
}

void refuse_moves_in_plane(const Plan& plan) {
  for (const int index : plan.supports()) {
    const model::Support& support = plan.setting.model.supports[index];
    for (const int dof : model::plane_dofs)
      if (support.move[dof] != 0)
        throw InputError(support.line, fmt::format("move: {} is held in its own plane, so a support cannot move it in "
                                                   "{}; give the slab in_plane",
                                                   plan.title(), model::dof_names[dof]));
  }
}

}  // namespace

Diaphragm::Diaphragm(const Plan& plan, const std::vector<Column>& columns, const std::vector<PlaneResultant>& loads,
                     System& system)
    : plan_(plan),
      loads_(loads),
      system_(system),
      first_(system.add_unknowns({Unknown::displacement, Unknown::displacement, Unknown::rotation})),
      columns_(columns.size()),
      mean_motions_(mean_motions_of(plan.region)),
      mean_motion_(motion_at(plan.region.centroid())) {
  const model::PlaneHolds holds = model::plane_holds(plan.setting.model, plan.setting.connections, plan.body.index);
  if (holds.is_held_whole())
    refuse_moves_in_plane(plan);
  else
    restraints_ = plane_restraints(plan, columns);
  if (holds.is_held_whole() || holds.on_ground)
    for (int i = 0; i < 3; ++i)
      restraints_.push_back(
          {.weights = mean_weights(Vec3::Unit(i)), .share = plan.region.area() / std::pow(plan.plate.thickness, 2)});
  constrain_restraints(system);
  if (!holds.is_propped || holds.is_bonded || fixed_motions_.size() == 3) return;

  // With `in_plane`, members may yet hold what the restraints leave free. Without it, they are not asked.
  if (holds.is_given) {
    hold_forces_ = system.add_unknowns(3, Unknown::imported);
    return;
  }
  std::vector<Vec3> resisted;
  for (const PlaneRestraint& restraint : restraints_)
    resisted.emplace_back(mean_motions_.transpose() * restraint.weights);
  std::vector<Vec3> basis;
  const std::size_t rank = extend_basis(basis, resisted).size();
  extend_basis(basis, {Vec3::UnitX(), Vec3::UnitY(), Vec3::UnitZ()});
  for (std::size_t i = rank; i < 3; ++i) constrain({mean_weights(basis[i])}, loose_, system);
}

Vec3 Diaphragm::mean_weights(const Vec3& motion) const { return mean_motions_.inverse().transpose() * motion; }

void Diaphragm::constrain(const PlaneRestraint& restraint, Holds& constraints, System& system) const {
  LinearForm form;
  for (int i = 0; i < 3; ++i) form.add(first_ + i, restraint.weights[i]);
  constraints.emplace_back(system.constrain(form, restraint.stiffness, restraint.settlement), restraint.weights);
}

void Diaphragm::constrain_restraints(System& system) {
  std::vector<const PlaneRestraint*> rigid;
  std::vector<Vec3> directions;
  std::map<std::pair<int, int>, std::vector<Vec3>> by_reaction;
  for (const PlaneRestraint& restraint : restraints_) {
    if (restraint.stiffness != model::rigid) {
      constrain(restraint, springs_, system);
      continue;
    }
    rigid.push_back(&restraint);
    directions.emplace_back(mean_motions_.transpose() * restraint.weights);
    by_reaction[{restraint.support, restraint.column}].push_back(directions.back());
  }
  const std::vector<int> independent = extend_basis(fixed_motions_, directions);
  std::size_t ranks = 0;
  for (const auto& [reaction, own] : by_reaction) {
    std::vector<Vec3> basis;
    ranks += extend_basis(basis, own).size();
  }
  is_indeterminate_ = ranks > independent.size();

  if (std::ranges::any_of(rigid, [](const PlaneRestraint* restraint) { return restraint->settlement.has_value(); })) {
    // All of them, so that the system refuses settlements that contradict each other.
    for (const PlaneRestraint* restraint : rigid) constrain(*restraint, fixed_, system);
  } else if (independent.size() == 3) {
    for (int i = 0; i < 3; ++i) constrain({Vec3::Unit(i)}, fixed_, system);
  } else {
    for (const int i : independent) constrain(*rigid[i], fixed_, system);
  }
}

std::array<LinearForm, 3> Diaphragm::motion_at(const Vec2& at) const {
  return {LinearForm::of(first_).add(first_ + 2, -at.y()), LinearForm::of(first_ + 1).add(first_ + 2, at.x()),
          LinearForm::of(first_ + 2)};
}

std::vector<LinearForm> Diaphragm::moments_along(const Edge& part, const Direction& direction, int terms) const {
  std::vector<LinearForm> moments(terms);
  for (int order = 0; order < terms; ++order) {
    // A straight line stays straight.
    if (order > 1 && !part.is_arc()) break;
    Vec3 sum = Vec3::Zero();
    for (const auto& [t, weight] : gauss(part.is_arc() ? 12 : 2))
      sum += weight * legendre_shape(order, t) *
             Vec3(direction(t).x(), direction(t).y(), cross(part.point(t), direction(t)));
    moments[order] = mix(rigid_motions(), 0, sum);
  }
  return moments;
}

void Diaphragm::add_stiffness(MatrixEntries& matrix) const {
  if (plan_.horizontal_modulus() == 0 || !plan_.setting.communicator.is_first()) return;
  const Mat3 means = mean_motions_.inverse();
  matrix.add(rigid_unknowns(), plan_.horizontal_modulus() * plan_.region.area() * means.transpose() * means);
}

void Diaphragm::add_loads(int load_case, double factor, Vector& forces) const {
  if (plan_.setting.communicator.is_first()) forces.segment<3>(first_) += factor * loads_[load_case].sum;
}

PlaneState Diaphragm::state_at(const Solution& solution, const Vec2& at, const Junction&, int) const {
  const double turn = solution.x[first_ + 2];
  return (PlaneState() << solution.x.segment<2>(first_) + turn * left_of(at), turn, 0, 0, 0).finished();
}

LinearForm Diaphragm::form_at(const Vec2& at, const Junction&, int, const PlaneState& weights) const {
  return mix(motion_at(at), 0, weights.head<3>());
}

InPlane::Field Diaphragm::plane_field(const Solution& solution) const {
  return [this, &solution](const field::Spot& spot, field::Reading& reading) {
    enter(state_at(solution, spot.at, {}, 0), reading);
  };
}

std::vector<PlaneState> Diaphragm::states_at(const Solution& solution, const std::vector<Sample>& samples) const {
  std::vector<PlaneState> states;
  states.reserve(samples.size());
  for (const Sample& sample : samples) states.push_back(state_at(solution, sample.at, {}, 0));
  return states;
}

Vec3 Diaphragm::loose_resultant(const Vector& x) const {
  return hold_forces_ ? mean_weights(x.segment<3>(*hold_forces_)) : resultant(loose_, x);
}

Vec3 Diaphragm::resultant(const Holds& constraints, const Vector& x) const {
  Vec3 sum = Vec3::Zero();
  for (const auto& [constraint, weights] : constraints) sum += system_.force(constraint, x) * weights;
  return sum;
}

std::vector<double> Diaphragm::restraint_forces(const Vector& x) const {
  // The rigid restraints share their resultant as springs would, under the motion `give` among those that they hold.
  Mat3 basis = Mat3::Zero();
  for (int i = 0; i < std::ssize(fixed_motions_); ++i) basis.col(i) = mean_motions_ * fixed_motions_[i];
  Mat3 stiffness = Mat3::Zero();
  for (int i = static_cast<int>(fixed_motions_.size()); i < 3; ++i) stiffness(i, i) = 1;
  for (const PlaneRestraint& restraint : restraints_)
    if (const Vec3 row = basis.transpose() * restraint.weights; restraint.stiffness == model::rigid)
      stiffness += restraint.share * row * row.transpose();
  const Vec3 give = basis * stiffness.partialPivLu().solve(basis.transpose() * resultant(fixed_, x));

  std::vector<double> forces;
  auto spring = springs_.begin();
  for (const PlaneRestraint& restraint : restraints_)
    forces.push_back(restraint.stiffness == model::rigid ? restraint.share * restraint.weights.dot(give)
                                                         : system_.force((spring++)->first, x));
  return forces;
}

std::vector<Wrench> Diaphragm::report(const Vector& x, double load, Snapshot& snapshot) const {
  std::vector<Wrench> of_columns(columns_, plan_.plane_wrench(Vec3::Zero()));
  const std::vector<double> forces = restraint_forces(x);
  for (std::size_t i = 0; i < forces.size(); ++i) {
    const PlaneRestraint& restraint = restraints_[i];
    const std::string& name =
        restraint.support < 0 ? plan_.plate.name : plan_.setting.model.supports[restraint.support].name;
    (restraint.column < 0 ? snapshot.reactions[name].total : of_columns[restraint.column]) +=
        plan_.plane_wrench(forces[i] * restraint.weights);
  }
  if (!loose_.empty() || !loose_resultant(x).isZero(0))
    snapshot.reactions[plan_.plate.name].total += plan_.plane_wrench(loose_resultant(x));
  if (!loose_.empty() || hold_forces_ || is_indeterminate_) warn_of_holds(x, load, snapshot);
  return of_columns;
}

void Diaphragm::warn_of_holds(const Vector& x, double load, Snapshot& snapshot) const {
  for (const Constraint& constraint : system_.constraints())
    if (!constraint.form.terms.empty() && system_.kind(constraint.form.terms.front().unknown) == Unknown::displacement)
      load = std::max(load, std::abs(x[constraint.multiplier]));
  const Vec3 loose = loose_resultant(x);
  warn_of_loose_hold(plan_, loose - Vec3(0, 0, cross(plan_.region.centroid(), Vec2(loose.head<2>()))), load, snapshot);
  if (is_indeterminate_ && (mean_motions_.transpose() * resultant(fixed_, x)).norm() > 1e-6 * load)
    snapshot.warnings.push_back(fmt::format(
        "{} is rigid in its plane, so only the sum of its fixed supports' horizontal reactions is known; they are "
        "shared as by equal springs. Give springs on ux and uy for the true shares",
        plan_.title()));
}

}  // namespace socle::shell
