#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/patch.h>

#include <algorithm>
#include <cmath>

namespace socle::soil {
namespace {

/// n Gauss points on an interval of length 1 converge as rho^(-2n), with rho = 2 d + sqrt(4 d^2 + 1) for a singularity
/// at the distance d from its middle. These are the distances at which 2, 3, ... points reach rho^(-2n) = 1e-5.
constexpr std::array<double, Samples::max_order - 1> gauss_reach{4.43, 1.67, 0.99, 0.71, 0.56, 0.46,
                                                                 0.39, 0.34, 0.31, 0.27, 0.25};

int points_for(double length, double distance) {
  int points = 2;
  while (points <= Samples::max_order && distance < gauss_reach[points - 2] * length) ++points;
  return points;
}

}  // namespace

Patch::Patch(const Cell& cell) : Patch(cell.corners, {Vec3::UnitX(), Vec3::UnitY(), Vec3::UnitZ()}) {}

Patch::Patch(const std::array<Vec2, 3>& corners, const std::array<Vec3, 3>& barycentric) {
  const Vec3 opposite((corners[2] - corners[1]).norm(), (corners[0] - corners[2]).norm(),
                      (corners[1] - corners[0]).norm());
  int apex = 0;
  width_ = opposite.minCoeff(&apex);
  length_ = opposite.maxCoeff();
  for (int i = 0; i < 3; ++i) {
    corners_[i] = corners[(apex + i) % 3];
    barycentric_[i] = barycentric[(apex + i) % 3];
  }
  center_ = 0.4 * corners_[0] + 0.3 * (corners_[1] + corners_[2]);
  for (const Vec2& corner : corners_) radius_ = std::max(radius_, (corner - center_).norm());
  area_ = Cell{corners}.area();
}

double Patch::gap(const Vec2& point) const {
  if (const double rough = (point - center_).norm() - radius_; rough > 2 * length_) return rough;
  bool inside = true;
  double nearest = (point - center_).squaredNorm();
  for (int i = 0; i < 3; ++i) {
    const Vec2 edge = corners_[(i + 1) % 3] - corners_[i];
    const Vec2 ray = point - corners_[i];
    inside = inside && cross(edge, ray) >= 0;
    nearest = std::min(nearest, (ray - std::clamp(ray.dot(edge) / edge.squaredNorm(), 0.0, 1.0) * edge).squaredNorm());
  }
  return inside ? 0 : std::sqrt(nearest);
}

/// The widest gap along the normals of this patch's edges and the line between the centres.
double Patch::separation(const Patch& other) const {
  const auto gap_along = [&](const Vec2& axis) {
    const auto depth = [&](const Vec2& corner) { return axis.dot(corner - center_); };
    return std::min({depth(other.corners_[0]), depth(other.corners_[1]), depth(other.corners_[2])}) -
           std::max({depth(corners_[0]), depth(corners_[1]), depth(corners_[2])});
  };
  double widest = std::max(0.0, gap_along((other.center_ - center_).normalized()));
  for (int i = 0; i < 3; ++i)
    widest = std::max(widest, gap_along(left_of(corners_[i] - corners_[(i + 1) % 3]).normalized()));
  return widest;
}

double Patch::gap(const Patch& other) const {
  const double rough = (other.center_ - center_).norm() - radius_ - other.radius_;
  if (rough > 2 * std::max(length_, other.length_)) return rough;
  return std::max(separation(other), other.separation(*this));
}

Order Patch::order(double distance) const {
  // The collapsed direction also carries the Jacobian.
  return {std::max(3, points_for(length_, distance)), points_for(width_, distance)};
}

void Patch::sample(Order order, Samples& samples, bool crowded) const {
  const auto placed = [crowded](const GaussPoint& p) {
    return crowded ? GaussPoint{p.at * p.at * (3 - 2 * p.at), 6 * p.at * (1 - p.at) * p.weight} : p;
  };
  const auto& along = gauss(order.along);
  samples.count = 0;
  for (const GaussPoint& across : gauss(order.across)) {
    const GaussPoint v = placed(across);
    const Vec2 ray = corners_[1] - corners_[0] + v.at * (corners_[2] - corners_[1]);
    const Vec3 change = barycentric_[1] - barycentric_[0] + v.at * (barycentric_[2] - barycentric_[1]);
    for (const GaussPoint& point : along) {
      const GaussPoint u = placed(point);
      samples.at[samples.count] = corners_[0] + u.at * ray;
      samples.weights[samples.count++] =
          2 * area_ * u.at * u.weight * v.weight * bernstein(barycentric_[0] + u.at * change);
    }
  }
}

std::array<Patch, 2> Patch::halves() const {
  const int end = (corners_[1] - corners_[0]).norm() > (corners_[2] - corners_[0]).norm() ? 1 : 2;
  const auto half = [&](int moved) {
    auto corners = corners_;
    auto barycentric = barycentric_;
    corners[moved] = (corners_[0] + corners_[end]) / 2;
    barycentric[moved] = (barycentric_[0] + barycentric_[end]) / 2;
    return Patch(corners, barycentric);
  };
  return {half(0), half(end)};
}

}  // namespace socle::soil
