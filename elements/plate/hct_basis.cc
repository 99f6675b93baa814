#include <socle/elements/plate/hct_basis.h>
#include <socle/elements/plate/hct_reference.h>

#include <cmath>
#include <stdexcept>
#include <utility>

namespace socle::plate {

TriangleMap::TriangleMap(const std::array<Vec2, 3>& corners) : corners_(corners) {
  const Vec2 a = corners[1] - corners[0];
  const Vec2 b = corners[2] - corners[0];
  const double determinant = cross(a, b);
  area_ = std::abs(determinant) / 2;
  if (!std::isnormal(area_) || area_ < 1e-15 * a.norm() * b.norm())
    throw std::invalid_argument("the corners of a triangle lie on one line, or are not finite");
  inverse_ << b.y(), -b.x(), -a.y(), a.x();
  inverse_ /= determinant;
}

Vec2 TriangleMap::to_physical(const Vec2& reference) const {
  return corners_[0] + (reference.x() * (corners_[1] - corners_[0]) + reference.y() * (corners_[2] - corners_[0]));
}

int TriangleMap::piece_at(const Vec2& at) const { return ReferenceHct::piece_at(to_reference(at)); }

void TriangleMap::push_forward(Eigen::Ref<Matrix> jets) const {
  // d/dx = a d/dxi + b d/deta and d/dy = c d/dxi + d d/deta, multiplied out.
  const double a = inverse_(0, 0);
  const double b = inverse_(1, 0);
  const double c = inverse_(0, 1);
  const double d = inverse_(1, 1);
  const auto apply = [&]<std::size_t n>(int first, const std::array<std::array<double, n>, n>& rule) {
    for (int row = 0; row < jets.rows(); ++row) {
      std::array<double, n> physical{};
      for (std::size_t i = 0; i < n; ++i)
        for (std::size_t j = 0; j < n; ++j) physical[i] += rule[i][j] * jets(row, first + j);
      for (std::size_t i = 0; i < n; ++i) jets(row, first + i) = physical[i];
    }
  };
  if (jets.cols() > d_x) apply(d_x, std::array{std::array{a, b}, std::array{c, d}});
  if (jets.cols() > d_xx)
    apply(d_xx, std::array{std::array{a * a, 2 * a * b, b * b}, std::array{a * c, a * d + b * c, b * d},
                           std::array{c * c, 2 * c * d, d * d}});
  if (jets.cols() > d_xxx)
    apply(d_xxx, std::array{std::array{a * a * a, 3 * a * a * b, 3 * a * b * b, b * b * b},
                            std::array{a * a * c, a * (a * d + 2 * b * c), b * (b * c + 2 * a * d), b * b * d},
                            std::array{c * c * a, c * (c * b + 2 * d * a), d * (d * a + 2 * c * b), d * d * b},
                            std::array{c * c * c, 3 * c * c * d, 3 * c * d * d, d * d * d}});
}

HctField::HctField(int degree, TriangleMap map, Matrix coefficients)
    : degree_(degree), map_(std::move(map)), coefficients_(std::move(coefficients)) {}

Jet HctField::at(const Vec2& point, int order, int piece) const {
  Jet jet = ReferenceHct::polynomial(degree_, coefficients_.data() + piece * coefficients_.rows(),
                                     map_.to_reference(point), order, piece);
  map_.push_forward(Eigen::Map<Matrix>(jet.data(), 1, jet_size(order)));
  return jet;
}

HctBasis::HctBasis(int degree, const std::array<Vec2, 3>& corners)
    : degree_(ReferenceHct::of(degree).degree), map_(corners) {
  links_.reserve(size() + 6 + 3 * (degree - 2) * (degree + 3));
  for (int first = 0; first < 9; first += 3) {
    links_.push_back({first, first, 1});
    for (int axis = 1; axis <= 2; ++axis) {
      const Vec2 side = corners[axis] - corners[0];
      links_.push_back({first + axis, first + d_x, side.x()});
      links_.push_back({first + axis, first + d_y, side.y()});
    }
  }
  for (int edge = 0; edge < 3; ++edge) link_edge(edge);
  for (int i = size() - hct_interior_dofs(degree); i < size(); ++i) links_.push_back({i, i, 1});
}

bool HctBasis::is_reversed(int edge) const {
  const Vec2& a = map_.corners()[edge];
  const Vec2& b = map_.corners()[(edge + 1) % 3];
  return std::pair(b.x(), b.y()) < std::pair(a.x(), a.y());
}

/// The slope along the median has a normal part, which is a dof, and a part along the edge, which follows from the
/// values on the edge and the gradients at its ends.
void HctBasis::link_edge(int edge) {
  const Matrix& along_edge = ReferenceHct::of(degree_).along_edge;
  const std::array<int, 2> ends{edge, (edge + 1) % 3};
  const Vec2 side = map_.corners()[ends[1]] - map_.corners()[edge];
  const Vec2 median = (map_.corners()[(edge + 2) % 3] - map_.corners()[edge]) - side / 2;
  const bool reversed = is_reversed(edge);
  const double across = (reversed ? -1 : 1) * cross(side, median) / side.norm();
  const double along = side.dot(median) / side.squaredNorm();

  const int values = degree_ - 3;
  const int slopes = degree_ - 2;
  const int first = 9 + edge * hct_dofs_per_edge(degree_);
  const auto value_dof = [&](int i) { return first + (reversed ? values - 1 - i : i); };
  for (int i = 0; i < values; ++i) links_.push_back({first + i, value_dof(i), 1});
  for (int j = 0; j < slopes; ++j) {
    const int row = first + values + j;
    links_.push_back({row, first + values + (reversed ? slopes - 1 - j : j), across});
    for (int end = 0; end < 2; ++end) {
      links_.push_back({row, 3 * ends[end], along * along_edge(j, 2 * end)});
      links_.push_back({row, 3 * ends[end] + d_x, along * along_edge(j, 2 * end + 1) * side.x()});
      links_.push_back({row, 3 * ends[end] + d_y, along * along_edge(j, 2 * end + 1) * side.y()});
    }
    for (int i = 0; i < values; ++i) links_.push_back({row, value_dof(i), along * along_edge(j, 4 + i)});
  }
}

std::vector<HctDof> HctBasis::dofs() const {
  using enum HctDof::Kind;
  std::vector<HctDof> dofs;
  dofs.reserve(size());
  for (const Vec2& corner : map_.corners()) {
    dofs.push_back({value, corner, Vec2::Zero()});
    dofs.push_back({slope, corner, Vec2::UnitX()});
    dofs.push_back({slope, corner, Vec2::UnitY()});
  }
  for (int edge = 0; edge < 3; ++edge) {
    Vec2 start = map_.corners()[edge];
    Vec2 end = map_.corners()[(edge + 1) % 3];
    if (is_reversed(edge)) std::swap(start, end);
    const Vec2 side = end - start;
    for (int i = 1; i < degree_ - 2; ++i) dofs.push_back({value, start + side * i / (degree_ - 2), Vec2::Zero()});
    for (int i = 1; i < degree_ - 1; ++i)
      dofs.push_back({slope, start + side * i / (degree_ - 1), left_of(side) / side.norm()});
  }
  for (int i = size() - hct_interior_dofs(degree_); i < size(); ++i)
    dofs.push_back({value, map_.to_physical(ReferenceHct::of(degree_).dofs[i].point), Vec2::Zero()});
  return dofs;
}

Matrix HctBasis::from_reference(const Matrix& rows) const {
  Matrix result = Matrix::Zero(size(), rows.cols());
  for (int column = 0; column < rows.cols(); ++column)
    for (const Link& link : links_) result(link.dof, column) += link.weight * rows(link.reference, column);
  return result;
}

Matrix HctBasis::form_from_reference(const Matrix& form) const {
  const auto times_links = [&](const Matrix& columns) {
    Matrix result = Matrix::Zero(size(), size());
    for (const Link& link : links_) result.col(link.dof) += link.weight * columns.col(link.reference);
    return result;
  };
  Matrix result = times_links(times_links(form).transpose());
  for (int j = 0; j < size(); ++j)
    for (int i = 0; i < j; ++i) result(i, j) = result(j, i);
  return result;
}

Matrix HctBasis::shapes(const Vec2& at, int order, int piece) const {
  return ReferenceHct::on_cell(*this, ReferenceHct::of(degree_).shapes(map_.to_reference(at), order, piece));
}

HctField HctBasis::field(const Eigen::Ref<const Vector>& dof_values) const {
  if (dof_values.size() != size()) throw std::invalid_argument("a field needs one value for each dof of its cell");
  const ReferenceHct& reference = ReferenceHct::of(degree_);
  // On a tiny cell the values nearly agree: without their common part, its rounding stays out of the derivatives.
  const double common = dof_values[0];
  Vector reference_values = Vector::Zero(size());
  for (const Link& link : links_) {
    const bool is_value = reference.dofs[link.dof].kind == HctDof::Kind::value;
    reference_values[link.reference] += link.weight * (dof_values[link.dof] - (is_value ? common : 0));
  }
  Matrix coefficients(jet_size(degree_), 3);
  for (int piece = 0; piece < 3; ++piece) {
    for (int m = 0; m < coefficients.rows(); ++m)
      coefficients(m, piece) = reference.coefficients[piece].col(m).dot(reference_values);
    coefficients(0, piece) += common;
  }
  return {degree_, map_, std::move(coefficients)};
}

Vector HctBasis::interpolate(const std::function<ValueAndGradient(const Vec2&)>& function) const {
  Vector values(size());
  int i = 0;
  for (const HctDof& dof : dofs()) {
    const auto [value, gradient] = function(dof.point);
    values[i++] = dof.kind == HctDof::Kind::value ? value : gradient.dot(dof.direction);
  }
  return values;
}

Matrix HctBasis::stiffness(double rigidity, double poisson) const {
  // Row a: the physical curvatures of a unit reference curvature a.
  Eigen::Matrix<double, 3, 6> unit = Eigen::Matrix<double, 3, 6>::Zero();
  unit.rightCols<3>().setIdentity();
  map_.push_forward(unit);
  Matrix form = Matrix::Zero(size(), size());
  for (int a = 0; a < 3; ++a)
    for (int b = a; b < 3; ++b) {
      const double energy = unit(a, d_xx) * (unit(b, d_xx) + poisson * unit(b, d_yy)) +
                            unit(a, d_yy) * (unit(b, d_yy) + poisson * unit(b, d_xx)) +
                            2 * (1 - poisson) * unit(a, d_xy) * unit(b, d_xy);
      form += 2 * map_.area() * rigidity * energy * ReferenceHct::of(degree_).curvature_products[a][b];
    }
  // A uniform deflection must give no force. The tables' rounding is the same in every cell, and would add up to a
  // spring to the ground that grows as 1 / size^4.
  Matrix result = form_from_reference(form);
  const std::vector<HctDof>& kinds = ReferenceHct::of(degree_).dofs;
  for (int i = 0; i < size(); ++i) {
    if (kinds[i].kind != HctDof::Kind::value) continue;
    long double others = 0;
    for (int j = 0; j < size(); ++j)
      if (j != i && kinds[j].kind == HctDof::Kind::value) others += result(j, i);
    result(i, i) = static_cast<double>(-others);
  }
  return result;
}

Matrix HctBasis::mass() const { return form_from_reference(2 * map_.area() * ReferenceHct::of(degree_).mass); }

Vector HctBasis::load() const { return from_reference(2 * map_.area() * ReferenceHct::of(degree_).integrals); }

Vector HctBasis::load(const std::function<double(const Vec2&)>& pressure) const {
  const ReferenceHct& reference = ReferenceHct::of(degree_);
  Matrix work = Matrix::Zero(size(), 1);
  int q = 0;
  for (const PiecePoint& point : reference.load_points)
    work.col(0) += 2 * map_.area() * pressure(map_.to_physical(point.at)) * reference.weighted_values.col(q++);
  return from_reference(work);
}

std::vector<PiecePoint> HctBasis::quadrature(int exact_degree) const {
  std::vector<PiecePoint> points = ReferenceHct::quadrature(exact_degree);
  for (PiecePoint& point : points) {
    point.at = map_.to_physical(point.at);
    point.weight *= 2 * map_.area();
  }
  return points;
}

}  // namespace socle::plate
