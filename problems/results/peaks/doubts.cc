// The part of SheetSearch that finds where the mesh is too coarse for a peak. The jump of a result from one element to
// the next measures its error there, and falls with a known power of their size.
#include <socle/problems/results/peaks/sheet_search.h>

#include <algorithm>
#include <cmath>

namespace socle::peaks {
namespace {

/// The share of the allowed error that a focus aims at.
constexpr double aim = 0.6;
/// The share of a jump that stays in the mean over a disc as large as the element.
constexpr double averaged = 0.08;
/// All elements round a cusp err the same way, so their error is this much larger than their jumps suggest elsewhere.
constexpr double shared_at_cusp = 3;

}  // namespace

double SheetSearch::jump(int seed, const Quantity& quantity) const {
  const int twin = sheet_.seeds[seed].twin;
  if (twin < 0 || (sheet_.seeds[seed].is_at_load && quantity.kind != field::moment)) return 0;
  return std::abs(at_seeds_(seed, quantity.entry) - at_seeds_(twin, quantity.entry));
}

void SheetSearch::add_doubts_at_seeds(const Goal& goal, Found& found) const {
  const double allowed = tolerance_ * goal.scale;
  const double top = std::max(found.summit.height, goal.rival);
  for (int i = 0; i < at_seeds_.rows(); ++i) {
    const field::Seed& seed = sheet_.seeds[i];
    const bool is_at_cusp = seed.is_at_load_corner && goal.quantity.kind == field::moment;
    const double error = (is_at_cusp ? shared_at_cusp : 1) * jump(i, goal.quantity);
    if (error <= allowed || !admits(i, goal.quantity.kind) || seeds_.is_on_rim[i]) continue;
    const int order = is_at_cusp ? 1 : sheet_.order - (goal.quantity.kind == field::shear ? 1 : 0);
    double height = goal.sign * at_seeds_(i, goal.quantity.entry) + error / 2;
    Vec2 at = seed.spot.at;
    if ((at - found.summit.spot.at).norm() < seed.spacing) {
      height = std::max(height, found.summit.height);
      at = found.summit.spot.at;
      found.jump = std::max(found.jump, error);
    }
    if (height < top - allowed) continue;
    const double shrinkage = std::max(0.25, std::pow(aim * allowed / error, 1.0 / order));
    found.doubts.push_back({height, {*sheet_.shell, at, 2 * seed.spacing * shrinkage}, error / allowed});
  }
}

void SheetSearch::add_doubts_of_mean(const Quantity& quantity, const Summit& mean, double scale,
                                     std::vector<Doubt>& doubts) const {
  const double allowed = tolerance_ * scale;
  const double radius = sheet_.averaging / 2;
  const Vec2& center = mean.spot.at;
  std::vector<int> near = seeds_.within(center, 1.3 * radius);
  for (double distance = 2 * radius; near.size() < 8 && distance < 100 * radius; distance *= 1.5)
    near = seeds_.within(center, distance);
  const std::vector<Vec2> tips = domain_.points_within(center, 1.3 * radius);
  for (const int i : near) {
    const field::Seed& seed = sheet_.seeds[i];
    const double size = 2 * seed.spacing;
    const auto tip = std::ranges::find_if(tips, [&](const Vec2& at) { return (at - seed.spot.at).norm() < size / 4; });
    // The errors of small elements cancel, but for those at a singular point. Their jump does not fall with their size.
    if (!seeds_.has_forces[i] || (tip == tips.end() && (size < 2 * radius || !tips.empty()))) continue;
    const double ratio = size / radius;
    const double share = std::min(0.6, averaged * ratio * std::min(1.0, ratio));
    const double error = share * jump(i, quantity);
    if (error <= allowed || seeds_.is_on_rim[i]) continue;
    const double shrinkage = tip != tips.end()
                                 ? std::max(1.0 / 32, aim * allowed / error / std::sqrt(std::max(1.0, ratio)))
                                 : std::max(0.25, std::pow(aim * allowed / error, 1.0 / sheet_.order));
    const Vec2 arm = seed.spot.at - center;
    const Vec2 at = tip != tips.end() ? *tip : Vec2(center + std::min(1.0, radius / arm.norm()) * arm);
    doubts.push_back({mean.height + 2 * error, {*sheet_.shell, at, size * shrinkage}, error / allowed});
  }
}

}  // namespace socle::peaks
