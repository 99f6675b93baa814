#include <fmt/format.h>
#include <socle/meshes/connected_parts.h>
#include <socle/meshes/triangle_mesh.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/shells.h>

#include <algorithm>
#include <utility>

namespace socle::model {
namespace {

Slab with_plane_edges(Slab slab) {
  if (!slab.is_elastic || !slab.in_plane.empty()) return slab;
  for (const SlabEdge& edge : slab.edges)
    slab.in_plane.push_back({edge.k == rigid || edge.symmetry ? rigid : 0, edge.k == rigid ? rigid : 0});
  return slab;
}

Slab as_plate(const Wall& wall) {
  Slab plate{.name = wall.name,
             .line = wall.line,
             .outline = wall.outline,
             .holes = wall.holes,
             .edges = wall.out_of_plane,
             .thickness = wall.thickness,
             .material = wall.material,
             .method = wall.method,
             .in_plane = wall.edges,
             .is_elastic = true,
             .averaging = wall.averaging};
  for (std::size_t i = 0; i < plate.edges.size(); ++i) plate.edges[i].continues = wall.edges[i].continues;
  return plate;
}

Shell shell_on(BodyRef body, Slab plate, const PlaneFrame& frame, Region region, double reach) {
  Shell shell{body, std::move(plate), frame, std::move(region)};
  const std::vector<Edge>& outline = shell.plate.outline.edges;
  // A panel's edges may run straight on through a corner of the outline.
  if (shell.is_wall())
    for (const Edge& edge : std::exchange(shell.region.edges, {}))
      std::ranges::copy(split(edge, outline, reach), std::back_inserter(shell.region.edges));
  const bool is_whole = !shell.is_wall() && shell.plate.holes.empty();
  for (int i = 0; const Edge& edge : shell.region.edges) {
    const auto runs_along = [&](const Edge& side) {
      return std::ranges::all_of(std::array{0.0, 0.5, 1.0},
                                 [&](double t) { return side.distance(edge.point(t)) <= 2 * reach; });
    };
    const auto side = is_whole ? outline.begin() + i++ : std::ranges::find_if(outline, runs_along);
    shell.outline_edges.push_back(side == outline.end() ? -1 : static_cast<int>(side - outline.begin()));
  }
  return shell;
}

}  // namespace

Region PlanPiece::clip(const Region& region, double tolerance) const {
  if (region.empty()) return region;
  const Box box = region.bounds();
  const Vec2 size(to - from, 2 * (box.high.y() - box.low.y()) + 10 * tolerance);
  return intersection(region, Region(Shape::rectangle({(from + to) / 2, box.center().y()}, size)), tolerance);
}

std::vector<Region> panel_regions(const Wall& wall, const Region& region, const PlanPiece& piece, double reach) {
  try {
    const Region part = piece.clip(region, reach);
    return part.empty() ? std::vector<Region>() : connected_parts(part, reach);
  } catch (const MeshError& error) {
    throw InputError(wall.line,
                     fmt::format("wall \"{}\" cannot be divided at its corners: {}", wall.name, error.what()));
  }
}

std::vector<PlanPiece> plan_pieces(const Wall& wall) {
  std::vector<PlanPiece> pieces;
  double s = 0;
  for (std::size_t i = 0; i + 1 < wall.plan.size(); ++i) {
    const Vec2 step = wall.plan[i + 1] - wall.plan[i];
    const Vec2 along = step.normalized();
    const Vec2 origin = wall.plan[i] - s * along;
    PlanPiece& piece = pieces.emplace_back(PlanPiece{{{origin.x(), origin.y(), 0}}, s, s + step.norm()});
    piece.frame.axes << along.x(), 0, along.y(), along.y(), 0, -along.x(), 0, 1, 0;
    s = piece.to;
  }
  return pieces;
}

Bounds bounds_of(const Shell& shell) {
  // The planes are level or upright, so two corners span the box.
  const auto [low, high] = shell.region.bounds();
  return Bounds().include(shell.frame.global(low)).include(shell.frame.global(high));
}

std::vector<Shell> shells_of(const Model& model) {
  std::vector<Shell> shells;
  for (int index = 0; const Slab& slab : model.slabs)
    shells.push_back(
        shell_on({BodyKind::slab, index++}, with_plane_edges(slab), {{0, 0, slab.z}}, slab.region(), model.reach()));
  for (int index = 0; index < std::ssize(model.walls); ++index) {
    const Wall& wall = model.walls[index];
    const Region whole = wall.region();
    for (const PlanPiece& piece : plan_pieces(wall))
      for (Region& region : panel_regions(wall, whole, piece, model.reach()))
        shells.push_back(
            shell_on({BodyKind::wall, index}, as_plate(wall), piece.frame, std::move(region), model.reach()));
  }
  return shells;
}

}  // namespace socle::model
