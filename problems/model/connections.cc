#include <socle/problems/model/connections.h>
#include <socle/problems/model/joints.h>
#include <socle/problems/model/line_joints.h>
#include <socle/problems/model/member_meetings.h>
#include <socle/problems/model/pile_levels.h>
#include <socle/problems/model/slips.h>
#include <socle/problems/model/validate.h>

#include <socle/problems/model/rib_rules.h>
#include <algorithm>

namespace socle::model {
namespace {

std::vector<MemberMeetings> member_meetings(const Model& model, const std::vector<Shell>& shells,
                                            const std::vector<PlateIndex>& plates) {
  std::vector<MemberMeetings> meetings;
  if (shells.empty()) return meetings;
  std::vector<Bounds> boxes;
  for (const Member& member : model.members) {
    const double margin = model.reach() + (member.axis.is_arc() ? member.axis.length() / 2 : 0);
    boxes.emplace_back().include(member.axis.point(0), margin).include(member.axis.point(1), margin);
  }
  const BoundsIndex members(boxes);
  meetings.reserve(shells.size());
  for (std::size_t s = 0; s < shells.size(); ++s)
    meetings.emplace_back(model, shells[s], plates[s], members.meeting(bounds_of(shells[s])));
  return meetings;
}

void find_pile_heads(const Model& model, const std::vector<PlateIndex>& plates, Connections& connections) {
  for (int group = 0; group < std::ssize(model.piles); ++group) {
    const PileGroup& piles = model.piles[group];
    for (int pile = 0; pile < std::ssize(piles.at); ++pile) {
      const int above = slab_on_pile(model, piles.soil, piles.at[pile]).value_or(-1);
      if (above < 0) continue;
      const Region head(Shape::circle(piles.at[pile], piles.sizes[pile].diameter / 2));
      connections.shells[above].piles.push_back({group, pile, piles.at[pile], plates[above].clip(head, model.reach())});
    }
  }
}

}  // namespace

int Connections::shell_at(const Place& place) const {
  if (place.body.kind == BodyKind::slab) return place.body.index;
  const auto gap = [&place](const Shell& shell) {
    if (shell.body != place.body) return rigid;
    const Vec2 at = shell.frame.in_plane(place.at);
    return std::abs(shell.frame.height(place.at)) +
           (shell.region.contains(at, 0) ? 0 : shell.region.boundary_distance(at));
  };
  // Rounding must not choose between the two sides of a fold.
  const Shell& nearest = *std::ranges::min_element(shells, {}, gap);
  const double near_enough = gap(nearest) + 1e-7 * nearest.region.bounds().diagonal();
  return static_cast<int>(std::ranges::find_if(shells, [&](const Shell& shell) { return gap(shell) <= near_enough; }) -
                          shells.begin());
}

Connections connect(const Model& model) {
  validate(model);
  Connections connections{.shells = shells_of(model)};
  std::vector<PlateIndex> plates;
  plates.reserve(connections.shells.size());
  for (const Shell& shell : connections.shells)
    plates.push_back(shell.is_wall() ? PlateIndex(shell.region) : PlateIndex(shell.plate.outline, shell.plate.holes));
  find_line_joints(model, connections);

  const std::vector<MemberMeetings> meetings = member_meetings(model, connections.shells, plates);
  std::vector<std::vector<double>> cuts(model.members.size());
  for (const MemberMeetings& on_shell : meetings) on_shell.add_cuts(cuts);
  find_joints(model, cuts, connections);
  GatheredWarnings warnings;
  std::set<std::pair<int, int>> ribs;
  for (int s = 0; s < std::ssize(meetings); ++s) meetings[s].connect(s, connections, ribs, warnings);
  refuse_idle_rib_keys(model, connections);
  find_pile_heads(model, plates, connections);
  warn_of_slips(model, plates, connections, warnings);
  connections.warnings = warnings.texts();
  return connections;
}

}  // namespace socle::model
