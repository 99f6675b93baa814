#pragma once

#include <socle/problems/components/shell/fe/space.h>
#include <socle/problems/components/shell/shell.h>

#include <vector>

namespace socle::shell {

/// The deflection at any spot. It must not outlive `x`.
[[nodiscard]] std::function<Sample(const field::Spot&)> deflection_field(const Space& space, const Vector& x);

/// The middle of each cell and of each side on a line; and `with_twins`, both ends of every side too.
[[nodiscard]] std::vector<field::Seed> seeds_of(const Triangles& triangles, bool with_twins);

/// A few points in each of this rank's cells.
[[nodiscard]] std::vector<Sample> sample_cells(const Space& space, const Vector& x);

/// This rank's cells, each divided into up to 25 triangles: fewer if it is too small to be seen.
[[nodiscard]] Shell::Sheet divide_cells(const Plan& plan, const Space& space, const Vector& x);

}  // namespace socle::shell
