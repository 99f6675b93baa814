#pragma once

#include <socle/elements/soil/pile.h>
#include <socle/meshes/triangle_mesh.h>
#include <socle/problems/components/component.h>

#include <cmath>

/// How finely each step of the accuracy loop divides contact areas, loaded areas and piles.
namespace socle::ground {

/// The error of a quadratic traction falls as the cube of the size, so by more than 3 at each step.
[[nodiscard]] inline double fineness(const Setting& setting) { return std::pow(1.5, -setting.level); }

/// The contact area of a slab that rests on a continuum.
[[nodiscard]] TriangleMesh raft_mesh(const Setting& setting, int slab);

/// The area under a pressure on bare ground.
[[nodiscard]] TriangleMesh load_mesh(const Setting& setting, const model::PressureLoad& load);

[[nodiscard]] soil::Pile divided_pile(const Setting& setting, const model::PileGroup& group, std::size_t index);

/// The depth of a level in a soil. One that is within the model's reach of the surface or an interface is on it.
[[nodiscard]] double depth_in(const model::Model& model, const model::Soil& soil, double z);

/// Twice the area over the perimeter: the radius of a circle, half the side of a square, the width of a strip.
[[nodiscard]] double breadth_of(const Region& region);

}  // namespace socle::ground
