#pragma once

#include <socle/meshes/size_field.h>
#include <socle/problems/components/shell/fe/meshing.h>
#include <socle/problems/components/shell/fe/triangles.h>

#include <vector>

/// How small the triangles must be, and where.
namespace socle::shell {

/// What the mesh should follow if it can. Integrals over these are exact either way.
struct Details {
  Details(const Plan& plan, const std::vector<int>& alike, const Loads& loads, const Columns& columns);

  std::vector<Region> footprints;
  std::vector<Region> patches;
  std::vector<Region> distant_piles;  ///< far from any probe, so not worth following
  std::vector<Edge> strips;
  std::vector<Vec2> points;
  std::vector<Vec2> probes;
  std::vector<Vec2> nodes;       ///< that need no smaller triangles
  std::vector<Edge> plane_cuts;  ///< lines along which membrane forces are summed
  std::vector<Focus> foci;       ///< with their sizes at this level
};

[[nodiscard]] double largest_size(const Plan& plan);

/// The sizes for Gmsh. `graph` holds the plan's lines and the details that are followed.
[[nodiscard]] SizeField element_sizes(const Plan& plan, const std::vector<Landmark>& landmarks, const Details& details,
                                      const PlanarGraph& graph);

/// The much smaller sizes at singular points, which grow steeply and are reached by bisection.
[[nodiscard]] SizeField tip_sizes(const Plan& plan, const std::vector<Landmark>& landmarks, const Details& details);

/// Not at the edge of a raft, where small triangles would only resolve the steps in the elements of its pressure; nor
/// where two walls part their reactions, since the one with the smaller triangles would take too little.
[[nodiscard]] bool takes_focus(const Plan& plan, const std::vector<Landmark>& landmarks, const Vec2& at);

/// Adds foci that halve the triangles at the middle of a disc, and on its rim. If it has `singular` points, those at
/// them shrink much more in place of the rim's.
void add_halving_foci(const Plan& plan, const Triangles& triangles, const std::vector<Vec2>& singular,
                      const Vec2& center, double radius, std::vector<Focus>& foci);

}  // namespace socle::shell
