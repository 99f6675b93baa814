#include <socle/elements/common/gauss.h>
#include <socle/elements/membrane/lagrange_triangle.h>

#include <Eigen/LU>
#include <cassert>
#include <cmath>
#include <stdexcept>

namespace socle::membrane {
namespace {

/// Row i is the value and the gradient of monomial i, about the centroid of the reference triangle.
auto monomials(int degree, const Vec2& reference) {
  std::array<Vec2, max_degree + 2> powers{Vec2::Zero(), Vec2::Ones()};
  for (int i = 1; i <= degree; ++i) powers[i + 1] = powers[i].array() * (reference.array() - 1.0 / 3);
  Eigen::Matrix<double, Eigen::Dynamic, 3, 0, node_count(max_degree), 3> jets(node_count(degree), 3);
  for (int row = 0, i = 0; i <= degree; ++i)
    for (int j = 0; i + j <= degree; ++j)
      jets.row(row++) << powers[i + 1].x() * powers[j + 1].y(), i * powers[i].x() * powers[j + 1].y(),
          j * powers[i + 1].x() * powers[j].y();
  return jets;
}

/// Row i holds the monomials of the polynomial that is 1 at node i.
Matrix interpolation(int degree, const std::vector<Vec2>& nodes) {
  Matrix values(nodes.size(), nodes.size());
  for (int i = 0; const Vec2& node : nodes) values.col(i++) = monomials(degree, node).col(0);
  return values.partialPivLu().inverse();
}

/// The integrals of the products of the gradients: [a][b](i, j) is that of d_a phi_i d_b phi_j.
using GradientProducts = std::array<std::array<Matrix, 2>, 2>;

GradientProducts no_products(int size) {
  const Matrix zero = Matrix::Zero(size, size);
  return {{{zero, zero}, {zero, zero}}};
}

void add_products(const Matrix& shapes, double weight, GradientProducts& products) {
  for (const int a : {0, 1})
    for (const int b : {0, 1}) products[a][b].noalias() += weight * shapes.col(1 + a) * shapes.col(1 + b).transpose();
}

struct ReferenceTriangle {
  std::vector<Vec2> nodes{{0, 0}, {1, 0}, {0, 1}};
  Matrix coefficients;
  GradientProducts products;  ///< as means

  explicit ReferenceTriangle(int degree) : products(no_products(node_count(degree))) {
    for (int side = 0; side < 3; ++side)
      for (const double t : side_nodes(degree))
        nodes.emplace_back(Vec2((1 - t) * nodes[side] + t * nodes[(side + 1) % 3]));
    for (int i = 1; i < degree; ++i)
      for (int j = 1; i + j < degree; ++j) nodes.emplace_back(1.0 * i / degree, 1.0 * j / degree);
    coefficients = interpolation(degree, nodes);
    for (const auto& [x, along] : gauss(degree))
      for (const auto& [y, across] : gauss(degree))
        add_products(coefficients * monomials(degree, {x, (1 - x) * y}), 2 * along * across * (1 - x), products);
  }
};

const ReferenceTriangle& reference_triangle(int degree) {
  static const std::array all{ReferenceTriangle(2), ReferenceTriangle(3), ReferenceTriangle(4)};
  return all[degree - min_degree];
}

Matrix stiffness_from(const GradientProducts& products, const Mat3& law) {
  // The strain to which d_a of displacement i contributes.
  const auto strain = [](int i, int a) { return i == a ? i : 2; };
  const Eigen::Index n = products[0][0].rows();
  Matrix stiffness = Matrix::Zero(2 * n, 2 * n);
  for (const int i : {0, 1})
    for (const int j : {0, 1})
      for (const int a : {0, 1})
        for (const int b : {0, 1})
          stiffness(Eigen::seqN(i, n, 2), Eigen::seqN(j, n, 2)) += law(strain(i, a), strain(j, b)) * products[a][b];
  return stiffness;
}

}  // namespace

Mat3 plane_stress_law(double stiffness, double poisson) {
  return stiffness / (1 - poisson * poisson) * Mat3{{1, poisson, 0}, {poisson, 1, 0}, {0, 0, (1 - poisson) / 2}};
}

std::vector<double> side_nodes(int degree) {
  if (degree == 2) return {0.5};
  const double half = std::sqrt(degree == 3 ? 0.2 : 3.0 / 7) / 2;
  return degree == 3 ? std::vector{0.5 - half, 0.5 + half} : std::vector{0.5 - half, 0.5, 0.5 + half};
}

LagrangeTriangle::LagrangeTriangle(int degree, const std::array<Vec2, 3>& corners) : degree_(degree), map_(corners) {
  if (degree < min_degree || degree > max_degree) throw std::invalid_argument("a membrane's degree is 2, 3 or 4");
}

void LagrangeTriangle::move_nodes(const std::vector<Vec2>& nodes) {
  assert(std::ssize(nodes) == size());
  std::vector<Vec2> reference = nodes;
  for (Vec2& node : reference) node = map_.to_reference(node);
  moved_ = interpolation(degree_, reference);
}

std::vector<Vec2> LagrangeTriangle::nodes() const {
  std::vector<Vec2> nodes = reference_triangle(degree_).nodes;
  for (Vec2& node : nodes) node = map_.to_physical(node);
  return nodes;
}

Matrix LagrangeTriangle::shapes(const Vec2& at) const {
  const Matrix& coefficients = moved_.size() > 0 ? moved_ : reference_triangle(degree_).coefficients;
  Matrix jets = coefficients.lazyProduct(monomials(degree_, map_.to_reference(at)));
  map_.push_forward(jets);
  return jets;
}

LagrangeField LagrangeTriangle::field(const Vector& values) const {
  LagrangeField field(degree_, map_);
  field.coefficients_ =
      values.reshaped(2, size()).lazyProduct(moved_.size() > 0 ? moved_ : reference_triangle(degree_).coefficients);
  return field;
}

Eigen::Matrix<double, 2, 3> LagrangeField::at(const Vec2& point) const {
  Eigen::Matrix<double, 2, 3> jets = coefficients_.lazyProduct(monomials(degree_, map_.to_reference(point)));
  map_.push_forward(jets);
  return jets;
}

Matrix LagrangeTriangle::stiffness(const Mat3& law) const {
  assert(moved_.size() == 0);
  // Row r is the gradient of reference coordinate r.
  Matrix rates = Matrix::Identity(3, 3).bottomRows(2);
  map_.push_forward(rates);
  const GradientProducts& reference = reference_triangle(degree_).products;
  GradientProducts products = no_products(size());
  for (const int a : {0, 1})
    for (const int b : {0, 1})
      for (const int r : {0, 1})
        for (const int s : {0, 1}) products[a][b] += map_.area() * rates(r, 1 + a) * rates(s, 1 + b) * reference[r][s];
  return stiffness_from(products, law);
}

Matrix LagrangeTriangle::stiffness(const Mat3& law, const std::vector<plate::PiecePoint>& rule) const {
  GradientProducts products = no_products(size());
  for (const plate::PiecePoint& point : rule) add_products(shapes(point.at), point.weight, products);
  return stiffness_from(products, law);
}

Matrix LagrangeTriangle::mass(const std::vector<plate::PiecePoint>& rule) const {
  Matrix values(size(), rule.size());
  Vector masses(rule.size());
  for (int q = 0; q < std::ssize(rule); ++q) {
    values.col(q) = shapes(rule[q].at).col(0);
    masses[q] = rule[q].weight;
  }
  return values * masses.asDiagonal() * values.transpose();
}

}  // namespace socle::membrane
