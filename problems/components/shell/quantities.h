#pragma once

#include <socle/elements/plate/hct_basis.h>
#include <socle/problems/model/results.h>

#include <array>
#include <optional>
#include <string_view>

namespace socle::shell {

using plate::Jet;

/// The results of bending at a point. All up to qy are linear in the deflection. Those of the bottom and the top are
/// Wood and Armer's.
enum Quantity : int { uz, rx, ry, mx, my, mxy, qx, qy, m1, m2, mx_bottom, my_bottom, mx_top, my_top, m1_angle };
inline constexpr std::array<std::string_view, 15> quantity_names{
    "uz", "rx", "ry",        "mx",        "my",     "mxy",    "qx",      "qy",
    "m1", "m2", "mx_bottom", "my_bottom", "mx_top", "my_top", "m1_angle"};
using Quantities = std::array<double, quantity_names.size()>;

/// Between two sides of a jump. If they are equal and opposite to within the tolerance, the positive one, so that
/// errors do not decide the sign.
[[nodiscard]] double larger_side(double a, double b, double tolerance);

enum class Kind { deflection, rotation, moment, shear, direction };
[[nodiscard]] Kind kind_of(Quantity quantity);
[[nodiscard]] std::optional<Quantity> quantity_named(std::string_view name);

/// Those up to qy.
[[nodiscard]] Quantities linear_quantities(const Jet& jet, double rigidity, double poisson);
/// A linear quantity as weights on the derivatives of w.
[[nodiscard]] Jet weights_of(Quantity quantity, double rigidity, double poisson);

/// m1_angle runs from the x axis to the direction in which m1 bends the slab, between -pi/2 and pi/2.
[[nodiscard]] Quantities quantities_of(const Jet& jet, double rigidity, double poisson);

/// The largest magnitude, in any direction, of the deflection, the rotation, the moment and the shear force.
[[nodiscard]] std::array<double, 4> sizes_of(const Jet& jet, double rigidity, double poisson);

}  // namespace socle::shell
