#include <socle/problems/model/bodies.h>
#include <socle/problems/model/heating.h>

#include <algorithm>
#include <cmath>

namespace socle::model {

ThermalStrain Heating::under(const Loading& loading) const {
  ThermalStrain sum;
  for (const auto& [load_case, strain] : cases) {
    const double factor = loading.empty() ? 0 : loading[load_case];
    sum = {sum.stretch + factor * strain.stretch, sum.curvature + factor * strain.curvature};
  }
  return sum;
}

ThermalStrain Heating::in_case(int load_case) const {
  ThermalStrain sum;
  for (const auto& [own, strain] : cases)
    if (own == load_case) sum = {sum.stretch + strain.stretch, sum.curvature + strain.curvature};
  return sum;
}

bool Heating::stretches() const {
  return std::ranges::any_of(cases, [](const auto& one) { return one.second.stretch != 0; });
}

bool Heating::bends() const {
  return std::ranges::any_of(cases, [](const auto& one) { return one.second.curvature != 0; });
}

std::vector<Heating> heatings(const Model& model, BodyKind kind) {
  std::vector<Heating> all(kind == BodyKind::member ? model.members.size()
                           : kind == BodyKind::slab ? model.slabs.size()
                                                    : model.walls.size());
  for (const TemperatureLoad& load : model.temperature_loads) {
    if (load.on.kind != kind) continue;
    const double alpha = material_of(model, load.on).alpha;
    all[load.on.index].cases.push_back({load.load_case, {alpha * load.temperature, alpha * load.gradient}});
  }
  return all;
}

double negligible_thermal_force(const Model& model) {
  double force = 0;
  for (const TemperatureLoad& load : model.temperature_loads) {
    const auto [kind, index] = load.on;
    const double area = kind == BodyKind::member ? model.members[index].sections.properties_at(0.5).A
                        : kind == BodyKind::slab ? std::pow(model.slabs[index].thickness, 2)
                                                 : std::pow(model.walls[index].thickness, 2);
    const Material& material = material_of(model, load.on);
    force = std::max(force, material.E * area * std::abs(material.alpha) *
                                (std::abs(load.temperature) + std::abs(load.gradient) * std::sqrt(area)));
  }
  return 1e-5 * force;
}

}  // namespace socle::model
