#include <socle/problems/components/ground/bare_loads.h>
#include <socle/problems/components/ground/sizes.h>

#include <algorithm>

namespace socle::ground {
namespace {

/// Cells overhang an arc a little, and a formula need not hold out there.
Vec2 pulled_inside(const Region& region, const Vec2& at) {
  if (region.contains(at, 0)) return at;
  const Edge& edge = *std::ranges::min_element(region.edges, {}, [&](const Edge& e) { return e.distance(at); });
  const double t = edge.nearest(at);
  return edge.point(t) + 1e-9 * edge.length() * left_of(edge.tangent(t));
}

Vec6 fitted_pressure(const BareLoad& load, const soil::PreparedCell& cell, double z) {
  if (load.given.pressure.is_constant()) return Vec6::Constant(load.given.pressure(Vec3::Zero()));
  soil::Samples samples;
  cell.patch.sample({5, 5}, samples);
  Vec6 work = Vec6::Zero();
  for (int i = 0; i < samples.count; ++i) {
    const Vec2 at = pulled_inside(load.region, samples.at[i]);
    work += load.given.pressure({at.x(), at.y(), z}) / cell.cell.area() * samples.weights[i];
  }
  // The inverse of the shapes' mass matrix.
  Eigen::Matrix<double, 6, 6> inverse;
  const Mat3 mixed = 30 * Mat3::Identity() - Mat3::Constant(24);
  inverse << 30 * Mat3::Identity() + Mat3::Constant(6), mixed, mixed, 75 * Mat3::Identity() - Mat3::Constant(9);
  return inverse * work;
}

}  // namespace

bool BareLoad::is_approximate() const {
  return !given.pressure.is_constant() || std::ranges::any_of(region.edges, &Edge::is_arc);
}

Wrench traction_resultant(const soil::Cell& cell, const Vec6& traction, double z, int axis) {
  const Vec2 middle = cell.point(Vec3::Constant(1.0 / 3));
  // A corner's shape acts 2/5 of the way from the middle to it, and that of the opposite edge 1/5 the other way.
  Vec2 moment = Vec2::Zero();
  for (int i = 0; i < 3; ++i) moment += (2 * traction[i] - traction[i + 3]) * (cell.corners[i] - middle);
  moment *= cell.area() / 30;
  return {{middle.x(), middle.y(), z},
          cell.area() * traction.mean() * Vec3::Unit(axis),
          cross(Vec3(moment.x(), moment.y(), 0), Vec3(Vec3::Unit(axis)))};
}

std::vector<BareLoad> bare_loads(const Setting& setting, int soil) {
  const double z = setting.model.soils[soil].z;
  std::vector<BareLoad> loads;
  for (const model::PressureLoad& given : setting.model.pressure_loads) {
    if (given.on != model::BodyRef{model::BodyKind::soil, soil}) continue;
    BareLoad& load = loads.emplace_back(BareLoad{given, Region(*given.over)});
    const TriangleMesh mesh = load_mesh(setting, given);
    for (int i = 0; i < mesh.size(); ++i) {
      const soil::PreparedCell& cell = load.cells.emplace_back(soil::Cell{mesh.corners(i)});
      load.resultant +=
          traction_resultant(cell.cell, -load.pressures.emplace_back(fitted_pressure(load, cell, z)), z, 2);
    }
  }
  return loads;
}

}  // namespace socle::ground
