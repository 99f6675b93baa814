#include <socle/elements/common/gauss.h>
#include <socle/elements/plate/hct_reference.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

namespace socle::plate {
namespace {

/// The space is built in extended precision, so that its coefficients are right to the last digit of a double.
using Wide = long double;
using WideMatrix = Eigen::Matrix<Wide, Eigen::Dynamic, Eigen::Dynamic>;
using WidePoint = std::array<Wide, 2>;

constexpr std::array<WidePoint, 3> unit_corners{{{0, 0}, {1, 0}, {0, 1}}};
constexpr WidePoint unit_centroid{1.0L / 3, 1.0L / 3};
constexpr std::array<WidePoint, 3> piece_centroids{{{4.0L / 9, 1.0L / 9}, {4.0L / 9, 4.0L / 9}, {1.0L / 9, 4.0L / 9}}};

WidePoint between(const WidePoint& a, const WidePoint& b, Wide t) {
  return {a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])};
}

Vec2 rounded(const WidePoint& a) { return {static_cast<double>(a[0]), static_cast<double>(a[1])}; }

void check_order_and_piece(int order, int piece) {
  if (order < 0 || order > 3 || piece < 0 || piece > 2)
    throw std::invalid_argument("derivatives go from order 0 to 3, and pieces from 0 to 2");
}

template <typename Real>
Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic> monomial_jets(int degree, Real x, Real y, int order, int piece) {
  // powers[axis][d][n] is derivative d of the nth power.
  std::array<std::array<std::array<Real, max_hct_degree + 1>, 4>, 2> powers{};
  for (int axis = 0; axis < 2; ++axis) {
    auto& power = powers[axis];
    const Real offset = (axis == 0 ? x : y) - static_cast<Real>(piece_centroids[piece][axis]);
    power[0][0] = 1;
    for (int n = 1; n <= degree; ++n) power[0][n] = power[0][n - 1] * offset;
    for (int d = 1; d <= order; ++d)
      for (int n = d; n <= degree; ++n) power[d][n] = n * power[d - 1][n - 1];
  }
  Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic> jets(jet_size(degree), jet_size(order));
  Real* entry = jets.data();
  for (int d = 0; d <= order; ++d)
    for (int dy = 0; dy <= d; ++dy)
      for (int n = 0; n <= degree; ++n)
        for (int ny = 0; ny <= n; ++ny) *entry++ = powers[0][d - dy][n - ny] * powers[1][dy][ny];
  return jets;
}

/// The derivatives of a polynomial up to the third, by repeated synthetic division: in x, and then in y.
template <int degree>
Jet taylor_shifted(const double* coefficients, const Vec2& offset) {
  std::array<std::array<double, degree + 1>, degree + 1> c;  // by the power of x, then of y
#pragma GCC unroll 6
  for (int nx = 0; nx <= degree; ++nx)
#pragma GCC unroll 6
    for (int ny = 0; nx + ny <= degree; ++ny) c[nx][ny] = coefficients[jet_size(nx + ny - 1) + ny];
#pragma GCC unroll 4
  for (int dx = 0; dx <= 3; ++dx) {
#pragma GCC unroll 5
    for (int nx = degree - 1; nx >= dx; --nx)
#pragma GCC unroll 5
      for (int ny = 0; nx + ny < degree; ++ny) c[nx][ny] += offset.x() * c[nx + 1][ny];
#pragma GCC unroll 4
    for (int dy = 0; dx + dy <= 3; ++dy)
#pragma GCC unroll 5
      for (int ny = degree - dx - 1; ny >= dy; --ny) c[dx][ny] += offset.y() * c[dx][ny + 1];
  }
  Jet jet;
  jet << c[0][0], c[1][0], c[0][1], 2 * c[2][0], c[1][1], 2 * c[0][2], 6 * c[3][0], 2 * c[2][1], 2 * c[1][2],
      6 * c[0][3];
  return jet;
}

/// The value at a point of one piece, or with a direction the derivative along it.
struct Functional {
  WidePoint at;
  WidePoint direction;
  int piece;

  [[nodiscard]] bool is_value() const { return direction == WidePoint{}; }

  /// Adds `sign` times its action on the monomials of all three pieces to a row.
  void add_to(WideMatrix& rows, int row, int degree, Wide sign) const {
    const WideMatrix jets = monomial_jets(degree, at[0], at[1], 1, piece);
    for (int m = 0; m < jets.rows(); ++m)
      rows(row, piece * jets.rows() + m) +=
          sign * (is_value() ? jets(m, d_0) : direction[0] * jets(m, d_x) + direction[1] * jets(m, d_y));
  }
};

/// Symmetric sets of points that determine the interior functions and keep the shape functions small.
std::vector<WidePoint> interior_points(int degree) {
  std::vector<WidePoint> points;
  const auto add_orbit = [&](std::array<Wide, 3> barycentric) {
    do points.push_back({barycentric[1], barycentric[2]});
    while (std::next_permutation(barycentric.begin(), barycentric.end()));
  };
  if (degree >= 4) add_orbit({0.25L, 0.375L, 0.375L});
  if (degree == 5) add_orbit({0.15625L, 0.28125L, 0.5625L});
  return points;
}

std::vector<Functional> reference_functionals(int degree) {
  std::vector<Functional> dofs;
  for (int corner = 0; corner < 3; ++corner)
    for (const WidePoint& direction : unit_corners) dofs.push_back({unit_corners[corner], direction, corner});
  for (int edge = 0; edge < 3; ++edge) {
    const WidePoint& a = unit_corners[edge];
    const WidePoint& b = unit_corners[(edge + 1) % 3];
    const WidePoint& opposite = unit_corners[(edge + 2) % 3];
    const WidePoint median{opposite[0] - (a[0] + b[0]) / 2, opposite[1] - (a[1] + b[1]) / 2};
    for (int i = 1; i < degree - 2; ++i) dofs.push_back({between(a, b, Wide(i) / (degree - 2)), {}, edge});
    for (int i = 1; i < degree - 1; ++i) dofs.push_back({between(a, b, Wide(i) / (degree - 1)), median, edge});
  }
  for (const WidePoint& at : interior_points(degree)) dofs.push_back({at, {}, ReferenceHct::piece_at(rounded(at))});
  return dofs;
}

/// Solves A X = B, where A has full column rank and its surplus rows are redundant: Gauss-Jordan with row pivoting.
/// Eigen's decompositions would take longer to compile for this type than the rest of the element.
WideMatrix solve_consistent(WideMatrix a, WideMatrix b) {
  for (int k = 0; k < a.cols(); ++k) {
    int pivot = k;
    for (int i = k; i < a.rows(); ++i)
      if (std::abs(a(i, k)) > std::abs(a(pivot, k))) pivot = i;
    a.row(k).swap(a.row(pivot));
    b.row(k).swap(b.row(pivot));
    b.row(k) /= Wide(a(k, k));
    a.row(k) /= Wide(a(k, k));
    for (int i = 0; i < a.rows(); ++i) {
      const Wide factor = i == k ? 0 : a(i, k);
      a.row(i) -= factor * a.row(k);
      b.row(i) -= factor * b.row(k);
    }
  }
  return b.topRows(a.cols());
}

/// Column i: the monomial coefficients, piece after piece, of the C1 function whose only nonzero dof is i.
WideMatrix dual_basis(int degree, const std::vector<Functional>& dofs) {
  const int count = static_cast<int>(dofs.size());
  WideMatrix conditions = WideMatrix::Zero(count + 3 * (2 * degree + 1), 3 * jet_size(degree));
  int row = 0;
  for (const Functional& dof : dofs) dof.add_to(conditions, row++, degree, 1);
  for (int corner = 0; corner < 3; ++corner) {
    const WidePoint& tip = unit_corners[corner];
    const auto join = [&](Wide t, const WidePoint& direction) {
      const WidePoint at = between(unit_centroid, tip, t);
      Functional{at, direction, corner}.add_to(conditions, row, degree, 1);
      Functional{at, direction, (corner + 2) % 3}.add_to(conditions, row++, degree, -1);
    };
    for (int i = 0; i <= degree; ++i) join(Wide(i) / degree, {});
    for (int i = 0; i < degree; ++i)
      join(Wide(i) / (degree - 1), {unit_centroid[1] - tip[1], tip[0] - unit_centroid[0]});
  }
  return solve_consistent(conditions, WideMatrix::Identity(conditions.rows(), count));
}

}  // namespace

const ReferenceHct& ReferenceHct::of(int degree) {
  if (degree < min_hct_degree || degree > max_hct_degree)
    throw std::invalid_argument("the Hsieh-Clough-Tocher element has degree 3, 4 or 5, not " + std::to_string(degree));
  static const std::array<ReferenceHct, 3> spaces{ReferenceHct(3), ReferenceHct(4), ReferenceHct(5)};
  return spaces[degree - min_hct_degree];
}

ReferenceHct::ReferenceHct(int degree) : degree(degree) {
  const std::vector<Functional> functionals = reference_functionals(degree);
  for (const Functional& dof : functionals)
    dofs.push_back(
        {dof.is_value() ? HctDof::Kind::value : HctDof::Kind::slope, rounded(dof.at), rounded(dof.direction)});
  const WideMatrix basis = dual_basis(degree, functionals);
  for (int piece = 0; piece < 3; ++piece)
    coefficients[piece] = basis.middleRows(piece * jet_size(degree), jet_size(degree)).transpose().cast<double>();

  // Edge 0 lies along x, and only these dofs shape the function on it.
  std::vector<int> on_edge{0, 1, 3, 4};
  for (int i = 0; i < degree - 3; ++i) on_edge.push_back(9 + i);
  along_edge.resize(degree - 2, degree + 1);
  for (int j = 0; j < degree - 2; ++j) {
    const WideMatrix jets = monomial_jets<Wide>(degree, Wide(j + 1) / (degree - 1), 0, 1, 0);
    for (int i = 0; i <= degree; ++i)
      along_edge(j, i) = static_cast<double>(basis.col(on_edge[i]).head(jets.rows()).dot(jets.col(d_x)));
  }
  tabulate();
}

void ReferenceHct::tabulate() {
  load_points = quadrature(2 * degree + 2);
  const int count = static_cast<int>(load_points.size());
  std::array<Matrix, 6> samples;  // of each derivative, times the root of the weight
  samples.fill(Matrix(hct_dofs(degree), count));
  weighted_values.resize(hct_dofs(degree), count);
  for (int q = 0; q < count; ++q) {
    const auto& [at, weight, piece] = load_points[q];
    const Matrix jets = shapes(at, 2, piece);
    for (int d = 0; d < 6; ++d) samples[d].col(q) = std::sqrt(weight) * jets.col(d);
    weighted_values.col(q) = weight * jets.col(d_0);
  }
  const auto product = [&](int a, int b) -> Matrix { return samples[a].lazyProduct(samples[b].transpose()); };
  integrals = weighted_values.rowwise().sum();
  mass = product(d_0, d_0);
  for (int a = 0; a < 3; ++a)
    for (int b = a; b < 3; ++b) {
      curvature_products[a][b] = product(d_xx + a, d_xx + b);
      if (a < b) curvature_products[a][b] += product(d_xx + b, d_xx + a);
    }
}

int ReferenceHct::piece_at(const Vec2& at) {
  const std::array<double, 3> from_edge{at.y(), 1 - at.x() - at.y(), at.x()};
  return static_cast<int>(std::min_element(from_edge.begin(), from_edge.end()) - from_edge.begin());
}

std::vector<PiecePoint> ReferenceHct::quadrature(int exact_degree) {
  std::vector<PiecePoint> points;
  for (int piece = 0; piece < 3; ++piece)
    for (const GaussPoint& outward : gauss((exact_degree + 3) / 2))
      for (const GaussPoint& along : gauss(exact_degree / 2 + 1)) {
        const WidePoint on_edge = between(unit_corners[piece], unit_corners[(piece + 1) % 3], along.at);
        points.push_back({rounded(between(unit_centroid, on_edge, outward.at)),
                          outward.weight * along.weight * outward.at / 3, piece});
      }
  return points;
}

Matrix ReferenceHct::monomials(int degree, const Vec2& at, int order, int piece) {
  check_order_and_piece(order, piece);
  return monomial_jets(degree, at.x(), at.y(), order, piece);
}

Jet ReferenceHct::polynomial(int degree, const double* coefficients, const Vec2& at, int order, int piece) {
  check_order_and_piece(order, piece);
  const Vec2 offset = at - rounded(piece_centroids[piece]);
  Jet jet = degree == 3   ? taylor_shifted<3>(coefficients, offset)
            : degree == 4 ? taylor_shifted<4>(coefficients, offset)
                          : taylor_shifted<5>(coefficients, offset);
  jet.tail(jet.size() - jet_size(order)).setZero();
  return jet;
}

Matrix ReferenceHct::shapes(const Vec2& at, int order, int piece) const {
  const Matrix jets = monomials(degree, at, order, piece);
  return coefficients[piece].lazyProduct(jets);
}

Matrix ReferenceHct::on_cell(const HctBasis& cell, const Matrix& shapes) {
  Matrix jets = cell.from_reference(shapes);
  cell.map().push_forward(jets);
  return jets;
}

HctWork::HctWork(const HctBasis& cell, int loads) : cell_(cell), loads_(loads) {}

void HctWork::add(const Vec2& at, int piece, const Matrix& weights) {
  Matrix& sums = moments_[piece];
  if (sums.size() == 0) sums.setZero(jet_size(cell_.degree()), loads_);
  const Vec2 reference = cell_.map().to_reference(at);
  if (weights.rows() > jet_size(1)) {
    Matrix jets = ReferenceHct::monomials(cell_.degree(), reference, 2, piece);
    cell_.map().push_forward(jets);
    sums.noalias() += jets.lazyProduct(weights);
    return;
  }
  // Pressures and footprints come here millions of times, so the monomials stay off the heap.
  const Vec2 offset = reference - rounded(piece_centroids[piece]);
  Eigen::Matrix<double, jet_size(max_hct_degree), 1> values;
  values[0] = 1;
  for (int n = 1, first = 1; n <= cell_.degree(); first += ++n) {
    for (int ny = 0; ny < n; ++ny) values[first + ny] = offset.x() * values[first - n + ny];
    values[first + n] = offset.y() * values[first - 1];
  }
  for (int load = 0; load < loads_; ++load)
    if (weights(0, load) != 0) sums.col(load) += weights(0, load) * values.head(sums.rows());
  if (weights.rows() == 1) return;

  Eigen::Matrix<double, 2, 3> slopes;  // of the reference coordinates
  slopes << 0, 1, 0, 0, 0, 1;
  cell_.map().push_forward(slopes);
  for (int load = 0; load < loads_; ++load) {
    const Vec2 along = slopes.rightCols<2>() * weights.block<2, 1>(d_x, load);
    if (along.isZero(0)) continue;
    for (int n = 1, first = 1; n <= cell_.degree(); first += ++n)
      for (int ny = 0; ny < n; ++ny) {
        sums(first + ny, load) += (n - ny) * along.x() * values[first - n + ny];
        sums(first + ny + 1, load) += (ny + 1) * along.y() * values[first - n + ny];
      }
  }
}

Matrix HctWork::total() const {
  const std::array<Matrix, 3>& coefficients = ReferenceHct::of(cell_.degree()).coefficients;
  Matrix work = Matrix::Zero(cell_.size(), loads_);
  for (int piece = 0; piece < 3; ++piece)
    for (int load = 0; load < moments_[piece].cols(); ++load)
      work.col(load).noalias() += coefficients[piece] * moments_[piece].col(load);
  return ReferenceHct::on_dofs(cell_, work);
}

}  // namespace socle::plate
