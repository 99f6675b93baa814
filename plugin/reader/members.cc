#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>
#include <cmath>

namespace socle::reader {
namespace {

using Station = beam::SectionProfile::Station;

beam::SectionProfile read_profile(const Reading& reading, const Entry& entry) {
  if (entry.is_text()) return beam::SectionProfile(reading.sections[entry]);
  std::vector<Station> stations;
  for (const Entry& item : entry.list()) {
    const std::vector<Entry> parts = item.list(2, 2);
    stations.push_back({parts[0].number(), reading.sections[parts[1]]});
    item.check(model::last_station_fault(stations, fmt::format("section \"{}\"", parts[1].text())));
  }
  entry.check(model::station_ends_fault(stations));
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

struct AxisPoints {
  Vec3 from, to;
  std::optional<Vec3> through;
};

std::vector<AxisPoints> read_uprights(Reading& reading, const Table& table) {
  for (const char* key : {"from", "to", "through"})
    if (table.has(key)) table[key].refuse("cannot be given together with z");
  const Vec2 z = read_pair(table["z"]);
  if (z[0] >= z[1]) table["z"].refuse("is the bottom and then the top, so the first must be less than the second");
  const GivenPoints given = read_points(reading, table, in_plan);
  std::vector<AxisPoints> uprights;
  for (std::size_t i = 0; i < given.points.size(); ++i) {
    const Vec3& at = given.points[i];
    if (!given.in_plane[i] && std::abs(at.z() - z[0]) > 1e-6 * (z[1] - z[0]))
      given.entry(i).refuse(
          fmt::format("{} is not at the bottom, z = {}; a place in plan needs only x and y", to_text(at), z[0]));
    uprights.push_back({{at.x(), at.y(), z[0]}, {at.x(), at.y(), z[1]}});
  }
  return uprights;
}

AxisPoints read_ends(const Reading& reading, const Table& table) {
  for (const char* key : {"at", "grid"})
    if (table.has(key)) table[key].refuse("needs z = [bottom, top], in place of from and to");
  AxisPoints ends{read_point(reading, table["from"]), read_point(reading, table["to"])};
  if (table.has("through")) ends.through = read_point(reading, table["through"]);
  return ends;
}

std::vector<MemberAxis> read_axes(Reading& reading, const Table& table) {
  const std::vector<AxisPoints> firsts =
      table.has("z") ? read_uprights(reading, table) : std::vector{read_ends(reading, table)};
  const std::vector<Vec3> shifts =
      table.has("repeat") ? read_repeats(reading, table["repeat"]) : std::vector<Vec3>{Vec3::Zero()};
  reading.check_count(table.entry(), static_cast<double>(firsts.size() * shifts.size()), model::limits::places,
                      "copies");
  std::optional<Vec3> up;
  if (table.has("up")) up = read_vector(table["up"]);
  std::vector<MemberAxis> axes;
  try {
    for (const Vec3& shift : shifts)
      for (const auto& [from, to, through] : firsts)
        axes.emplace_back(from + shift, to + shift, through ? std::optional<Vec3>(*through + shift) : through, up);
  } catch (const std::invalid_argument& fault) {
    table.refuse(fault.what());
  }
  return axes;
}

}  // namespace

void read_material(Reading& reading, const Entry& entry) {
  model::Material& material = reading.materials.add(entry.own_name(), entry, {.E = 1});
  const Table table = entry.table();
  material = {table["E"].number(), table["nu"].number(), table["weight"].number(), table["alpha"].number()};
}

void read_section(Reading& reading, const Entry& entry) {
  const Table table = entry.table();
  const bool has_shape = table.has("shape");
  const auto shape = static_cast<beam::SectionShape>(has_shape ? 1 + table["shape"].word() : 0);
  table.allow_only(model::allowed_section_keys(shape), has_shape ? "this shape" : "a section without a shape");
  if (!has_shape) static_cast<void>(table.one_of({"shape", "A"}));
  for (const std::string_view key : model::needed_section_keys(shape)) static_cast<void>(table[key]);
  const auto value = [&table](std::string_view key) { return table.number_if_given(key).value_or(0); };
  const beam::Section section{.shape = shape,
                              .b = value("b"),
                              .h = value("h"),
                              .d = value("d"),
                              .t = value("t"),
                              .tf = value("tf"),
                              .tw = value("tw"),
                              .given = {value("A"), value("Iy"), value("Iz"), value("J"), value("Ay"), value("Az")}};
  table.check(model::proportions_fault(section));
  reading.sections.add(entry.own_name(), entry, section);
}

void read_member(Reading& reading, const Table& table) {
  const std::string& name = table["name"].name();
  const std::vector<MemberAxis> axes = read_axes(reading, table);
  model::Member member{.name = name,
                       .line = table.line(),

                       .material = reading.materials[table["material"]],
                       .sections = read_profile(reading, table["section"]),
                       .ends = {read_end(table.find("release_from")), read_end(table.find("release_to"))}};
  if (table.has("divisions")) member.divisions = table["divisions"].count(reading.model.limit_scale);
  member.offset = read_pair(table["offset"]);
  member.flange = table.number_if_given("flange");
  member.kind = static_cast<model::MemberKind>(table["kind"].word());
  for (const Station& station : member.sections.stations())
    if (!member.is_bar()) table["section"].check(model::beam_section_fault(station.section));
  member.joins_crossings = table.has("z");
  std::vector<model::Member> copies(axes.size(), member);
  for (std::size_t i = 0; i < axes.size(); ++i) copies[i].axis = axes[i];
  add_copies(reading, table, model::BodyKind::member, std::move(copies), reading.model.members);
}

void check_member(const Reading& reading, const Table& table, const model::Member& member) {
  model::Finding fault = model::member_fault(reading.model, member);
  if (fault && fault->key == "to" && table.has("z")) fault->key = "z";
  table.check(fault);
}

}  // namespace socle::reader
