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

/// An edge at the distance h, along which s runs from the foot of the perpendicular.
struct Potential::Side {
  Vec2 tangent;
  double h;
  Vec2 s;  ///< at both ends, as is the next
  Vec2 r;
  Vec3 inverse;  ///< the integrals of 1, s and s^2 over r
};

// A function f of y - at that is homogeneous of degree n - 1 integrates to the sum over the edges of h / (n + 1) times
// its integral along the edge, where h is the edge's distance. So the shapes are expanded about `at`.
template <int kernels, class Moments>
Eigen::Matrix<double, 6, kernels> Potential::integrals(const Vec2& at, const Moments& moments) const {
  const std::array<Vec2, 3> rays{corners_[0] - at, corners_[1] - at, corners_[2] - at};
  const Vec3 r(rays[0].norm(), rays[1].norm(), rays[2].norm());
  Vec3 here;
  struct Sums {
    double constant = 0;
    Vec3 linear = Vec3::Zero();
    Mat3 quadratic = Mat3::Zero();
  };
  std::array<Sums, kernels> sums;
  for (int edge = 0; edge < 3; ++edge) {
    const int i = (edge + 1) % 3;
    const int j = (edge + 2) % 3;
    const Vec2& tangent = tangents_[edge];
    const double h = cross(rays[i], tangent);
    here[edge] = h * inverse_heights_[edge];
    if (std::abs(h) <= 1e-15 * (r[i] + r[j])) continue;
    const double si = rays[i].dot(tangent);
    const double sj = rays[j].dot(tangent);
    // For negative s, r + s = h^2 / (r - s) does not cancel.
    const double l0 = std::log((sj > 0 ? r[j] + sj : h * h / (r[j] - sj)) / (si > 0 ? r[i] + si : h * h / (r[i] - si)));
    const Eigen::Matrix<double, 3, kernels> along_edge =
        moments(Side{tangent, h, {si, sj}, {r[i], r[j]}, {l0, r[j] - r[i], (sj * r[j] - si * r[i] - h * h * l0) / 2}});
    const Vec3 across = gradients_ * (-h * left_of(tangent));
    const Vec3 along = gradients_ * tangent;
    for (int k = 0; k < kernels; ++k) {
      const Vec3 l = along_edge.col(k);
      const Vec3 first = l[0] * across + l[1] * along;
      sums[k].constant += h * l[0];
      sums[k].linear += h / 2 * first;
      sums[k].quadratic += h / 3 * (first * across.transpose() + (l[1] * across + l[2] * along) * along.transpose());
    }
  }
  Eigen::Matrix<double, 6, kernels> result;
  for (int k = 0; const Sums& sum : sums) {
    const auto product = [&](int i, int j) {
      return here[i] * (here[j] * sum.constant + sum.linear[j]) + here[j] * sum.linear[i] + sum.quadratic(i, j);
    };
    result.col(k++) << product(0, 0), product(1, 1), product(2, 2), 2 * product(1, 2), 2 * product(2, 0),
        2 * product(0, 1);
  }
  return result;
}

Vec6 Potential::operator()(const Vec2& at) const {
  return integrals<1>(at, [](const Side& side) { return side.inverse; });
}

Eigen::Matrix<double, 6, 5> Potential::with_directions(const Vec2& at) const {
  return integrals<5>(at, [](const Side& side) {
    const auto& [tangent, h, s, r, inverse] = side;
    const double hh = h * h;
    // The integrals of s^k / r^3 and s^k / r^2. That of 1 is given times h^2 and times h.
    const double cubed0 = s[1] / r[1] - s[0] / r[0];
    const double cubed1 = 1 / r[0] - 1 / r[1];
    const double cubed2 = inverse[0] - cubed0;
    const double squared0 = std::atan2(h * (s[1] - s[0]), hh + s[0] * s[1]);
    const double squared1 = std::log(r[1] / r[0]);
    const double squared2 = s[1] - s[0] - h * squared0;
    // With the angle measured from the edge's outward normal.
    const Vec3 cosine2 = 2 * Vec3(cubed0, hh * cubed1, hh * cubed2) - inverse;
    const Vec3 sine2 = 2 * h * Vec3(cubed1, cubed2, inverse[1] - hh * cubed1);
    const Vec3 cosine(squared0, h * squared1, h * squared2);
    const Vec3 sine(squared1, squared2, (s[1] * s[1] - s[0] * s[0]) / 2 - hh * squared1);
    const Vec2 n = -left_of(tangent);
    const Vec2 n2(n.x() * n.x() - n.y() * n.y(), 2 * n.x() * n.y());
    Eigen::Matrix<double, 3, 5> moments;
    moments << inverse, n2.x() * cosine2 - n2.y() * sine2, n2.y() * cosine2 + n2.x() * sine2,
        n.x() * cosine - n.y() * sine, n.y() * cosine + n.x() * sine;
    return moments;
  });
}

}  // namespace socle::soil
