#include <fmt/format.h>
#include <socle/meshes/box_index.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/pile_levels.h>
#include <socle/problems/model/shells.h>

#include <socle/problems/model/errors.h>
#include <algorithm>

namespace socle::model {

std::vector<BodyRef> all_bodies(const Model& model) {
  const std::array counts{model.members.size(), model.slabs.size(), model.walls.size(), model.soils.size(),
                          model.piles.size()};
  std::vector<BodyRef> bodies;
  for (std::size_t kind = 0; kind < counts.size(); ++kind)
    for (int i = 0; i < static_cast<int>(counts[kind]); ++i) bodies.push_back({static_cast<BodyKind>(kind), i});
  return bodies;
}

const std::string& body_name(const Model& model, BodyRef body) {
  if (body.kind == BodyKind::member) return model.members[body.index].name;
  if (body.kind == BodyKind::slab) return model.slabs[body.index].name;
  if (body.kind == BodyKind::wall) return model.walls[body.index].name;
  if (body.kind == BodyKind::soil) return model.soils[body.index].name;
  return model.piles[body.index].name;
}

int copy_number(const Model& model, BodyRef body) {
  const auto among = [&](const auto& bodies) { return body.index < std::ssize(bodies) ? bodies[body.index].copy : 0; };
  if (body.kind == BodyKind::member) return among(model.members);
  if (body.kind == BodyKind::slab) return among(model.slabs);
  return body.kind == BodyKind::wall ? among(model.walls) : 0;
}

std::vector<BodyRef> copies_of(const Model& model, BodyRef body) {
  std::vector<BodyRef> copies{{body.kind, body.index - copy_number(model, body)}};
  while (copy_number(model, {body.kind, copies.back().index + 1}) > 0)
    copies.push_back({body.kind, copies.back().index + 1});
  return copies;
}

bool is_shell_wall(const Model& model, BodyRef body) {
  return body.kind == BodyKind::wall && model.walls[body.index].is_shell();
}

std::string body_title(const Model& model, BodyRef body) {
  std::string title = fmt::format("{} \"{}\"", body_kind_names[static_cast<int>(body.kind)], body_name(model, body));
  if (copy_number(model, body) == 0 && copy_number(model, {body.kind, body.index + 1}) == 0) return title;
  if (body.kind == BodyKind::slab) return fmt::format("{} (z = {:.10g})", title, model.slabs[body.index].z);
  return fmt::format("{} (from {})", title,
                     body.kind == BodyKind::member ? to_text(model.members[body.index].axis.point(0))
                                                   : to_text(Vec2(from_plane(model, body, Vec2::Zero()).head<2>())));
}

std::vector<std::string_view> body_quantities(const Model& model, BodyRef body) {
  std::vector<std::string_view> names(dof_names.begin(), dof_names.end());
  const auto add = [&names](std::initializer_list<std::string_view> more) {
    for (const std::string_view name : more) names.push_back(name);
  };
  if (body.kind == BodyKind::member) add({"N", "Vy", "Vz", "T", "My", "Mz"});
  if (body.kind == BodyKind::member && model.members[body.index].flange) add({"N_total", "Vz_total", "My_total"});
  if (body.kind == BodyKind::slab)
    add({"mx", "my", "mxy", "m1", "m2", "qx", "qy", "mx_bottom", "my_bottom", "mx_top", "my_top"});
  if (body.kind == BodyKind::slab && model.slabs[body.index].is_elastic) add({"nx", "ny", "nxy"});
  if (body.kind == BodyKind::slab && model.slabs[body.index].soil) add({"soil_pressure"});
  if (body.kind == BodyKind::wall) add({"sx", "sz", "sxz", "s1", "s2", "angle1"});
  if (is_shell_wall(model, body)) add({"mx", "mz", "mxz"});
  if (body.kind == BodyKind::pile) add({"force", "base_force"});
  return names;
}

bool is_bonded_pile(const Model& model, BodyRef body) {
  return body.kind == BodyKind::pile && model.soils[model.piles[body.index].soil].is_bonded;
}

std::vector<std::string> mean_quantities(const Model& model, BodyRef body) {
  std::vector<std::string> names;
  const std::vector<std::string_view> all = body_quantities(model, body);
  for (std::size_t i = dof_names.size(); i < all.size(); ++i)
    if ((body.kind == BodyKind::slab || body.kind == BodyKind::wall) && all[i] != "angle1")
      names.push_back(fmt::format("{}_mean", all[i]));
  return names;
}

std::vector<std::string> peak_quantities(const Model& model, BodyRef body) {
  if (body.kind == BodyKind::soil) return {"uz"};
  if (is_bonded_pile(model, body)) return {"ux", "uy", "uz", "force", "Vx", "Vy", "T", "Mx", "My"};
  if (body.kind == BodyKind::pile) return {"uz", "force"};
  std::vector<std::string> names;
  for (const std::string_view name : body_quantities(model, body))
    if (!name.starts_with('r') && name != "angle1" && !name.ends_with("_total")) names.emplace_back(name);
  std::ranges::move(mean_quantities(model, body), std::back_inserter(names));
  return names;
}

double model_size(const Model& model) {
  Bounds box;
  for (const Member& member : model.members) {
    const int steps = member.axis.is_arc() ? 64 : 1;
    for (int i = 0; i <= steps; ++i) box.include(member.axis.point(1.0 * i / steps));
  }
  for (const Slab& slab : model.slabs) box.include(Region(slab.outline).bounds(), slab.z);
  for (const Wall& wall : model.walls) {
    const auto [low, high] = Region(wall.outline).bounds();
    if (!wall.is_shell()) box.include(Vec3(low.x(), wall.y, low.y())).include(Vec3(high.x(), wall.y, high.y()));
    for (const Vec2& corner : wall.plan)
      box.include(Box{corner, corner}, low.y()).include(Box{corner, corner}, high.y());
  }
  for (const PileGroup& group : model.piles)
    for (std::size_t i = 0; i < group.at.size(); ++i) {
      const Box head = box_round(group.at[i], group.sizes[i].diameter / 2);
      const double z = model.soils[group.soil].z;
      box.include(head, z).include(head, z - group.sizes[i].length);
    }
  if (box.diagonal() > 0) return box.diagonal();
  for (const PressureLoad& load : model.pressure_loads)
    if (load.over) box.include(load.over->bounds(), model.soils[load.on.index].z);
  for (const Probe& probe : model.probes) box.include(probe.place.at);
  return box.diagonal() > 0 ? box.diagonal() : 1;
}

Vec3 from_plane(const Model& model, BodyRef body, const Vec2& point) {
  if (is_shell_wall(model, body)) {
    const std::vector<PlanPiece> pieces = plan_pieces(model.walls[body.index]);
    return std::find_if(pieces.begin(), pieces.end() - 1, [&](const PlanPiece& piece) { return point.x() <= piece.to; })
        ->frame.global(point);
  }
  if (body.kind == BodyKind::wall) return {point.x(), model.walls[body.index].y, point.y()};
  if (body.kind == BodyKind::slab) return {point.x(), point.y(), model.slabs[body.index].z};
  if (body.kind == BodyKind::soil) return {point.x(), point.y(), model.soils[body.index].z};
  return {point.x(), point.y(), pile_levels(model, model.piles[body.index].soil, point).head};
}

Vec2 to_plane(const Model& model, BodyRef body, const Vec3& point) {
  if (!is_shell_wall(model, body)) return to_plane(body, point);
  return std::ranges::min(plan_pieces(model.walls[body.index]), {},
                          [&](const PlanPiece& piece) { return piece.distance(point); })
      .nearest(point);
}

Vec2 to_plane(BodyRef body, const Vec3& point) { return {point.x(), point[body.kind == BodyKind::wall ? 2 : 1]}; }

Region body_region(const Model& model, BodyRef body) {
  return body.kind == BodyKind::wall ? model.walls[body.index].region() : model.slabs[body.index].region();
}

const Material& material_of(const Model& model, BodyRef body) {
  if (body.kind == BodyKind::member) return model.members[body.index].material;
  return body.kind == BodyKind::slab ? model.slabs[body.index].material : model.walls[body.index].material;
}

}  // namespace socle::model
