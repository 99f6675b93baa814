#include <socle/problems/components/ground/sizes.h>
#include <socle/problems/model/pile_levels.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::ground {
namespace {

/// Cuts from `top` to `bottom`, without the first. From each end they lie at `first_cut`, then `ratio` times as far.
void add_graded_cuts(double top, double bottom, std::array<double, 2> first_cut, double ratio, double longest,
                     std::vector<double>& cuts) {
  std::vector<double> graded{top, bottom};
  for (int end = 0; end < 2; ++end)
    for (int i = 0; first_cut[end] * std::pow(ratio, i) < 0.4 * (bottom - top); ++i)
      graded.push_back(end == 0 ? top + first_cut[0] * std::pow(ratio, i) : bottom - first_cut[1] * std::pow(ratio, i));
  std::ranges::sort(graded);
  for (std::size_t i = 1; i < graded.size(); ++i) {
    const int parts = static_cast<int>(std::ceil((graded[i] - graded[i - 1]) / longest * (1 - 1e-9)));
    for (int part = 1; part <= parts; ++part) cuts.push_back(std::lerp(graded[i - 1], graded[i], 1.0 * part / parts));
  }
}

/// The traction is singular at the toe, and less so at the top and where the ground's stiffness jumps.
struct Grading {
  double at_top, at_jump, at_toe;  ///< the first cut from each
  double ratio;
  double longest;
  double least_jump;  ///< of the logarithm of the modulus
  bool cuts_every_layer;
};

std::vector<double> cuts_between(const soil::Strata& strata, double top, double toe, const Grading& grading) {
  std::vector<double> cuts{top};
  double at_top = grading.at_top;
  double plane = 0;
  for (std::size_t i = 0; i + 1 < strata.size(); ++i) {
    plane += strata[i].thickness;
    if (plane <= top + 1e-9 * toe || plane > (1 - 1e-9) * toe) continue;
    const bool jumps = std::abs(std::log(strata[i + 1].elastic.E / strata[i].elastic.E)) > grading.least_jump;
    if (!jumps && !grading.cuts_every_layer) continue;
    const double at_bottom = jumps ? grading.at_jump : toe;
    add_graded_cuts(cuts.back(), plane, {at_top, at_bottom}, grading.ratio, grading.longest, cuts);
    at_top = at_bottom;
  }
  add_graded_cuts(cuts.back(), toe, {at_top, grading.at_toe}, grading.ratio, grading.longest, cuts);
  return cuts;
}

}  // namespace

soil::Pile divided_pile(const Setting& setting, const model::PileGroup& group, std::size_t index) {
  const model::Model& model = setting.model;
  const model::Soil& soil = model.soils[group.soil];
  const double length = group.sizes[index].length;
  const double d = group.sizes[index].diameter;
  const model::PileLevels levels = model::pile_levels(model, group.soil, group.at[index]);
  const double top = depth_in(model, soil, levels.top);
  const double toe = top + length;
  const double fine = fineness(setting);
  const double unit = std::min(d, length) * fine * fine;
  // A segment has three unknowns.
  const double longest = model.mesh.size ? 3 * *model.mesh.size : length * 0.6 * fine;
  const double none = toe;
  const Grading axial{.at_top = 0.7 * unit,
                      .at_jump = model.mesh.size ? none : d * fine * fine,
                      .at_toe = 0.15 * std::min(d, length) * std::max(std::pow(fine, 3), 1e-3),
                      .ratio = 2 + 3 * fine,
                      .longest = longest,
                      .least_jump = 0.6 * fine,
                      .cuts_every_layer = true};
  soil::Pile pile{d / 2, group.material.E * std::numbers::pi * d * d / 4, cuts_between(soil.strata, top, toe, axial)};

  // A raft that bears on the soil turns it at the head. A head that does not turn alike would tear it, so the side
  // terms then start one radius down.
  const std::optional<int> slab = model::slab_on_pile(model, group.soil, group.at[index]);
  const bool tears = slab && model.slabs[*slab].soil == group.soil && (!soil.is_bonded || group.is_hinged);
  const double side_top = top + (tears ? std::min(d, length) / 2 : 0);
  // In smooth contact they only pass the neighbours' tilt, which is smooth along the pile.
  const Grading shielding{3 * unit, none, 1.5 * unit, 2 + 6 * fine, 2 * longest, 1.2 * fine, false};
  const Grading bending{0.4 * unit, 4 * unit, 2 * unit, 1.6 + 1.4 * fine, (model.mesh.size ? 2 : 0.6) * longest,
                        0.6 * fine, false};
  pile.side_cuts = cuts_between(soil.strata, side_top, toe, soil.is_bonded ? bending : shielding);
  if (!soil.is_bonded) return pile;
  pile.bond = soil::Bond::bonded;
  pile.bending_stiffness = pile.axial_stiffness * d * d / 16;
  pile.torsional_stiffness = pile.bending_stiffness / (1 + group.material.nu);
  pile.free_length = levels.head - levels.top > model.reach() ? levels.head - levels.top : 0;
  return pile;
}

}  // namespace socle::ground
