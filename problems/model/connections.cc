#include <fmt/format.h>
#include <socle/problems/model/connections.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/joints.h>
#include <socle/problems/model/wall_neighbours.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

namespace socle::model {
namespace {

/// The member in plan, if it lies in the plane at height z.
std::optional<Edge> path_in_plane(const MemberAxis& axis, double z, double reach) {
  for (const double t : {0.0, 0.5, 1.0})
    if (std::abs(axis.point(t).z() - z) > reach) return {};
  const Vec2 from = axis.point(0).head<2>();
  const Vec2 to = axis.point(1).head<2>();
  const double side = cross(Vec2(axis.point(0.5).head<2>() - from), Vec2(to - from));
  return Edge{from, to, axis.is_arc() ? std::copysign(std::tan(axis.angle() / 4), side) : 0};
}

/// The fractions at which a member that does not lie in the plane at height z passes through it or grazes it.
std::vector<double> plane_crossings(const MemberAxis& axis, double z, double reach) {
  // The height is monotonic between the ends and the arc's highest and lowest points.
  std::vector<double> turns{0, 1};
  if (axis.is_arc()) {
    const double slope = axis.axes(0)(2, 0);
    const double quarter_on = axis.axes(std::numbers::pi / 2 / axis.angle())(2, 0);
    for (int half_turn = -1; half_turn <= 3; ++half_turn) {
      const double t = (half_turn * std::numbers::pi - std::atan2(slope, quarter_on)) / axis.angle();
      if (t > 0 && t < 1) turns.insert(turns.end() - 1, t);
    }
  }
  const auto height = [&](double t) { return axis.point(t).z() - z; };
  std::vector<double> found;
  for (std::size_t i = 0; i < turns.size(); ++i) {
    if (std::abs(height(turns[i])) <= reach) {
      found.push_back(turns[i]);
    } else if (i > 0 && std::abs(height(turns[i - 1])) > reach && height(turns[i - 1]) * height(turns[i]) < 0) {
      std::array<double, 2> bracket{turns[i - 1], turns[i]};
      for (int halving = 0; halving < 55; ++halving) {
        const double middle = (bracket[0] + bracket[1]) / 2;
        bracket[height(middle) * height(turns[i]) > 0 ? 1 : 0] = middle;
      }
      found.push_back(bracket[0]);
    }
  }
  return found;
}

/// Where a path crosses the walls and point supports of a slab.
void add_support_cuts(const Model& model, int slab, const Edge& path, std::vector<double>& cuts) {
  for (const Support& support : model.supports) {
    if (support.on != BodyRef{BodyKind::slab, slab} || support.size || support.diameter) continue;
    for (const Edge& wall : support.along)
      for (const double t : meetings(path, wall, model.reach())) cuts.push_back(t);
    for (const Place& place : support.places)
      if (path.distance(place.at.head<2>()) <= model.reach()) cuts.push_back(path.nearest(place.at.head<2>()));
  }
}

void add_slab_cuts(const Model& model, int index, std::vector<std::vector<double>>& cuts) {
  const Slab& slab = model.slabs[index];
  const Region region = slab.region();
  for (std::size_t m = 0; m < model.members.size(); ++m) {
    const MemberAxis& axis = model.members[m].axis;
    if (const auto path = path_in_plane(axis, slab.z, model.reach())) {
      for (const Edge& edge : region.edges)
        for (const double t : meetings(*path, edge, model.reach())) cuts[m].push_back(t);
      add_support_cuts(model, index, *path, cuts[m]);
    } else {
      for (const double t : plane_crossings(axis, slab.z, model.reach()))
        if (region.contains(axis.point(t).head<2>(), model.reach())) cuts[m].push_back(t);
    }
  }
}

/// The outer size of a member's section, laid in plan at `at`. `guessed` tells that the section has none.
Shape footprint_shape(const Member& member, double fraction, const Vec2& at, bool& guessed) {
  const beam::Section section = member.sections.section_at(fraction);
  guessed = false;
  if (section.d > 0) return Shape::circle(at, section.d / 2);
  const Mat3 axes = member.axis.axes(fraction);
  const Vec2 y = axes.col(1).head<2>();
  const Vec2 z = axes.col(2).head<2>();
  const Vec2 along_b = (y.norm() >= z.norm() - 1e-9 ? y : left_of(z)).normalized();
  guessed = !(section.b > 0 && section.h > 0);
  const double side = std::sqrt(member.sections.properties_at(fraction).A);
  return Shape::rectangle(at, guessed ? Vec2(side, side) : Vec2(section.b, section.h), along_b);
}

/// Returns the joints on the ribs.
std::set<int> find_ribs(const Model& model, const Slab& slab, const Connections& connections, std::vector<Rib>& ribs) {
  const Region region = slab.region();
  std::set<int> joints;
  for (int m = 0; m < std::ssize(model.members); ++m) {
    const auto path = path_in_plane(model.members[m].axis, slab.z, model.reach());
    const std::vector<MemberStop>& stops = connections.stops[m];
    for (int i = 0; path && i + 1 < std::ssize(stops); ++i) {
      const Edge part = path->part(stops[i].fraction, stops[i + 1].fraction);
      if (!region.contains(part.point(0.5), model.reach())) continue;
      ribs.push_back({m, i, part});
      joints.insert({stops[i].joint, stops[i + 1].joint});
    }
  }
  return joints;
}

/// One footprint for each joint on the slab: of the members that meet there, the one with the largest.
void find_footprints(const Model& model, int index, const std::set<int>& on_ribs, Connections& connections) {
  const Slab& slab = model.slabs[index];
  const Region region = slab.region();
  std::map<int, std::pair<Footprint, bool>> largest;
  for (int m = 0; m < std::ssize(model.members); ++m)
    for (const auto& [fraction, joint] : connections.stops[m]) {
      const Vec3& at = connections.joints[joint];
      if (std::abs(at.z() - slab.z) > model.reach() || on_ribs.contains(joint)) continue;
      if (!region.contains(at.head<2>(), model.reach())) continue;
      bool guessed = false;
      const Region outline(footprint_shape(model.members[m], fraction, at.head<2>(), guessed));
      const Footprint footprint{joint, m, at.head<2>(), intersection(outline, region, model.reach())};
      if (footprint.region.empty())
        throw InputError(model.members[m].line,
                         fmt::format("the section of member \"{}\" is too small to stand on slab \"{}\"",
                                     model.members[m].name, slab.name));
      const auto known = largest.find(joint);
      if (known == largest.end() || footprint.region.area() > known->second.first.region.area())
        largest[joint] = {footprint, guessed};
    }
  for (const auto& [joint, found] : largest) {
    connections.slabs[index].footprints.push_back(found.first);
    if (found.second)
      connections.warnings.push_back(
          fmt::format("member \"{}\" has no outer size (b and h), so it stands on slab \"{}\" with a square of area A",
                      model.members[found.first.member].name, slab.name));
  }
}

/// A pile joins the lowest slab that is above it.
void find_pile_heads(const Model& model, Connections& connections) {
  std::vector<Region> regions;
  for (const Slab& slab : model.slabs) regions.push_back(slab.region());
  for (int group = 0; group < std::ssize(model.piles); ++group) {
    const PileGroup& piles = model.piles[group];
    for (int pile = 0; pile < std::ssize(piles.at); ++pile) {
      int above = -1;
      for (int s = 0; s < std::ssize(model.slabs); ++s)
        if (model.slabs[s].z >= model.soils[piles.soil].z - model.reach() &&
            (above < 0 || model.slabs[s].z < model.slabs[above].z) &&
            regions[s].contains(piles.at[pile], model.reach()))
          above = s;
      if (above < 0) continue;
      const Region head(Shape::circle(piles.at[pile], piles.diameter / 2));
      connections.slabs[above].piles.push_back(
          {group, pile, piles.at[pile], intersection(head, regions[above], model.reach())});
    }
  }
}

void warn_of_touching_slabs(const Model& model, std::vector<std::string>& warnings) {
  const auto touch = [&](const Slab& a, const Slab& b) {
    const Region other = b.region();
    for (const Edge& edge : a.region().edges)
      for (const Edge& across : other.edges)
        if (!meetings(edge, across, model.reach()).empty()) return true;
    return false;
  };
  for (auto a = model.slabs.begin(); a != model.slabs.end(); ++a)
    for (auto b = a + 1; b != model.slabs.end(); ++b)
      if (std::abs(a->z - b->z) <= model.reach() && touch(*a, *b))
        warnings.push_back(fmt::format(
            "slabs \"{}\" and \"{}\" touch but are not joined; for one continuous slab, draw one outline with zones",
            a->name, b->name));
}

}  // namespace

Connections connect(const Model& model) {
  Connections connections;
  std::vector<std::vector<double>> cuts(model.members.size());
  for (int s = 0; s < std::ssize(model.slabs); ++s) add_slab_cuts(model, s, cuts);
  find_joints(model, cuts, connections);
  connections.slabs.resize(model.slabs.size());
  for (int s = 0; s < std::ssize(model.slabs); ++s)
    find_footprints(model, s, find_ribs(model, model.slabs[s], connections, connections.slabs[s].ribs), connections);
  find_pile_heads(model, connections);
  warn_of_touching_slabs(model, connections.warnings);
  warn_of_touched_walls(model, connections.warnings);
  return connections;
}

}  // namespace socle::model
