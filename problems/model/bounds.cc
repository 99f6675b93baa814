#include <socle/problems/model/bounds.h>

#include <algorithm>

namespace socle::model {

Bounds& Bounds::include(const Vec3& point, double radius) {
  low = low.cwiseMin(point - Vec3::Constant(radius));
  high = high.cwiseMax(point + Vec3::Constant(radius));
  return *this;
}

Bounds& Bounds::include(const Box& box, double z) {
  return include(Vec3(box.low.x(), box.low.y(), z)).include(Vec3(box.high.x(), box.high.y(), z));
}

void for_near_pairs(const std::vector<Bounds>& boxes, double tolerance, const std::function<void(int, int)>& visit) {
  // A direction along which no drawn grid has rows.
  const Vec3 sweep(0.5698402910, 0.7548776662, 0.3247179572);
  std::vector<std::pair<double, int>> order;
  order.reserve(boxes.size());
  for (const Bounds& box : boxes) order.emplace_back(box.low.dot(sweep), static_cast<int>(order.size()));
  std::ranges::sort(order);
  for (std::size_t a = 0; a < order.size(); ++a) {
    const int i = order[a].second;
    const double end = boxes[i].high.dot(sweep) + 2 * tolerance;
    for (std::size_t b = a + 1; b < order.size() && order[b].first <= end; ++b) {
      const int j = order[b].second;
      if ((boxes[i].low - boxes[j].high).cwiseMax(boxes[j].low - boxes[i].high).maxCoeff() <= tolerance)
        visit(std::min(i, j), std::max(i, j));
    }
  }
}

}  // namespace socle::model
