#include <socle/problems/connections/foundations.h>

namespace socle {

void join_foundations(const model::Connections& connections, const GroundComponent& ground,
                      const std::map<int, ShellComponent*>& plates, Couplings& couplings) {
  for (const GroundComponent::ContactArea& area : ground.contact_areas()) {
    ShellComponent& plate = *plates.at(area.slab);
    int unknown = area.deflections.begin;
    for (LinearForm& work : plate.assemble_coupling_matrix(area.cells, area.deflections.end - area.deflections.begin))
      couplings.import(ground, unknown++, {&plate, std::move(work)});
    if (area.is_bonded)
      for (LinearForm& work : plate.plane_coupling_matrix(area.cells, area.deflections.size()))
        couplings.import(ground, unknown++, {&plate, std::move(work)});
    couplings.beddings.push_back({&plate, &ground, area.pressure});
  }
  for (const GroundComponent::PileTop& top : ground.pile_tops()) {
    ShellComponent& plate = *plates.at(top.slab);
    const model::PileHead& head = connections.shells[top.slab].piles[top.head];
    couplings.import(plate, plate.pile_forces(top.head), {&ground, top.force});
    if (top.motions.empty()) {
      couplings.import(ground, top.deflection, {&plate, plate.mean_over(head.region)[0]});
      continue;
    }
    std::array<LinearForm, 6> motion = plate.footprint_motion(head.region, head.at);
    for (int dof = 0; dof < std::ssize(top.motions); ++dof)
      couplings.import(ground, top.motions[dof], {&plate, std::move(motion[dof])});
    for (int i = 0; i < 2; ++i) couplings.import(plate, plate.pile_forces(top.head) + 1 + i, {&ground, top.couples[i]});
  }
  for (const GroundComponent::CoveredPoint& point : ground.covered_points()) {
    ShellComponent& plate = *plates.at(point.slab);
    couplings.import(ground, point.deflection, {&plate, plate.deflection_at(point.at)});
    for (int axis = 0; axis < 2 && point.is_bonded; ++axis)
      couplings.import(ground, point.deflection + 1 + axis, {&plate, plate.plane_displacement_at(point.at, axis)});
  }
}

}  // namespace socle
