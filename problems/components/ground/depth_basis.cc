#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/layers.h>
#include <socle/problems/components/ground/depth_basis.h>
#include <socle/problems/solvers/blas.h>
#include <socle/problems/solvers/symmetric_eigen.h>

#include <algorithm>
#include <cmath>

namespace socle::ground {
namespace {

/// From the highest top to the lowest toe, with every change of layer.
std::vector<double> panel_ends(const soil::Strata& strata, const std::vector<soil::Pile>& kinds, double longest) {
  double top = kinds.front().cuts.front();
  double bottom = top;
  for (const soil::Pile& pile : kinds) {
    top = std::min(top, pile.cuts.front());
    bottom = std::max(bottom, pile.cuts.back());
  }
  std::vector<double> ends{top};
  double plane = 0;
  for (const soil::Layer& layer : strata) {
    plane += layer.thickness;
    const double from = ends.back();
    const double to = plane > (1 - 1e-9) * bottom ? bottom : plane;
    const int panels = static_cast<int>(std::ceil((to - from) / longest - 1e-9));
    for (int panel = 1; panel <= panels; ++panel) ends.push_back(std::lerp(from, to, 1.0 * panel / panels));
  }
  return ends;
}

/// The Lagrange polynomials of the Gauss points.
Eigen::RowVectorXd lagrange(int points, double s) {
  const std::vector<GaussPoint>& nodes = gauss(points);
  Eigen::RowVectorXd values = Eigen::RowVectorXd::Ones(points);
  for (int i = 0; i < points; ++i)
    for (int j = 0; j < points; ++j)
      if (i != j) values[i] *= (s - nodes[j].at) / (nodes[i].at - nodes[j].at);
  return values;
}

}  // namespace

DepthBasis::DepthBasis(const soil::Strata& strata, const std::vector<soil::Pile>& kinds,
                       const std::vector<double>& depths, double nearest, double reach, double tolerance)
    : nearest_(nearest), tolerance_(tolerance) {
  const std::vector<double> ends = panel_ends(strata, kinds, 3 * nearest);
  std::vector<int> firsts{0};
  std::vector<soil::Span> spans;
  for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
    // Interpolation converges as the ellipse round the panel that reaches the singularity.
    const double rate = std::asinh(2 * nearest / (ends[i + 1] - ends[i]));
    for (const GaussPoint& point : gauss(std::max(2, static_cast<int>(std::ceil(-std::log(10 * tolerance) / rate))))) {
      const double depth = std::lerp(ends[i], ends[i + 1], point.at);
      spans.push_back({depth, depth});
    }
    firsts.push_back(static_cast<int>(spans.size()));
  }
  points_ = firsts.back();
  for (const double depth : depths) spans.push_back({depth, depth});
  size_ = static_cast<int>(spans.size());
  const soil::Bond bond = kinds.front().bond;
  table_ = soil::hankel_transform(
      [&](double k) { return Vector(soil::transformed_parts(strata, spans, k, bond).reshaped()); }, nearest, reach,
      soil::bessel_orders(bond));

  for (const soil::Pile& pile : kinds) {
    Matrix& sums = of_kind_.emplace_back(Matrix::Zero(pile.depth_shapes(), points_));
    for (const soil::Pile::DepthSample& sample : pile.depth_rule(ends, 12)) {
      const auto panel = std::lower_bound(ends.begin() + 1, ends.end() - 1, sample.depth) - ends.begin() - 1;
      const int points = firsts[panel + 1] - firsts[panel];
      const int shapes = sample.is_toe ? 1 : 3;
      sums.block(sample.first, firsts[panel], shapes, points) +=
          sample.weights.head(shapes) *
          lagrange(points, (sample.depth - ends[panel]) / (ends[panel + 1] - ends[panel]));
    }
  }
}

const DepthBasis::Modes& DepthBasis::beyond(double distance) const {
  const int octave = std::max(0, static_cast<int>(std::log2(distance / nearest_)));
  const auto [entry, is_new] = by_octave_.try_emplace(octave);
  Modes& modes = entry->second;
  if (!is_new) return modes;

  const Eigen::Index parts = table_.values.rows() / (size_ * size_);
  const auto at = [&](int node) {
    return Eigen::Map<const Matrix>(table_.values.col(node).data(), size_, parts * size_);
  };
  Matrix gram = Matrix::Zero(points_, points_);
  const int first = std::min(static_cast<int>(octave * std::log(2.0) / soil::RadialTable::step), table_.nodes() - 1);
  for (int node = first; node < table_.nodes(); node += 2 + (node - first) / 2) {
    const Matrix felt = table_.distance(node) * at(node).topRows(points_).transpose();
    gram += blas::inner_product(felt, felt);
  }
  const Eigenpairs pairs = symmetric_eigenpairs(gram);
  const double typical = nearest_ * at(0).topLeftCorner(points_, points_).diagonal().mean();
  const double least = std::max(std::pow(0.2 * tolerance_ * points_ * typical, 2), 1e-15 * pairs.values.maxCoeff());
  modes.count = std::max(1, static_cast<int>((pairs.values.array() > least).count()));
  modes.size = modes.count + size_ - points_;
  Matrix basis = Matrix::Zero(size_, modes.size);
  // A mode is a force of about 1, like a source on a plane.
  basis.topLeftCorner(points_, modes.count) = pairs.vectors.rightCols(modes.count) / std::sqrt(points_);
  basis.bottomRightCorner(size_ - points_, size_ - points_).setIdentity();

  modes.table = soil::RadialTable(table_, parts * modes.size * modes.size);
  for (int node = std::max(0, first - 3); node < table_.nodes(); ++node) {
    const Matrix left = blas::inner_product(basis, Matrix(at(node)));
    Eigen::Map<Matrix> reduced(modes.table.values.col(node).data(), modes.size, parts * modes.size);
    for (int part = 0; part < parts; ++part)
      reduced.middleCols(part * modes.size, modes.size).noalias() = left.middleCols(part * size_, size_) * basis;
  }
  for (const Matrix& sums : of_kind_)
    modes.of_kind.emplace_back(points_ * sums * basis.topLeftCorner(points_, modes.count));
  return modes;
}

Matrix DepthBasis::Modes::between(int a, int b, int first, int nodes) const {
  const Matrix& rows = of_kind[a];
  const Matrix& columns = of_kind[b];
  const Eigen::Index parts = table.values.rows() / (size * size);
  const Eigen::Map<const Matrix> all(table.values.col(first).data(), size, nodes * parts * size);
  const Matrix left = blas::product(rows, Matrix(all.topRows(count)));
  Matrix values(rows.rows() * columns.rows() * parts, nodes);
  Eigen::Map<Matrix> blocks(values.data(), rows.rows(), nodes * parts * columns.rows());
  for (int i = 0; i < nodes * parts; ++i)
    blocks.middleCols(i * columns.rows(), columns.rows()).noalias() =
        left.middleCols(i * size, count) * columns.transpose();
  return values;
}

}  // namespace socle::ground
