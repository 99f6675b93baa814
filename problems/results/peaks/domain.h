#pragma once

#include <socle/meshes/box_index.h>
#include <socle/problems/components/fields.h>

#include <array>
#include <vector>

namespace socle::peaks {

/// A sheet, with what lies where on it.
class Domain {
 public:
  /// `reach` is that of the model.
  Domain(field::Sheet given, double reach);

  field::Sheet sheet;  ///< it always has seeds
  double reach;

  /// One of the sheet's lines or strips. Side 0 is its left.
  struct Line {
    Edge path;
    std::array<bool, 2> has_body{}, has_forces{};
    bool is_strip = false;

    [[nodiscard]] bool bounds_forces() const { return has_forces[0] != has_forces[1]; }
  };
  [[nodiscard]] const Line& line(int index) const { return lines_[index]; }
  [[nodiscard]] std::vector<int> lines_within(const Vec2& point, double distance) const;
  [[nodiscard]] field::Spot spot_on(const Edge& path, double t, int side) const;

  /// Whether the point lies on the body and, `for_forces`, outside its rigid joints.
  [[nodiscard]] bool holds(const Vec2& point, bool for_forces) const;
  [[nodiscard]] bool is_in_rigid_joint(const Vec2& point) const;

  /// Those of the sheet's `points`.
  [[nodiscard]] std::vector<Vec2> points_within(const Vec2& center, double distance) const;
  /// The distance to the nearest point, line or outline of a patch, up to `most`.
  [[nodiscard]] double clearance(const Vec2& point, double most) const;

 private:
  void add_line(const Edge& path, bool is_strip);
  void add_seed(const Vec2& at, double spacing);
  void spread_seeds();
  void add_seeds_round_points();

  std::vector<Line> lines_;
  std::vector<Edge> outlines_;
  BoxIndex line_index_, outline_index_, point_index_, joint_index_;
};

}  // namespace socle::peaks
