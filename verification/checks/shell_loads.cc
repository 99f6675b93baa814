#include <socle/elements/common/gauss.h>
#include <socle/meshes/clipping.h>
#include <socle/verification/checks/shell_loads.h>

#include <algorithm>
#include <cmath>

namespace socle::checks {
namespace {

/// Points in rows, so that the loads on a wall come to few heights.
std::vector<AreaPoint> rows_over(const Region& region, double step, double reach) {
  std::vector<AreaPoint> points;
  const std::vector<double> limits = band_limits(region.edges, step, reach);
  for (std::size_t i = 0; i + 1 < limits.size(); ++i)
    for (const auto& [up, height] : gauss(2))
      for (const Edge& chord : chords_at(region, std::lerp(limits[i], limits[i + 1], up)))
        for (const auto& [t, width] : gauss(8))
          points.push_back({chord.point(t), height * (limits[i + 1] - limits[i]) * width * chord.length()});
  return points;
}

void add_area_loads(const model::Model& model, const model::Shell& shell, const model::Loading& loading, double step,
                    std::vector<Wrench>& lumps) {
  const auto spread = [&](const Region& over, const model::Expression& intensity, const Vec3& direction) {
    if (direction.isZero(0)) return;
    for (const auto& [at, area] : rows_over(over, step, model.reach()))
      lumps.push_back({shell.frame.global(at), area * intensity(shell.frame.global(at)) * direction});
  };
  Vec3 gravity = Vec3::Zero();
  for (std::size_t c = 0; c < model.cases.size(); ++c)
    gravity.z() -= loading[c] * model.cases[c].self_weight * shell.plate.material.weight;
  spread(shell.region, model::Expression(shell.plate.thickness), gravity);
  for (const model::Zone& zone : shell.plate.zones)
    spread(intersection(Region(zone.outline), shell.region, model.reach()),
           model::Expression(zone.thickness - shell.plate.thickness), gravity);
  for (const model::PressureLoad& load : model.pressure_loads)
    if (load.on == shell.body)
      spread(load.over ? intersection(*load.over, shell.region, model.reach()) : shell.region, load.pressure,
             loading[load.load_case] * (load.axis ? Vec3(Vec3::Unit(*load.axis)) : Vec3(-shell.frame.normal())));
}

void add_line_load(const model::LineLoad& load, double factor, const std::vector<const model::Shell*>& shells,
                   double step, double reach, std::vector<Wrench>& lumps) {
  std::vector<Edge> borders;
  for (const model::Shell* shell : shells)
    if (shell->body == load.on) borders.insert(borders.end(), shell->region.edges.begin(), shell->region.edges.end());
  for (const Edge& path : load.along)
    for (const Edge& piece : split(path, borders, reach)) {
      const auto shell = std::ranges::find_if(shells, [&](const model::Shell* one) {
        return one->body == load.on && one->region.contains(piece.point(0.5), reach);
      });
      const int parts = shell == shells.end() ? 0 : static_cast<int>(std::ceil(piece.length() / step));
      for (int part = 0; part < parts; ++part)
        for (const auto& [within, weight] : gauss(2)) {
          const double t = (part + within) / parts;
          const Vec3 at = (*shell)->frame.global(piece.point(t));
          Vec3 force = -load.normal(at) * (*shell)->frame.direction(left_of(piece.tangent(t)));
          for (int i = 0; i < 3; ++i) force[i] += load.intensity[i](at);
          lumps.push_back({at, factor * weight * piece.length() / parts * force});
        }
    }
}

}  // namespace

std::vector<double> band_limits(const std::vector<Edge>& boundary, double step, double reach) {
  Region whole;
  whole.edges = boundary;
  if (whole.empty()) return {};
  std::vector corners{whole.bounds().low.y(), whole.bounds().high.y()};
  for (const Edge& edge : boundary) corners.push_back(edge.from.y());
  std::sort(corners.begin(), corners.end());
  std::vector limits{corners.front()};
  for (const double to : corners) {
    const double from = limits.back();
    const int parts = to - from > reach ? static_cast<int>(std::ceil((to - from) / step)) : 0;
    for (int part = 1; part <= parts; ++part) limits.push_back(std::lerp(from, to, 1.0 * part / parts));
  }
  return limits;
}

std::vector<Wrench> lumped_loads(const model::Model& model, const std::vector<const model::Shell*>& shells,
                                 const model::Loading& loading, double step) {
  std::vector<Wrench> lumps;
  for (const model::Shell* shell : shells) add_area_loads(model, *shell, loading, step, lumps);
  std::ranges::copy(lumped_line_and_point_loads(model, shells, loading, step), std::back_inserter(lumps));
  return lumps;
}

std::vector<Wrench> lumped_line_and_point_loads(const model::Model& model,
                                                const std::vector<const model::Shell*>& shells,
                                                const model::Loading& loading, double step) {
  std::vector<Wrench> lumps;
  for (const model::LineLoad& load : model.line_loads)
    add_line_load(load, loading[load.load_case], shells, step, model.reach(), lumps);
  for (const model::PointLoad& load : model.point_loads)
    if (std::ranges::count(shells, load.place.body, &model::Shell::body) > 0)
      lumps.push_back(Wrench{load.place.at, load.force, load.moment}.times(loading[load.load_case]));
  return lumps;
}

}  // namespace socle::checks
