#pragma once

#include <socle/meshes/member_axis.h>

#include <array>
#include <cstdint>
#include <map>
#include <vector>

namespace socle {

/// Finds the members that touch a point without looking at all of them.
class MemberIndex {
 public:
  /// The axes must outlive the index.
  MemberIndex(std::vector<const MemberAxis*> axes, double reach);

  /// The members within reach of the point, ascending.
  [[nodiscard]] std::vector<int> touching(const Vec3& point) const;

 private:
  using Key = std::array<std::int64_t, 3>;
  [[nodiscard]] Key key_of(const Vec3& point) const;
  void insert(int member, const Key& low, const Key& high);

  std::vector<const MemberAxis*> axes_;
  double reach_;
  double cell_ = 1;
  Vec3 origin_ = Vec3::Zero();
  std::map<Key, std::vector<int>> cells_;
};

}  // namespace socle
