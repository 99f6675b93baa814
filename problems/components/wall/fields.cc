#include <socle/problems/components/wall/fields.h>

#include <algorithm>

namespace socle::wall {

field::Sheet sheet_of(const Layout& layout, const Mesh& mesh, int level) {
  field::Sheet sheet{.body = layout.body,
                     .frame = {layout.global(Vec2::Zero()), Mat3{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}},
                     .region = layout.region,
                     .kinds = field::Kinds().set(field::sway).set(field::membrane),
                     .poisson = layout.wall.material.nu,
                     .thickness = layout.wall.thickness,
                     .averaging = layout.wall.averaging.value_or(2 * layout.wall.thickness),
                     .level = level,
                     .is_costly = true};
  for (const int probe : layout.probes)
    sheet.probes.emplace_back(probe, layout.local(layout.model.probes[probe].place.at));
  for (const Stretch& stretch : layout.stretches)
    (stretch.on_boundary ? sheet.lines : sheet.strips).push_back(stretch.path);
  for (std::size_t vertex = 0; vertex < layout.vertices.size(); ++vertex)
    if (mesh.corners[vertex].strength == 1 || layout.vertices[vertex].loaded)
      sheet.points.push_back(layout.vertices[vertex].at);
  return sheet;
}

field::Outlook outlook_of(const Response& response) {
  const Layout& layout = response.layout;
  field::Outlook outlook;
  outlook.scales[field::sway] = response.scales.displacement;
  outlook.scales[field::membrane] = response.scales.stress;
  for (const auto& [load_case, source, nominal] : response.actions) {
    const bool is_force = source.dipole.isZero(0) && (source.at - nominal).norm() <= 2 * layout.reach;
    outlook.singularities.push_back(field::load_in_plane(nominal, 0.02 * layout.size, source.force, !is_force));
  }
  // Where a load or a support ends, the stress may grow as a logarithm, or else only jump.
  for (std::size_t vertex = 0; vertex < layout.vertices.size(); ++vertex)
    if (const Corner& corner = response.mesh.corners[vertex]; corner.strength == 1)
      outlook.singularities.push_back({layout.vertices[vertex].at,
                                       std::min(corner.clearance, layout.size) * (corner.exponent < 1 ? 0.05 : 0.002),
                                       field::Kinds().set(field::membrane)});
  return outlook;
}

field::PlaneField field_of(const std::shared_ptr<const Response>& response) {
  return {[response](const field::Spot& spot, unsigned /*parts*/) {
    const Layout& layout = response->layout;
    const model::Material& material = layout.wall.material;
    const auto is_on_inner_line = [&](const Stretch& stretch) {
      return !stretch.on_boundary && stretch.path.distance(spot.at) <= layout.reach;
    };
    const bool has_sides = std::ranges::any_of(layout.stretches, is_on_inner_line);
    const plane_stress::State state = response->at(has_sides ? spot.beside : spot.at);
    const Mat2 forces = layout.sheet.stress(state.gradient);
    field::Reading reading{.plane_rigidity = material.E * layout.wall.thickness / (1 - material.nu * material.nu)};
    reading.state.head<2>() = state.u;
    reading.state.segment<3>(field::nx) << forces(0, 0), forces(1, 1), forces(0, 1);
    return reading;
  }};
}

}  // namespace socle::wall
