#include <socle/meshes/box_index.h>
#include <socle/problems/components/ground/pile_kinds.h>

#include <algorithm>

namespace socle::ground {
namespace {

/// Up to this many kinds, a table for each pair is cheaper than the shared one.
constexpr std::size_t few_kinds = 3;
constexpr std::size_t most_pair_tables = 64;

}  // namespace

int PileKinds::add(const soil::Pile& pile, const Vec2& at) {
  const int kind = static_cast<int>(std::ranges::find(kinds_, pile) - kinds_.begin());
  if (kind == std::ssize(kinds_)) kinds_.push_back(pile);
  circles_.emplace_back(at, pile.radius);
  return kind;
}

void PileKinds::tabulate(const soil::Strata& strata, const std::vector<double>& depths, double reach,
                         double tolerance) {
  if (kinds_.empty()) return;
  strata_ = strata;
  depths_ = depths;
  reach_ = reach;
  tolerance_ = tolerance;
  double top = kinds_.front().cuts.front();
  double bottom = 0;
  nearest_ = 9 * std::ranges::max(kinds_, {}, &soil::Pile::radius).radius;
  for (const soil::Pile& pile : kinds_) {
    own_.push_back(soil::own_flexibility(strata, pile));
    std::vector<soil::RadialTable>& tables = on_planes_.emplace_back();
    for (const double depth : depths) tables.push_back(soil::surface_settlements(strata, pile, reach, depth));
    top = std::min(top, pile.cuts.front());
    bottom = std::max(bottom, pile.cuts.back());
  }
  BoxIndex earlier;
  for (std::size_t i = 0; i < circles_.size() && kinds_.size() > few_kinds; ++i) {
    const auto& [at, radius] = circles_[i];
    for (const int other : earlier.meeting(box_round(at, radius + nearest_)))
      nearest_ = std::min(nearest_, 0.999 * ((at - circles_[other].first).norm() - radius - circles_[other].second));
    earlier.add(box_round(at, radius));
  }
  nearest_ = std::max(nearest_, (bottom - top) / 24);
}

const DepthBasis::Modes& PileKinds::modes_beyond(double distance) const {
  if (!basis_) basis_.emplace(strata_, kinds_, depths_, nearest_, std::max(reach_, 2 * nearest_), tolerance_);
  return basis_->beyond(distance);
}

Matrix PileKinds::flexibility(int a, int b, const Vec2& apart) const {
  if (a < b) return flexibility(b, a, -apart).transpose();
  const double touching = kinds_[a].radius + kinds_[b].radius;
  if (const double gap = apart.norm() - touching; kinds_.size() > few_kinds && gap >= nearest_) {
    const DepthBasis::Modes& modes = modes_beyond(gap);
    return soil::flexibility(kinds_[a], kinds_[b], apart, modes.table,
                             [&](int first, int count) { return modes.between(a, b, first, count); });
  }
  if (!between_axes_.contains({a, b})) {
    if (between_axes_.size() == most_pair_tables) between_axes_.clear();
    const double furthest = 2 * touching + (kinds_.size() > few_kinds ? nearest_ : reach_);
    between_axes_[{a, b}] = soil::between_axes(strata_, kinds_[a], kinds_[b], 1e-3 * touching, furthest);
  }
  const soil::RadialTable& axes = between_axes_.at({a, b});
  return soil::flexibility(kinds_[a], kinds_[b], apart, axes,
                           [&axes](int first, int count) -> Matrix { return axes.values.middleCols(first, count); });
}

}  // namespace socle::ground
