#include <socle/problems/results/peaks/domain.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace socle::peaks {

Domain::Domain(field::Sheet given, double reach) : sheet(std::move(given)), reach(reach) {
  for (const Region& joint : sheet.rigid_joints) joint_index_.add(joint.bounds());
  for (const Edge& path : sheet.lines) add_line(path, false);
  for (const Edge& path : sheet.strips) add_line(path, true);
  for (const Vec2& point : sheet.points) point_index_.add({point, point});
  for (const Region& patch : sheet.patches)
    for (const Edge& edge : patch.edges) {
      outlines_.push_back(edge);
      outline_index_.add(box_round(edge));
    }
  if (sheet.seeds.empty()) spread_seeds();
  add_seeds_round_points();
}

void Domain::add_line(const Edge& path, bool is_strip) {
  Line& line = lines_.emplace_back(Line{.path = path, .is_strip = is_strip});
  for (const int side : {0, 1}) {
    const Vec2 beside = spot_on(path, 0.5, side).beside;
    line.has_body[side] = holds(beside, false);
    line.has_forces[side] = holds(beside, true);
  }
  line_index_.add(box_round(path));
}

field::Spot Domain::spot_on(const Edge& path, double t, int side) const {
  const double margin = std::min(0.5, 8 * reach / path.length());
  const double inner = std::clamp(t, margin, 1 - margin);
  return {path.point(t), path.point(inner) + (side == 0 ? 2 : -2) * reach * left_of(path.tangent(inner))};
}

std::vector<int> Domain::lines_within(const Vec2& point, double distance) const {
  std::vector<int> found = line_index_.meeting(box_round(point, distance));
  std::erase_if(found, [&](int index) { return lines_[index].path.distance(point) > distance; });
  return found;
}

bool Domain::is_in_rigid_joint(const Vec2& point) const {
  return !sheet.rigid_joints.empty() && std::ranges::any_of(joint_index_.meeting({point, point}), [&](int joint) {
    return sheet.rigid_joints[joint].contains(point, 0);
  });
}

bool Domain::holds(const Vec2& point, bool for_forces) const {
  return sheet.region.contains(point, 0) && !(for_forces && is_in_rigid_joint(point));
}

std::vector<Vec2> Domain::points_within(const Vec2& center, double distance) const {
  std::vector<Vec2> found;
  for (const int index : point_index_.meeting(box_round(center, distance)))
    if ((sheet.points[index] - center).norm() <= distance) found.push_back(sheet.points[index]);
  return found;
}

double Domain::clearance(const Vec2& point, double most) const {
  const Box box = box_round(point, most);
  for (const int index : line_index_.meeting(box)) most = std::min(most, lines_[index].path.distance(point));
  for (const int index : outline_index_.meeting(box)) most = std::min(most, outlines_[index].distance(point));
  for (const int index : point_index_.meeting(box)) most = std::min(most, (sheet.points[index] - point).norm());
  return most;
}

void Domain::add_seed(const Vec2& at, double spacing) {
  if (holds(at, false) && lines_within(at, 4 * reach).empty()) sheet.seeds.push_back({{at}, spacing});
}

/// About three to a bay, whether lines or columns make the bays.
void Domain::spread_seeds() {
  const double area = sheet.region.area();
  double length = 0;
  for (const Line& line : lines_) length += line.path.length() * (int{line.has_body[0]} + int{line.has_body[1]});
  const auto features = static_cast<double>(sheet.patches.size() + sheet.points.size());
  const double spacing =
      std::max(std::min(0.6 * area / length, std::sqrt(area / (6 * features + 1))), std::sqrt(area / 3000));

  const Box box = sheet.region.bounds();
  const Vec2 sides = box.high - box.low;
  const Eigen::Vector2i counts = (sides / spacing).cwiseMin(400).cast<int>().array() / 2 * 2 + 1;
  for (int i = 0; i < counts.x(); ++i)
    for (int j = 0; j < counts.y(); ++j)
      add_seed(box.low + sides.cwiseProduct(Vec2((i + 0.5) / counts.x(), (j + 0.5) / counts.y())), spacing);
  for (const Line& line : lines_) {
    const double turns = std::abs(line.path.angle()) / (std::numbers::pi / 4);
    const int parts =
        static_cast<int>(std::clamp(std::ceil(std::max(line.path.length() / spacing, turns)), 1.0, 400.0));
    for (int i = 0; i < 2 * parts; ++i)
      if (line.has_body[i % 2])
        sheet.seeds.push_back(
            {spot_on(line.path, (std::floor(i / 2.0) + 0.5) / parts, i % 2), line.path.length() / parts});
  }
  // A line of the boundary ends where the next begins.
  for (const Line& line : lines_)
    if (line.bounds_forces())
      sheet.seeds.push_back(
          {spot_on(line.path, 0, line.has_forces[0] ? 0 : 1), std::min(spacing, line.path.length()) / 2});
  for (const Region& patch : sheet.patches) {
    const double size = std::min(spacing, std::sqrt(patch.area()) / 2);
    add_seed(patch.centroid(), size);
    for (std::size_t i = 0; i < patch.edges.size(); i += 1 + patch.edges.size() / 8)
      add_seed(patch.edges[i].point(0.5), size);
  }
}

/// A mean is largest with its disc on such a point or, for a shear force, beside it.
void Domain::add_seeds_round_points() {
  const double radius = sheet.averaging / 2;
  for (const Vec2& point : sheet.points)
    for (int i = 0; i < 8 && radius > 0; ++i) {
      const double angle = i * std::numbers::pi / 4 + 0.01;
      add_seed(point + (i % 2 == 0 ? radius : radius / 8) * Vec2(std::cos(angle), std::sin(angle)), radius / 2);
    }
}

}  // namespace socle::peaks
