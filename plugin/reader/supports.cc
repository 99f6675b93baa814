#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/errors.h>

#include <algorithm>

namespace socle::reader {
namespace {

bool body_has_dof(model::BodyKind kind, int dof) { return kind != model::BodyKind::wall || dof == 0 || dof == 2; }

model::Restraints read_restraints(const Table& table, model::BodyKind kind) {
  constexpr int all = 6;  // after the dofs among the words, and before "pinned"
  model::Restraints stiffness{};
  const auto hold = [&](const Entry& entry, int dof, double value) {
    if (!body_has_dof(kind, dof))
      entry.refuse(fmt::format("a wall has only ux and uz, so {} cannot be held", model::dof_names[dof]));
    stiffness[dof] = value;
  };
  const Entry fix = table["fix"];
  for (const Entry& item : fix.is_list() ? fix.list() : fix.one_or_more()) {
    const int word = item.word();
    if (word < all) hold(item, word, model::rigid);
    for (int dof = 0; word >= all && dof < (word == all ? 6 : 3); ++dof)
      if (body_has_dof(kind, dof)) hold(item, dof, model::rigid);
  }
  const Table springs = table["spring"].table();
  for (int dof = 0; dof < 6; ++dof)
    if (const std::optional<Entry> spring = springs.find(model::dof_names[dof])) {
      if (stiffness[dof] != 0) spring->refuse("this dof is in `fix` too; it can be fixed or sprung, not both");
      hold(*spring, dof, spring->number());
    }
  if (stiffness == model::Restraints{}) table.refuse("it holds nothing; give fix or spring");
  return stiffness;
}

void read_move(Reading& reading, const Table& table, model::Support& support) {
  if (!table.has("move")) {
    if (table.has("case")) table["case"].refuse("has no meaning without move: a support holds in every load case");
    return;
  }
  const Table move = table["move"].table();
  for (int dof = 0; dof < 6; ++dof)
    if (const std::optional<Entry> value = move.find(model::dof_names[dof])) {
      if (support.stiffness[dof] != model::rigid) value->refuse("only a dof in `fix` can be moved");
      support.move[dof] = value->number();
      if (support.on.kind == model::BodyKind::member && support.move[dof] != 0) check_in_plane(reading, *value, dof);
    }
  support.move_case = reading.load_case(table["case"]);
}

void allow_support_keys(const Table& table, Words keys, std::string_view what) {
  for (const char* key : {"name", "on", "fix", "spring", "move", "case"}) keys.emplace_back(key);
  table.allow_only(keys, what);
}

/// A row's own size comes before the table's, and that before a drawn one, since symbols are not always to scale.
std::optional<model::ColumnSize> column_size(const GivenPoints& given, std::size_t i,
                                             const std::optional<model::ColumnSize>& common) {
  const std::optional<double> diameter = given.own("diameter", i);
  const std::optional<double> x = given.own("size_x", i);
  const std::optional<double> y = given.own("size_y", i);
  if (x.has_value() != y.has_value() || (x && diameter))
    given.entry(i).refuse("a column has either a diameter, or both size_x and size_y");
  if (diameter) return model::ColumnSize{.size = Vec2(*diameter, *diameter), .is_round = true};
  if (x) return model::ColumnSize{.size = Vec2(*x, *y)};
  return common || given.drawn.empty() ? common : given.drawn[i];
}

void read_columns(const Reading& reading, const Table& table, const GivenPoints& given, model::Support& support) {
  allow_support_keys(table, {"at", "grid", "size", "diameter"}, "a support at places of a slab");
  const auto check = [&](const model::ColumnSize& column, const Entry& where) {
    if (column.size.minCoeff() <= 10 * reading.model.reach())
      where.refuse("is too small for a model of this size; leave it out for a true point support");
  };
  std::optional<model::ColumnSize> common;
  if (table.has("size") || table.has("diameter")) {
    const Entry extent = table[table.one_of({"size", "diameter"})];
    common = table.has("size") ? model::ColumnSize{.size = read_pair(extent)}
                               : model::ColumnSize{.size = Vec2(extent.number(), extent.number()), .is_round = true};
    check(*common, extent);
  } else if (given.has_odd_shapes) {
    table["at"].refuse("some of the columns are drawn as neither one circle nor one rectangle; give size or diameter");
  }
  std::optional<std::size_t> bare;
  for (std::size_t i = 0; i < given.points.size(); ++i)
    if (const std::optional<model::ColumnSize> column = column_size(given, i, common))
      check(support.columns.emplace_back(*column), given.entry(i));
    else if (!bare)
      bare = i;
  if (bare && !support.columns.empty())
    given.entry(*bare).refuse("this column has no size, but others have; give it one, or give size or diameter");
  if (bare && (support.stiffness[3] != 0 || support.stiffness[4] != 0))
    table.refuse("a true point cannot hold a slab's tilt, rx or ry; give the column's size or diameter");
}

void read_bearing(const Reading& reading, const Table& table, model::Support& support) {
  allow_support_keys(table, {"at", "grid", "width"}, "a bearing on a wall");
  if (!table.has("width"))
    table.refuse("a true point carries no load in plane stress; give the bearing's width, as in width = 0.2");
  support.width = table["width"].number();
  for (const model::Place& place : support.places) {
    const Vec2 at = model::to_plane(support.on, place.at);
    if (const double gap = reading.locator->region(support.on).boundary_distance(at); gap > reading.model.reach())
      table[table.one_of({"at", "grid"})].refuse(fmt::format("a bearing lies on an edge, but {} is {:.4g} inside {}",
                                                             to_text(at), gap,
                                                             model::body_title(reading.model, support.on)));
  }
}

void read_support_places(Reading& reading, const Table& table, std::optional<model::BodyRef> on,
                         model::Support& support) {
  const bool is_under_slab = on && on->kind == model::BodyKind::slab;
  const GivenPoints given =
      read_points(reading, table, on, is_under_slab ? Words{"diameter", "size_x", "size_y"} : Words{});
  support.listed = given.listed;
  for (std::size_t i = 0; i < given.points.size(); ++i)
    support.places.push_back(locate(reading, given.entry(i), given.points[i], on));
  support.on = support.places.front().body;
  if (support.on.kind == model::BodyKind::member) allow_support_keys(table, {"at", "grid"}, "a support on a member");
  if (support.on.kind == model::BodyKind::slab) read_columns(reading, table, given, support);
  if (support.on.kind == model::BodyKind::wall) read_bearing(reading, table, support);
}

/// Whether two places at the same point hold the same thing. Members that only cross there do not.
bool hold_the_same(const model::Place& a, const model::Place& b) {
  const auto is_member_end = [](const model::Place& place) {
    return place.body.kind == model::BodyKind::member && (place.fraction == 0 || place.fraction == 1);
  };
  return a.body == b.body || (a.body.kind == b.body.kind && (is_member_end(a) || is_member_end(b)));
}

}  // namespace

void read_support(Reading& reading, const Table& table, int number) {
  const Entry name = table.has("name") ? table["name"] : table.entry();
  model::Support support{.name = table.has("name") ? name.name() : fmt::format("support-{}", number),
                         .line = table.line()};
  if (reading.bodies.contains(support.name))
    name.refuse(fmt::format("\"{}\" is the name of a body; a support needs its own", support.name));
  std::optional<model::BodyRef> on;
  if (table.has("on")) on = reading.bodies[table["on"]];
  const model::BodyKind kind = on ? on->kind : model::BodyKind::member;
  if (kind == model::BodyKind::soil || kind == model::BodyKind::pile)
    table["on"].refuse(fmt::format("a support holds a member, slab or wall, not {}", body_title(reading.model, *on)));
  support.stiffness = read_restraints(table, kind);
  if (table.one_of({"at", "grid", "along"}) == "along") {
    if (kind == model::BodyKind::member) table["along"].refuse("needs `on` with a slab or wall");
    allow_support_keys(table, {"along"}, "a support along a line");
    support.on = *on;
    support.along = read_along(reading, table["along"], *on);
  } else {
    read_support_places(reading, table, on, support);
  }
  read_move(reading, table, support);
  reading.supports.add(support.name, name, static_cast<int>(reading.model.supports.size()));
  reading.model.supports.push_back(std::move(support));
}

void check_supports_apart(const Reading& reading, const std::vector<Entry>& entries) {
  const std::vector<model::Support>& supports = reading.model.supports;
  std::vector<model::Bounds> boxes;
  std::vector<std::pair<int, const model::Place*>> places;
  for (int index = 0; index < std::ssize(supports); ++index)
    for (const model::Place& place : supports[index].places) {
      boxes.emplace_back().include(place.at);
      places.emplace_back(index, &place);
    }
  model::for_near_pairs(boxes, reading.model.reach(), [&](int i, int j) {
    const auto& [first, a] = places[i];
    const auto& [second, b] = places[j];
    if (!hold_the_same(*a, *b)) return;
    if (first == second) entries[first].refuse(fmt::format("the place {} is listed twice", to_text(a->at)));
    for (int dof = 0; dof < 6; ++dof)
      if (supports[first].stiffness[dof] == model::rigid && supports[second].stiffness[dof] == model::rigid)
        entries[second].refuse(fmt::format("support \"{}\" fixes {} at {} already, so their shares cannot be told",
                                           supports[first].name, model::dof_names[dof], to_text(a->at)));
  });
}

}  // namespace socle::reader
