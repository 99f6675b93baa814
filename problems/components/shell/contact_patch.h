#pragma once

#include <socle/problems/components/shell/plan.h>
#include <socle/problems/model/pressure_cell.h>

#include <optional>

namespace socle::shell {

/// A cell of traction on a shell, in the coordinates of its plan. It keeps count of what the shell's elements take,
/// since it may overhang a curved edge. The plan and the cell must outlive it.
class ContactPatch {
 public:
  ContactPatch(const Plan& plan, const PressureCell& cell);

  [[nodiscard]] const Region& region() const { return region_; }
  /// The values of its shapes at a point of a rule.
  const Vector& take(const Vec2& at, double weight);

  /// What is left: a column for each shape, with its integral times 1, x - at.x and y - at.y, about a point of the
  /// shell.
  struct Rest {
    Vec2 at;
    Matrix moments;
  };
  [[nodiscard]] std::optional<Rest> rest() const;

 private:
  const Plan& plan_;
  const PressureCell& cell_;
  Region region_;
  Vec2 middle_ = Vec2::Zero();
  Vector values_;
  Matrix missing_;  ///< about the middle
  double total_;
};

}  // namespace socle::shell
