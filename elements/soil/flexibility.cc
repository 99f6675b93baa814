#include <socle/elements/soil/flexibility.h>

#include <algorithm>
#include <cmath>

namespace socle::soil {
namespace {

/// A cell nearer than this many of its lengths is integrated in closed form.
constexpr double near_lengths = 0.72;

/// What the integrals need of a Surface. A value has a column for each entry of the kernel.
struct Vertical {
  static constexpr int size = 1;
  using Value = Eigen::Matrix<double, 1, size>;
  const Surface& surface;

  [[nodiscard]] bool is_singular() const { return surface.strength() != 0; }
  [[nodiscard]] Value whole(const Vec2& apart) const {
    const double r_squared = apart.squaredNorm();
    return Value(surface.strength() / std::sqrt(r_squared) + (surface.is_layered() ? surface.remainder(r_squared) : 0));
  }
  [[nodiscard]] Value remainder(const Vec2& apart) const { return Value(surface.remainder(apart.squaredNorm())); }
  /// Over a cell, which is loaded if `sign` is 1 and displaced if it is -1.
  [[nodiscard]] Vec6 singular(const Potential& cell, const Vec2& at, double /*sign*/) const {
    return surface.strength() * cell(at);
  }
};

/// The same of a BondedSurface, whose entries go by columns.
struct Tensorial {
  static constexpr int size = 9;
  using Value = Eigen::Matrix<double, 1, size>;
  const BondedSurface& surface;

  [[nodiscard]] bool is_singular() const { return surface.strengths()[0] != 0; }
  [[nodiscard]] Value whole(const Vec2& apart) const { return Value(surface.displacement(apart).data()); }
  [[nodiscard]] Value remainder(const Vec2& apart) const { return Value(surface.remainder(apart).data()); }
  [[nodiscard]] Eigen::Matrix<double, 6, size> singular(const Potential& cell, const Vec2& at, double sign) const {
    const Eigen::Matrix<double, 6, 5> of = cell.with_directions(at);
    const Parts& g = surface.strengths();
    const Eigen::Matrix<double, 6, 2> e = -sign * of.rightCols<2>();
    Eigen::Matrix<double, 6, size> result;
    result << g[1] * of.col(0) + g[2] * of.col(1), g[2] * of.col(2), g[4] * e.col(0), g[2] * of.col(2),
        g[1] * of.col(0) - g[2] * of.col(1), g[4] * e.col(1), g[3] * e, g[0] * of.col(0);
    return result;
  }
};

/// A row for each shape of the first cell and each entry of the kernel, and a column for each shape of the second.
template <class Kernel>
using Block = Eigen::Matrix<double, 6 * Kernel::size, 6>;

template <class Kernel, class Function>
Block<Kernel> gauss_product(const Patch& a, const Patch& b, double distance, const Function& function) {
  Samples rows;
  Samples columns;
  a.sample(a.order(distance), rows);
  b.sample(b.order(distance), columns);
  Block<Kernel> block = Block<Kernel>::Zero();
  for (int j = 0; j < columns.count; ++j) {
    Eigen::Matrix<double, 6, Kernel::size> sum = Eigen::Matrix<double, 6, Kernel::size>::Zero();
    for (int i = 0; i < rows.count; ++i) {
      const typename Kernel::Value value = function(Vec2(rows.at[i] - columns.at[j]));
      for (int k = 0; k < Kernel::size; ++k) sum.col(k) += value[k] * rows.weights[i];
    }
    for (int shape = 0; shape < 6; ++shape)
      block.col(shape) +=
          columns.weights[j][shape] * Eigen::Map<Eigen::Matrix<double, 6 * Kernel::size, 1>>(sum.data());
  }
  return block;
}

/// Patches that are long beside the remainder's smooth length are halved.
template <class Kernel>
Block<Kernel> remainder_between(const Kernel& kernel, const Patch& a, const Patch& b) {
  const double distance = std::hypot(a.gap(b), kernel.surface.smooth_length());
  if (std::max(a.length(), b.length()) * 0.46 < distance)
    return gauss_product<Kernel>(a, b, distance, [&](const Vec2& apart) { return kernel.remainder(apart); });
  const bool halves_a = a.length() >= b.length();
  Block<Kernel> sum = Block<Kernel>::Zero();
  for (const Patch& half : (halves_a ? a : b).halves())
    sum += remainder_between(kernel, halves_a ? half : a, halves_a ? b : half);
  return sum;
}

/// The potential of one cell, which has infinite slopes on that cell's edges, integrated over the other.
template <class Kernel>
Block<Kernel> singular_between(const Kernel& kernel, const PreparedCell& a, const PreparedCell& b, double gap) {
  // The closed form goes to the wider cell, where it keeps its digits, unless that one is much the shorter.
  const auto bulk = [](const Patch& patch) { return patch.length() * patch.length() * std::sqrt(patch.width()); };
  const bool a_is_small = bulk(a.patch) <= bulk(b.patch);
  const Patch& small = a_is_small ? a.patch : b.patch;
  Order order = small.order(gap);
  const bool touching = order.along > 9;
  if (touching) order = small.width() < 0.3 * small.length() ? Order{12, 6} : Order{8, 8};
  // On a thin top layer the remainder cancels most of this integral.
  if (touching && small.length() > 2 * kernel.surface.smooth_length()) order = {12, 12};
  Samples samples;
  small.sample(order, samples, touching);
  Block<Kernel> block = Block<Kernel>::Zero();
  for (int i = 0; i < samples.count; ++i) {
    const auto large = kernel.singular((a_is_small ? b : a).potential, samples.at[i], a_is_small ? 1 : -1);
    for (int k = 0; k < Kernel::size; ++k)
      if (a_is_small)
        block.template middleRows<6>(6 * k).noalias() += samples.weights[i] * large.col(k).transpose();
      else
        block.template middleRows<6>(6 * k).noalias() += large.col(k) * samples.weights[i].transpose();
  }
  return block;
}

template <class Kernel>
Block<Kernel> between(const Kernel& kernel, const PreparedCell& a, const PreparedCell& b) {
  const double gap = a.patch.gap(b.patch);
  if (gap > near_lengths * std::max(a.patch.length(), b.patch.length()))
    return gauss_product<Kernel>(a.patch, b.patch, gap, [&](const Vec2& apart) { return kernel.whole(apart); });
  Block<Kernel> block = Block<Kernel>::Zero();
  if (kernel.is_singular()) block = singular_between(kernel, a, b, gap);
  if (kernel.surface.is_layered()) block += remainder_between(kernel, a.patch, b.patch);
  return block;
}

template <class Kernel>
Eigen::Matrix<double, 6, Kernel::size> at_point(const Kernel& kernel, const PreparedCell& cell, const Vec2& at) {
  Eigen::Matrix<double, 6, Kernel::size> sum = Eigen::Matrix<double, 6, Kernel::size>::Zero();
  if (const double gap = cell.patch.gap(at); gap > near_lengths * cell.patch.length()) {
    cell.patch.integrate([gap](const Patch&) { return gap; },
                         [&](const Vec2& point, const Vec6& weights) { sum += weights * kernel.whole(at - point); });
    return sum;
  }
  if (kernel.surface.is_layered())
    cell.patch.integrate(
        [&](const Patch& patch) { return std::hypot(patch.gap(at), kernel.surface.smooth_length()) / 2; },
        [&](const Vec2& point, const Vec6& weights) { sum += weights * kernel.remainder(at - point); });
  if (kernel.is_singular()) sum += kernel.singular(cell.potential, at, 1);
  return sum;
}

int count_shapes(const std::vector<Cell>& cells) {
  int count = 0;
  for (const Cell& cell : cells) count = std::max(count, std::ranges::max(cell.shapes) + 1);
  return count;
}

template <class AnySurface>
Matrix assemble(const AnySurface& surface, const std::vector<Cell>& cells, int directions) {
  const std::vector<PreparedCell> prepared(cells.begin(), cells.end());
  const int count = count_shapes(cells);
  std::vector<std::vector<int>> shapes(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
    for (int axis = 0; axis < directions; ++axis)
      for (const int shape : cells[i].shapes) shapes[i].push_back(shape + axis * count);
  Matrix half = Matrix::Zero(directions * count, directions * count);
  for (std::size_t b = 0; b < cells.size(); ++b)
    for (std::size_t a = 0; a <= b; ++a)
      half(shapes[a], shapes[b]) += (a == b ? 0.5 : 1) * flexibility(surface, prepared[a], prepared[b]);
  return half + half.transpose();
}

}  // namespace

Mat6 flexibility(const Surface& surface, const PreparedCell& a, const PreparedCell& b) {
  const Mat6 block = between(Vertical{surface}, a, b);
  return &a == &b && surface.strength() != 0 ? Mat6((block + block.transpose()) / 2) : block;
}

Eigen::Matrix<double, 18, 18> flexibility(const BondedSurface& surface, const PreparedCell& a, const PreparedCell& b) {
  const Tensorial kernel{surface};
  const Block<Tensorial> entries = between(kernel, a, b);
  Eigen::Matrix<double, 18, 18> block;
  block << entries.topRows<18>(), entries.middleRows<18>(18), entries.bottomRows<18>();
  if (&a == &b && kernel.is_singular()) return (block + block.transpose()) / 2;
  return block;
}

Vec6 settlements(const Surface& surface, const PreparedCell& cell, const Vec2& at) {
  return at_point(Vertical{surface}, cell, at);
}

Eigen::Matrix<double, 3, 18> displacements(const BondedSurface& surface, const PreparedCell& cell, const Vec2& at) {
  const Eigen::Matrix<double, 9, 6> entries = at_point(Tensorial{surface}, cell, at).transpose();
  Eigen::Matrix<double, 3, 18> result;
  result << entries.topRows<3>(), entries.middleRows<3>(3), entries.bottomRows<3>();
  return result;
}

Matrix flexibility(const Surface& surface, const std::vector<Cell>& cells) { return assemble(surface, cells, 1); }

Matrix flexibility(const BondedSurface& surface, const std::vector<Cell>& cells) { return assemble(surface, cells, 3); }

Vector settlements(const Surface& surface, const std::vector<Cell>& cells, const Vec2& at) {
  Vector result = Vector::Zero(count_shapes(cells));
  for (const Cell& cell : cells) result(cell.shapes) += settlements(surface, PreparedCell(cell), at);
  return result;
}

}  // namespace socle::soil
