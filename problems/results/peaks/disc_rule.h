#pragma once

#include <socle/problems/results/peaks/domain.h>

#include <vector>

namespace socle::peaks {

struct RimPoint {
  field::Spot spot;
  Vec2 normal;  ///< outward, times the length that the point stands for
};

/// A rule for the boundary of the part of a disc that has forces, with both sides of each line in it. By the divergence
/// theorem, the sum of g times the normal is the integral of the gradient of g, where g is smooth between the lines.
/// It is graded toward the sheet's singular points, and gets finer with the sheet's level. A rough one will do to
/// find where a mean is largest.
[[nodiscard]] std::vector<RimPoint> disc_rule(const Domain& domain, const Vec2& center, double radius, bool is_rough);

}  // namespace socle::peaks
