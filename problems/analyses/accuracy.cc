#include <fmt/format.h>
#include <socle/problems/analyses/accuracy.h>
#include <socle/problems/model/heating.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace socle {
namespace {

/// A mean shear force is an integral of the moments round the disc's rim, and is rough where that passes a singular
/// point. One may then agree on two levels by chance, so none is taken to be much better than one whose disc overlaps
/// its own in plan.
void share_errors_of_shear(const std::vector<std::size_t>& means, double diameter,
                           std::vector<Differences::Change>& changes) {
  for (const std::size_t i : means)
    for (const std::size_t other : means)
      if ((*changes[i].place - *changes[other].place).head<2>().norm() < diameter)
        changes[i].least_error = std::max(changes[i].least_error, changes[other].size / 2);
}

class Comparer {
 public:
  void values(Value& fine, const Value& coarse, const std::string& name) {
    if (!std::isfinite(fine.value)) return;
    if (!std::isfinite(coarse.value)) return differ(name);
    result.changes.push_back({name, std::abs(fine.value - coarse.value), fine.scale, fine.group, &fine});
  }

  void values(Values& fine, const Values& coarse, const std::string& name) {
    for (auto& [key, value] : fine.entries)
      if (const Value* before = coarse.find(key)) values(value, *before, fmt::format("{} of {}", key, name));
  }

  void probes(const model::Model& model, std::vector<Values>& fine, const std::vector<Values>& coarse) {
    for (std::size_t p = 0; p < std::min(fine.size(), coarse.size()); ++p)
      for (auto& [key, value] : fine[p].entries) {
        const Value* before = coarse[p].find(key);
        if (before == nullptr) continue;
        const std::string name = fmt::format("{} of probe \"{}\"", key, model.probes[p].name);
        key.ends_with("_mean") ? local(value, *before, name, key, model.probes[p].place.at, true)
                               : values(value, *before, name);
      }
  }

  void peaks(const model::Model& model, BodyPeaks& fine, const BodyPeaks& coarse) {
    const bool has_shells = !model.slabs.empty() || !model.walls.empty();
    // Two levels may agree more closely than the search has come to the top, and it favours their errors alike.
    const bool is_searched = fine.kind == model::BodyKind::slab || fine.kind == model::BodyKind::wall;
    // Round a point load in the plane, the displacements are as rough as forces.
    const bool moves_without_limit = std::ranges::any_of(fine.fields, [](const FieldPeaks& field) {
      return field.quantity.starts_with('u') && std::isinf(field.max.value.value - field.min.value.value);
    });
    std::vector<std::size_t> mean_shears;
    for (FieldPeaks& field : fine.fields) {
      const FieldPeaks* before = coarse.find(field.quantity);
      if (before == nullptr) continue;
      for (const auto& [side, word] : {std::pair{&FieldPeaks::max, "greatest"}, {&FieldPeaks::min, "least"}}) {
        Extreme& peak = field.*side;
        const Value& earlier = (before->*side).value;
        const std::string name = fmt::format("the {} {} of \"{}\"", word, field.quantity, fine.name);
        // Where a corner is nearly idle, levels may disagree on whether it is. The mean then governs.
        if (std::isinf(earlier.value) && std::isfinite(peak.value.value)) peak = before->*side;
        const std::size_t first = result.changes.size();
        if ((field.quantity.starts_with('u') && !moves_without_limit) || !has_shells)
          values(peak.value, earlier, name);
        else
          local(peak.value, earlier, name, field.quantity, peak.at, fine.kind != model::BodyKind::pile);
        if (result.changes.size() == first) continue;
        Differences::Change& change = result.changes.back();
        change.least_error = peak.jump / 3;
        if (is_searched && peak.value.value != 0)
          change.size = std::max(change.size, 0.15 * model.mesh.tolerance * peak.value.scale);
        if (change.is_mean && field.quantity.starts_with('q')) mean_shears.push_back(first);
      }
    }
    if (fine.kind != model::BodyKind::slab) return;
    if (const auto slab = std::ranges::find(model.slabs, fine.name, &model::Slab::name); slab != model.slabs.end())
      share_errors_of_shear(mean_shears, slab->averaging.value_or(2 * slab->thickness), result.changes);
  }

  void local(Value& fine, const Value& coarse, const std::string& name, std::string_view quantity, const Vec3& place,
             bool is_in_shell) {
    if (!std::isfinite(fine.value) || !std::isfinite(coarse.value)) return;
    const bool is_loose = quantity.starts_with('q') || quantity.starts_with('V') || quantity.starts_with("soil");
    const double size = std::abs(fine.value - coarse.value);
    result.changes.push_back({name, size, fine.scale, fine.group, &fine, place, quantity.ends_with("_mean"),
                              is_in_shell && !quantity.starts_with("soil"),
                              (is_loose ? shear_looseness : 1) * std::abs(fine.value) > 0.1 * fine.scale});
  }

  void wrenches(const Wrench& fine, const Wrench& coarse, const std::array<double, 2>& scales,
                const std::string& name) {
    for (int i = 0; i < 6; ++i)
      if (const double change = std::abs(fine.component(i) - coarse.component(i)); std::isfinite(change))
        result.changes.push_back({fmt::format("{} of reaction \"{}\"", wrench_names[i], name), change, scales[i / 3]});
  }

  void differ(const std::string& name) { result.difference = name; }

  Differences result;
};

/// A point of the structure. Moments about it, unlike those about the origin, do not depend on where the model lies.
Vec3 some_point(const model::Model& model) {
  for (const model::Wall& wall : model.walls)
    if (wall.is_shell()) return {wall.plan[0].x(), wall.plan[0].y(), wall.region().bounds().low.y()};
  if (!model.members.empty()) return model.members.front().axis.point(0);
  const auto corner = [](const auto& body) { return body.outline.edges.front().from; };
  if (!model.slabs.empty()) return {corner(model.slabs[0]).x(), corner(model.slabs[0]).y(), model.slabs[0].z};
  if (!model.walls.empty()) return {corner(model.walls[0]).x(), model.walls[0].y, corner(model.walls[0]).y()};
  if (!model.piles.empty()) return {model.piles[0].at[0].x(), model.piles[0].at[0].y(), 0};
  return model.probes.empty() ? Vec3::Zero() : model.probes.front().place.at;
}

/// A force that bends the stiffest body by about 1e-11 of the model's size.
double negligible_force(const model::Model& model) {
  double force = 0;
  for (const model::Member& member : model.members) {
    const beam::SectionProperties section = member.sections.properties_at(0.5);
    force = std::max(force, member.material.E * std::min(section.Iy, section.Iz) / (model.size * model.size));
  }
  for (const model::Slab& slab : model.slabs)
    force = std::max(force, slab.material.E * std::pow(slab.thickness, 3) / model.size);
  for (const model::Wall& wall : model.walls)
    force = std::max(force, 1e-2 * wall.material.E * wall.thickness * model.size);
  return std::max(1e-11 * force, model::negligible_thermal_force(model));
}

/// The largest force and the largest moment of the reactions. Each stands in for the other where that vanishes.
std::array<double, 2> reaction_scales(const Snapshot& state, const Vec3& center, double size) {
  double force = state.applied.force.lpNorm<Eigen::Infinity>();
  double moment = 0;
  const auto include = [&](const Wrench& wrench) {
    force = std::max(force, wrench.force.lpNorm<Eigen::Infinity>());
    moment = std::max(moment, wrench.moment.lpNorm<Eigen::Infinity>());
  };
  for (const auto& [name, reaction] : state.reactions) {
    include(reaction.total.at.isZero(0) ? reaction.total.about(center) : reaction.total);
    for (const auto& [key, parts] : reaction.parts)
      for (const ReactionPart& part : parts)
        if (part.finite) include(part.wrench);
  }
  return {std::max(force, 1e-2 * moment / size), std::max(moment, 1e-2 * force * size)};
}

void compare_reactions(const model::Model& model, const Snapshot& fine, const Snapshot& coarse, Comparer& compare) {
  const Vec3 center = some_point(model);
  std::array<double, 2> scales = reaction_scales(fine, center, model.size);
  // Under loads that balance each other, or a settlement that strains nothing, the reactions are rounding noise.
  if (scales[0] < negligible_force(model)) return;
  for (const auto& [name, reaction] : fine.reactions) {
    const auto before = coarse.reactions.find(name);
    if (before == coarse.reactions.end()) continue;
    const bool whole = reaction.total.at.isZero(0);
    compare.wrenches(whole ? reaction.total.about(center) : reaction.total,
                     whole ? before->second.total.about(center) : before->second.total, scales, name);
    for (const auto& [key, parts] : reaction.parts) {
      const auto earlier = before->second.parts.find(key);
      if (earlier == before->second.parts.end() || earlier->second.size() != parts.size()) continue;
      // The error of a force on a slab's edge, and of its share with a corner, has a lever along that edge.
      const std::array of_part{scales[0], std::max(scales[1], key != "each" ? 0.1 * scales[0] * model.size : 0)};
      for (std::size_t i = 0; i < parts.size(); ++i)
        if (parts[i].finite) compare.wrenches(parts[i].wrench, earlier->second[i].wrench, of_part, name);
    }
  }
}

void compare_states(const model::Model& model, Snapshot& fine, const Snapshot& coarse, Comparer& compare) {
  compare.probes(model, fine.probes, coarse.probes);
  compare_reactions(model, fine, coarse, compare);
  std::map<std::string_view, const Values*> earlier;
  for (const Record& record : coarse.records) earlier[record.path] = &record.values;
  for (Record& record : fine.records)
    if (const auto before = earlier.find(record.path); before != earlier.end())
      compare.values(record.values, *before->second, record.path);
  for (std::size_t i = 0; i < std::min(fine.peaks.size(), coarse.peaks.size()); ++i)
    compare.peaks(model, fine.peaks[i], coarse.peaks[i]);
  for (auto& [name, value] : fine.monitors)
    if (const auto before = coarse.monitors.find(name); before != coarse.monitors.end())
      compare.values(value, before->second, name);
}

}  // namespace

Differences compare(const model::Model& model, AnalysisResult& fine, const AnalysisResult& coarse) {
  Comparer compare;
  if (fine.failure.has_value() != coarse.failure.has_value()) return {.difference = "the outcome"};
  if (!fine.failure) {
    compare_states(model, fine.state, coarse.state, compare);
    // The state under a buckling analysis' reference load gets its estimates, but the factors decide.
    if (fine.type == model::AnalysisType::buckling) {
      for (Differences::Change& change : compare.result.changes) change.scale = 0;
      compare.result.difference.clear();
    }
    if (fine.type == model::AnalysisType::nonlinear)
      compare.values(fine.load_factor, coarse.load_factor, "the load factor");
  }
  for (std::size_t i = 0; i < std::min(fine.factors.size(), coarse.factors.size()); ++i)
    compare.values(fine.factors[i], coarse.factors[i], fmt::format("buckling factor {}", i + 1));
  for (std::size_t i = 0;
       fine.type == model::AnalysisType::modal && i < std::min(fine.modes.size(), coarse.modes.size()); ++i) {
    compare.values(fine.modes[i].frequency, coarse.modes[i].frequency, fmt::format("frequency {}", i + 1));
    compare.values(fine.modes[i].effective_mass, coarse.modes[i].effective_mass,
                   fmt::format("effective mass {}", i + 1));
  }
  if (fine.modes.size() != coarse.modes.size()) compare.differ("the number of modes");
  // Of a failed path, only the first limit point is quoted.
  const std::size_t limits = std::min(fine.limit_points.size(), coarse.limit_points.size());
  for (std::size_t i = 0; i < (fine.failure ? std::min<std::size_t>(limits, 1) : limits); ++i) {
    compare.values(fine.limit_points[i].load_factor, coarse.limit_points[i].load_factor,
                   fmt::format("limit load {}", i + 1));
    if (!fine.failure) compare.probes(model, fine.limit_points[i].probes, coarse.limit_points[i].probes);
  }
  if (fine.factors.size() != coarse.factors.size()) compare.differ("the number of buckling modes");
  if (fine.limit_points.size() != coarse.limit_points.size() && !fine.failure)
    compare.differ("the number of limit points");
  return std::move(compare.result);
}

double imbalance(const model::Model& model, const Snapshot& state) {
  const Vec3 center = some_point(model);
  const double force = std::max(reaction_scales(state, center, model.size)[0], 1e3 * negligible_force(model));
  Wrench sum = state.applied.about(center);
  for (const auto& [name, reaction] : state.reactions) sum += reaction.total;
  const double moment = sum.moment.norm() / model.size;
  return std::max(sum.force.norm(), moment) / std::max(force, std::numeric_limits<double>::min());
}

}  // namespace socle
