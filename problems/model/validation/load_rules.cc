#include <fmt/format.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/validation/subject.h>

#include <algorithm>
#include <cmath>

namespace socle::model {
namespace {

template <class Body>
bool any_weighs(const std::vector<Body>& bodies) {
  return std::ranges::any_of(bodies, [](const Body& body) { return body.material.weight > 0; });
}

/// A formula tests its own values.
void validate_intensity(const Subject& subject, std::string_view key, const Expression& intensity) {
  if (intensity.is_constant()) subject.check(key, finite_fault(intensity(Vec3::Zero())));
}

void validate_load(Site& site, const Subject& subject, const PointLoad& load) {
  subject.check("on", point_carrier_fault(load.place.body));
  validate_place(site, subject, load.place);
  for (int dof = 0; dof < 6; ++dof) {
    const std::string_view key = dof < 3 ? "force" : "moment";
    const double component = (dof < 3 ? load.force : load.moment)[dof % 3];
    subject.number(key, component, ranges::any);
    if (component != 0) subject.check(key, carried_fault(site.model(), load.place.body, dof));
  }
}

void validate_load(Site& site, const Subject& subject, const LineLoad& load) {
  const Model& model = site.model();
  subject.body(model, load.on);
  subject.check("on", line_carrier_fault(model, load.on));
  for (int dof = 0; dof < 3; ++dof) {
    validate_intensity(subject, "intensity", load.intensity[dof]);
    if (!load.intensity[dof].is_zero()) subject.check("intensity", carried_fault(model, load.on, dof));
  }
  validate_intensity(subject, "normal", load.normal);
  subject.require(load.normal.is_zero() || load.on.kind == BodyKind::wall, "normal", "has a meaning only on a wall");
  if (load.on.kind == BodyKind::member) {
    subject.require(load.along.empty(), "along", "has no meaning on a member, which takes a range");
    for (const double end : load.range) subject.number("range", end, ranges::fraction);
    subject.check("range", loaded_range_fault(model, load));
    return;
  }
  subject.require(load.range[0] == 0 && load.range[1] == 1, "range", "has a meaning only on a member");
  validate_along(site, subject, load.on, load.along);
  if (!load.normal.is_zero()) subject.check("normal", normal_load_fault(site.locator(), load, 2 * model.reach()));
}

void validate_load(Site& site, const Subject& subject, const PressureLoad& load) {
  const Model& model = site.model();
  if (load.axis) subject.index("axis", *load.axis, 3, "axis");
  subject.check(pressure_carrier_fault(model, load, load.over.has_value()));
  validate_intensity(subject, "pressure", load.pressure);
  if (!load.over) return;
  validate_region(model, subject, "over", *load.over);
  if (load.on.kind == BodyKind::soil) return;
  // A piece of a load that steps may be too thin to overlap anything.
  const double reach = model.reach();
  const bool is_sliver = load.over->area() <= 2 * reach * load.over->bounds().diagonal();
  if (is_sliver && site.locator().plate(load.on).contains(load.over->edges.front().from, 10 * reach)) return;
  subject.check("over", loaded_area_fault(model, site.locator(), *load.over, load.on));
}

void validate_load(Site& site, const Subject& subject, const TemperatureLoad& load) {
  subject.body(site.model(), load.on);
  subject.number("temperature", load.temperature, ranges::any);
  subject.number("gradient", load.gradient, ranges::any);
  subject.check(temperature_fault(site.model(), load));
}

template <class Load>
void validate_each_load(Site& site, std::string_view kind, const std::vector<Load>& loads) {
  for (std::size_t i = 0; i < loads.size(); ++i) {
    const Subject subject(kind, i, loads[i].line);
    subject.index("load_case", loads[i].load_case, site.model().cases.size(), "load case");
    validate_load(site, subject, loads[i]);
  }
}

}  // namespace

Fault carried_fault(const Model& model, BodyRef on, int dof) {
  const BodyKind kind = on.kind;
  if (kind == BodyKind::member) return out_of_plane_fault(model, dof);
  if (kind == BodyKind::wall && !is_shell_wall(model, on) && dof % 2 == 1)
    return "a wall carries loads only in its own plane, x-z";
  if (kind == BodyKind::pile && dof != 2 && !is_bonded_pile(model, on))
    return R"(a pile carries only a vertical force, unless its soil has contact = "bonded")";
  return {};
}

Fault point_carrier_fault(BodyRef on) {
  if (on.kind != BodyKind::soil) return {};
  return "a soil takes a pressure over a shape, not a point force";
}

Fault line_carrier_fault(const Model& model, BodyRef on) {
  if (on.kind != BodyKind::soil && on.kind != BodyKind::pile) return {};
  return "a line load acts on a member, slab or wall, not on " + body_title(model, on);
}

Finding pressure_carrier_fault(const Model& model, const PressureLoad& load, bool has_over) {
  const BodyRef on = load.on;
  if (on.kind == BodyKind::slab || is_shell_wall(model, on)) return {};
  if (load.axis)
    return KeyFault{"on", "a force per area acts on a slab, or a wall with a plan, not on " + body_title(model, on)};
  if (on.kind != BodyKind::soil)
    return KeyFault{"on", "a pressure acts on a slab or soil, not on " + body_title(model, on) +
                              "; a wall takes one if it has a plan"};
  if (!has_over) return KeyFault{"", "a soil is endless, so a pressure on it needs over"};
  return {};
}

Finding temperature_fault(const Model& model, const TemperatureLoad& load) {
  const auto [kind, index] = load.on;
  const std::string title = body_title(model, load.on);
  if (kind != BodyKind::member && kind != BodyKind::slab && !is_shell_wall(model, load.on))
    return KeyFault{"on", "a temperature acts on a member, a slab or a wall with a plan, not on " + title};
  if (material_of(model, load.on).alpha == 0)
    return KeyFault{"on", fmt::format("the material of {} has no alpha, so a temperature does nothing to it", title)};
  if (kind == BodyKind::slab && load.temperature != 0 && !model.slabs[index].is_elastic)
    return KeyFault{
        "temperature",
        fmt::format(R"({} is rigid in its plane, so it cannot expand; give it membrane = "elastic")", title)};
  if (kind != BodyKind::member || load.gradient == 0) return {};
  const Member& member = model.members[index];
  if (member.is_bar()) return KeyFault{"gradient", title + " is a bar, which does not bend"};
  if (model.plane_normal && std::abs(member.axis.axes(0)(*model.plane_normal, 2)) > 0.5)
    return KeyFault{"gradient", *out_of_plane_fault(model, *model.plane_normal)};
  return {};
}

Fault loaded_range_fault(const Model& model, const LineLoad& load) {
  if (load.range[0] >= load.range[1]) return "its start must be less than its end";
  // An expression that is not finite on the member is refused here, so that `socle check` finds it too.
  const MemberAxis& axis = model.members[load.on.index].axis;
  for (const Expression& intensity : load.intensity)
    for (const double t : {0.0123, 0.4567, 0.9877})
      if (!intensity.is_constant())
        static_cast<void>(intensity(axis.point(std::lerp(load.range[0], load.range[1], t))));
  return {};
}

Fault normal_load_fault(const Locator& locator, const LineLoad& load, double tolerance) {
  for (const Edge& part : load.along)
    if (boundary_under(part, locator.region(load.on), tolerance) == nullptr)
      return fmt::format("acts only on the boundary, but at {} the line is inside the wall", to_text(part.point(0.5)));
  return {};
}

Fault loaded_area_fault(const Model& model, const Locator& locator, const Region& over, BodyRef on) {
  const double reach = model.reach();
  if (overlap(over, locator.plate(on).round(over.bounds(), reach), reach)) return {};
  const Region& region = locator.region(on);
  double gap = std::numeric_limits<double>::infinity();
  for (const Edge& edge : over.edges) gap = std::min(gap, region.boundary_distance(edge.from));
  for (const Edge& edge : region.edges) gap = std::min(gap, over.boundary_distance(edge.from));
  return fmt::format("the shape touches nothing: it misses {}, which is {:.4g} away", body_title(model, on), gap);
}

Fault self_weight_fault(const Model& model) {
  return model.plane_normal && any_weighs(model.members) ? out_of_plane_fault(model, 2) : Fault();
}

std::optional<std::string> loaded_area_warning(const Model& model, const Region& over, BodyRef on) {
  const Shape& outline = on.kind == BodyKind::wall ? model.walls[on.index].outline : model.slabs[on.index].outline;
  const double covered = intersection(over, Region(outline), model.reach()).area();
  if (covered >= 0.999 * over.area()) return {};
  return fmt::format("{:.3g} % of the shape lies outside {}, and puts no load on it", 100 * (1 - covered / over.area()),
                     body_title(model, on));
}

std::optional<std::string> self_weight_warning(const Model& model) {
  if (any_weighs(model.members) || any_weighs(model.slabs) || any_weighs(model.walls)) return {};
  return "it adds no load, since no member, slab or wall is of a material with a weight";
}

void validate_loads(Site& site) {
  const Model& model = site.model();
  Subject("model", 0).check("cases", count_fault(model.cases.size(), model.limit(limits::load_cases), "load cases"));
  UniqueNames names("load case");
  const Fault of_weight = self_weight_fault(model);
  for (const LoadCase& load_case : model.cases) {
    const Subject subject("load case", load_case.name, 0);
    names.add(subject, load_case.name);
    subject.check("self_weight", finite_fault(load_case.self_weight));
    if (load_case.self_weight != 0) subject.check("self_weight", of_weight);
  }
  validate_each_load(site, "point load", model.point_loads);
  validate_each_load(site, "line load", model.line_loads);
  validate_each_load(site, "pressure load", model.pressure_loads);
  validate_each_load(site, "temperature load", model.temperature_loads);
}

}  // namespace socle::model
