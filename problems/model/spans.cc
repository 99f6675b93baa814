#include <socle/problems/model/spans.h>

#include <algorithm>
#include <cmath>

namespace socle::model {
namespace {

/// Straight, and within about 25 degrees of the vertical.
bool stands_upright(const Member& member) {
  return std::abs((member.axis.point(1) - member.axis.point(0)).z()) > 0.9 * member.axis.length();
}

/// What meets at a joint.
struct Meeting {
  int members = 0;
  bool is_held = false;
  bool is_in_shell = false;
  std::vector<std::pair<int, double>> columns;  ///< each member, with the fraction of its length
};

std::vector<Meeting> meetings_of(const Model& model, const Connections& connections) {
  std::vector<Meeting> meetings(connections.joints.size());
  for (int member = 0; member < std::ssize(model.members); ++member)
    for (const auto& [fraction, joint] : connections.stops[member]) {
      ++meetings[joint].members;
      if (stands_upright(model.members[member])) meetings[joint].columns.emplace_back(member, fraction);
    }
  for (const Support& support : model.supports)
    for (const Place& place : support.places)
      if (place.body.kind == BodyKind::member) meetings[connections.joint_at(place)].is_held = true;
  for (const Shell& shell : connections.shells)
    for (const Footprint& footprint : shell.footprints) meetings[footprint.joint].is_in_shell = true;
  return meetings;
}

/// From the axis of the widest column to its face, in a direction. A section that is given by its properties has none.
double half_width(const Model& model, const Meeting& meeting, const Vec3& direction) {
  double widest = 0;
  for (const auto& [member, fraction] : meeting.columns) {
    const beam::Section section = model.members[member].sections.section_at(fraction);
    const Vec3 local = (model.members[member].axis.axes(fraction).transpose() * direction).cwiseAbs();
    if (section.d > 0 || section.b * section.h > 0)
      widest = std::max(widest, section.d > 0 ? section.d : 1 / std::max(local.y() / section.b, local.z() / section.h));
  }
  return widest / 2;
}

}  // namespace

std::vector<Span> spans_of(const Model& model, const Connections& connections) {
  const std::vector<Meeting> meetings = meetings_of(model, connections);
  std::vector<Span> spans;
  for (int index = 0; index < std::ssize(model.members); ++index) {
    const Member& member = model.members[index];
    const std::vector<MemberStop>& stops = connections.stops[index];
    const bool is_column = stands_upright(member);
    const auto is_rigid = [&](int stop) { return connections.rigid_stretches.contains({index, stop}); };
    const auto divides = [&](int stop) {
      const Meeting& meeting = meetings[stops[stop].joint];
      return stop + 1 == std::ssize(stops) || is_rigid(stop) || meeting.is_held ||
             (is_column ? meeting.members > 1 || meeting.is_in_shell : !meeting.columns.empty());
    };
    for (int first = 0, last = 1; last < std::ssize(stops); ++last) {
      if (is_rigid(first)) first = last;
      if (first == last || !divides(last)) continue;
      Span span{index, is_column, {stops[first].fraction, stops[last].fraction}};
      for (int end = 0; const int stop : {first, last}) {
        const Vec3 tangent = member.axis.axes(span.ends[end]).col(0);
        const double width = is_column ? 0 : half_width(model, meetings[stops[stop].joint], tangent);
        const double share = std::min(width / member.axis.length(), (span.ends[1] - span.ends[0]) / 2);
        span.faces[end] = span.ends[end] + (end == 0 ? share : -share);
        ++end;
      }
      spans.push_back(span);
      first = last;
    }
  }
  return spans;
}

}  // namespace socle::model
