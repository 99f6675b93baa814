#include <fmt/format.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/wall_neighbours.h>

#include <algorithm>
#include <cmath>

namespace socle::model {
namespace {

bool line_touches(const Edge& line, const Region& region, double reach) {
  if (region.contains(line.from, reach)) return true;
  return line.length() > reach &&
         std::ranges::any_of(region.edges, [&](const Edge& edge) { return !meetings(line, edge, reach).empty(); });
}

bool member_touches(const Member& member, const Wall& wall, const Region& region, double reach) {
  const int steps = member.axis.is_arc() ? 64 : 1;
  for (int i = 0; i < steps; ++i) {
    Vec3 a = member.axis.point(1.0 * i / steps);
    Vec3 b = member.axis.point((i + 1.0) / steps);
    const double before = a.y() - wall.y;
    const double after = b.y() - wall.y;
    if (std::min(before, after) > reach || std::max(before, after) < -reach) continue;
    if (std::abs(after - before) > 2 * reach)
      a = b = Vec3(a + std::clamp(before / (before - after), 0.0, 1.0) * (b - a));
    if (line_touches({Vec2(a.x(), a.z()), Vec2(b.x(), b.z())}, region, reach)) return true;
  }
  return false;
}

bool slab_touches(const Slab& slab, const Wall& wall, const Region& region, double reach) {
  const auto [low, high] = region.bounds();
  const Region plan = slab.region();
  return std::ranges::any_of(
      split({Vec2(low.x(), slab.z), Vec2(high.x(), slab.z)}, region.edges, reach), [&](const Edge& part) {
        return region.contains(part.point(0.5), reach) &&
               line_touches({Vec2(part.from.x(), wall.y), Vec2(part.to.x(), wall.y)}, plan, reach);
      });
}

}  // namespace

void warn_of_touched_walls(const Model& model, std::vector<std::string>& warnings) {
  const double reach = model.reach();
  for (int index = 0; index < std::ssize(model.walls); ++index) {
    const Wall& wall = model.walls[index];
    const Region region = wall.region();
    const auto touches = [&](BodyRef body) {
      if (body.kind == BodyKind::member) return member_touches(model.members[body.index], wall, region, reach);
      if (body.kind == BodyKind::slab) return slab_touches(model.slabs[body.index], wall, region, reach);
      return body.kind == BodyKind::wall && body.index > index &&
             std::abs(model.walls[body.index].y - wall.y) <= reach &&
             std::ranges::any_of(model.walls[body.index].region().edges,
                                 [&](const Edge& edge) { return line_touches(edge, region, reach); });
    };
    std::vector<BodyRef> bodies = all_bodies(model);
    std::erase_if(bodies, [&](BodyRef body) { return !touches(body); });
    if (bodies.empty()) continue;
    warnings.push_back(fmt::format(
        "wall \"{}\" touches {}{}, but nothing connects to a wall: no force passes between them", wall.name,
        body_title(model, bodies.front()), bodies.size() > 1 ? fmt::format(" and {} more", bodies.size() - 1) : ""));
  }
}

}  // namespace socle::model
