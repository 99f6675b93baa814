#include <socle/plugin/writers/governing_peaks.h>

#include <algorithm>
#include <cmath>

namespace socle {
namespace {

struct Sort {
  int order;
  std::string what;
  std::vector<int> signs;
  std::vector<std::string> quantities;
  std::vector<model::BodyKind> kinds;
};

const std::vector<Sort>& all_sorts() {
  using enum model::BodyKind;
  static const std::vector<Sort> sorts{{10, "sideways displacement", {1, -1}, {"ux", "uy"}, {member, slab, wall}},
                                       {11, "downward displacement", {-1}, {"uz"}, {slab, member, wall, soil}},
                                       {12, "upward displacement", {1}, {"uz"}, {slab, member, wall}},
                                       {20, "tension in a member", {1}, {"N"}, {member}},
                                       {21, "compression in a member", {-1}, {"N"}, {member}},
                                       {22, "moment in a member", {1, -1}, {"My", "Mz"}, {member}},
                                       {23, "shear in a member", {1, -1}, {"Vy", "Vz"}, {member}},
                                       {24, "torque in a member", {1, -1}, {"T"}, {member}},
                                       {30, "sagging moment in a slab", {1}, {"m1"}, {slab}},
                                       {31, "hogging moment in a slab", {-1}, {"m2"}, {slab}},
                                       {32, "shear in a slab", {1, -1}, {"qx", "qy"}, {slab}},
                                       {40, "tension in a wall", {1}, {"s1"}, {wall}},
                                       {41, "compression in a wall", {-1}, {"s2"}, {wall}},
                                       {42, "moment in a wall", {1, -1}, {"mx", "mz"}, {wall}},
                                       {45, "sagging moment in a raft", {1}, {"m1"}, {slab}},
                                       {46, "hogging moment in a raft", {-1}, {"m2"}, {slab}},
                                       {47, "shear in a raft", {1, -1}, {"qx", "qy"}, {slab}},
                                       {48, "soil pressure", {1}, {"soil_pressure"}, {slab}}};
  return sorts;
}

/// Where one of a body's candidates is infinite, the means of all of them compete. They always do for the shear
/// force in a slab, whose values at points are rough round every column and pile.
void offer(const Sort& sort, const BodyPeaks& body, GoverningPeak& best, std::optional<Vec3>& moves_without_limit) {
  std::vector<std::pair<const FieldPeaks*, int>> candidates;
  for (const std::string& quantity : sort.quantities)
    for (const int sign : sort.signs)
      if (const FieldPeaks* field = body.find(quantity)) candidates.emplace_back(field, sign);
  std::optional<Vec3> infinite_at;
  for (const auto& [field, sign] : candidates)
    if (const Extreme& peak = sign > 0 ? field->max : field->min; !std::isfinite(peak.value.value))
      (body.find(field->quantity + "_mean") != nullptr ? infinite_at : moves_without_limit) = peak.at;
  for (auto [field, sign] : candidates) {
    if (infinite_at || field->quantity.starts_with('q')) field = body.find(field->quantity + "_mean");
    const Extreme& peak = sign > 0 ? field->max : field->min;
    if (std::isfinite(peak.value.value) && sign * peak.value.value > (1 + 1e-9) * std::abs(best.peak.value.value))
      best = {sort.order, sort.what, body.name, field->quantity, peak, infinite_at};
  }
}

}  // namespace

std::vector<GoverningPeak> governing_peaks(const model::Model& model, const std::vector<BodyPeaks>& peaks) {
  std::vector<GoverningPeak> all;
  for (const Sort& sort : all_sorts()) {
    GoverningPeak best;
    std::optional<Vec3> moves_without_limit;
    for (const BodyPeaks& body : peaks) {
      if (std::ranges::count(sort.kinds, body.kind) == 0) continue;
      const bool is_raft = body.kind == model::BodyKind::slab && body.find("soil_pressure") != nullptr;
      if (sort.what.ends_with(is_raft ? "slab" : "raft")) continue;
      offer(sort, body, best, moves_without_limit);
    }
    if (moves_without_limit) best.infinite_at = moves_without_limit;
    const Value& value = best.peak.value;
    if (std::abs(value.value) > std::min(model.mesh.tolerance, 1e-3) * value.scale) all.push_back(std::move(best));
  }
  return all;
}

}  // namespace socle
