#include <socle/problems/model/plate_index.h>

namespace socle::model {

PlateIndex::PlateIndex(const Shape& outline, const std::vector<Shape>& holes) : outline_(outline) {
  for (const Shape& hole : holes) boxes_.add(holes_.emplace_back(hole).bounds());
}

Region PlateIndex::round(const Box& box, double margin) const {
  Region region = outline_;
  for (const int hole : boxes_.meeting(merged(box_round(box.low, margin), box_round(box.high, margin))))
    for (const Edge& edge : holes_[hole].edges) region.edges.push_back(edge.reversed());
  return region;
}

}  // namespace socle::model
