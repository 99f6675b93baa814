#include <socle/elements/soil/cell.h>

#include <cmath>

namespace socle::soil {

Vec3 Cell::barycentric(const Vec2& at) const {
  const Vec2 offset = (at - corners[0]) / (2 * area());
  const double b = cross(offset, Vec2(corners[2] - corners[0]));
  const double c = cross(Vec2(corners[1] - corners[0]), offset);
  return {1 - b - c, b, c};
}

Vec6 Cell::values(const Vec2& at) const { return bernstein(barycentric(at)); }

Potential::Potential(const Cell& cell) : corners_(cell.corners) {
  for (int i = 0; i < 3; ++i) {
    const Vec2 edge = corners_[(i + 2) % 3] - corners_[(i + 1) % 3];
    tangents_[i] = edge.normalized();
    inverse_heights_[i] = edge.norm() / (2 * cell.area());
    gradients_.row(i) = inverse_heights_[i] * left_of(tangents_[i]);
  }
}

// A function f of y - at that is homogeneous of degree n - 1 integrates to the sum over the edges of h / (n + 1) times
// its integral along the edge, where h is the edge's distance. So the shapes are expanded about `at`.
Vec6 Potential::operator()(const Vec2& at) const {
  const std::array<Vec2, 3> rays{corners_[0] - at, corners_[1] - at, corners_[2] - at};
  const Vec3 r(rays[0].norm(), rays[1].norm(), rays[2].norm());
  Vec3 here;
  double constant = 0;
  Vec3 linear = Vec3::Zero();
  Mat3 quadratic = Mat3::Zero();
  for (int edge = 0; edge < 3; ++edge) {
    const int i = (edge + 1) % 3;
    const int j = (edge + 2) % 3;
    const Vec2& tangent = tangents_[edge];
    const double h = cross(rays[i], tangent);
    here[edge] = h * inverse_heights_[edge];
    if (std::abs(h) <= 1e-15 * (r[i] + r[j])) continue;
    const double si = rays[i].dot(tangent);
    const double sj = rays[j].dot(tangent);
    // The integrals of 1, s and s^2 over r. For negative s, r + s = h^2 / (r - s) does not cancel.
    const double l0 = std::log((sj > 0 ? r[j] + sj : h * h / (r[j] - sj)) / (si > 0 ? r[i] + si : h * h / (r[i] - si)));
    const double l1 = r[j] - r[i];
    const double l2 = (sj * r[j] - si * r[i] - h * h * l0) / 2;
    const Vec3 across = gradients_ * (-h * left_of(tangent));
    const Vec3 along = gradients_ * tangent;
    const Vec3 first = l0 * across + l1 * along;
    constant += h * l0;
    linear += h / 2 * first;
    quadratic += h / 3 * (first * across.transpose() + (l1 * across + l2 * along) * along.transpose());
  }
  const auto product = [&](int i, int j) {
    return here[i] * (here[j] * constant + linear[j]) + here[j] * linear[i] + quadratic(i, j);
  };
  return {product(0, 0), product(1, 1), product(2, 2), 2 * product(1, 2), 2 * product(2, 0), 2 * product(0, 1)};
}

}  // namespace socle::soil
