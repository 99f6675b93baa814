#include <socle/meshes/clipping.h>
#include <socle/meshes/connected_parts.h>
#include <socle/meshes/contour.h>
#include <socle/meshes/triangle_mesh.h>
#include <socle/problems/model/formula_steps.h>

#include <algorithm>
#include <cmath>

namespace socle::formula {
namespace steps {
namespace {

constexpr std::size_t most_step_edges = 5000;

class RegionCutter {
 public:
  using Domain = Region;
  RegionCutter(const Region& whole, double z, double accuracy, double reach)
      : frame_(whole.bounds()), z_(z), accuracy_(accuracy), reach_(reach) {
    // Unevenly, so that the contour's grid does not pass through round coordinates.
    const Vec2 sides = frame_.high - frame_.low;
    frame_ = {frame_.low - sides.cwiseProduct(Vec2(0.0137, 0.0171)),
              frame_.high + sides.cwiseProduct(Vec2(0.0293, 0.0219))};
  }

  [[nodiscard]] std::array<Vec3, 2> box(const Region& region) const {
    const Box bounds = region.bounds();
    return {lifted(bounds.low), lifted(bounds.high)};
  }

  [[nodiscard]] bool vanishes(const Term& guard, const Region& region) const {
    const Box bounds = region.bounds();
    for (const double u : odd_shares)
      for (const double v : odd_shares)
        if (!vanishes_at(guard, lifted(bounds.low + Vec2(u, v).cwiseProduct(bounds.high - bounds.low)),
                         bounds.diagonal()))
          return false;
    return true;
  }

  [[nodiscard]] std::vector<std::pair<Region, Sign>> cut(const Formula& guard, const Region& region) {
    const Region& below = where_negative(guard);
    Region inside = intersection(region, below, reach_);
    if (is_sliver(inside)) return {{region, positive}};
    Region outside = difference(region, below, reach_);
    if (is_sliver(outside)) return {{region, negative}};
    return {{std::move(inside), negative}, {std::move(outside), positive}};
  }

 private:
  [[nodiscard]] Vec3 lifted(const Vec2& at) const { return {at.x(), at.y(), z_}; }

  [[nodiscard]] bool is_sliver(const Region& region) const {
    double perimeter = 0;
    for (const Edge& edge : region.edges) perimeter += edge.length();
    return std::abs(region.area()) <= reach_ * perimeter;
  }

  [[nodiscard]] Region half_plane(const Term& guard) const {
    const Vec2 center = frame_.center();
    const double size = frame_.diagonal();
    const auto at = [&](double x, double y) { return value(guard, lifted(center + Vec2(x, y))); };
    const Vec2 gradient = Vec2(at(size, 0) - at(0, 0), at(0, size) - at(0, 0)) / size;
    const Region all(Shape::rectangle(center, frame_.high - frame_.low));
    if (!(std::abs(at(0, 0)) < size * gradient.norm())) return at(0, 0) < 0 ? all : Region();
    const Vec2 foot = center - at(0, 0) * gradient / gradient.squaredNorm();
    return clipped(all, {foot, foot + size * left_of(gradient).normalized()});
  }

  const Region& where_negative(const Formula& guard) {
    for (const auto& [known, region] : found_)
      if (are_same(known, guard)) return region;
    const Condition is_negative{
        [&](const Vec2& at) { return value(*guard, lifted(at)) < 0; },
        [&](const Box& cell) { return range(*guard, lifted(cell.low), lifted(cell.high)).holds_zero(); }};
    Region region = is_linear(*guard) ? half_plane(*guard) : region_where(is_negative, frame_, accuracy_, reach_);
    if ((edges_ += region.edges.size()) > most_step_edges) throw TooManySteps();
    return found_.emplace_back(guard, std::move(region)).second;
  }

  Box frame_;
  double z_, accuracy_, reach_;
  std::vector<std::pair<Formula, Region>> found_;
  std::size_t edges_ = 0;
};

}  // namespace
}  // namespace steps

std::optional<std::vector<Piece<Region>>> pieces_over(const Formula& formula, const Region& region, double z,
                                                      double accuracy, double reach) try {
  steps::Splitter splitter(steps::RegionCutter(region, z, accuracy, reach));
  splitter.split(replaced(formula, make({.operation = Operation::coordinate, .axis = 2}), number(z)), region);
  std::vector<Piece<Region>> branches;
  for (const Piece<Region>& piece : splitter.pieces) {
    const auto same = std::ranges::find_if(branches, [&](const auto& b) { return are_same(b.formula, piece.formula); });
    if (same == branches.end())
      branches.push_back(piece);
    else
      std::ranges::copy(piece.domain.edges, std::back_inserter(same->domain.edges));
  }
  if (branches.size() == 1) return {{{region, branches.front().formula}}};
  std::vector<Piece<Region>> pieces;
  double area = 0;
  for (const Piece<Region>& branch : branches)
    for (const Region& part : connected_parts(branch.domain, reach)) {
      pieces.push_back({part, branch.formula});
      area += part.area();
    }
  if (std::abs(area - region.area()) > std::max(accuracy * area, 20 * reach * region.bounds().diagonal())) return {};
  return pieces;
} catch (const steps::TooManySteps&) {
  return {};
} catch (const MeshError&) {
  return {};
}

}  // namespace socle::formula
