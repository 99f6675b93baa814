#include <fmt/format.h>
#include <socle/meshes/disjoint_sets.h>
#include <socle/meshes/member_index.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/joints.h>

#include <algorithm>
#include <cmath>

namespace socle::model {
namespace {

/// The fractions at which a member crosses an upright one, by Gauss-Newton steps on their distance in plan.
std::vector<double> crossings_of(const MemberAxis& axis, const MemberAxis& upright, double reach) {
  std::vector<double> found;
  const int starts = axis.is_arc() ? 8 : 1;
  for (int start = 0; start < starts; ++start) {
    double t = (start + 0.5) / starts;
    bool leans = true;
    for (int step = 0; step < starts && leans; ++step) {
      const Vec2 rate = axis.length() * axis.axes(t).col(0).head<2>();
      leans = rate.norm() > 2 * reach;
      if (leans)
        t = std::clamp(t + rate.dot((upright.point(0) - axis.point(t)).head<2>()) / rate.squaredNorm(), 0.0, 1.0);
    }
    if (leans && upright.distance(axis.point(t)) <= reach) found.push_back(t);
  }
  return found;
}

/// Marks on members, merged where they fall on one point. Member ends come first, so a joint lies exactly on one.
class Marks {
 public:
  explicit Marks(const Model& model) : model_(model), of_member_(model.members.size()) {
    for (int member = 0; member < std::ssize(model.members); ++member)
      for (const double end : {0.0, 1.0}) add(member, end);
  }

  int add(int member, double fraction) {
    points_.push_back(model_.members[member].axis.point(fraction));
    return of_member_[member].emplace_back(MemberStop{fraction, sets_.add()}).joint;
  }

  void join_ends() {
    std::vector<const MemberAxis*> axes;
    for (const Member& member : model_.members) axes.push_back(&member.axis);
    const MemberIndex index(axes, model_.reach());
    // Of the ends on one very point, only the first looks round, or a hub would cost the square of its spokes.
    std::vector<char> is_joined(2 * axes.size());
    for (int end = 0; end < 2 * std::ssize(axes); ++end) {
      if (is_joined[end]) continue;
      const Vec3 at = points_[end];
      for (const int other : index.touching(at)) {
        if (other == end / 2) continue;
        sets_.merge(end, add(other, axes[other]->nearest(at)));
        for (const int same : {2 * other, 2 * other + 1})
          if ((points_[same] - at).norm() <= 1e-6 * model_.reach()) is_joined[same] = 1;
      }
    }
  }

  /// Joins the members that are given by their levels, and so are upright, to all that cross their axes.
  void join_crossings() {
    if (std::ranges::none_of(model_.members, &Member::joins_crossings)) return;
    std::vector<Bounds> boxes;
    for (const Member& member : model_.members) {
      const double margin = model_.reach() + (member.axis.is_arc() ? member.axis.length() / 2 : 0);
      boxes.emplace_back().include(member.axis.point(0), margin).include(member.axis.point(1), margin);
    }
    const BoundsIndex index(boxes);
    for (int column = 0; column < std::ssize(boxes); ++column) {
      if (!model_.members[column].joins_crossings) continue;
      const MemberAxis& upright = model_.members[column].axis;
      for (const int other : index.meeting(boxes[column]))
        for (const double t : crossings_of(model_.members[other].axis, upright, model_.reach()))
          sets_.merge(add(other, t), add(column, upright.nearest(model_.members[other].axis.point(t))));
    }
  }

  void make_joints(Connections& connections) {
    for (int member = 0; member < std::ssize(of_member_); ++member) connections.stops.push_back(merge_along(member));
    std::vector<int> joint_of(points_.size(), -1);
    for (int member = 0; member < std::ssize(of_member_); ++member) {
      int previous = -1;
      for (MemberStop& stop : connections.stops[member]) {
        const int mark = sets_.find(stop.joint);
        if (joint_of[mark] < 0) {
          joint_of[mark] = static_cast<int>(connections.joints.size());
          connections.joints.push_back(points_[mark]);
        }
        stop.joint = joint_of[mark];
        if (stop.joint == previous) refuse_short(member);
        previous = stop.joint;
      }
    }
  }

 private:
  [[noreturn]] void refuse_short(int member) const {
    throw InputError(model_.members[member].line,
                     fmt::format("member \"{}\" has joints too close to tell apart: points within {:.3g} are one",
                                 model_.members[member].name, model_.reach()));
  }

  std::vector<MemberStop> merge_along(int member) {
    // Twice the reach, since two marks of one joint may lie on either side of it.
    const double gap = 2 * model_.reach() / model_.members[member].axis.length();
    std::vector<MemberStop>& marks = of_member_[member];
    std::stable_sort(marks.begin(), marks.end(), [](const auto& a, const auto& b) { return a.fraction < b.fraction; });
    std::vector<MemberStop> stops;
    for (const MemberStop& mark : marks)
      if (!stops.empty() && mark.fraction - stops.back().fraction <= gap)
        sets_.merge(stops.back().joint, mark.joint);
      else
        stops.push_back(mark);
    if (stops.size() < 2) refuse_short(member);
    stops.back().fraction = 1;
    return stops;
  }

  const Model& model_;
  std::vector<std::vector<MemberStop>> of_member_;
  std::vector<Vec3> points_;
  DisjointSets sets_;
};

}  // namespace

void find_joints(const Model& model, const std::vector<std::vector<double>>& cuts, Connections& connections) {
  Marks marks(model);
  marks.join_ends();
  marks.join_crossings();
  const auto mark = [&](const Place& place) {
    if (place.body.kind == BodyKind::member) marks.add(place.body.index, place.fraction);
  };
  for (const Support& support : model.supports)
    for (const Place& place : support.places) mark(place);
  // A bar passes a load to its ends, and a joint there would be loose.
  for (const PointLoad& load : model.point_loads)
    if (load.place.body.kind == BodyKind::member && !model.members[load.place.body.index].is_bar()) mark(load.place);
  for (int member = 0; member < std::ssize(cuts); ++member)
    for (const double fraction : cuts[member]) marks.add(member, fraction);
  marks.make_joints(connections);
}

int Connections::joint_at(const Place& place) const {
  const std::vector<MemberStop>& along = stops[place.body.index];
  const auto after = std::partition_point(along.begin() + 1, along.end() - 1,
                                          [&](const MemberStop& stop) { return stop.fraction < place.fraction; });
  const auto before = after - 1;
  return (place.fraction - before->fraction < after->fraction - place.fraction ? before : after)->joint;
}

std::optional<int> Connections::end_at(const Place& place) const {
  const int joint = joint_at(place);
  if (joint == stops[place.body.index].front().joint) return 0;
  if (joint == stops[place.body.index].back().joint) return 1;
  return {};
}

}  // namespace socle::model
