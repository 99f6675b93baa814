#include <socle/meshes/clipping.h>
#include <socle/problems/components/shell/fe/triangles.h>

#include <algorithm>
#include <limits>
#include <utility>

namespace socle::shell {

Triangles::Triangles(const Plan& plan, TriangleMesh mesh)
    : mesh_(std::move(mesh)),
      even_share_(plan.setting.communicator.share(mesh_.size())),
      share_(even_share_),
      sides_(mesh_.size()) {
  if (const auto holder = plan.setting.holders.find(plan.index); holder != plan.setting.holders.end())
    share_ = {0, holder->second == plan.setting.communicator.rank() ? mesh_.size() : 0};
  std::vector<Box> boxes;
  std::vector<std::pair<TriangleMesh::Ends, int>> by_ends;
  for (int cell = 0; cell < mesh_.size(); ++cell) {
    boxes.push_back(box_round(mesh_.centroid(cell), 0));
    for (int s = 0; s < 3; ++s) {
      const Edge side = mesh_.side(cell, s);
      boxes.back() = merged(boxes.back(), box_round(side, 2 * plan.reach));
      sides_[cell][s].bulge = side.bulge;
      by_ends.emplace_back(mesh_.ends(cell, s), 3 * cell + s);
    }
  }
  std::ranges::sort(by_ends);
  for (std::size_t i = 1; i < by_ends.size(); ++i) {
    if (by_ends[i - 1].first != by_ends[i].first) continue;
    const int first = by_ends[i - 1].second;
    const int second = by_ends[i].second;
    sides_[first / 3][first % 3].neighbour = second / 3;
    sides_[second / 3][second % 3].neighbour = first / 3;
  }
  index_ = BoxIndex(boxes);
}

int Triangles::cell_at(const Vec2& at, int start) const {
  for (int cell = start, step = 0; cell >= 0 && step < 24; ++step) {
    int way_out = -1;
    double lowest = 0;
    for (int s = 0; s < 3; ++s) {
      const Edge side = this->side(cell, s);
      const Vec2 chord = side.to - side.from;
      // Beyond a hollow side lies the far side of its circle too.
      const bool is_by_arc = side.is_arc() && (at - side.from - chord / 2).squaredNorm() < chord.squaredNorm() / 4;
      const double height = is_by_arc ? height_above(side, at) * chord.norm() : cross(chord, Vec2(at - side.from));
      if (height + 1e-12 * chord.squaredNorm() >= lowest) continue;
      lowest = height;
      way_out = s;
    }
    if (way_out < 0) return cell;
    cell = sides_[cell][way_out].neighbour;
  }
  return spots_at(at).front().cell;
}

std::vector<Edge> Triangles::bounds_of(const Spot& spot) const {
  const Edge side = this->side(spot.cell, spot.piece);
  const Vec2 centroid = mesh_.centroid(spot.cell);
  const Vec2 beyond = -std::max(0.0, side.bulge) * left_of(side.to - side.from);
  std::vector<Edge> bounds{{side.from + beyond, side.to + beyond}, {centroid, side.from}, {side.to, centroid}};
  if (side.is_arc()) bounds.push_back(side);
  return bounds;
}

std::vector<Spot> Triangles::spots_at(const Vec2& at) const {
  std::vector<int> cells = index_.meeting({at, at});
  if (cells.empty()) cells.push_back(index_.nearest(at));
  std::vector<std::pair<double, Spot>> depths;
  for (const int cell : cells)
    for (int piece = 0; piece < 3; ++piece) {
      double depth = std::numeric_limits<double>::infinity();
      for (const Edge& bound : bounds_of({cell, piece})) depth = std::min(depth, height_above(bound, at));
      depths.push_back({depth, {cell, piece}});
    }
  std::ranges::stable_sort(depths, std::greater{}, &std::pair<double, Spot>::first);
  const double least = 2 * std::min(0.0, depths.front().first) - 1e-5 * mesh_.diameter(depths.front().second.cell);
  std::vector<Spot> spots;
  for (const auto& [depth, spot] : depths)
    if (depth >= least) spots.push_back(spot);
  return spots;
}

std::vector<Spot> Triangles::spots_in(const Vec2& at, const Junction& junction, int sector) const {
  const std::vector<Spot> all = spots_at(at);
  std::vector<Spot> spots;
  std::ranges::copy_if(all, std::back_inserter(spots),
                       [&](const Spot& spot) { return junction.sector_of(mesh_.centroid(spot.cell) - at) == sector; });
  return spots.empty() ? all : spots;
}

std::vector<plate::PiecePoint> Triangles::quadrature(int cell, int exact_degree) const {
  return cell_quadrature({side(cell, 0), side(cell, 1), side(cell, 2)}, exact_degree);
}

std::vector<plate::PiecePoint> cell_quadrature(const std::array<Edge, 3>& sides, int exact_degree) {
  const Vec2 centroid = (sides[0].from + sides[1].from + sides[2].from) / 3;
  std::vector<plate::PiecePoint> points;
  std::vector<AreaPoint> fan;
  for (int s = 0; s < 3; ++s) {
    fan.clear();
    add_fan(centroid, sides[s], exact_degree, fan);
    for (const auto& [at, weight] : fan) points.push_back({at, weight, s});
  }
  return points;
}

}  // namespace socle::shell
