#include <fmt/format.h>
#include <socle/elements/soil/layers.h>
#include <socle/problems/model/bounds.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/pile_levels.h>
#include <socle/problems/model/validation/subject.h>

#include <limits>

namespace socle::model {
namespace {

bool is_endless(const soil::Layer& layer) { return layer.thickness == std::numeric_limits<double>::infinity(); }

void validate_soil(const Model& model, const Subject& subject, const Soil& soil) {
  subject.number("z", soil.z, ranges::any);
  subject.check("approximate", layering_fault(soil));
  if (soil.is_winkler())
    subject.number("k", soil.k, ranges::positive);
  else
    subject.require(soil.k == 0, "k", "cannot be given together with strata");
  subject.check(contact_fault(soil));
  if (soil.is_winkler() && soil.is_bonded) subject.number("k_h", soil.k_h, ranges::positive);
  subject.check("strata", count_fault(soil.strata.size(), model.limit(limits::layers), "layers"));
  for (std::size_t i = 0; i < soil.strata.size(); ++i) {
    const soil::Layer& layer = soil.strata[i];
    const auto key = [i](const char* name) { return fmt::format("layer {}, {}", i + 1, name); };
    subject.number(key("E"), layer.elastic.E, ranges::positive);
    subject.number(key("nu"), layer.elastic.nu, ranges::soil_poisson);
    if (!is_endless(layer)) subject.number(key("thickness"), layer.thickness, ranges::positive);
    subject.check("strata", layer_fault(layer, i, soil.strata.size()));
  }
}

void validate_pile_group(const Model& model, const Subject& subject, const PileGroup& group) {
  subject.material(group.material);
  subject.index("soil", group.soil, model.soils.size(), "soil");
  const Soil& soil = model.soils[group.soil];
  subject.check("soil", pile_soil_fault(soil));
  if (group.is_hinged) subject.check("head", pile_head_fault(soil));
  subject.require(!group.at.empty(), "at", "the list is empty");
  subject.check("at", count_fault(group.at.size(), model.limit(limits::places), "places"));
  for (const Vec2& at : group.at) subject.finite("at", at);
  subject.length("sizes", group.sizes.size(), group.at.size(), "pile");
  for (std::size_t i = 0; const PileSize& size : group.sizes) {
    subject.number("length", size.length, ranges::positive);
    subject.number("diameter", size.diameter, ranges::positive);
    if (size.capacity) subject.number("capacity", *size.capacity, ranges::positive);
    subject.check("length",
                  pile_length_fault(soil, size.length, soil.z - pile_levels(model, group.soil, group.at[i++]).top));
  }
}

}  // namespace

Fault layer_fault(const soil::Layer& layer, std::size_t index, std::size_t count) {
  if (!is_endless(layer) || index + 1 == count) return {};
  return fmt::format("layer {} needs a thickness; only the last can be endless", index + 1);
}

Fault layering_fault(const Soil& soil) {
  if (!soil.is_winkler() || !soil.approximate) return {};
  return "has no meaning for a Winkler soil";
}

Fault pile_soil_fault(const Soil& soil) {
  if (!soil.is_winkler()) return {};
  return fmt::format("\"{}\" is a Winkler soil, which has no depth; piles need a half-space or layers", soil.name);
}

Finding contact_fault(const Soil& soil) {
  const bool needs_modulus = soil.is_winkler() && soil.is_bonded;
  if (soil.k_h != 0 && !needs_modulus)
    return KeyFault{"k_h", R"(only a Winkler soil with contact = "bonded" has a horizontal modulus)"};
  if (!soil.is_bonded) return {};
  if (!soil.tension) return KeyFault{"tension", R"(a slab cannot lift off a soil with contact = "bonded")"};
  if (soil.approximate)
    return KeyFault{"layering",
                    R"(the layer rule gives only settlements; contact = "bonded" needs layering = "exact")"};
  if (needs_modulus && soil.k_h == 0)
    return KeyFault{"contact", "a bonded Winkler soil needs its horizontal modulus, k_h"};
  return {};
}

Finding founding_fault(const Soil& soil, const Slab& slab, double reach) {
  if (soil.is_bonded && slab.is_elastic && slab.method == Method::be)
    return KeyFault{
        "soil",
        fmt::format(R"(boundary elements cannot bond an elastic plane to soil "{}"; use method = "fe")", soil.name)};
  const double depth = soil.z - slab.z;
  if (std::abs(depth) <= reach) return {};
  const auto misplaced = [&](std::string_view advice) {
    return KeyFault{"soil", fmt::format("the slab is at z = {}, but the surface of soil \"{}\" is at z = {}; {}",
                                        slab.z, soil.name, soil.z, advice)};
  };
  if (depth < 0 || soil.is_winkler()) return misplaced("give both the same z");
  if (soil.approximate) return misplaced(R"(a slab below the surface needs layering = "exact")");
  if (const double rock = soil::depth_of(soil.strata); depth >= rock - reach)
    return misplaced(fmt::format("rigid rock begins {} below that", rock));
  return {};
}

Fault pile_head_fault(const Soil& soil) {
  if (soil.is_bonded) return {};
  return fmt::format(R"(in smooth contact a pile's head takes no moment; give soil "{}" contact = "bonded")",
                     soil.name);
}

Fault pile_length_fault(const Soil& soil, double length, double depth) {
  const double rock = soil::depth_of(soil.strata);
  if (depth + length <= rock * (1 + 1e-12)) return {};
  return fmt::format("{}{} reaches into the rigid rock, which lies {} below the surface of soil \"{}\"", length,
                     depth > 0 ? fmt::format(", from the slab at the depth {},", depth) : "", rock, soil.name);
}

void refuse_overlapping_piles(const Model& model, const Refuse& refuse) {
  const std::vector<PileGroup>& groups = model.piles;
  std::vector<Bounds> boxes;
  std::vector<std::pair<int, Vec2>> heads;
  std::vector<double> radii;
  for (int index = 0; index < std::ssize(groups); ++index)
    for (std::size_t pile = 0; pile < groups[index].at.size(); ++pile) {
      const Vec2& at = groups[index].at[pile];
      radii.push_back(groups[index].sizes[pile].diameter / 2);
      boxes.emplace_back().include(Vec3(at.x(), at.y(), 0), radii.back());
      heads.emplace_back(index, at);
    }
  for_near_pairs(boxes, 0, [&](int i, int j) {
    const PileGroup& a = groups[heads[i].first];
    const PileGroup& b = groups[heads[j].first];
    const double apart = (heads[i].second - heads[j].second).norm();
    const double needed = radii[i] + radii[j];
    if (a.soil != b.soil || apart >= needed * (1 - 1e-6)) return;
    refuse(heads[j].first,
           fmt::format("the pile at {} overlaps that of \"{}\" at {}: their centres are {:.4g} apart, and need {:.4g}",
                       to_text(heads[j].second), a.name, to_text(heads[i].second), apart, needed));
  });
}

void validate_ground_values(const Model& model, UniqueNames& bodies) {
  for (const Soil& soil : model.soils) {
    const Subject subject("soil", soil.name, soil.line);
    bodies.add(subject, soil.name);
    validate_soil(model, subject, soil);
  }
  for (const PileGroup& group : model.piles) {
    const Subject subject("pile", group.name, group.line);
    bodies.add(subject, group.name);
    validate_pile_group(model, subject, group);
  }
}

}  // namespace socle::model
