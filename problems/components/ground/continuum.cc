#include <socle/problems/components/ground/continuum.h>

#include <algorithm>
#include <numeric>

namespace socle::ground {

void Continuum::add_cells(const std::vector<soil::Cell>& cells, const Vec2& raft_center, double depth) {
  const int level = static_cast<int>(std::ranges::find(depths_, depth) - depths_.begin());
  if (level == std::ssize(depths_)) depths_.push_back(depth);
  int count = 0;
  for (const soil::Cell& cell : cells) count = std::max(count, std::ranges::max(cell.shapes) + 1 - shapes_);
  for (const soil::Cell& cell : cells) {
    const soil::Patch& patch = cells_.emplace_back(cell).patch;
    Element& element = elements_.emplace_back(Element{.center = patch.center(),
                                                      .radius = patch.radius(),
                                                      .body_center = raft_center,
                                                      .cell = static_cast<int>(cells_.size()) - 1,
                                                      .level = level});
    for (int direction = 0; direction < directions(); ++direction)
      for (const int shape : cell.shapes) element.shapes.push_back(shape + (direction + 1) % directions() * count);
  }
  shapes_ += directions() * count;
}

int Continuum::add_pile(const soil::Pile& pile, const Vec2& at) {
  std::vector<int> shapes(pile.shapes());
  std::iota(shapes.begin(), shapes.end(), shapes_);
  shapes_ += pile.shapes();
  return elements_.emplace_back(Element{shapes, at, pile.radius, at, -1, piles_.add(pile, at)}).shapes.front();
}

void Continuum::tabulate(double reach, double tolerance) {
  for (std::size_t b = 0; b < depths_.size(); ++b)
    for (std::size_t a = 0; a <= b; ++a) {
      const soil::Depths depths{depths_[a], depths_[b]};
      if (b > 0) surfaces_.emplace_back(strata_, depths);
      if (is_bonded()) bonded_surfaces_.emplace_back(strata_, depths);
    }
  piles_.tabulate(strata_, depths_, reach, tolerance);
}

Mat3 Continuum::tensor(int level, int force_level, const Vec2& apart) const {
  if (!is_bonded()) return Vec3(0, 0, settlement(level, force_level, apart.norm())).asDiagonal();
  const soil::BondedSurface& surface = bonded_surfaces_[pair_of(level, force_level)];
  return level <= force_level ? surface.displacement(apart) : surface.displacement(-apart).transpose();
}

template <class Use>
void Continuum::with_cell(const Element& element, const soil::PreparedCell& other, int level, const Use& use) const {
  const auto between_cells = [&](const auto& surface) {
    element.level <= level ? use(soil::flexibility(surface, cell(element), other))
                           : use(soil::flexibility(surface, other, cell(element)).transpose());
  };
  if (element.kind >= 0)
    use(soil::flexibility(piles_.on_plane(element.kind, level), piles_[element.kind], element.center, other.patch));
  else if (is_bonded())
    between_cells(bonded_surfaces_[pair_of(element.level, level)]);
  else
    between_cells(surfaces_[pair_of(element.level, level)]);
}

void Continuum::add_flexibility(const Element& a, const Element& b, double factor, std::span<const int> rows,
                                std::span<const int> columns, Matrix& block) const {
  const auto add = [&](const auto& part) {
    for (int j = 0; j < part.cols(); ++j)
      for (int i = 0; i < part.rows(); ++i) block(rows[i], columns[j]) += factor * part(i, j);
  };
  if (b.kind < 0)
    with_cell(a, cell(b), b.level, add);
  else if (a.kind < 0)
    with_cell(b, cell(a), a.level, [&](const auto& part) { add(part.transpose()); });
  else if (&a == &b)
    add(piles_.own_flexibility(a.kind));
  else
    add(piles_.flexibility(a.kind, b.kind, a.center - b.center));
}

void Continuum::add_work(const Element& element, const soil::PreparedCell& loaded, const Vec6& traction,
                         Vector& work) const {
  with_cell(element, loaded, 0, [&](const auto& part) {
    for (int i = 0; i < part.rows(); ++i) work[element.shapes[i]] += traction.dot(part.row(i).template tail<6>());
  });
}

void Continuum::displace(const Element& element, const Vec2& at, Matrix& result) const {
  if (element.kind >= 0)
    soil::displace(piles_.on_plane(element.kind, 0), piles_[element.kind], at - element.center, result);
  else if (is_bonded())
    result = soil::displacements(bonded_surfaces_[pair_of(0, element.level)], cell(element), at).transpose();
  else
    result = soil::settlements(surfaces_[pair_of(0, element.level)], cell(element), at);
}

Eigen::MatrixX3d Continuum::displacements(const Vec2& at) const {
  Eigen::MatrixX3d result = Eigen::MatrixX3d::Zero(shapes_, 3);
  Matrix own;
  for (const Element& element : elements_) {
    displace(element, at, own);
    for (int i = 0; i < own.rows(); ++i) result.row(element.shapes[i]).tail(directions()) += own.row(i);
  }
  return result;
}

Eigen::Matrix3Xd Continuum::rough_displacements(const std::vector<Vec2>& points, const Vector& amounts) const {
  Eigen::Matrix3Xd sums = Eigen::Matrix3Xd::Zero(3, std::ssize(points));
  Matrix under_shapes;
  for (const Element& element : elements_) {
    const Vector own = amounts(element.shapes);
    Vec3 force = Vec3::Zero();
    Vec2 centroid = element.center;
    if (element.kind < 0) {
      force.tail(directions()) = cell(element).cell.area() * own.reshaped(6, directions()).colwise().mean();
      centroid = cell(element).cell.point(Vec3::Constant(1.0 / 3));
    }
    for (int i = 0; i < sums.cols(); ++i) {
      if (element.kind >= 0 || (points[i] - element.center).squaredNorm() < 36 * element.radius * element.radius) {
        displace(element, points[i], under_shapes);
        for (int d = 0; d < directions(); ++d) sums(3 - directions() + d, i) += under_shapes.col(d).dot(own);
      } else if (is_bonded()) {
        sums.col(i) += tensor(0, element.level, points[i] - centroid) * force;
      } else {
        sums(2, i) += settlement(0, element.level, (points[i] - centroid).norm()) * force.z();
      }
    }
  }
  return sums;
}

Vec3 Continuum::displacement(const soil::PreparedCell& loaded, const Vec6& traction, const Vec2& at) const {
  if (is_bonded()) return soil::displacements(bonded_surfaces_.front(), loaded, at).rightCols<6>() * traction;
  return {0, 0, soil::settlements(surface(), loaded, at).dot(traction)};
}

}  // namespace socle::ground
