#include <socle/elements/soil/ring_means.h>

#include <algorithm>
#include <array>
#include <utility>

namespace socle::soil {

Carrier Carrier::of(const Pile& pile, bool toe) {
  Carrier carrier{.depth_shapes = pile.depth_shapes()};
  for (int term = 0; term < pile.terms(); ++term) {
    const int on_shaft = (term == 0 ? pile.axial_shapes() : pile.side_shapes()) - 1;
    const int skipped = toe ? on_shaft : 0;
    carrier.terms.push_back(
        {pile.first_shape(term) + skipped, (term == 0 ? 0 : pile.axial_shapes()) + skipped, toe ? 1 : on_shaft});
  }
  return carrier;
}

Carrier Carrier::point(Bond bond) {
  Carrier carrier;
  for (int direction = 0; direction < directions_of(bond); ++direction) carrier.terms.push_back({direction, 0, 1});
  return carrier;
}

RingMean::RingMean(const RadialTable& table, double nearest, double furthest, Bond bond, Carrier rows, Carrier columns)
    : table_(table),
      parts_(parts_of(bond)),
      rows_(std::move(rows)),
      columns_(std::move(columns)),
      first_(table.stencil(nearest * (1 - 1e-9)).first),
      weights_(Matrix::Zero(parts_ * std::ssize(rows_.terms) * std::ssize(columns_.terms),
                            table.stencil(furthest * (1 + 1e-9)).first + 6 - first_)) {}

void RingMean::add(const Vec2& apart, const Pile::Patterns& rows, const Pile::Patterns& columns, double weight) {
  const double r = apart.norm();
  const Vec2 e = r > 0 ? Vec2(apart / r) : Vec2::Zero();
  std::array<double, std::size_t{5} * 9 * 9> products;  // NOLINT(cppcoreguidelines-pro-type-member-init): set below
  double* next = products.data();
  for (const auto& b : columns.colwise())
    for (const auto& a : rows.colwise()) {
      *next++ = a.z() * b.z();
      if (parts_ == 1) continue;
      const double in_plan = a.x() * b.x() + a.y() * b.y();
      const double a_along = a.x() * e.x() + a.y() * e.y();
      const double b_along = b.x() * e.x() + b.y() * e.y();
      for (const double part : {in_plan, 2 * a_along * b_along - in_plan, a_along * b.z(), a.z() * b_along})
        *next++ = part;
    }
  const RadialTable::Stencil stencil = table_.stencil(r);
  const Eigen::Map<const Vector> all(products.data(), weights_.rows());
  for (int i = 0; i < 6; ++i) weights_.col(stencil.first - first_ + i) += weight * stencil.weights[i] * all;
}

void RingMean::add_to(const Eigen::Ref<const Matrix>& values, Matrix& block) const {
  for (int node = 0; node < nodes(); ++node) {
    const Eigen::Map<const Matrix> parts(values.col(node).data(), rows_.depth_shapes, parts_ * columns_.depth_shapes);
    // Most pairs of terms meet in few parts.
    const double rounding = 1e-14 * weights_.col(node).lpNorm<Eigen::Infinity>();
    int entry = 0;
    for (const Carrier::Term& b : columns_.terms)
      for (const Carrier::Term& a : rows_.terms)
        for (int part = 0; part < parts_; ++part)
          if (const double weight = weights_(entry++, node); std::abs(weight) > rounding)
            block.block(a.first, b.first, a.count, b.count) +=
                weight *
                parts.block(a.first_in_depth, part * columns_.depth_shapes + b.first_in_depth, a.count, b.count);
  }
}

}  // namespace socle::soil
