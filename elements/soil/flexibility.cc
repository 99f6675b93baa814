#include <socle/elements/soil/flexibility.h>

#include <algorithm>
#include <cmath>

namespace socle::soil {
namespace {

/// A cell nearer than this many of its lengths is integrated in closed form.
constexpr double near_lengths = 0.72;

template <class Kernel>
Mat6 gauss_product(const Patch& a, const Patch& b, double distance, const Kernel& kernel) {
  Samples rows;
  Samples columns;
  a.sample(a.order(distance), rows);
  b.sample(b.order(distance), columns);
  Mat6 block = Mat6::Zero();
  for (int j = 0; j < columns.count; ++j) {
    Vec6 sum = Vec6::Zero();
    for (int i = 0; i < rows.count; ++i) sum += kernel((rows.at[i] - columns.at[j]).squaredNorm()) * rows.weights[i];
    block.noalias() += sum * columns.weights[j].transpose();
  }
  return block;
}

/// Patches that are long beside the top layer's thickness are halved.
Mat6 remainder_between(const Surface& surface, const Patch& a, const Patch& b) {
  const double distance = std::hypot(a.gap(b), surface.smooth_length());
  if (std::max(a.length(), b.length()) * 0.46 < distance)
    return gauss_product(a, b, distance, [&](double r_squared) { return surface.remainder(r_squared); });
  if (a.length() < b.length()) return remainder_between(surface, b, a).transpose();
  const auto halves = a.halves();
  return remainder_between(surface, halves[0], b) + remainder_between(surface, halves[1], b);
}

/// The potential of `large`, which has infinite slopes on that cell's edges, integrated over `small`.
Mat6 singular_between(const Surface& surface, const PreparedCell& small, const PreparedCell& large, double gap) {
  Order order = small.patch.order(gap);
  const bool touching = order.along > 9;
  if (touching) order = small.patch.width() < 0.3 * small.patch.length() ? Order{12, 6} : Order{8, 8};
  // On a thin top layer the remainder cancels most of this integral.
  if (touching && small.patch.length() > 2 * surface.smooth_length()) order = {12, 12};
  Samples samples;
  small.patch.sample(order, samples, touching);
  Mat6 block = Mat6::Zero();
  for (int i = 0; i < samples.count; ++i)
    block.noalias() += samples.weights[i] * large.potential(samples.at[i]).transpose();
  return surface.strength() * block;
}

int count_shapes(const std::vector<Cell>& cells) {
  int count = 0;
  for (const Cell& cell : cells) count = std::max(count, std::ranges::max(cell.shapes) + 1);
  return count;
}

}  // namespace

Mat6 flexibility(const Surface& surface, const PreparedCell& a, const PreparedCell& b) {
  const double gap = a.patch.gap(b.patch);
  const double strength = surface.strength();
  if (gap > near_lengths * std::max(a.patch.length(), b.patch.length())) {
    if (!surface.is_layered())
      return strength * gauss_product(a.patch, b.patch, gap, [](double r_squared) { return 1 / std::sqrt(r_squared); });
    return gauss_product(a.patch, b.patch, gap, [&](double r_squared) {
      return strength / std::sqrt(r_squared) + surface.remainder(r_squared);
    });
  }
  // The closed form goes to the wider cell, where it keeps its digits, unless that one is much the shorter.
  const auto bulk = [](const Patch& patch) { return patch.length() * patch.length() * std::sqrt(patch.width()); };
  Mat6 block = bulk(a.patch) <= bulk(b.patch) ? singular_between(surface, a, b, gap)
                                              : Mat6(singular_between(surface, b, a, gap).transpose());
  if (surface.is_layered()) block += remainder_between(surface, a.patch, b.patch);
  return &a == &b ? Mat6((block + block.transpose()) / 2) : block;
}

Vec6 settlements(const Surface& surface, const PreparedCell& cell, const Vec2& at) {
  Vec6 sum = Vec6::Zero();
  if (const double gap = cell.patch.gap(at); gap > near_lengths * cell.patch.length()) {
    cell.patch.integrate(
        [gap](const Patch&) { return gap; },
        [&](const Vec2& point, const Vec6& weights) { sum += surface.settlement((point - at).norm()) * weights; });
    return sum;
  }
  if (surface.is_layered())
    cell.patch.integrate([&](const Patch& patch) { return std::hypot(patch.gap(at), surface.smooth_length()) / 2; },
                         [&](const Vec2& point, const Vec6& weights) {
                           sum += surface.remainder((point - at).squaredNorm()) * weights;
                         });
  return sum + surface.strength() * cell.potential(at);
}

Matrix flexibility(const Surface& surface, const std::vector<Cell>& cells) {
  const std::vector<PreparedCell> prepared(cells.begin(), cells.end());
  const int count = count_shapes(cells);
  Matrix half = Matrix::Zero(count, count);
  for (std::size_t b = 0; b < cells.size(); ++b)
    for (std::size_t a = 0; a <= b; ++a)
      half(cells[a].shapes, cells[b].shapes) += (a == b ? 0.5 : 1) * flexibility(surface, prepared[a], prepared[b]);
  return half + half.transpose();
}

Vector settlements(const Surface& surface, const std::vector<Cell>& cells, const Vec2& at) {
  Vector result = Vector::Zero(count_shapes(cells));
  for (const Cell& cell : cells) result(cell.shapes) += settlements(surface, PreparedCell(cell), at);
  return result;
}

}  // namespace socle::soil
