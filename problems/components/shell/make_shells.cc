#include <socle/problems/components/shell/be/be_shell.h>
#include <socle/problems/components/shell/fe/fe_shell.h>
#include <socle/problems/components/shell/make_shells.h>

#include <algorithm>
#include <cassert>
#include <map>
#include <set>

namespace socle {
namespace {

/// Geometry and stiffness as a row of numbers, to be compared exactly.
struct Signature {
  std::vector<double> numbers;

  Signature& operator<<(double number) {
    numbers.push_back(number);
    return *this;
  }
  Signature& operator<<(const Vec2& at) { return *this << at.x() << at.y(); }
  Signature& operator<<(const std::vector<Edge>& edges) {
    *this << edges.size();
    for (const Edge& edge : edges) *this << edge.from << edge.to << edge.bulge;
    return *this;
  }
  bool operator<(const Signature& other) const { return numbers < other.numbers; }
};

/// All that decides the slab's matrix on a given mesh.
Signature stiffness_signature(const model::Model& model, const model::Connections& connections, int index) {
  const model::Slab& slab = model.slabs[index];
  Signature signature;
  signature << slab.region().edges << slab.outline.is_circle << slab.thickness << slab.material.E << slab.material.nu;
  for (const model::SlabEdge& edge : slab.edges) signature << edge.k << edge.k_phi << edge.symmetry;
  signature << slab.is_elastic << slab.in_plane.size() << slab.zones.size() << connections.shells[index].joints;
  for (const model::RigidJoint& joint : connections.shells[index].rigid_joints) signature << joint.region.edges;
  for (const model::WallEdge& edge : slab.in_plane) signature << edge.k_n << edge.k_t;
  for (const model::Zone& zone : slab.zones) signature << zone.outline.edges << zone.thickness;
  signature << connections.shells[index].footprints.size() << connections.shells[index].ribs.size();
  for (const model::Rib& rib : connections.shells[index].ribs) signature << std::vector{rib.path};
  for (const model::Support& support : model.supports) {
    if (support.on != model::BodyRef{model::BodyKind::slab, index}) continue;
    signature << support.along << support.places.size() << support.columns.size();
    for (const model::Place& place : support.places) signature << Vec2(place.at.head<2>());
    for (const model::ColumnSize& column : support.columns) signature << column.size << column.axis << column.is_round;
    for (int dof = 0; dof < 6; ++dof) signature << support.stiffness[dof] << (support.move[dof] != 0);
  }
  return signature;
}

/// The places at which forces enter, which the mesh follows.
std::set<Signature> force_signatures(const model::Model& model, const model::Connections& connections, int index) {
  const model::BodyRef body{model::BodyKind::slab, index};
  enum Kind { footprint, point, line, patch, varying, gradient };
  const bool is_elastic = model.slabs[index].is_elastic;
  std::set<Signature> places;
  for (const model::Footprint& one : connections.shells[index].footprints)
    places.insert(Signature() << footprint << one.region.edges);
  for (const model::PointLoad& load : model.point_loads)
    if (load.place.body == body && (is_elastic || load.force.z() != 0 || !load.moment.head<2>().isZero(0)))
      places.insert(Signature() << point << Vec2(load.place.at.head<2>()));
  for (const model::Analysis& analysis : model.analyses)
    if (analysis.influence)
      if (const model::Place& source = model.probes[analysis.influence->probe].place; source.body == body)
        places.insert(Signature() << point << Vec2(source.at.head<2>()));
  // Where an expression varies is not known, so only the same load will do.
  for (const model::LineLoad& load : model.line_loads) {
    if (load.on != body || (!is_elastic && load.intensity[2].is_zero())) continue;
    places.insert(Signature() << line << load.along);
    if (!load.intensity[2].is_constant()) places.insert(Signature() << varying << load.line);
  }
  for (const model::PressureLoad& load : model.pressure_loads) {
    if (load.on != body || (!is_elastic && load.axis.value_or(2) != 2)) continue;
    if (load.over) places.insert(Signature() << patch << load.over->edges);
    if (!load.pressure.is_constant()) places.insert(Signature() << varying << load.line);
  }
  for (const model::TemperatureLoad& load : model.temperature_loads)
    if (load.on == body && load.gradient != 0) places.insert(Signature() << gradient);
  return places;
}

}  // namespace

std::vector<std::vector<int>> alike_slabs(const model::Model& model, const model::Connections& connections) {
  std::vector<std::vector<int>> sets;
  std::map<Signature, std::size_t> set_of;
  for (int index = 0; index < std::ssize(model.slabs); ++index) {
    const model::Slab& slab = model.slabs[index];
    std::size_t set = sets.size();
    const auto touches = [index](const model::Addition& added) { return std::ranges::count(added.slabs, index) > 0; };
    if (slab.method == model::Method::fe && !slab.mesh && !slab.soil && connections.shells[index].piles.empty() &&
        std::ranges::none_of(model.additions, touches)) {
      Signature signature = stiffness_signature(model, connections, index);
      for (const Signature& place : force_signatures(model, connections, index))
        std::ranges::copy(place.numbers, std::back_inserter(signature.numbers));
      set = set_of.emplace(std::move(signature), set).first->second;
    }
    if (set == sets.size()) sets.emplace_back();
    sets[set].push_back(index);
  }
  return sets;
}

std::vector<std::unique_ptr<ShellComponent>> make_shells(const Setting& setting, const std::vector<int>& alike) {
  const model::Shell& first = setting.connections.shells[alike.front()];
  if (first.is_wall() || first.plate.method == model::Method::fe) return shell::make_fe_shells(setting, alike);
  assert(alike.size() == 1);
  std::vector<std::unique_ptr<ShellComponent>> slabs;
  slabs.push_back(shell::make_be_shell(setting, alike.front()));
  return slabs;
}

}  // namespace socle
