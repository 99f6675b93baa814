#include <socle/problems/results/peaks/sheet_search.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace socle::peaks {
namespace {

/// The share of the tolerance that a search may leave.
constexpr double search_share = 0.03;

using Ranked = std::vector<std::pair<double, int>>;

/// Sorts the highest to the front and drops the rest. Heights that differ by rounding alone keep their order.
void keep_highest(Ranked& ranked, std::size_t count, double rounding) {
  for (auto& [height, index] : ranked) height = rounding > 0 ? -std::round(height / rounding) * rounding : -height;
  count = std::min(count, ranked.size());
  std::partial_sort(ranked.begin(), ranked.begin() + static_cast<std::ptrdiff_t>(count), ranked.end());
  ranked.resize(count);
  for (auto& [height, index] : ranked) height = -height;
}

}  // namespace

SheetSearch::SheetSearch(const Domain& domain, const SeedMap& seeds, Superposition& fields, Vector factors,
                         const field::Outlook& outlook, double tolerance)
    : domain_(domain),
      sheet_(domain.sheet),
      seeds_(seeds),
      fields_(fields),
      factors_(std::move(factors)),
      tolerance_(tolerance),
      infinities_(domain, outlook, fields, factors_, tolerance),
      at_seeds_(sheet_.seeds.size(), int{Derived::RowsAtCompileTime}),
      barred_(sheet_.seeds.size()) {
  const Vector states = fields.at_seeds() * factors_;
  for (int i = 0; i < at_seeds_.rows(); ++i) {
    const field::State state = states.segment<field::entries>(field::entries * i);
    at_seeds_.row(i) = derive(sheet_, state.allFinite() ? state : field::State::Zero());
    if (!state.allFinite()) barred_[i].set();
    if (!seeds.has_forces[i]) barred_[i].set(field::moment).set(field::shear).set(field::membrane);
    if (seeds.is_on_rim[i]) barred_[i].set(field::soil_pressure);
  }
  for (const field::Singularity& singularity : outlook.singularities)
    for (const int seed : seeds.within(singularity.at, Infinities::core_of(singularity)))
      barred_[seed] |= singularity.kinds;
}

bool SheetSearch::admits(int seed, field::Kind kind) const { return !barred_[seed][kind]; }

double SheetSearch::margin(const Goal& goal) const {
  return (sheet_.is_costly || !sheet_.shell ? 0.1 : 0.04) * goal.scale / looseness(goal.quantity.kind);
}

Landscape SheetSearch::landscape_of(const Goal& goal, bool roughly) {
  const Quantity& quantity = goal.quantity;
  const auto derived_at = [this, &quantity,
                           parts = quantity.parts | (roughly ? field::roughly : 0U)](const field::Spot& spot) {
    return derive(sheet_, (quantity.is_mean ? fields_.mean(spot.at, parts) : fields_.at(spot, parts)) * factors_);
  };
  const auto height = [this, &quantity, derived_at, sign = goal.sign](const field::Spot& spot) {
    const bool is_rough = !quantity.is_mean && (infinities_.near(spot.at, quantity.kind) != nullptr ||
                                                (quantity.kind == field::soil_pressure && sheet_.rim > 0 &&
                                                 sheet_.region.boundary_distance(spot.at) < sheet_.rim));
    if (is_rough) return nowhere;
    const double value = derived_at(spot)[quantity.entry];
    return std::isfinite(value) ? sign * value : nowhere;
  };
  const bool is_force = quantity.is_mean || (quantity.kind >= field::moment && quantity.kind != field::soil_pressure);
  Landscape landscape{domain_, height, is_force, quantity.is_mean || !is_force,
                      (roughly ? 6 : 1) * search_share * tolerance_ * goal.scale};
  if (const std::optional<ConeMap> map = cone_of(quantity, goal.sign))
    landscape.cone = [derived_at, map = *map](const Vec2& at) -> Vec3 { return map * derived_at({at}); };
  return landscape;
}

std::vector<SheetSearch::Start> SheetSearch::starts_at_seeds(const Goal& goal) const {
  const auto values = at_seeds_.col(goal.quantity.entry);
  double top = goal.rival;
  Ranked ranked;
  const double below = margin(goal);
  for (int i = 0; i < values.size(); ++i)
    if (const double height = goal.sign * values[i]; height >= top - below && admits(i, goal.quantity.kind)) {
      top = std::max(top, height);
      ranked.emplace_back(height, i);
    }
  std::erase_if(ranked, [&](const auto& one) { return one.first < top - below; });
  keep_highest(ranked, 200, 1e-8 * goal.scale);
  std::vector<Start> starts;
  starts.reserve(ranked.size());
  for (const auto& [height, i] : ranked)
    starts.push_back({{goal.sign * values[i], sheet_.seeds[i].spot}, sheet_.seeds[i].spacing});
  return starts;
}

/// A mean does not exceed the values in its disc, so only the sites at which those are high enough need one.
std::vector<SheetSearch::Start> SheetSearch::starts_for_means(const Goal& goal, const Landscape& landscape) const {
  Ranked ranked(seeds_.sites.size());
  for (int i = 0; i < at_seeds_.rows(); ++i)
    if (const int site = seeds_.site_of[i]; site >= 0)
      ranked[site] = {ranked[site].first + goal.sign * at_seeds_(i, goal.quantity.entry) *
                                               SeedMap::weight_of(sheet_.seeds[i]) / seeds_.sites[site].weight,
                      site};
  keep_highest(ranked, 400, 1e-8 * goal.scale);

  double top = goal.rival;
  const double below = margin(goal);
  std::vector<Start> starts;
  const auto add = [&](const field::Spot& spot, double spacing, bool is_near_top) {
    starts.push_back({{landscape.height(spot), spot}, spacing, is_near_top});
    top = std::max(top, starts.back().summit.height);
  };
  if (const auto known = tops_.find({goal.quantity.entry, goal.sign}); known != tops_.end())
    for (const Summit& summit : known->second)
      if (summit.height >= top) {
        add(summit.spot, sheet_.averaging / 2, true);
        // If averaging takes a share s off a peak, moving the disc gains about s^2 / 2.
        const double lost = (summit.height - starts.back().summit.height) * looseness(goal.quantity.kind);
        starts.back().is_top = lost * lost < landscape.precision * goal.scale;
      }
  const std::size_t most = !goal.climbs ? 2 : sheet_.is_costly ? 4 : ranked.size();
  for (const auto& [bound, site] : ranked) {
    if (starts.size() >= most || bound < top - below || (bound == 0 && top == 0 && !starts.empty())) break;
    if (bound <= top + landscape.precision && starts.size() >= (sheet_.is_costly ? 1 : 24)) break;
    const field::Seed& seed = sheet_.seeds[seeds_.sites[site].seed];
    const auto is_beside = [&](const Start& start) {
      return start.is_near_top && (start.summit.spot.at - seed.spot.at).norm() < 1.5 * seed.spacing;
    };
    if (std::ranges::none_of(starts, is_beside)) add(seed.spot, std::max(seed.spacing, sheet_.averaging / 4), false);
  }
  std::erase_if(starts, [&](const Start& start) { return start.summit.height < top - 2 * below; });
  std::ranges::stable_sort(starts, std::greater{},
                           [&](const Start& start) { return std::round(1e8 * start.summit.height / goal.scale); });
  return starts;
}

std::vector<Summit> SheetSearch::summits(const Goal& goal, const Landscape& landscape,
                                         const std::vector<Start>& starts) const {
  const std::size_t most = sheet_.is_costly ? (goal.quantity.is_mean ? 2 : 3) : goal.quantity.is_mean ? 12 : 32;
  std::vector<Summit> tops;
  double rival = goal.rival;
  for (auto start = starts.begin(); start != starts.end() && tops.size() < most; ++start) {
    const auto is_beside = [&](const Start& higher) {
      return (higher.summit.spot.at - start->summit.spot.at).norm() < 1.5 * start->spacing;
    };
    if (start->summit.height == nowhere || std::any_of(starts.begin(), start, is_beside)) continue;
    // Where a Wood-Armer moment needs no bars, it is 0 all over.
    if (start->summit.height == 0 && !tops.empty()) break;
    if (sheet_.is_costly && start->summit.height < rival - margin(goal) / (goal.quantity.is_mean ? 3 : 1)) break;
    tops.push_back(start->is_top ? start->summit
                                 : climb(landscape, start->summit, start->spacing / 2, rival, start->is_near_top));
    rival = std::max(rival, tops.back().height);
  }
  std::ranges::stable_sort(tops, std::greater{},
                           [&](const Summit& top) { return std::round(1e8 * top.height / goal.scale); });
  return tops;
}

void SheetSearch::look_into_core(const Goal& goal, const Landscape& landscape, Found& found) const {
  const Vec2 at = found.summit.spot.at;
  const field::Singularity* singularity = infinities_.near(at, goal.quantity.kind, 1.25);
  if (singularity == nullptr || !landscape.is_force) return;
  // Where it is known what grows, only the twist under a force has no value of its own.
  const bool is_twist = goal.quantity.name == "mxy" || goal.quantity.name == "mxz";
  if (singularity->known[goal.quantity.kind] && !(singularity->is_load && is_twist)) return;
  const Vec2 farther = 2 * at - singularity->at;
  const field::Spot spot{farther, farther + found.summit.spot.beside - at};
  const double least = 0.02 * goal.scale / looseness(goal.quantity.kind);
  const double rise = domain_.holds(spot.beside, true) ? found.summit.height - landscape.height(spot) : least;
  if (found.summit.height > least && rise > least / 4)
    found = {{model::rigid, {singularity->at}}, std::min(rise, found.summit.height)};
}

double SheetSearch::mean_at(const Vec2& center, const Quantity& quantity, double scale, std::vector<Doubt>& doubts) {
  if (domain_.is_in_rigid_joint(center) && domain_.lines_within(center, 2 * domain_.reach).empty()) return model::rigid;
  const double mean = derive(sheet_, fields_.mean(center, quantity.parts) * factors_)[quantity.entry];
  if (sheet_.shell && quantity.kind != field::soil_pressure)
    add_doubts_of_mean(quantity, {mean, {center}}, std::max(scale, looseness(quantity.kind) * std::abs(mean)), doubts);
  return mean;
}

SheetSearch::Found SheetSearch::peak(const Goal& given) {
  Goal goal = given;
  if (goal.scale == 0) goal.scale = std::max(at_seeds_.col(goal.quantity.entry).lpNorm<Eigen::Infinity>(), 1e-100);
  if (const auto& [strength, at] = infinities_.growth(goal.quantity, goal.sign); strength > 0 && !goal.quantity.is_mean)
    return {{model::rigid, {at}}, strength};
  if (goal.rival == model::rigid) return {};
  if (goal.earlier) {
    const Summit again{landscape_of(goal, false).height(goal.earlier->spot), goal.earlier->spot};
    if (std::abs(again.height - goal.earlier->height) <= 3 * tolerance_ * goal.scale) return {again};
  }
  Landscape landscape = landscape_of(goal, sheet_.is_costly);
  std::vector<Start> starts = goal.quantity.is_mean ? starts_for_means(goal, landscape) : starts_at_seeds(goal);
  if (starts.empty()) return {};
  const auto is_significant = [&goal](double height) {
    return looseness(goal.quantity.kind) * std::abs(height) >= 0.1 * goal.scale;
  };
  if (sheet_.is_costly && !is_significant(starts.front().summit.height)) {
    landscape.precision *= 3;
    starts.resize(1);
  }
  const auto values = at_seeds_.col(goal.quantity.entry);
  const bool is_flat = values.maxCoeff() - values.minCoeff() <= landscape.precision;
  const std::vector<Summit> tops =
      is_flat || !goal.climbs ? std::vector{starts.front().summit} : summits(goal, landscape, starts);
  if (tops.empty()) return {};

  Found found{tops.front()};
  if (!goal.quantity.is_mean) look_into_core(goal, landscape, found);
  if (sheet_.is_costly && found.strength == 0) {
    if (!goal.quantity.is_mean) tops_[{goal.quantity.entry, goal.sign}] = tops;
    if (goal.climbs && found.summit.height > goal.rival - margin(goal) / 10)
      found.summit.height = landscape_of(goal, false).height(found.summit.spot);
  }
  if (found.strength > 0 || is_flat || !sheet_.shell || goal.quantity.kind == field::soil_pressure) return found;
  const double scale = std::max(goal.scale, looseness(goal.quantity.kind) * std::abs(found.summit.height));
  if (!is_significant(found.summit.height)) return found;
  for (const Summit& top : tops)
    if (goal.quantity.is_mean && top.height != 0) add_doubts_of_mean(goal.quantity, top, scale, found.doubts);
  if (!goal.quantity.is_mean && goal.quantity.kind >= field::moment)
    add_doubts_at_seeds({goal.quantity, goal.sign, scale, goal.rival}, found);
  return found;
}

}  // namespace socle::peaks
