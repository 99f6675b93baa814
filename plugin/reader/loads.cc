#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/shape_faults.h>

#include <algorithm>
#include <set>

namespace socle::reader {
namespace {

constexpr std::array<std::string_view, 6> load_columns{"fx", "fy", "fz", "mx", "my", "mz"};

model::Expression read_intensity(const Entry& entry) {
  if (!entry.is_text()) return model::Expression(entry.number());
  try {
    return {entry.text(), entry.label(), entry.line()};
  } catch (const InputError& error) {
    const std::string& text = entry.text();
    if (text.find_first_of("0123456789") > 1 || text.find_first_of("*^()<>?+") != std::string::npos) throw;
    throw InputError(error.line(), std::string(error.what()) + "; write a number without quotes or a unit");
  }
}

std::array<model::Expression, 3> read_intensities(const Entry& entry) {
  const std::vector<Entry> components = entry.list(3, 3);
  return {read_intensity(components[0]), read_intensity(components[1]), read_intensity(components[2])};
}

/// The first copy under each name.
std::vector<model::BodyRef> read_carriers(const Reading& reading, const Entry& entry) {
  std::vector<model::BodyRef> bodies;
  std::set<std::string_view> seen;
  for (const Entry& name : entry.one_or_more()) {
    bodies.push_back(reading.bodies[name]);
    if (!seen.insert(name.text()).second) name.refuse(fmt::format("\"{}\" is listed twice", name.text()));
  }
  return bodies;
}

std::vector<model::Place> pile_heads(Reading& reading, const Entry& entry) {
  std::vector<model::Place> heads;
  for (const model::BodyRef body : read_carriers(reading, entry)) {
    if (body.kind != model::BodyKind::pile)
      entry.refuse(fmt::format("a force or moment on {} needs at or grid{}", body_title(reading.model, body),
                               body.kind == model::BodyKind::member ? ", or the levels in z" : ""));
    const std::vector<Vec2>& piles = reading.model.piles[body.index].at;
    reading.count_places(entry, piles.size());
    for (std::size_t i = 0; i < piles.size(); ++i)
      heads.push_back({body, model::from_plane(reading.model, body, piles[i]), static_cast<double>(i)});
  }
  return heads;
}

GivenPlaces point_load_places(Reading& reading, const Table& table) {
  std::optional<model::BodyRef> on;
  if (const std::optional<Entry> entry = table.find("on")) {
    if (!table.has("at") && !table.has("grid") && !table.has("z")) {
      GivenPlaces heads{.places = pile_heads(reading, *entry)};
      heads.rows.resize(heads.places.size());
      return heads;
    }
    const std::vector<model::BodyRef> bodies = read_carriers(reading, *entry);
    if (bodies.size() > 1) entry->refuse("a force at given places acts on one body, so give one name");
    on = bodies.front();
    entry->check(model::point_carrier_fault(*on));
  }
  Words columns(load_columns.begin(), load_columns.end());
  columns.emplace_back("force");
  return read_places(reading, table, on, columns);
}

std::optional<double> own_component(const GivenPoints& given, std::size_t i, int dof) {
  const std::optional<double> own = given.own(load_columns[dof], i);
  const std::optional<double> downward = dof == 2 ? given.own("force", i) : std::nullopt;
  if (!downward) return own;
  if (own) given.entry(i).refuse("the row has both force and fz");
  if (*downward < 0)
    given.entry(i).refuse(
        "the column force acts downward, so a negative one is in doubt; name the column fz for the "
        "global component, which is negative downward");
  return -*downward;
}

void read_point_load(Reading& reading, const Table& table, int load_case) {
  table.allow_only({"force", "moment", "at", "grid", "z", "on", "case"}, "a point load");
  const std::array<Entry, 2> keys{table["force"], table["moment"]};
  const std::array common{read_intensities(keys[0]), read_intensities(keys[1])};
  const bool has_common = table.has("force") || table.has("moment");
  const auto [given, places, rows] = point_load_places(reading, table);
  if (!has_common && given.columns.empty())
    table.refuse("needs the key force or moment, or in a CSV file one of the columns fx, fy, fz, mx, my, mz and force");
  for (std::size_t i = 0; i < places.size(); ++i) {
    std::array<Vec3, 2> load;
    bool is_given = has_common;
    for (int dof = 0; dof < 6; ++dof) {
      const std::optional<double> own = own_component(given, rows[i], dof);
      is_given = is_given || own;
      double& component = load[dof / 3][dof % 3];
      component = own ? *own : common[dof / 3][dof % 3](places[i].at);
      if (component != 0)
        (own ? given.entry(rows[i]) : keys[dof / 3]).check(model::carried_fault(reading.model, places[i].body, dof));
    }
    if (!is_given) given.entry(rows[i]).refuse("the row has no load; write 0 if that is meant");
    reading.model.point_loads.push_back({table.line(), load_case, places[i], load[0], load[1]});
  }
}

/// The edges that `edge` or `hole` picks, with the body on their left.
std::vector<Edge> read_boundary(const Entry& entry, bool of_holes, const Shape& outline,
                                const std::vector<Shape>& holes) {
  const std::size_t drawn = outline.is_circle ? 1 : outline.edges.size();
  const auto count = static_cast<int>(of_holes ? holes.size() : drawn);
  std::vector<Edge> edges;
  std::set<int> seen;
  for (const Entry& item : entry.one_or_more()) {
    const int number = item.integer();
    if (number < 1 || number > count)
      item.refuse(fmt::format("there is no number {}: the body has {}, counted from 1", number, count));
    if (!seen.insert(number).second) item.refuse(fmt::format("{} is listed twice", number));
    const Shape& loop = of_holes ? holes[number - 1] : outline;
    const bool keep = (loop.signed_area() > 0) != of_holes;
    for (const Edge& edge : of_holes || loop.is_circle ? loop.edges : std::vector{loop.edges[number - 1]})
      edges.push_back(keep ? edge : edge.reversed());
  }
  return edges;
}

/// Leaves out the stretches at which a hole reaches the outline.
std::vector<Edge> with_material(const Reading& reading, const Entry& entry, const std::vector<Edge>& edges,
                                model::BodyRef on) {
  const double reach = reading.model.reach();
  std::vector<Edge> kept;
  for (const Edge& edge : edges) {
    const Region near = reading.locator->plate(on).round(box_round(edge), reach);
    for (const Edge& part : split(edge, near.edges, reach))
      if (model::boundary_under(part, near, reach) != nullptr) kept.push_back(part);
  }
  if (kept.empty()) entry.refuse("a hole takes away all of that edge, so the load touches nothing");
  return kept;
}

void add_on_plates(Reading& reading, const Table& table, const std::vector<model::BodyRef>& copies,
                   model::LineLoad load) {
  const bool is_wall = copies.front().kind == model::BodyKind::wall;
  Words keys{"line", "along", "edge", "hole", "z", "on", "case"};
  if (is_wall) keys.emplace_back("normal");
  table.allow_only(keys, is_wall ? "a line load on a wall" : "a line load on a slab");
  const std::string_view key = table.one_of({"along", "edge", "hole"});
  const Entry entry = table[key];
  const auto boundary = [&](const auto& plate) {
    const std::vector<Edge> edges = read_boundary(entry, key == "hole", plate.outline, plate.holes);
    const auto is_notch = [&](const Shape& hole) { return meet(plate.outline, hole, reading.model.reach()); };
    return std::ranges::any_of(plate.holes, is_notch) ? with_material(reading, entry, edges, load.on) : edges;
  };
  const GivenPath path = key == "along" ? read_path_on(reading, entry, copies) : GivenPath{.on = copies};
  for (const model::BodyRef copy : path.on) {
    load.on = copy;
    if (key == "along")
      load.along = fitted_line(reading, entry, path.edges, copy);
    else
      load.along = is_wall ? boundary(reading.model.walls[copy.index]) : boundary(reading.model.slabs[copy.index]);
    if (key == "along" && table.has("normal"))
      table["normal"].check(model::normal_load_fault(*reading.locator, load, reading.model.reach()));
    reading.model.line_loads.push_back(load);
  }
}

void add_on_members(Reading& reading, const Table& table, const std::vector<model::BodyRef>& copies,
                    model::LineLoad load) {
  table.allow_only({"line", "range", "z", "on", "case"}, "a line load on a member");
  const Vec2 range = read_pair(table["range"]);
  load.range = {range[0], range[1]};
  for (const model::BodyRef copy : copies) {
    load.on = copy;
    table["range"].check(model::loaded_range_fault(reading.model, load));
    reading.model.line_loads.push_back(load);
  }
}

void read_line_load(Reading& reading, const Table& table, int load_case) {
  model::LineLoad load;
  load.line = table.line();
  load.load_case = load_case;
  load.normal = read_intensity(table["normal"]);
  const std::vector<Entry> components = table["line"].list(3, 3);
  load.intensity = read_intensities(table["line"]);
  for (const model::BodyRef body : read_carriers(reading, table["on"])) {
    table["on"].check(model::line_carrier_fault(reading.model, body));
    for (int i = 0; i < 3; ++i)
      if (!load.intensity[i].is_zero()) components[i].check(model::carried_fault(reading.model, body, i));
    const std::vector<model::BodyRef> copies = read_copies(reading, table, body);
    reading.count_places(table["on"], copies.size() - 1);
    (body.kind == model::BodyKind::member ? add_on_members : add_on_plates)(reading, table, copies, load);
  }
}

void check_loaded_shapes(const Entry& over, const std::vector<Shape>& shapes) {
  std::vector<model::Bounds> boxes;
  for (const Shape& shape : shapes) {
    const Box box = Region(shape).bounds();
    over.check(model::shape_fault(shape, 1e-6 * box.diagonal()));
    boxes.emplace_back().include(box);
  }
  model::for_near_pairs(boxes, 0, [&](int i, int j) {
    if (const auto at = model::overlap(Region(shapes[i]), Region(shapes[j]), 1e-6 * boxes[i].diagonal()))
      over.refuse(fmt::format("two of the layer's shapes overlap at {}, where the load would act twice", to_text(*at)));
  });
}

/// A pressure, or one load for each component of a force per area.
std::vector<model::PressureLoad> read_area_intensities(const Table& table, int load_case) {
  const model::PressureLoad common{.line = table.line(), .load_case = load_case, .pressure = model::Expression(0)};
  std::vector<model::PressureLoad> loads;
  if (table.has("pressure")) {
    table.allow_only({"pressure", "over", "z", "on", "case"}, "a pressure");
    loads.emplace_back(common).pressure = read_intensity(table["pressure"]);
    return loads;
  }
  table.allow_only({"area", "over", "z", "on", "case"}, "a force per area");
  const std::array<model::Expression, 3> components = read_intensities(table["area"]);
  for (int axis = 0; axis < 3; ++axis)
    if (!components[axis].is_zero() || (axis == 2 && loads.empty())) {
      loads.emplace_back(common).pressure = components[axis];
      loads.back().axis = axis;
    }
  return loads;
}

void read_area_load(Reading& reading, const Table& table, int load_case) {
  const std::vector<model::PressureLoad> components = read_area_intensities(table, load_case);
  const auto add = [&](model::BodyRef on, const std::optional<Region>& area) {
    for (const model::PressureLoad& component : components) {
      reading.model.pressure_loads.emplace_back(component).on = on;
      reading.model.pressure_loads.back().over = area;
    }
  };
  const std::optional<Entry> over = table.find("over");
  std::vector<Shape> in_plane;
  for (const model::BodyRef body : read_carriers(reading, table["on"])) {
    model::PressureLoad first = components.front();
    first.on = body;
    table.check(model::pressure_carrier_fault(reading.model, first, over.has_value()));
    const std::vector<model::BodyRef> copies = read_copies(reading, table, body);
    if (!over) {
      for (const model::BodyRef copy : copies) add(copy, {});
      continue;
    }
    const std::optional<GivenPath> global = read_global_shape(reading, *over, copies);
    if (!global && in_plane.empty()) in_plane = read_shapes(reading, *over);
    const std::vector<Shape> shapes = global ? std::vector{Shape{global->edges}} : in_plane;
    check_loaded_shapes(*over, shapes);
    reading.count_places(*over, (copies.size() - 1) * shapes.size());
    for (const model::BodyRef copy : global ? global->on : copies)
      for (const Shape& shape : shapes) {
        const Region area(shape);
        if (body.kind != model::BodyKind::soil) {
          over->check(model::loaded_area_fault(reading.model, *reading.locator, area, copy));
          const auto warning = model::loaded_area_warning(reading.model, area, copy);
          if (warning && (copy == copies.front() || body.kind == model::BodyKind::wall)) reading.warn(*over, *warning);
        }
        add(copy, area);
      }
  }
}

void read_self_weight(Reading& reading, const Table& table, int load_case) {
  table.allow_only({"self_weight", "case"}, "the weight of every member, slab and wall");
  const Entry factor = table["self_weight"];
  factor.check(model::self_weight_fault(reading.model));
  if (const auto warning = model::self_weight_warning(reading.model)) reading.warn(factor, *warning);
  reading.model.cases[load_case].self_weight += factor.number();
}

void read_temperature(Reading& reading, const Table& table, int load_case) {
  table.allow_only({"temperature", "gradient", "z", "on", "case"}, "a temperature");
  for (const model::BodyRef body : read_carriers(reading, table["on"])) {
    model::TemperatureLoad load{table.line(), load_case, body, table["temperature"].number(),
                                table["gradient"].number()};
    table.check(model::temperature_fault(reading.model, load));
    const std::vector<model::BodyRef> copies = read_copies(reading, table, body);
    reading.count_places(table["on"], copies.size() - 1);
    for (const model::BodyRef copy : copies) reading.model.temperature_loads.emplace_back(load).on = copy;
  }
}

}  // namespace

void read_load(Reading& reading, const Table& table) {
  const int load_case = reading.load_case(table["case"]);
  if (table.has("self_weight"))
    read_self_weight(reading, table, load_case);
  else if (table.has("temperature") || table.has("gradient"))
    read_temperature(reading, table, load_case);
  else if (table.has("pressure") || table.has("area"))
    read_area_load(reading, table, load_case);
  else if (table.has("line") || table.has("normal"))
    read_line_load(reading, table, load_case);
  else if (table.has("force") || table.has("moment") || (table.has("at") && table["at"].is_table()))
    read_point_load(reading, table, load_case);
  else
    table.refuse(
        "needs one of the keys force, moment, line, normal, pressure, area, self_weight, temperature, gradient");
}

}  // namespace socle::reader
