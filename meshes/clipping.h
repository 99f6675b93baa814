#pragma once

#include <socle/meshes/region.h>

#include <array>
#include <vector>

/// Integration over the part of a region that lies in one element. The carrier of an edge is its whole line or circle.
namespace socle {

/// Positive on the left of the carrier of `side`, and equal to the distance close to it.
[[nodiscard]] double height_above(const Edge& side, const Vec2& point);

/// The parameters on `edge`, ascending and strictly between 0 and 1, at which it crosses the carrier of `side`.
[[nodiscard]] std::vector<double> crossings(const Edge& edge, const Edge& side);

/// The part of `region` on the left of the carrier of `side`. Unlike `intersection` this takes no decision by a
/// tolerance, so the result is continuous in both, even where they coincide. If `side` is an arc, the region must lie
/// near it, away from its centre.
[[nodiscard]] Region clipped(const Region& region, const Edge& side);

/// The stretches of the line y = const that lie in a region, from left to right. No corner may lie on the line.
[[nodiscard]] std::vector<Edge> chords_at(const Region& region, double y);

/// Adds a rule for the fan from `apex` to `edge`, exact for polynomials of `degree` if the edge is straight.
void add_fan(const Vec2& apex, const Edge& edge, int degree, std::vector<AreaPoint>& points);

/// Adds a rule for the part of an anticlockwise triangle that lies in a disc, from such fans.
void add_triangle_in_disc(const std::array<Vec2, 3>& corners, const Vec2& center, double radius, int degree,
                          std::vector<AreaPoint>& points);

}  // namespace socle
