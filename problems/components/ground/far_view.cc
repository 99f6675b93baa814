#include <socle/problems/components/ground/far_view.h>
#include <socle/problems/solvers/blas.h>

#include <algorithm>
#include <array>
#include <map>

namespace socle::ground {
namespace {

/// In radii from the axis.
const std::array<Vec2, 5> pile_lines{Vec2(1, 0), Vec2(0, 1), Vec2(-1, 0), Vec2(0, -1), Vec2(0, 0)};

/// Each shape of a pile (rows) as a sum of its sources. They have its moments in plan up to the second.
Matrix shapes_on_sources(const soil::Pile& pile, const Matrix& on_modes) {
  const int directions = soil::directions_of(pile.bond);
  const Eigen::Index modes = on_modes.cols();
  const soil::Pile::Patterns uniform = pile.patterns(Vec2::Zero(), true);
  Matrix sums(pile.shapes(), std::ssize(pile_lines) * directions * modes);
  for (Eigen::Index column = 0; const Vec2& line : pile_lines) {
    const bool is_axis = line.isZero(0);
    const soil::Pile::Patterns shaft = (is_axis ? 0 : 0.25) * pile.patterns(pile.radius * line, false);
    const soil::Pile::Patterns toe = shaft + (is_axis ? 0.5 : -0.125) * uniform;
    for (int axis = 3 - directions; axis < 3; ++axis, column += modes)
      for (int term = 0; term < pile.terms(); ++term) {
        const auto own = term == 0 ? on_modes.topRows(pile.axial_shapes()) : on_modes.bottomRows(pile.side_shapes());
        auto block = sums.block(pile.first_shape(term), column, own.rows(), modes);
        block = shaft(axis, term) * own;
        block.bottomRows<1>() = toe(axis, term) * own.bottomRows<1>();
      }
  }
  return sums;
}

}  // namespace

FarView::FarView(const Continuum& continuum, const Cluster& cluster, const DepthBasis::Modes* modes)
    : continuum_(continuum), modes_(modes), shapes_(static_cast<int>(cluster.shapes.size())) {
  for (std::size_t e = 0; e < cluster.elements.size(); ++e) {
    const Continuum::Element& element = continuum.elements()[cluster.elements[e]];
    const std::vector<int>& slots = cluster.slots[e];
    if (element.cell < 0) {
      piles_.push_back({element.kind, slots.front(), size_});
      for (const Vec2& line : pile_lines) add_point(element.center + element.radius * line, -1);
      continue;
    }
    const soil::Patch& patch = continuum.cell(element).patch;
    soil::Samples samples;
    patch.sample({3, patch.width() < 0.35 * patch.length() ? 2 : 3}, samples);
    for (int i = 0; i < samples.count; ++i) {
      for (int shape = 0; shape < std::ssize(slots); ++shape)
        shares_.push_back({slots[shape], size_ + shape / 6, samples.weights[i][shape % 6]});
      add_point(samples.at[i], element.level);
    }
  }
}

void FarView::add_point(const Vec2& at, int level) {
  points_.push_back({at, level, size_});
  size_ += continuum_.directions() * (level < 0 ? modes_->count : 1);
}

Vector FarView::flexibility(const FarView& other, int source) const {
  const Point& one = *(std::ranges::upper_bound(other.points_, source, {}, &Point::first) - 1);
  const int per_direction = one.level < 0 ? modes_->count : 1;
  const int axis = (source - one.first) / per_direction;
  Vector result(size_);
  for (const Point& point : points_) {
    const Vec2 apart = point.at - one.at;
    if (point.level >= 0 && one.level >= 0) {
      if (continuum_.is_bonded())
        result.segment<3>(point.first) = continuum_.tensor(point.level, one.level, apart).col(axis);
      else
        result[point.first] = continuum_.settlement(point.level, one.level, apart.norm());
      continue;
    }
    const double r = apart.norm();
    const soil::RadialTable::Stencil stencil = modes_->table.stencil(r);
    const int count = point.level < 0 ? modes_->count : 1;
    const int row = point.level < 0 ? 0 : modes_->count + point.level;
    const int column = one.level < 0 ? (source - one.first) % per_direction : modes_->count + one.level;
    const auto part = [&](int which) {
      return modes_->table.values.block(row + modes_->size * (column + modes_->size * which), stencil.first, count, 6)
          .lazyProduct(stencil.weights);
    };
    if (!continuum_.is_bonded()) {
      result.segment(point.first, count) = part(0);
      continue;
    }
    // As in `soil::tensor_of`.
    const Vec2 e = apart / r;
    const auto along = [&](int direction) { return result.segment(point.first + direction * count, count); };
    along(0) = part(axis == 2 ? 3 : 2);
    const Vec2 factors = axis == 2 ? e : Vec2(2 * e[axis] * e - Vec2::Unit(axis));
    along(1) = factors.y() * along(0);
    along(0) *= factors.x();
    if (axis < 2) along(axis) += part(1);
    along(2) = (axis == 2 ? 1 : e[axis]) * part(axis == 2 ? 0 : 4);
  }
  return result;
}

Matrix FarView::on_shapes(const Matrix& on_sources) const {
  Matrix result = Matrix::Zero(shapes_, on_sources.cols());
  for (int j = 0; j < result.cols(); ++j)
    for (const auto& [slot, source, weight] : shares_) result(slot, j) += weight * on_sources(source, j);
  std::map<int, Matrix> of_kind;
  for (const auto& [kind, slot, source] : piles_) {
    Matrix& sums = of_kind[kind];
    if (sums.size() == 0) sums = shapes_on_sources(continuum_.piles()[kind], modes_->of_kind[kind]);
    result.middleRows(slot, sums.rows()) = blas::product(sums, Matrix(on_sources.middleRows(source, sums.cols())));
  }
  return result;
}

}  // namespace socle::ground
