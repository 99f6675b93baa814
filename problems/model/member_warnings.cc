#include <fmt/format.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/member_warnings.h>

#include <algorithm>
#include <cmath>

namespace socle::model {
namespace {

/// Over a void of this many thicknesses, a slab spans and bends, where the footprint presses on it.
constexpr double widest_void = 4;
constexpr double steep_lean = (1 + 1e-6) / 2;

bool is_alike_about_both_axes(const Member& member) {
  const auto alike = [](double a, double b) { return std::abs(a - b) <= 1e-6 * std::max(a, b); };
  return std::ranges::all_of(member.sections.stations(), [&](const beam::SectionProfile::Station& station) {
    const beam::Section& section = station.section;
    return section.shape != beam::SectionShape::I && section.shape != beam::SectionShape::T &&
           alike(section.b, section.h) && alike(section.given.Iy, section.given.Iz) &&
           alike(section.given.Ay, section.given.Az);
  });
}

/// Whether the end of a member is free in the whole direction of a force (dofs from 0) or a moment (from 3).
bool is_released_from(const Member& member, int end, const Vec3& action, int first_dof) {
  const Vec3 local = member.axis.axes(end).transpose() * action;
  for (int i = 0; i < 3; ++i)
    if (member.ends[end][first_dof + i] > 0 && std::abs(local[i]) > 1e-6 * action.norm()) return false;
  return true;
}

/// The width of the void in a section. An I, a T or a section given by its properties has one if it fills less than
/// half of its outline.
double void_width(const Member& member, double fraction) {
  const beam::Section section = member.sections.section_at(fraction);
  if (section.t > 0) return std::max({section.b, section.h, section.d}) - 2 * section.t;
  const bool is_open = member.sections.properties_at(fraction).A < section.b * section.h / 2;
  return is_open ? std::min(section.b, section.h) : 0;
}

}  // namespace

void warn_of_leaning_members(const Model& model, GatheredWarnings& warnings) {
  for (int index = 0; index < std::ssize(model.members); ++index) {
    const Member& member = model.members[index];
    const double lean = member.axis.lean();
    if (member.is_bar() || member.axis.has_up() || lean <= MemberAxis::plumb_lean || lean > steep_lean ||
        is_alike_about_both_axes(member))
      continue;
    const std::string title = body_title(model, {BodyKind::member, index});
    const Vec3 z = (1000 * member.axis.axes(0).col(2)).array().round() / 1000;
    warnings.add("lean", title,
                 fmt::format("line {}: {} leans by 1 in {:.3g} and has no `up`, so its section turns with the lean: "
                             "local z is {}, where a plumb member has global X; give `up`",
                             member.line, title, 1 / lean, to_text(z)));
  }
}

void warn_of_loads_beyond_releases(const Model& model, const Connections& connections, const Ties& ties,
                                   GatheredWarnings& warnings) {
  for (const PointLoad& load : model.point_loads) {
    if (load.place.body.kind != BodyKind::member || !load.place.is_joint ||
        model.members[load.place.body.index].is_bar())
      continue;
    const auto reaches_no_member = [&](const Vec3& action, int first_dof) {
      return !action.isZero(0) &&
             std::ranges::all_of(ties.members_at(connections.joint_at(load.place)), [&](const Ties::Passage& passage) {
               return (passage.stop == 0 || passage.stop + 1 == std::ssize(connections.stops[passage.member])) &&
                      is_released_from(model.members[passage.member], passage.stop == 0 ? 0 : 1, action, first_dof);
             });
    };
    const bool is_moment = reaches_no_member(load.moment, 3);
    if (!is_moment && !reaches_no_member(load.force, 0)) continue;
    const std::string title = body_title(model, load.place.body);
    warnings.add("load beyond releases", title,
                 fmt::format("line {}: the {} at {} acts on the joint, beyond the release of {}, so no member takes it "
                             "there; to load the member's end, name it with `on`",
                             load.line, is_moment ? "moment" : "force", to_text(load.place.at), title));
  }
}

void warn_of_hollow_members(const Model& model, const Connections& connections, const Ties& ties,
                            GatheredWarnings& warnings) {
  for (int index = 0; index < std::ssize(model.members); ++index) {
    const Member& member = model.members[index];
    const auto tell_at = [&](const MemberStop& stop) {
      if (std::abs(member.axis.axes(stop.fraction)(2, 0)) < 0.5) return false;
      const double width = std::max(void_width(member, stop.fraction), void_width(member, stop.fraction - 1e-9));
      for (const int slab : ties.shells_at(stop.joint)) {
        if (connections.shells[slab].is_wall() || width <= widest_void * model.slabs[slab].thickness) continue;
        const std::string title = body_title(model, {BodyKind::member, index});
        warnings.add(
            "hollow", title,
            fmt::format(
                "line {}: {} is hollow, with a void {:.3g} wide, but does not bear on {} along its walls: it acts "
                "over its whole outline, or at a point on a rib, so the slab's moments at its face are wrong. "
                "Model it as walls: a [[wall]] with a plan, supports with `along`, or line loads",
                member.line, title, width, body_title(model, {BodyKind::slab, slab})));
        return true;
      }
      return false;
    };
    for (const MemberStop& stop : connections.stops[index])
      if (!ties.shells_at(stop.joint).empty() && tell_at(stop)) break;
  }
}

}  // namespace socle::model
