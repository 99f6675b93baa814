#include <socle/meshes/box_index.h>

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <algorithm>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <cmath>

namespace socle {
namespace {

using TreePoint = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
using TreeBox = boost::geometry::model::box<TreePoint>;
using TreeEntry = std::pair<TreeBox, int>;

TreeBox tree_box(const Box& box) { return {{box.low.x(), box.low.y()}, {box.high.x(), box.high.y()}}; }

}  // namespace

Box box_round(const Vec2& center, double radius) { return {center.array() - radius, center.array() + radius}; }

Box box_round(const Edge& edge, double margin) {
  if (std::abs(edge.bulge) > 1) return box_round(edge.center(), 1 / std::abs(edge.curvature()) + margin);
  const double sagitta = std::abs(edge.bulge) * (edge.to - edge.from).norm() / 2;
  return merged(box_round(edge.from, margin + sagitta), box_round(edge.to, margin + sagitta));
}

Box merged(const Box& a, const Box& b) { return {a.low.cwiseMin(b.low), a.high.cwiseMax(b.high)}; }

bool overlap(const Box& a, const Box& b) {
  return (a.low.array() <= b.high.array()).all() && (b.low.array() <= a.high.array()).all();
}

struct BoxIndex::Tree {
  boost::geometry::index::rtree<TreeEntry, boost::geometry::index::quadratic<8>> entries;
};

BoxIndex::BoxIndex(const std::vector<Box>& boxes) {
  std::vector<TreeEntry> entries;
  entries.reserve(boxes.size());
  for (const Box& box : boxes) entries.emplace_back(tree_box(box), static_cast<int>(entries.size()));
  tree_ = std::make_unique<Tree>(Tree{{entries.begin(), entries.end()}});
}

BoxIndex::~BoxIndex() = default;
BoxIndex::BoxIndex(BoxIndex&& other) noexcept = default;
BoxIndex& BoxIndex::operator=(BoxIndex&& other) noexcept = default;

void BoxIndex::add(const Box& box) {
  tree_->entries.insert(TreeEntry(tree_box(box), static_cast<int>(tree_->entries.size())));
}

std::vector<int> BoxIndex::meeting(const Box& box) const {
  std::vector<TreeEntry> entries;
  tree_->entries.query(boost::geometry::index::intersects(tree_box(box)), std::back_inserter(entries));
  std::vector<int> found(entries.size());
  std::ranges::transform(entries, found.begin(), &TreeEntry::second);
  std::ranges::sort(found);
  return found;
}

int BoxIndex::nearest(const Vec2& point) const {
  TreeEntry entry{tree_box({point, point}), -1};
  tree_->entries.query(boost::geometry::index::nearest(TreePoint(point.x(), point.y()), 1), &entry);
  return entry.second;
}

}  // namespace socle
