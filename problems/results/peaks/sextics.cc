#include <socle/problems/results/peaks/sextics.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::peaks {
namespace {

constexpr int nodes = Sextic::RowsAtCompileTime;

double node(int i) { return -std::cos(std::numbers::pi * i / (nodes - 1)); }

double slope_of(const Sextic& polynomial, double s) {
  double sum = 0;
  for (int k = nodes - 1; k > 0; --k) sum = sum * s + k * polynomial[k];
  return sum;
}

/// Appends the fit of a part, or else those of its halves.
void add_fits(const field::Stretch& stretch, double from, double to, double precision, std::vector<Fit>& fits) {
  using Square = Eigen::Matrix<double, nodes, nodes>;
  static const Square interpolation = Square(Square::NullaryExpr([](Eigen::Index i, Eigen::Index k) {
                                        return std::pow(node(static_cast<int>(i)), k);
                                      })).inverse();
  const double length = (stretch.point(1) - stretch.point(0)).norm();
  Fit fit{from, to};
  bool is_resolved = true;
  for (const auto& section : stretch.sections) {
    Fit::Polynomials values;
    for (int i = 0; i < nodes; ++i) values.row(i) = section(std::lerp(from, to, (node(i) + 1) / 2));
    // Without their common part, constants come out exactly.
    Fit::Polynomials& polynomials =
        fit.states.emplace_back(interpolation.lazyProduct(values.rowwise() - values.row(0)));
    polynomials.row(0) += values.row(0);
    values.rightCols<3>() /= length;
    field::Section last = polynomials.row(nodes - 1).cwiseAbs() / 32;
    last.tail<3>() /= length;
    is_resolved = is_resolved &&
                  !(last.head<3>().maxCoeff() > precision * values.leftCols<3>().cwiseAbs().maxCoeff()) &&
                  !(last.tail<6>().maxCoeff() > precision * values.rightCols<6>().cwiseAbs().maxCoeff());
  }
  if (is_resolved || to - from < 0.05) {
    fits.push_back(std::move(fit));
    return;
  }
  add_fits(stretch, from, (from + to) / 2, precision, fits);
  add_fits(stretch, (from + to) / 2, to, precision, fits);
}

}  // namespace

double value_of(const Sextic& polynomial, double s) {
  double sum = 0;
  for (int k = nodes - 1; k >= 0; --k) sum = sum * s + polynomial[k];
  return sum;
}

std::array<double, 2> extreme_places(const Sextic& polynomial) {
  std::array<double, 2> places{-1, -1};
  std::array<double, 2> values{value_of(polynomial, -1), value_of(polynomial, -1)};
  const double rounding = 1e-11 * polynomial.cwiseAbs().maxCoeff();
  const auto include = [&](double s) {
    const double value = value_of(polynomial, s);
    for (const int side : {0, 1})
      if ((side == 0 ? values[0] - value : value - values[1]) > rounding) {
        values[side] = value;
        places[side] = s;
      }
  };
  constexpr int parts = 16;
  const bool is_monotonic = std::abs(polynomial[1]) + rounding >= 6 * polynomial.tail<nodes - 2>().lpNorm<1>();
  for (int i = 0; i < parts && !is_monotonic; ++i) {
    double low = 2.0 * i / parts - 1;
    double high = low + 2.0 / parts;
    const bool rises = slope_of(polynomial, low) > 0;
    if (rises == (slope_of(polynomial, high) > 0)) continue;
    while (high - low > 1e-7) ((slope_of(polynomial, (low + high) / 2) > 0) == rises ? low : high) = (low + high) / 2;
    include((low + high) / 2);
  }
  include(1);
  return places;
}

std::vector<Fit> fits_of(const field::Stretch& stretch, double precision) {
  std::vector<Fit> fits;
  add_fits(stretch, 0, 1, precision, fits);
  return fits;
}

}  // namespace socle::peaks
