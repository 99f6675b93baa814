#include <socle/problems/bodies/frame/cell_state.h>
#include <socle/problems/bodies/frame/links.h>

#include <set>

namespace socle::frame {
namespace {

HeldNode hold(const model::Support& support, int first_unknown, System& system) {
  HeldNode held;
  for (int dof = 0; dof < 6; ++dof) {
    std::optional<Settlement> settlement;
    if (support.move[dof] != 0) settlement = Settlement{*support.move_case, support.move[dof], support.line};
    held.links[dof] = support.stiffness[dof] > 0
                          ? system.link(LinearForm::of(first_unknown + dof), support.stiffness[dof], settlement)
                          : -1;
  }
  return held;
}

void link_releases(const model::Model& model, const Layout& layout, System& system) {
  for (const Cell& cell : layout.cells)
    for (const int end : {0, 1})
      for (int dof = 0; dof < 6 && cell.released[end]; ++dof)
        if (const double stiffness = model.members[cell.member].ends[end][dof]; stiffness > 0)
          system.link(LinearForm::of(cell.unknowns[cell.release_offset(end) + dof]), stiffness);
}

/// At each node, holds the displacement along the plane's normal and the rotations about the other two axes.
void hold_in_plane(int normal, const Layout& layout, System& system, std::vector<HeldNode>& held) {
  std::set<int> done;
  for (const Cell& cell : layout.cells)
    for (const int end : {0, 1}) {
      const int first = cell.unknowns[6 * end];
      if (!done.insert(first).second) continue;
      HeldNode& node = held.emplace_back(HeldNode{.unknown = first, .place = cell.ends[end]});
      for (int dof = 0; dof < 6; ++dof)
        node.links[dof] = (dof % 3 == normal) == (dof < 3) ? system.link(LinearForm::of(first + dof)) : -1;
    }
}

int tie(int unknown, const LinearForm& form, System& system) {
  return system.link(LinearForm::of(unknown).add(form, -1));
}

void tie_in_plane(int first_unknown, const Vec2& at, const Slab& slab, System& system) {
  const auto [ux, uy, rz] = slab.in_plane_at(at);
  tie(first_unknown, ux, system);
  tie(first_unknown + 1, uy, system);
  tie(first_unknown + 5, rz, system);
}

/// The joint moves with the plane that has the footprint's mean deflection and mean slopes: rx = dw/dy, ry = -dw/dx.
void join_footprint(const model::Footprint& footprint, const std::string& name, int first_unknown, Slab& slab,
                    System& system) {
  auto [deflection, slope_x, slope_y] = slab.mean_over(footprint.region);
  const Vec2 offset = footprint.at - footprint.region.centroid();
  tie_in_plane(first_unknown, footprint.at, slab, system);
  const int uz = tie(first_unknown + 2, deflection.add(slope_x, offset.x()).add(slope_y, offset.y()), system);
  const int rx = tie(first_unknown + 3, slope_y, system);
  const int ry = tie(first_unknown + 4, LinearForm().add(slope_x, -1), system);
  slab.bear({name, footprint.at, footprint.outline, [&system, uz, rx, ry](const Vector& x) {
               return Vec3(-system.force(uz, x), system.force(ry, x), -system.force(rx, x));
             }});
}

/// A rib and its slab do the same work under a linear line force and a linear line torque on each element. The forces
/// of these links are thus the loads that the slab puts on the rib.
void join_rib_cell(const model::Member& member, const Members& members, const Edge& part, Cell& cell, Slab& slab,
                   System& system) {
  const beam::Element element = members.element(cell);
  const std::array<LinearForm, 4> slab_means = slab.mean_along(part);
  const Vector at_rest = Vector::Zero(system.size());
  for (int which = 0; which < 4; ++which) {
    const beam::Load load = element.load(members.rib_intensity(cell, which));
    const Vector work = CellState(member, cell, element, load, 0, Theory::linear, at_rest).load_rate();
    LinearForm form;
    for (int i = 0; i < work.size(); ++i) form.add(cell.unknowns[i], work[i]);
    cell.rib_links.push_back(system.link(form.add(slab_means[which], -1)));
  }
}

/// Where a rib ends or meets a support, it passes on a concentrated force, and a moment if a rigid line takes it. The
/// means along its elements would tell it of that line only as the logarithm of their length.
void join_rib_end(int first_unknown, const Vec2& at, Slab& slab, System& system) {
  tie(first_unknown + 2, slab.deflection_at(at), system);
  for (const auto& [direction, slope] : slab.held_slopes_at(at))
    system.link(
        LinearForm().add(first_unknown + 3, direction.y()).add(first_unknown + 4, -direction.x()).add(slope, -1));
}

void join_ribs(const Setting& setting, const Members& members, const std::vector<model::Rib>& ribs, Slab& slab,
               Layout& layout, System& system) {
  std::set<int> tied;
  for (const model::Rib& rib : ribs) {
    const int first = layout.cell_at_stop[rib.member][rib.first_stop];
    const int last = layout.cell_at_stop[rib.member][rib.first_stop + 1] - 1;
    const double start = layout.cells[first].span[0];
    const double span = layout.cells[last].span[1] - start;
    for (int c = first; c <= last; ++c) {
      Cell& cell = layout.cells[c];
      for (const int end : {0, 1}) {
        const int unknown = cell.unknowns[6 * end];
        if (!tied.insert(unknown).second) continue;
        const Vec2 at = cell.ends[end].head<2>();
        tie_in_plane(unknown, at, slab, system);
        if (c == (end == 0 ? first : last)) join_rib_end(unknown, at, slab, system);
      }
      const Edge part = rib.path.part((cell.span[0] - start) / span, (cell.span[1] - start) / span);
      join_rib_cell(setting.model.members[rib.member], members, part, cell, slab, system);
    }
  }
}

/// For the links from `first_link` on, which tie the frame to this slab.
void mark_on_ground(std::size_t first_link, const Slab& slab, const System& system, Layout& layout) {
  std::set<int> in_plane;
  for (const LinearForm& motion : slab.in_plane_at(Vec2::Zero()))
    for (const LinearForm::Term& term : motion.terms) in_plane.insert(term.unknown);
  const auto is_in_plane = [&in_plane](const LinearForm::Term& term) { return in_plane.contains(term.unknown); };
  for (const Link& link : std::span(system.links()).subspan(first_link)) {
    if (std::ranges::any_of(link.form.terms, is_in_plane)) continue;
    for (const LinearForm::Term& term : link.form.terms)
      if (layout.first_unknown <= term.unknown && term.unknown < layout.end_unknown)
        layout.on_ground.insert(term.unknown);
  }
}

}  // namespace

std::vector<HeldNode> add_links(const Setting& setting, const Members& members, const std::vector<Slab*>& slabs,
                                Layout& layout, System& system) {
  const model::Model& model = setting.model;
  std::vector<HeldNode> held;
  for (int s = 0; s < std::ssize(model.supports); ++s)
    for (const model::Place& place : model.supports[s].places) {
      if (place.body.kind != model::BodyKind::member) continue;
      const int joint = setting.connections.joint_at(place);
      HeldNode& node = held.emplace_back(hold(model.supports[s], layout.joint_unknown(joint), system));
      node.support = s;
      node.unknown = layout.joint_unknown(joint);
      node.place = setting.connections.joints[joint];
    }
  link_releases(model, layout, system);
  if (model.plane_normal) hold_in_plane(*model.plane_normal, layout, system, held);
  for (std::size_t s = 0; s < slabs.size(); ++s) {
    const std::size_t first_link = system.links().size();
    for (const model::Footprint& footprint : setting.connections.slabs[s].footprints)
      join_footprint(footprint, model.members[footprint.member].name, layout.joint_unknown(footprint.joint), *slabs[s],
                     system);
    join_ribs(setting, members, setting.connections.slabs[s].ribs, *slabs[s], layout, system);
    if (model.slabs[s].soil || !setting.connections.slabs[s].piles.empty())
      mark_on_ground(first_link, *slabs[s], system, layout);
  }
  return held;
}

}  // namespace socle::frame
