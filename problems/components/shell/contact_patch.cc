#include <socle/meshes/clipping.h>
#include <socle/problems/components/shell/contact_patch.h>

#include <algorithm>

namespace socle::shell {

ContactPatch::ContactPatch(const Plan& plan, const PressureCell& cell)
    : plan_(plan), cell_(cell), values_(cell.shapes.size()), missing_(Matrix::Zero(3, values_.size())) {
  region_.edges = Shape::polygon(cell.corners).edges;
  region_ = plan.local(region_);
  std::erase_if(region_.edges, [](const Edge& edge) { return edge.from == edge.to; });
  for (const Edge& edge : region_.edges) middle_ += edge.from / region_.edges.size();
  std::vector<AreaPoint> whole;
  for (const Edge& edge : region_.edges) add_fan(region_.edges.front().from, edge, cell.degree + 1, whole);
  for (const auto& [at, weight] : whole) take(at, -weight);
  total_ = missing_.row(0).norm();
}

const Vector& ContactPatch::take(const Vec2& at, double weight) {
  cell_.evaluate(at + plan_.origin, std::span(values_.data(), values_.size()));
  const Vec3 moments = weight * Vec3(1, at.x() - middle_.x(), at.y() - middle_.y());
  missing_.noalias() -= moments.lazyProduct(values_.transpose());
  return values_;
}

std::optional<ContactPatch::Rest> ContactPatch::rest() const {
  if (missing_.row(0).norm() <= 1e-10 * total_) return {};
  Rest rest{middle_, missing_};
  if (!plan_.region.contains(middle_, 0)) {
    const Edge edge = std::ranges::min(plan_.region.edges, {}, [&](const Edge& one) { return one.distance(middle_); });
    rest.at = edge.point(edge.nearest(middle_));
  }
  rest.moments.bottomRows<2>() += (middle_ - rest.at) * missing_.row(0);
  return rest;
}

}  // namespace socle::shell
