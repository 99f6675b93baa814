#include <socle/elements/plate/bending_law.h>
#include <socle/problems/components/shell/plan.h>

#include <socle/problems/model/bodies.h>
#include <socle/problems/model/edge_runs.h>
#include <algorithm>
#include <cmath>

namespace socle::shell {
namespace {

double span_of(const Region& region) {
  double perimeter = 0;
  for (const Edge& edge : region.edges) perimeter += edge.length();
  return 2 * region.area() / perimeter;
}

}  // namespace

std::vector<Restraint> restraints_of(const model::Support& support) {
  std::vector<Restraint> restraints;
  for (const int dof : {2, 3, 4}) {
    if (support.stiffness[dof] == 0) continue;
    restraints.push_back({dof, support.stiffness[dof]});
    if (support.move_case && support.move[dof] != 0)
      restraints.back().settlement = Settlement{*support.move_case, support.move[dof], support.line};
  }
  return restraints;
}

Plan::Plan(const Setting& setting, int index)
    : setting(setting),
      index(index),
      connections(setting.connections.shells[index]),
      plate(connections.plate),
      body(connections.body),
      origin(connections.region.bounds().center()),
      frame{connections.frame.global(origin), connections.frame.axes},
      reach(setting.model.reach()),
      region(local(connections.region)),
      span(span_of(region)),
      heating(model::heatings(setting.model, body.kind)[body.index]),
      graph_(reach) {
  add_boundary();
  add_inner_lines();
  for (int i = 0; i < std::ssize(lines_); ++i) {
    graph_.add(lines_[i].path, i);
    line_index_.add(box_round(lines_[i].path, 2 * reach));
  }
  for (int i = 0; i < std::ssize(setting.model.probes); ++i)
    if (holds(setting.model.probes[i].place)) probes_.push_back(i);
}

void Plan::add_boundary() {
  const std::vector<model::EdgeRun> runs = model::edge_runs(plate);
  for (int i = 0; i < std::ssize(region.edges); ++i) {
    const int side = connections.outline_edges[i];
    if (side < 0) {
      lines_.push_back({Line::Kind::hole, region.edges[i]});
      continue;
    }
    const auto run = std::ranges::upper_bound(runs, side, {}, &model::EdgeRun::end);
    Line& line = lines_.emplace_back(Line{Line::Kind::edge, region.edges[i], static_cast<int>(run - runs.begin())});
    if (plate.edges[side].k > 0) line.restraints.push_back({Restraint::deflection, plate.edges[side].k});
    if (plate.edges[side].k_phi > 0) line.restraints.push_back({Restraint::across, plate.edges[side].k_phi});
    if (!plate.in_plane.empty()) line.in_plane = plate.in_plane[side];
  }
}

void Plan::add_inner_lines() {
  for (const int owner : supports()) {
    const model::Support& support = setting.model.supports[owner];
    for (const Edge& path : support.along)
      for (const Edge& part : parts_of(path))
        lines_.push_back(is_wall() ? Line{Line::Kind::joint, part}
                                   : Line{Line::Kind::wall, part, owner, restraints_of(support)});
  }
  const auto add_outline = [this](const Region& outline) {
    for (const Edge& path : outline.edges)
      for (const Edge& part : parts_of(path)) lines_.push_back({Line::Kind::zone, part});
  };
  for (const model::Zone& zone : plate.zones) {
    const Region outline(zone.outline);
    zones_.push_back({intersection(local(outline), region, reach), zone.thickness});
    add_outline(outline);
  }
  for (const model::RigidJoint& joint : connections.rigid_joints) {
    rigid_index_.add(rigid_joints_.emplace_back(local(joint.region)).bounds());
    add_outline(joint.region);
  }
  for (const model::Rib& rib : connections.ribs) lines_.push_back({Line::Kind::rib, local(rib.path)});
  for (const Edge& joint : connections.joints) lines_.push_back({Line::Kind::joint, local(joint)});
}

std::vector<int> Plan::lines_through(const Vec2& at) const {
  std::vector<int> found = line_index_.meeting({at, at});
  std::erase_if(found, [&](int line) { return lines_[line].path.distance(at) > 2 * reach; });
  return found;
}

Region Plan::local(Region global) const {
  for (Edge& edge : global.edges) edge = local(edge);
  return global;
}

Vec2 Plan::place(const Vec3& global) const {
  Vec2 at = connections.frame.in_plane(global) - origin;
  const std::vector<int> touched = lines_through(at);
  if (touched.empty()) return at;
  for (const Vec2& vertex : graph_.vertices())
    if ((vertex - at).norm() <= 2 * reach) return vertex;
  const Edge& path = lines_[touched.front()].path;
  return path.point(path.nearest(at));
}

std::vector<Edge> Plan::parts_of(const Edge& global) const {
  const std::vector<Edge> parts = split(local(global), region.edges, reach);
  const auto is_own = [this](const Edge& part) {
    const Vec2 middle = part.point(0.5);
    if (!region.contains(middle, reach)) return false;
    const std::span earlier(setting.connections.shells.data(), is_wall() ? index : 0);
    return std::ranges::none_of(earlier, [&](const model::Shell& other) {
      return other.body == body && other.region.contains(middle + origin, reach);
    });
  };
  std::vector<Edge> kept;
  std::ranges::copy_if(parts, std::back_inserter(kept), is_own);
  return kept;
}

Wrench Plan::wrench(const Resultant& resultant) const {
  return {frame.origin, resultant[0] * frame.normal(), frame.direction({resultant[2], -resultant[1]})};
}

Wrench Plan::plane_wrench(const Vec3& forces) const {
  return {frame.origin, frame.direction(forces.head<2>()), forces[2] * frame.normal()};
}

double Plan::thickness_at(const Vec2& at) const {
  for (const Zone& zone : zones_)
    if (zone.region.contains(at, 0)) return zone.thickness;
  return plate.thickness;
}

bool Plan::is_in_rigid_joint(const Vec2& at) const {
  return !rigid_joints_.empty() && std::ranges::any_of(rigid_index_.meeting({at, at}),
                                                       [&](int joint) { return rigid_joints_[joint].contains(at, 0); });
}

double Plan::stiffening_at(const Vec2& at) const {
  return is_in_rigid_joint(at) ? std::clamp(10 / setting.model.mesh.tolerance, 1e4, 1e6) : 1;
}

bool Plan::is_stiffened(double rigidity) const {
  return !rigid_joints_.empty() && rigidity != this->rigidity(plate.thickness) &&
         std::ranges::none_of(zones_, [&](const Zone& zone) { return rigidity == this->rigidity(zone.thickness); });
}

double Plan::plane_stiffness_at(const Vec2& at) const {
  return stiffening_at(at) * plate.material.E * thickness_at(at);
}

double Plan::rigidity(double thickness) const {
  return plate::flexural_rigidity(plate.material.E, plate.material.nu, thickness);
}

double Plan::rigidity_at(const Vec2& at) const { return stiffening_at(at) * rigidity(thickness_at(at)); }

double Plan::least_rigidity() const {
  double thickness = plate.thickness;
  for (const Zone& zone : zones_) thickness = std::min(thickness, zone.thickness);
  return rigidity(thickness);
}

std::vector<int> Plan::supports() const {
  std::vector<int> found;
  for (int i = 0; i < std::ssize(setting.model.supports); ++i)
    if (setting.model.supports[i].on == body) found.push_back(i);
  return found;
}

bool Plan::is_single(const model::Support& support) const {
  return support.places.size() == 1 &&
         std::ranges::count(setting.model.supports, support.name, &model::Support::name) == 1;
}

std::string Plan::title() const { return model::body_title(setting.model, body); }

int nearest_global_dof(const Plan& plan, int dof) {
  int axis = 0;
  plan.frame.axes.col(dof % 3).cwiseAbs().maxCoeff(&axis);
  return dof - dof % 3 + axis;
}

}  // namespace socle::shell
