#pragma once

#include <socle/meshes/region.h>

#include <memory>
#include <vector>

namespace socle {

/// The square that reaches `radius` from `center`.
[[nodiscard]] Box box_round(const Vec2& center, double radius);
/// A box that holds the edge, with a margin.
[[nodiscard]] Box box_round(const Edge& edge, double margin = 0);
[[nodiscard]] Box merged(const Box& a, const Box& b);
[[nodiscard]] bool overlap(const Box& a, const Box& b);

/// Finds boxes by place. They are numbered in the order in which they were added.
class BoxIndex {
 public:
  explicit BoxIndex(const std::vector<Box>& boxes = {});
  ~BoxIndex();
  BoxIndex(BoxIndex&& other) noexcept;
  BoxIndex& operator=(BoxIndex&& other) noexcept;

  void add(const Box& box);
  [[nodiscard]] std::vector<int> meeting(const Box& box) const;  ///< ascending
  [[nodiscard]] int nearest(const Vec2& point) const;            ///< -1 if there is none

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace socle
