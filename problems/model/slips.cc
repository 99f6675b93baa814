#include <fmt/format.h>
#include <socle/meshes/member_index.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/slips.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace socle::model {
namespace {

/// A gap below this fraction of a member's length is more likely a slip than a joint left open.
constexpr double near_miss = 0.01;
/// Shear adds about 2.4 (t / span)^2 to the deflection of a hinged strip: at this slenderness, 4 %.
constexpr double least_slenderness = 8;

class NearMisses {
 public:
  NearMisses(const Model& model, Connections& connections)
      : model_(model), connections_(connections), members_at_(connections.joints.size()) {
    for (int member = 0; member < std::ssize(model.members); ++member)
      for (const MemberStop& stop : connections.stops[member]) members_at_[stop.joint].push_back(member);
    for (int joint = 0; joint < std::ssize(members_at_); ++joint)
      for (const int member : members_at_[joint])
        if (connections.stops[member].front().joint == joint || connections.stops[member].back().joint == joint) {
          ends_.push_back({joint, member, connections.joints[joint], model.members[member].axis.length()});
          break;
        }
  }

  void with_members() {
    std::vector<const MemberAxis*> axes;
    double total = 0;
    for (const Member& member : model_.members) total += axes.emplace_back(&member.axis)->length();
    const MemberIndex index(axes, 2 * near_miss * total / std::max<double>(1, axes.size()));
    std::set<std::pair<int, int>> told;
    for (const End& end : ends_) {
      const std::vector<int>& here = members_at_[end.joint];
      for (const int other : index.touching(end.at)) {
        const double gap = axes[other]->distance(end.at);
        const double widest = near_miss * std::min(end.length, axes[other]->length());
        if (gap > widest || std::ranges::binary_search(here, other)) continue;
        const auto is_on_other = [&](int joint) { return std::ranges::binary_search(members_at_[joint], other); };
        if (is_linked(end, is_on_other, 2 * widest)) continue;
        if (told.insert(std::minmax(end.member, other)).second) warn(end, {BodyKind::member, other}, gap);
        break;
      }
    }
  }

  void with_slabs(const std::vector<PlateIndex>& slabs) {
    BoxIndex levels;
    for (const Slab& slab : model_.slabs) {
      const Box box = Region(slab.outline).bounds();
      levels.add({{box.low.x(), slab.z}, {box.high.x(), slab.z}});
    }
    for (const End& end : ends_) {
      const double widest = near_miss * end.length;
      for (const int slab : levels.meeting(box_round(Vec2(end.at.x(), end.at.z()), widest))) {
        const auto gap_at = [&](int joint) {
          const Vec3& at = connections_.joints[joint];
          const Vec2 plan = at.head<2>();
          const Region region = slabs[slab].round({plan, plan}, widest);
          return std::hypot(at.z() - model_.slabs[slab].z,
                            region.contains(plan, 0) ? 0 : region.boundary_distance(plan));
        };
        const auto is_on_slab = [&](int joint) { return gap_at(joint) <= model_.reach(); };
        const double gap = gap_at(end.joint);
        if (gap > model_.reach() && gap <= widest && !is_linked(end, is_on_slab, 2 * widest))
          warn(end, {BodyKind::slab, slab}, gap);
      }
    }
  }

 private:
  /// A joint at which members end, and the first of those.
  struct End {
    int joint, member;
    Vec3 at;
    double length;
  };

  /// Whether a member leads from the end to a joint that `is_target`, no farther away than `within`.
  template <class Test>
  [[nodiscard]] bool is_linked(const End& end, const Test& is_target, double within) const {
    for (const int member : members_at_[end.joint])
      for (const MemberStop& stop : connections_.stops[member])
        if ((connections_.joints[stop.joint] - end.at).norm() <= within && is_target(stop.joint)) return true;
    return false;
  }

  void warn(const End& end, BodyRef other, double gap) {
    const Member& member = model_.members[end.member];
    connections_.warnings.push_back(fmt::format(
        "line {}: member \"{}\" nearly touches {}, but is not connected to it: its end at {} is {:.3g} away",
        member.line, member.name, body_title(model_, other), to_text(end.at), gap));
  }

  const Model& model_;
  Connections& connections_;
  std::vector<std::vector<int>> members_at_;  ///< each joint, ascending
  std::vector<End> ends_;
};

void warn_of_duplicate_members(const Model& model, Connections& connections) {
  // Where two members overlap, both run between the same two joints through the same middle.
  std::map<std::pair<int, int>, std::vector<std::pair<int, Vec3>>> between;
  std::set<std::pair<int, int>> told;
  for (int index = 0; index < std::ssize(model.members); ++index) {
    const Member& member = model.members[index];
    const std::vector<MemberStop>& stops = connections.stops[index];
    for (std::size_t i = 0; i + 1 < stops.size(); ++i) {
      const Vec3 middle = member.axis.point((stops[i].fraction + stops[i + 1].fraction) / 2);
      auto& known = between[std::minmax(stops[i].joint, stops[i + 1].joint)];
      const auto twin = std::ranges::find_if(
          known, [&](const auto& other) { return (other.second - middle).norm() <= 2 * model.reach(); });
      if (twin == known.end())
        known.emplace_back(index, middle);
      else if (told.emplace(twin->first, index).second)
        connections.warnings.push_back(
            fmt::format(R"(line {}: member "{}" duplicates member "{}" at {}; both carry load there)", member.line,
                        member.name, model.members[twin->first].name, to_text(middle)));
    }
  }
}

/// The edges, walls and columns that hold a slab up; a column is an edge of no length.
std::vector<Edge> holds_of(const Model& model, int index, const SlabConnections& met,
                           const std::vector<const Support*>& supports) {
  const Slab& slab = model.slabs[index];
  std::vector<Edge> holds;
  for (std::size_t i = 0; i < slab.edges.size(); ++i)
    if (slab.edges[i].k > 0) holds.push_back(slab.outline.edges[i]);
  for (const Support* support : supports) {
    holds.insert(holds.end(), support->along.begin(), support->along.end());
    for (const Place& place : support->places) holds.push_back({place.at.head<2>(), place.at.head<2>()});
  }
  // On a foundation, members are loads.
  if (!slab.soil && met.piles.empty())
    for (const Footprint& footprint : met.footprints) holds.push_back({footprint.at, footprint.at});
  return holds;
}

/// Twice the farthest that a point of the slab lies from what holds it, and no more than its longer side. With a
/// clamped or symmetry edge, it may be half of a span, so that side counts double.
double span_of(const Slab& slab, const PlateIndex& plate, const std::vector<Edge>& holds) {
  const Box box = Region(slab.outline).bounds();
  const Vec2 sides = box.high - box.low;
  const bool is_part = std::ranges::any_of(slab.edges, [](const SlabEdge& edge) { return edge.k_phi > 0; });
  const double longest = (is_part ? 2 : 1) * sides.maxCoeff();
  double farthest = 0;
  // Points of the R2 sequence fall in step with no grid of columns.
  for (int i = 0; i < 500 && 2 * farthest < std::min(longest, least_slenderness * slab.thickness); ++i) {
    const Vec2 at = box.low + Vec2(std::fmod(0.5 + i * 0.7548776662, 1) * sides.x(),
                                   std::fmod(0.5 + i * 0.5698402910, 1) * sides.y());
    if (!plate.contains(at, 0)) continue;
    double nearest = longest;
    for (const Edge& hold : holds)
      nearest = std::min(nearest, hold.from == hold.to ? (hold.from - at).norm() : hold.distance(at));
    farthest = std::max(farthest, nearest);
  }
  return farthest > 0 ? std::min(2 * farthest, longest) : longest;
}

void warn_of_thick_slabs(const Model& model, const std::vector<PlateIndex>& plates, Connections& connections) {
  std::vector<std::vector<const Support*>> supports(model.slabs.size());
  for (const Support& support : model.supports)
    if (support.on.kind == BodyKind::slab && support.stiffness[2] > 0) supports[support.on.index].push_back(&support);
  for (int index = 0; index < std::ssize(model.slabs); ++index) {
    const Slab& slab = model.slabs[index];
    const double span = span_of(slab, plates[index], holds_of(model, index, connections.slabs[index], supports[index]));
    if (span < least_slenderness * slab.thickness)
      connections.warnings.push_back(
          fmt::format("line {}: slab \"{}\" is too thick for thin-plate theory: {:g} is above 1/{} of its span, about "
                      "{:.3g}; shear "
                      "deformation is left out, so its own deflection comes out too small",
                      slab.line, slab.name, slab.thickness, least_slenderness, span));
  }
}

}  // namespace

void warn_of_slips(const Model& model, const std::vector<PlateIndex>& slabs, Connections& connections) {
  NearMisses misses(model, connections);
  misses.with_members();
  misses.with_slabs(slabs);
  warn_of_duplicate_members(model, connections);
  warn_of_thick_slabs(model, slabs, connections);
}

}  // namespace socle::model
