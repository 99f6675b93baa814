#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>

#include <cmath>

namespace socle::reader {
namespace {

using Station = beam::SectionProfile::Station;

/// What each shape needs, in the order of beam::SectionShape.
const std::array<Words, 7> section_keys{
    Words{"A", "Iy", "Iz", "J"}, {"b", "h"}, {"d"}, {"d", "t"}, {"b", "h", "t"}, {"b", "h", "tf", "tw"},
    {"b", "h", "tf", "tw"}};

void check_proportions(const Table& table, const beam::Section& s) {
  using Kind = beam::SectionShape;
  if (s.shape == Kind::tube && 2 * s.t >= s.d) table["t"].refuse("must be less than half of d");
  if (s.shape == Kind::box && 2 * s.t >= std::min(s.b, s.h)) table["t"].refuse("must be less than half of b and of h");
  if (s.shape == Kind::I && 2 * s.tf >= s.h) table["tf"].refuse("must be less than half of h");
  if (s.shape == Kind::T && s.tf >= s.h) table["tf"].refuse("must be less than h");
  if (s.tw > s.b) table["tw"].refuse("must be at most b");
  if ((s.b > 0) != (s.h > 0)) table[s.b > 0 ? "b" : "h"].refuse("an outer size needs both b and h");
}

bool can_blend(const beam::Section& a, const beam::Section& b) {
  return a.shape == b.shape && (a.b > 0) == (b.b > 0) && (a.given.Ay > 0) == (b.given.Ay > 0) &&
         (a.given.Az > 0) == (b.given.Az > 0);
}

beam::SectionProfile read_profile(const Reading& reading, const Entry& entry) {
  if (entry.is_text()) return beam::SectionProfile(reading.sections[entry]);
  std::vector<Station> stations;
  for (const Entry& item : entry.list()) {
    const std::vector<Entry> parts = item.list(2, 2);
    const Station station{parts[0].number(), reading.sections[parts[1]]};
    const std::size_t before = stations.size();
    if (before > 0 && station.at < stations.back().at) item.refuse("the stations must ascend from 0 to 1");
    if (before > 0 && station.at == stations.back().at &&
        (station.at == 0 || station.at == 1 || (before > 1 && station.at == stations[before - 2].at)))
      item.refuse(fmt::format("one of the stations at {} would apply to no part of the member", station.at));
    if (before > 0 && station.at > stations.back().at && !can_blend(stations.back().section, station.section))
      item.refuse(
          fmt::format("section \"{}\" has another shape or other keys than the one before, so they cannot "
                      "vary linearly; repeat the station for a step",
                      parts[1].text()));
    stations.push_back(station);
  }
  if (stations.empty() || stations.front().at != 0 || stations.back().at != 1)
    entry.refuse("the stations must start at 0 and end at 1");
  return beam::SectionProfile(std::move(stations));
}

model::Restraints read_end(const std::optional<Entry>& entry) {
  model::Restraints end = model::all_rigid;
  if (!entry) return end;
  if (entry->is_table()) {
    const Table springs = entry->table();
    for (std::size_t dof = 0; dof < end.size(); ++dof)
      end[dof] = springs.number_if_given(model::dof_names[dof]).value_or(model::rigid);
  } else {
    for (const Entry& dof : entry->is_list() ? entry->list() : entry->one_or_more()) end[dof.word()] = 0;
  }
  return end;
}

MemberAxis read_axis(const Reading& reading, const Table& table) {
  const Vec3 from = read_point(reading, table["from"]);
  const Vec3 to = read_point(reading, table["to"]);
  std::optional<Vec3> through;
  std::optional<Vec3> up;
  if (table.has("through")) through = read_point(reading, table["through"]);
  if (table.has("up")) up = read_vector(table["up"]);
  try {
    return {from, to, through, up};
  } catch (const std::invalid_argument& fault) {
    table.refuse(fault.what());
  }
}

std::string plane_setting(int normal) { return fmt::format("plane = \"{}\"", std::string("xyz").erase(normal, 1)); }

}  // namespace

void read_material(Reading& reading, const Entry& entry) {
  model::Material& material = reading.materials.add(entry.own_name(), entry, {.E = 1});
  const Table table = entry.table();
  material = {table["E"].number(), table["nu"].number(), table["weight"].number()};
}

void read_section(Reading& reading, const Entry& entry) {
  const Table table = entry.table();
  const int shape = table.has("shape") ? 1 + table["shape"].word() : 0;
  Words allowed = section_keys[shape];
  for (const char* key : {"shape", "Ay", "Az"}) allowed.emplace_back(key);
  if (shape == 0)
    for (const char* key : {"b", "h"}) allowed.emplace_back(key);
  table.allow_only(allowed, shape == 0 ? "a section without a shape" : "this shape");
  if (shape == 0) static_cast<void>(table.one_of({"shape", "A"}));
  for (const std::string_view key : section_keys[shape]) static_cast<void>(table[key]);
  const auto value = [&table](std::string_view key) { return table.number_if_given(key).value_or(0); };
  const beam::Section section{.shape = static_cast<beam::SectionShape>(shape),
                              .b = value("b"),
                              .h = value("h"),
                              .d = value("d"),
                              .t = value("t"),
                              .tf = value("tf"),
                              .tw = value("tw"),
                              .given = {value("A"), value("Iy"), value("Iz"), value("J"), value("Ay"), value("Az")}};
  check_proportions(table, section);
  reading.sections.add(entry.own_name(), entry, section);
}

void read_member(Reading& reading, const Table& table) {
  model::Member member{.name = table["name"].name(),
                       .line = table.line(),
                       .axis = read_axis(reading, table),
                       .material = reading.materials[table["material"]],
                       .sections = read_profile(reading, table["section"]),
                       .ends = {read_end(table.find("release_from")), read_end(table.find("release_to"))}};
  if (table.has("divisions")) member.divisions = table["divisions"].count(reading.model.limit_scale);
  std::vector<model::Member>& members = reading.model.members;
  reading.bodies.add(member.name, table["name"], {model::BodyKind::member, static_cast<int>(members.size())});
  members.push_back(std::move(member));
}

void check_member(const Reading& reading, const Table& table, const model::Member& member) {
  const MemberAxis& axis = member.axis;
  const double reach = reading.model.reach();
  if ((axis.point(1) - axis.point(0)).norm() <= reach)
    table["to"].refuse(fmt::format("its ends are within {:.3g} of each other, so they count as one point", reach));
  if (!reading.model.plane_normal) return;
  const int normal = *reading.model.plane_normal;
  for (const double t : {1.0, 0.5})
    if (std::abs((axis.point(t) - axis.point(0))[normal]) > reach)
      table[t < 1 ? "through" : "to"].refuse("the member is not parallel to " + plane_setting(normal));
  const Mat3 axes = axis.axes(0);
  if (std::min(std::abs(axes(normal, 1)), std::abs(axes(normal, 2))) > 1e-6)
    table.refuse(
        fmt::format("its principal axes are skew to {}, so it would bend out of it; give an `up` that lies in "
                    "the plane or is normal to it",
                    plane_setting(normal)));
}

void check_in_plane(const Reading& reading, const Entry& entry, int dof) {
  const std::optional<int> normal = reading.model.plane_normal;
  if (normal && (dof < 3 ? dof == *normal : dof - 3 != *normal))
    entry.refuse(fmt::format("it acts {} {}, out of {} in which the members are held", dof < 3 ? "along" : "about",
                             "xyz"[dof % 3], plane_setting(*normal)));
}

}  // namespace socle::reader
