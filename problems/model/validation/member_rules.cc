#include <fmt/format.h>
#include <socle/problems/model/validation/subject.h>

#include <algorithm>
#include <cmath>

namespace socle::model {
namespace {

bool can_blend(const beam::Section& a, const beam::Section& b) {
  return a.shape == b.shape && (a.b > 0) == (b.b > 0) && (a.given.Ay > 0) == (b.given.Ay > 0) &&
         (a.given.Az > 0) == (b.given.Az > 0) && (a.given.Iy > 0) == (b.given.Iy > 0) &&
         (a.given.Iz > 0) == (b.given.Iz > 0);
}

std::string plane_setting(int normal) { return fmt::format("plane = \"{}\"", std::string("xyz").erase(normal, 1)); }

Finding dimensions_fault(const beam::Section& s) {
  const std::vector<std::string_view>& needed = needed_section_keys(s.shape);
  const std::vector<std::string_view> allowed = allowed_section_keys(s.shape);
  const std::array<std::pair<std::string_view, double>, 12> values{{{"b", s.b},
                                                                    {"h", s.h},
                                                                    {"d", s.d},
                                                                    {"t", s.t},
                                                                    {"tf", s.tf},
                                                                    {"tw", s.tw},
                                                                    {"A", s.given.A},
                                                                    {"Iy", s.given.Iy},
                                                                    {"Iz", s.given.Iz},
                                                                    {"J", s.given.J},
                                                                    {"Ay", s.given.Ay},
                                                                    {"Az", s.given.Az}}};
  for (const auto& [key, value] : values) {
    if (value == 0 && std::ranges::count(needed, key) == 0) continue;
    if (std::ranges::count(allowed, key) == 0) return KeyFault{key, "has no meaning for this shape, so it must be 0"};
    if (const Fault fault = number_fault(value, ranges::positive)) return KeyFault{key, *fault};
  }
  return proportions_fault(s);
}

/// `sound` is the last section that passed, which the next one mostly equals.
void validate_profile(const Subject& subject, Stations stations, const beam::Section*& sound) {
  for (std::size_t i = 0; i < stations.size(); ++i) {
    subject.number("section, station", stations[i].at, ranges::fraction);
    if (const beam::Section& section = stations[i].section; sound == nullptr || section != *sound) {
      subject.index("section", static_cast<int>(section.shape), static_cast<int>(beam::SectionShape::T) + 1, "shape");
      if (const Finding fault = dimensions_fault(section))
        subject.refuse(fmt::format("section, {}", fault->key), fault->cause);
      sound = &section;
    }
    subject.check("section", last_station_fault(stations.first(i + 1), "a section"));
  }
  subject.check("section", station_ends_fault(stations));
}

Finding bar_fault(const Member& bar) {
  const auto idle = [&bar](std::string_view key, std::string_view reason) {
    return KeyFault{key, fmt::format(R"(has no meaning for kind = "{}", which {})",
                                     member_kind_names[static_cast<int>(bar.kind)], reason)};
  };
  if (bar.axis.is_arc()) return idle("through", "is straight");
  for (const int end : {0, 1})
    if (bar.ends[end] != all_rigid) return idle(end == 0 ? "release_from" : "release_to", "is pinned at every joint");
  if (!bar.offset.isZero(0)) return idle("offset", "carries no moment");
  if (bar.divisions) return idle("divisions", "is one element from joint to joint");
  return {};
}

}  // namespace

Fault beam_section_fault(const beam::Section& section) {
  if (section.shape != beam::SectionShape::given) return {};
  for (const auto& [key, value] : {std::pair{"Iy", section.given.Iy}, {"Iz", section.given.Iz}, {"J", section.given.J}})
    if (value == 0)
      return fmt::format(R"(needs the key {} for a beam; only a bar, such as kind = "truss", does without)", key);
  return {};
}

const std::vector<std::string_view>& needed_section_keys(beam::SectionShape shape) {
  using Keys = std::vector<std::string_view>;
  static const std::array<Keys, 7> by_shape{
      Keys{"A"}, {"b", "h"}, {"d"}, {"d", "t"}, {"b", "h", "t"}, {"b", "h", "tf", "tw"}, {"b", "h", "tf", "tw"}};
  return by_shape[static_cast<int>(shape)];
}

std::vector<std::string_view> allowed_section_keys(beam::SectionShape shape) {
  std::vector<std::string_view> keys = needed_section_keys(shape);
  for (const char* key : {"shape", "Ay", "Az"}) keys.emplace_back(key);
  if (shape == beam::SectionShape::given)
    for (const char* key : {"Iy", "Iz", "J", "b", "h"}) keys.emplace_back(key);
  return keys;
}

Finding proportions_fault(const beam::Section& section) {
  using Kind = beam::SectionShape;
  const auto& [shape, b, h, d, t, tf, tw, given] = section;
  if (shape == Kind::tube && 2 * t >= d) return KeyFault{"t", "must be less than half of d"};
  if (shape == Kind::box && 2 * t >= std::min(b, h)) return KeyFault{"t", "must be less than half of b and of h"};
  if (shape == Kind::I && 2 * tf >= h) return KeyFault{"tf", "must be less than half of h"};
  if (shape == Kind::T && tf >= h) return KeyFault{"tf", "must be less than h"};
  if (tw > b) return KeyFault{"tw", "must be at most b"};
  if ((b > 0) != (h > 0)) return KeyFault{b > 0 ? "b" : "h", "an outer size needs both b and h"};
  return {};
}

Fault last_station_fault(Stations stations, std::string_view section) {
  const std::size_t count = stations.size();
  if (count < 2) return {};
  const double at = stations.back().at;
  const beam::SectionProfile::Station& before = stations[count - 2];
  if (at < before.at) return "the stations must ascend from 0 to 1";
  if (at == before.at && (at == 0 || at == 1 || (count > 2 && at == stations[count - 3].at)))
    return fmt::format("one of the stations at {} would apply to no part of the member", at);
  if (at > before.at && !can_blend(before.section, stations.back().section))
    return fmt::format(
        "{} has another shape or other keys than the one before, so they cannot vary linearly; repeat the station for "
        "a step",
        section);
  return {};
}

Fault station_ends_fault(Stations stations) {
  if (!stations.empty() && stations.front().at == 0 && stations.back().at == 1) return {};
  return "the stations must start at 0 and end at 1";
}

Finding member_fault(const Model& model, const Member& member) {
  const MemberAxis& axis = member.axis;
  const double reach = model.reach();
  if ((axis.point(1) - axis.point(0)).norm() <= reach)
    return KeyFault{"to", fmt::format("its ends are within {:.3g} of each other, so they count as one point", reach)};
  if (Finding fault = member.is_bar() ? bar_fault(member) : Finding()) return fault;
  if (!model.plane_normal) return {};
  const int normal = *model.plane_normal;
  for (const double t : {1.0, 0.5})
    if (std::abs((axis.point(t) - axis.point(0))[normal]) > reach)
      return KeyFault{t < 1 ? "through" : "to", "the member is not parallel to " + plane_setting(normal)};
  if (member.is_bar()) return {};
  const Mat3 axes = axis.axes(0);
  if (std::min(std::abs(axes(normal, 1)), std::abs(axes(normal, 2))) > 1e-6)
    return KeyFault{"", fmt::format("its principal axes are skew to {}, so it would bend out of it; give an `up` that "
                                    "lies in the plane or is normal to it",
                                    plane_setting(normal))};
  if (std::abs((axes.rightCols<2>() * member.offset)[normal]) > reach)
    return KeyFault{"offset", "it puts the centroid out of " + plane_setting(normal)};
  return {};
}

Fault out_of_plane_fault(const Model& model, int dof) {
  const std::optional<int> normal = model.plane_normal;
  if (!normal || (dof < 3 ? dof != *normal : dof - 3 == *normal)) return {};
  return fmt::format("it acts {} {}, out of {} in which the members are held", dof < 3 ? "along" : "about",
                     "xyz"[dof % 3], plane_setting(*normal));
}

void validate_member_values(const Model& model, UniqueNames& bodies) {
  const beam::Section* sound = nullptr;
  for (const Member& member : model.members) {
    const Subject subject("member", member.name, member.line);
    bodies.add_copy(subject, model.members, member);
    const double length = member.axis.length();
    subject.require(length > 0 && std::isfinite(length), "axis", "needs two ends that are finite and apart");
    subject.material(member.material);
    validate_profile(subject, member.sections.stations(), sound);
    subject.index("kind", static_cast<int>(member.kind), member_kind_names.size(), "kind");
    for (const beam::SectionProfile::Station& station : member.sections.stations())
      if (!member.is_bar()) subject.check("section", beam_section_fault(station.section));
    for (const Restraints& end : member.ends)
      for (const double stiffness : end) subject.number("ends", stiffness, ranges::stiffness);
    for (const double offset : member.offset) subject.number("offset", offset, ranges::any);
    if (member.flange) subject.number("flange", *member.flange, ranges::positive);
    const Vec3 chord = member.axis.point(1) - member.axis.point(0);
    subject.require(!member.joins_crossings || (!member.axis.is_arc() && chord.head<2>().norm() <= 1e-9 * length),
                    "joins_crossings", "has a meaning only for a vertical member");
    if (!member.divisions) continue;
    subject.number("divisions", *member.divisions, ranges::divisions);
    subject.check("divisions", limit_fault(*member.divisions, ranges::divisions, model.limit_scale));
  }
}

}  // namespace socle::model
