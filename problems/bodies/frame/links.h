#pragma once

#include <socle/problems/bodies/frame/members.h>

#include <array>
#include <vector>

namespace socle::frame {

/// A node that is held, with the link on each of its dofs, or -1.
struct HeldNode {
  int support = -1;  ///< -1 for the hold of `plane`
  int unknown = 0;   ///< the first of its six
  Vec3 place;
  std::array<int, 6> links{};
};

/// Adds the links of the supports, the end releases, the plane and the slabs, and returns the nodes that are held.
[[nodiscard]] std::vector<HeldNode> add_links(const Setting& setting, const Members& members,
                                              const std::vector<Slab*>& slabs, Layout& layout, System& system);

}  // namespace socle::frame
