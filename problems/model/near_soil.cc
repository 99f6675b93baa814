// Slabs and members that lie on or in a soil which does not carry them.
#include <fmt/format.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/near_misses.h>

#include <algorithm>
#include <cmath>

namespace socle::model {

void NearMisses::find_on_soil() {
  if (model_.soils.empty()) return;
  find_walls_on_soil();
  std::map<double, int> surfaces;
  for (int soil = 0; soil < std::ssize(model_.soils); ++soil) surfaces.emplace(model_.soils[soil].z, soil);
  // Soils have no extent in plan, so what lies between two surfaces may stand in a pit.
  const auto soil_at = [&](double z, double half) -> std::optional<int> {
    const auto above = surfaces.lower_bound(z - half);
    if (above == surfaces.end() || (above != surfaces.begin() && above->first > z + half)) return {};
    return above->second;
  };

  for (int index = 0; index < std::ssize(model_.slabs); ++index) {
    const Slab& slab = model_.slabs[index];
    if (slab.soil || !connections_.shells[index].piles.empty()) continue;
    const Vec2 sizes = Vec2::Constant(slab.thickness);
    if (const std::optional<int> soil = soil_at(slab.z, slab.thickness / 2 + near_gap(sizes, sizes))) {
      const std::string title = body_title(model_, {BodyKind::slab, index});
      warnings_.add("slab at soil", title,
                    fmt::format("line {0}: {1} lies on or in soil \"{2}\", but does not rest on it; for that, give it "
                                "soil = \"{2}\", and a z that is not above the surface",
                                slab.line, title, model_.soils[*soil].name));
    }
  }

  for (int index = 0; index < std::ssize(model_.members); ++index) {
    const Member& member = model_.members[index];
    const std::vector<MemberStop>& stops = connections_.stops[index];
    std::vector<double> fractions;
    for (std::size_t i = 0; i + 1 < stops.size(); ++i)
      fractions.push_back((stops[i].fraction + stops[i + 1].fraction) / 2);
    for (const MemberStop& end : {stops.front(), stops.back()})
      if (ties_.members_at(end.joint).size() == 1) fractions.push_back(end.fraction);
    for (const double fraction : fractions) {
      const Prism section = section_prism(member, fraction);
      const double near = std::max(near_gap(section.size, section.size), model_.reach());
      const double depth = section.extent(Vec3::UnitZ());
      const std::optional<int> soil = soil_at(section.from.z(), depth + near);
      // Only a member that lies along an upper surface meets it: one that passes it may stand in a pit.
      if (!soil || (*soil != surfaces.begin()->second && std::abs(section.axes(2, 0)) > 0.05)) continue;
      const Ties::Reached reached = ties_.reached_from(
          index, fraction, [&](const Vec3& at) { return (at - section.from).norm() <= section.width() + 2 * near; });
      if (reached.has_support || !reached.shells.empty()) continue;
      tell("member at soil", rods_.rods[index], body_title(model_, {BodyKind::soil, *soil}), section.from,
           section.from.z() - depth - model_.soils[*soil].z, "a soil carries only slabs and piles");
      break;
    }
  }
}

}  // namespace socle::model
