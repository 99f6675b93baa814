#include <socle/problems/model/in_plane.h>

namespace socle::model {

PlaneHolds plane_holds(const Model& model, const Connections& connections, int slab) {
  const Slab& own = model.slabs[slab];
  PlaneHolds holds{.is_given = own.is_elastic || !own.in_plane.empty()};
  const auto rests_on = [&](int soil) { (model.soils[soil].is_bonded ? holds.is_bonded : holds.on_ground) = true; };
  if (own.soil) rests_on(*own.soil);
  for (const PileHead& head : connections.shells[slab].piles) rests_on(model.piles[head.group].soil);
  const auto is_spring = [](double stiffness) { return stiffness > 0 && stiffness < rigid; };
  for (const SlabEdge& edge : own.edges) {
    if (edge.k == rigid) holds.is_hinged = true;
    if (!edge.symmetry && edge.k + edge.k_phi > 0) holds.is_propped = true;
  }
  for (const WallEdge& edge : own.in_plane)
    if (is_spring(edge.k_n) || is_spring(edge.k_t)) holds.has_springs = true;
  for (const Support& support : model.supports) {
    if (support.on != BodyRef{BodyKind::slab, slab}) continue;
    holds.is_propped = true;
    for (const int dof : plane_dofs)
      if (is_spring(support.stiffness[dof])) holds.has_springs = true;
  }
  return holds;
}

}  // namespace socle::model
