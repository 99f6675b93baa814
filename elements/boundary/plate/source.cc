#include <socle/elements/boundary/plate/source.h>
#include <socle/elements/common/gauss.h>

#include <array>

namespace socle::kirchhoff {
namespace {

/// d/dx on Legendre coefficients.
Matrix differentiation(int terms) {
  Matrix derivative = Matrix::Zero(terms, terms);
  for (int j = 0; j < terms; ++j)
    for (int k = j + 1; k < terms; k += 2) derivative(j, k) = 2 * j + 1;
  return derivative;
}

/// The integral of P_k from -1, for k > 0.
Vector integral_of_legendre(int k, int terms) {
  return (Vector::Unit(terms, k + 1) - Vector::Unit(terms, k - 1)) / (2 * k + 1);
}

}  // namespace

Legendre legendre(int terms, double x) {
  static constexpr std::array<double, max_terms> ratios = [] {
    std::array<double, max_terms> values{};
    for (int k = 1; k < max_terms; ++k) values[k] = (k - 1.0) / k;
    return values;
  }();
  Legendre values(terms);
  values[0] = 1;
  if (terms > 1) values[1] = x;
  for (int k = 2; k < terms; ++k) values[k] = x * values[k - 1] + ratios[k] * (x * values[k - 1] - values[k - 2]);
  return values;
}

Matrix Source::density(double s) const {
  const int rows = components(layer);
  const Legendre weights = polynomials(s);
  Matrix sum = Matrix::Zero(rows, size());
  for (int k = 0; k < terms(); ++k) sum += weights[k] * coefficients.middleRows(rows * k, rows);
  return sum;
}

Matrix Source::resultants() const {
  Matrix sum = Matrix::Zero(3, size());
  if (layer == Layer::cut) return sum;
  for (const auto& [t, weight] : gauss(arc.is_point() ? 1 : terms() / 2 + (arc.curvature == 0 ? 2 : 8))) {
    const double s = arc.from + t * arc.length();
    const Station station = arc.station(s);
    const Vec2 at = station.at.sum();
    const Vec2 normal = station.normal();
    Matrix work(3, components(layer));
    if (layer == Layer::force)
      work << Eigen::RowVector3d(1, 0, 0), at, station.tangent, normal;
    else
      work << at.x() * normal.x(), at.cwiseAbs2().cwiseProduct(normal) / 2;
    sum += (arc.is_point() ? 1 : weight * arc.length()) * work * density(s);
  }
  return sum;
}

Source point_source(const Spot& at, const Matrix& forces) {
  return {Layer::force, {at}, Vec3(1, 1, -1).asDiagonal() * forces};
}

Source fitted_source(Layer layer, const Arc& arc, int terms, const std::function<Matrix(const Station&)>& density) {
  const int rows = components(layer);
  Matrix coefficients;
  for (const auto& [t, weight] : gauss(terms + 4)) {
    const Matrix values = density(arc.station(arc.from + t * arc.length()));
    if (coefficients.size() == 0) coefficients.setZero(rows * terms, values.cols());
    const Legendre polynomials = legendre(terms, 2 * t - 1);
    for (int k = 0; k < terms; ++k)
      coefficients.middleRows(rows * k, rows) += (2 * k + 1) * weight * polynomials[k] * values;
  }
  return {layer, arc, coefficients};
}

Source cut_shapes(const Arc& arc, int degree) {
  const int terms = degree + 2;
  const int count = 2 * degree + 3;
  const double half = arc.length() / 2;
  Matrix value = Matrix::Zero(terms, count);
  Matrix across = Matrix::Zero(terms, count);
  for (const int end : {0, 1}) {
    const double sign = 2 * end - 1;
    value.col(3 * end).head(4) << 0.5, 0.6 * sign, 0, -0.1 * sign;
    value.col(3 * end + 1).head(4) << -sign / 6 * half, -0.1 * half, sign / 6 * half, 0.1 * half;
    across.col(3 * end + 2).head(2) << 0.5, 0.5 * sign;
  }
  int column = 6;
  for (int k = 2; k < degree; ++k)
    value.col(column++) = half * (integral_of_legendre(k + 1, terms) - integral_of_legendre(k - 1, terms));
  for (int k = 1; k < degree; ++k) across.col(column++) = (2 * k + 1) * integral_of_legendre(k, terms);

  const Matrix derivative = differentiation(terms) / half;
  const Matrix along = derivative * value;
  const std::array<Matrix, 5> parts{value, along, across, arc.curvature * along - derivative * across,
                                    derivative * along + arc.curvature * across};
  Matrix coefficients(5 * terms, count);
  for (int k = 0; k < terms; ++k)
    for (int c = 0; c < 5; ++c) coefficients.row(5 * k + c) = parts[c].row(k);
  return {Layer::cut, arc, coefficients};
}

Source rigid_cuts(const Arc& arc, int terms) {
  return fitted_source(Layer::cut, arc, terms, [](const Station& station) {
    Matrix density = Matrix::Zero(5, 3);
    density(0, 0) = 1;
    density.topRightCorner(3, 2) << station.at.sum().transpose(), station.tangent.transpose(),
        station.normal().transpose();
    return density;
  });
}

}  // namespace socle::kirchhoff
