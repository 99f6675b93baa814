#pragma once

#include <socle/problems/components/fields.h>

#include <vector>

namespace socle::peaks {

/// The coefficients of 1, s, ..., s^6, for s from -1 to 1. They hold a prismatic member under a linear load exactly.
using Sextic = Eigen::Matrix<double, 7, 1>;

[[nodiscard]] double value_of(const Sextic& polynomial, double s);

/// The places of its least and its greatest value.
[[nodiscard]] std::array<double, 2> extreme_places(const Sextic& polynomial);

/// A part of a stretch, with a polynomial for each result.
struct Fit {
  using Polynomials = Eigen::Matrix<double, 7, field::Section::RowsAtCompileTime>;
  double from = 0, to = 1;
  std::vector<Polynomials> states;
};

/// Interpolates at Chebyshev's points, on halves of halves until the last term is below `precision` of its kind.
[[nodiscard]] std::vector<Fit> fits_of(const field::Stretch& stretch, double precision);

}  // namespace socle::peaks
