// The forces in the frame as global wrenches, for cuts that pass through other components too.
#include <socle/elements/beam/rotation.h>
#include <socle/problems/components/frame/frame.h>

namespace socle::frame {
namespace {

void sum_over_ranks(const Communicator& communicator, std::span<Wrench> wrenches) {
  Matrix numbers(6, wrenches.size());
  for (int i = 0; const Wrench& wrench : wrenches) numbers.col(i++) << wrench.force, wrench.moment;
  communicator.sum(std::span(numbers.data(), numbers.size()));
  for (int i = 0; Wrench & wrench : wrenches) {
    wrench.force = numbers.col(i).head<3>();
    wrench.moment = numbers.col(i++).tail<3>();
  }
}

/// The parameter of a cell at which the member's axis has a height that lies between those of its ends.
double parameter_at(const MemberAxis& axis, const Cell& cell, double z) {
  if (!axis.is_arc()) return (z - cell.ends[0].z()) / (cell.ends[1].z() - cell.ends[0].z());
  std::array<double, 2> bracket{0, 1};
  for (int halving = 0; halving < 50; ++halving) {
    const double middle = (bracket[0] + bracket[1]) / 2;
    bracket[(axis.point(cell.fraction(middle)).z() > z) == (cell.ends[1].z() > z) ? 1 : 0] = middle;
  }
  return bracket[0];
}

}  // namespace

Wrench Frame::wrench_at(const Solution& solution, const Side& side) const {
  const Cell& cell = layout_.cells[side.cell];
  const model::Member& member = setting_.model.members[cell.member];
  const double fraction = cell.fraction(side.t);
  const auto [displacement, rotation, forces] = interior(side.cell, solution).at(side.t);
  Mat3 axes = member.axis.axes(fraction);
  const Vec3 at = member.axis.point(fraction) + arm_of(member, fraction);
  if (cell.is_bar) return {at, forces[0] * bars_.at(side.cell).state(solution).direction};
  // The point about which a cut takes its moments moves with the section.
  if (solution.theory != Theory::linear && !cell.is_linear) axes = beam::rotation_matrix(rotation) * axes;
  return {at, axes * Vec3(forces[0], -forces[1], -forces[2]), axes * Vec3(forces[3], -forces[4], forces[5])};
}

Wrench Frame::section_forces(const Solution& solution, const model::Place& place, bool just_after) const {
  const model::Member& member = setting_.model.members[place.body.index];
  Wrench sum{member.axis.point(place.fraction) + arm_of(member, place.fraction)};
  if (const Side side = sides(place)[just_after ? 1 : 0]; share_.contains(side.cell)) sum += wrench_at(solution, side);
  sum_over_ranks(setting_.communicator, {&sum, 1});
  return sum;
}

void Frame::add_level_forces(const Solution& solution, const std::vector<Level>& levels,
                             std::vector<Wrench>& sums) const {
  std::vector<Wrench> own(levels.size());
  for (int c = share_.begin; c < share_.end; ++c) {
    const Cell& cell = layout_.cells[c];
    for (std::size_t i = 0; i < levels.size(); ++i) {
      const bool rises = cell.ends[1].z() > levels[i].z;
      if (rises == (cell.ends[0].z() > levels[i].z) || !levels[i].cuts({model::BodyKind::member, cell.member}))
        continue;
      const double t = parameter_at(setting_.model.members[cell.member].axis, cell, levels[i].z);
      own[i] += wrench_at(solution, {c, t}).times(rises ? 1 : -1);
    }
  }
  sum_over_ranks(setting_.communicator, own);
  for (std::size_t i = 0; i < levels.size(); ++i) sums[i] += own[i];
}

}  // namespace socle::frame
