#pragma once

#include <socle/problems/analyses/equations.h>

namespace socle {

inline constexpr int most_contact_changes = 200;

/// Solves in linear theory under the solution's contact, and returns the relative error that rounding left.
/// `further` is added to the loads. Throws NoAnswer if that error is above the tolerance.
double solve_linear(Equations& equations, Equations::Loads& loads, Solution& solution, const Vector& further = {});

/// The same from a guess of the contact, and again until the contact no longer changes.
double solve_linear_with_contact(Equations& equations, Equations::Loads& loads, const Contact& guess,
                                 Solution& solution);

/// The size of a correction relative to the solution. Motions far below the model's size count as none.
[[nodiscard]] double relative_change(const Equations& equations, const Vector& change, const Vector& x);

/// Throws NoAnswer if the bars that are slack in this contact leave a mechanism.
void refuse_slack_mechanism(const Structure& structure, const Contact& contact);

}  // namespace socle
