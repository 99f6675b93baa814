// The frame's reactions and the resultant of its loads.
#include <fmt/format.h>
#include <socle/elements/beam/rotation.h>
#include <socle/problems/components/frame/frame.h>
#include <socle/problems/model/errors.h>

namespace socle::frame {
namespace {

/// A rotation of 0.1 changes lengths and lever arms by half a per cent.
void warn_of_large_rotations(const model::Model& model, const Layout& layout, const Vector& x, Snapshot& snapshot) {
  double largest = 0.1;
  const Cell* worst = nullptr;
  for (const Cell& cell : layout.cells) {
    const Vec3 chord = cell.ends[1] - cell.ends[0];
    const Vec3 apart = x.segment<3>(cell.unknowns[6]) - x.segment<3>(cell.unknowns[0]);
    const double rotation = std::max({x.segment<3>(cell.unknowns[3]).norm(), x.segment<3>(cell.unknowns[9]).norm(),
                                      cross(chord, apart).norm() / chord.squaredNorm()});
    if (rotation <= largest) continue;
    largest = rotation;
    worst = &cell;
  }
  if (worst != nullptr)
    snapshot.warnings.push_back(fmt::format(
        R"(member "{}" turns through {:.2g} radians, too far for a theory of small rotations; use type = "nonlinear")",
        model.members[worst->member].name, largest));
}

}  // namespace

void Frame::report_reactions(const Solution& solution, Snapshot& snapshot) const {
  Wrench of_plane;
  double largest = 0;
  for (const HeldNode& node : held_) {
    Vec6 conjugate = Vec6::Zero();
    for (int dof = 0; dof < 6; ++dof)
      if (node.constraints[dof] >= 0) conjugate[dof] = system_.force(node.constraints[dof], solution.x);
    const Vec6 motion = solution.theory == Theory::linear ? Vec6::Zero() : Vec6(solution.x.segment<6>(node.unknown));
    // Second-order theory has semitangential moments, which balance as they are.
    const Theory theory = solution.theory == Theory::nonlinear ? Theory::nonlinear : Theory::linear;
    const Wrench wrench{node.place + motion.head<3>(), conjugate.head<3>(),
                        beam::moment_from_conjugate(theory, motion.tail<3>(), conjugate.tail<3>())};
    // `sum_of_loads` takes the second-order moment of all forces on the frame, of which this part is no load's.
    snapshot.applied.moment -= cross(Vec3(motion.head<3>()), wrench.force) + wrench.moment - conjugate.tail<3>();
    if (node.support < 0) {
      of_plane += wrench;
      continue;
    }
    largest = std::max({largest, wrench.force.norm(), wrench.moment.norm() / setting_.model.size});
    const model::Support& support = setting_.model.supports[node.support];
    Reaction& reaction = snapshot.reactions[support.name];
    if (support.places.size() == 1) reaction.total.at = wrench.at;
    reaction.total += wrench;
    if (support.listed) reaction.parts["each"].push_back({node.place, wrench});
    for (int dof = 0; dof < 6; ++dof) {
      if (node.constraints[dof] < 0 || system_.constraints()[node.constraints[dof]].role != Constraint::Role::redundant)
        continue;
      snapshot.warnings.push_back(
          fmt::format("support \"{}\" takes no reaction in {} at {}: another support holds that place rigidly too",
                      support.name, model::dof_names[dof], to_text(node.place)));
    }
  }
  const Wrench about_frame = of_plane.about(layout_.cells.front().ends[0]);
  if (std::max(about_frame.force.norm(), about_frame.moment.norm() / setting_.model.size) >
      1e-9 * std::max(largest, snapshot.applied.force.norm()))
    snapshot.reactions["(plane)"].total = of_plane;
}

Wrench Frame::sum_of_loads(const Solution& solution) const {
  const Loads acting = loads(solution.loading);
  Wrench sum;
  for (const NodalLoad& load : acting.nodal) {
    const Vector forces = load.forces(solution.theory, solution.x);
    sum += {setting_.connections.joints[load.joint()], forces.head<3>(), forces.segment<3>(3)};
  }
  const Vector at_rest = Vector::Zero(solution.x.size());
  for (const auto& [bar, load] : acting.bars) {
    const BarCell::State now =
        bar->state(load, 1, solution.theory, solution.x, solution.contact, solution.imperfection);
    const Vec3 turned = now.direction - bar->bar().axis();
    sum += {bar->start(), load.ends.head<3>() + load.ends.tail<3>(),
            cross(Vec3(bar->bar().length() * bar->bar().axis()), Vec3(load.ends.tail<3>() - now.force * turned))};
  }
  for (const int c : beams_) {
    const beam::Load& load = acting.elements[c - share_.begin];
    if (!load.acts && solution.theory == Theory::linear) continue;
    // What holds an element at its undeformed nodes balances its load, and the moment that the deformation adds.
    const Vector held = state(c, load, 1, solution.theory, solution.theory == Theory::linear ? at_rest : solution.x,
                              solution.imperfection)
                            .forces();
    const auto& [from, to] = layout_.cells[c].ends;
    sum += {from, load.acts ? Vec3(load.end_forces[0] + load.end_forces[1]) : Vec3::Zero(),
            -cross(Vec3(to - from), Vec3(held.segment<3>(6))) - held.segment<3>(3) - held.segment<3>(9)};
  }
  setting_.communicator.sum(std::span(sum.force.data(), 3));
  setting_.communicator.sum(std::span(sum.moment.data(), 3));
  return sum;
}

Wrench Frame::applied(const model::Loading& loading) const {
  return sum_of_loads({Vector::Zero(system_.size()), loading});
}

void Frame::report_bars(const Solution& solution, Snapshot& snapshot) const {
  for (const auto& [c, bar] : bars_) snapshot.bars.push_back(bar.summary(solution));
  const auto buckled = std::ranges::count_if(snapshot.bars, [](const BarForce& bar) { return bar.euler_share > 1; });
  if (buckled == 0) return;
  const BarForce worst = std::ranges::max(snapshot.bars, {}, &BarForce::euler_share);
  snapshot.warnings.push_back(fmt::format(
      R"(bar "{}" at {} is pressed to {:.3g} times its Euler load{}; a bar stays straight in the model, so give it a )"
      R"(larger section, or kind = "tie")",
      setting_.model.members[worst.member].name, to_text(worst.middle), worst.euler_share,
      buckled > 1 ? fmt::format(", and {} more beyond theirs", buckled - 1) : ""));
}

void Frame::report(const Solution& solution, Snapshot& snapshot) const {
  snapshot.applied += sum_of_loads(solution);
  report_reactions(solution, snapshot);
  report_bars(solution, snapshot);
  if (solution.theory != Theory::nonlinear) warn_of_large_rotations(setting_.model, layout_, solution.x, snapshot);
}

}  // namespace socle::frame
