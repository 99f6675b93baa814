#include <socle/meshes/member_index.h>

#include <algorithm>
#include <cmath>

namespace socle {

MemberIndex::MemberIndex(std::vector<const MemberAxis*> axes, double reach) : axes_(std::move(axes)), reach_(reach) {
  if (axes_.empty()) return;
  double total = 0;
  for (const MemberAxis* axis : axes_) total += axis->length();
  cell_ = std::max(total / axes_.size(), 4 * reach);
  origin_ = axes_.front()->point(0) - Vec3::Constant(cell_ / 3);
  for (int member = 0; member < std::ssize(axes_); ++member) {
    const MemberAxis& axis = *axes_[member];
    const int pieces = 1 + static_cast<int>(axis.length() / cell_ + axis.angle());
    const double rise = axis.length() * axis.angle() / (8.0 * pieces * pieces);
    const Vec3 margin = Vec3::Constant(reach + rise);
    for (int piece = 0; piece < pieces; ++piece) {
      const Vec3 a = axis.point(static_cast<double>(piece) / pieces);
      const Vec3 b = axis.point(static_cast<double>(piece + 1) / pieces);
      insert(member, key_of(a.cwiseMin(b) - margin), key_of(a.cwiseMax(b) + margin));
    }
  }
}

void MemberIndex::insert(int member, const Key& low, const Key& high) {
  for (auto i = low[0]; i <= high[0]; ++i)
    for (auto j = low[1]; j <= high[1]; ++j)
      for (auto k = low[2]; k <= high[2]; ++k)
        if (auto& members = cells_[{i, j, k}]; members.empty() || members.back() != member) members.push_back(member);
}

MemberIndex::Key MemberIndex::key_of(const Vec3& point) const {
  Key key{};
  for (int i = 0; i < 3; ++i)
    key[i] = static_cast<std::int64_t>(std::clamp(std::floor((point[i] - origin_[i]) / cell_), -1e15, 1e15));
  return key;
}

std::vector<int> MemberIndex::touching(const Vec3& point) const {
  std::vector<int> found;
  if (const auto cell = cells_.find(key_of(point)); cell != cells_.end())
    for (const int member : cell->second)
      if (axes_[member]->distance(point) <= reach_) found.push_back(member);
  return found;
}

}  // namespace socle
