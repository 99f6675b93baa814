#include <socle/meshes/size_field.h>

#include <algorithm>

namespace socle {

void SizeField::add(const Edge& path, double size) {
  if (size >= largest_) return;
  sources_.push_back({path, size});
  index_.add(box_round(path));
}

double SizeField::operator()(const Vec2& at) const {
  if (sources_.empty()) return largest_;
  const auto due_to = [&](const Source& source) {
    const Edge& path = source.path;
    return source.size + growth_ * (path.from == path.to ? (at - path.from).norm() : path.distance(at));
  };
  double size = std::min(largest_, due_to(sources_[index_.nearest(at)]));
  for (const int source : index_.meeting(box_round(at, size / growth_)))
    size = std::min(size, due_to(sources_[source]));
  return size;
}

}  // namespace socle
