#pragma once

#include <socle/elements/boundary/plate/jets.h>
#include <socle/meshes/size_field.h>
#include <socle/problems/components/shell/be/layout.h>

#include <functional>
#include <span>
#include <vector>

namespace socle::shell::be {

/// A triangle with one side that may be an arc, and lies anticlockwise as seen from the apex.
struct Fan {
  Vec2 apex;
  Edge side;
};

/// Fans that cover a region. Throws InputError if it cannot be meshed.
[[nodiscard]] std::vector<Fan> fans_of(const Plan& plan, const Region& region, const SizeField& sizes);

/// A product Gauss rule of n by n points.
[[nodiscard]] std::vector<AreaPoint> rule_on(const Fan& fan, int n);

/// Pressures that are not uniform, and so do not reduce to a line integral. They add no unknowns to the boundary
/// problem, in which they act as the point forces of a Gauss rule.
class Cell {
 public:
  /// Sets the values of some functions at a point.
  using Terms = std::function<void(const Vec2& at, std::span<double> values)>;

  /// The pressure of each of `columns` is the sum of the terms with the weights in a column of `mix`. The lumps lie
  /// on parts no longer than `sizes`, if given.
  Cell(const Fan& fan, int face, int order, std::vector<int> columns, Terms terms, Matrix mix,
       const SizeField* sizes = nullptr);

  [[nodiscard]] int face() const { return face_; }
  [[nodiscard]] const std::vector<int>& columns() const { return columns_; }
  [[nodiscard]] const std::vector<AreaPoint>& lumps() const { return lumps_; }
  /// A row for each lump, and a column for each of `columns`.
  [[nodiscard]] const Matrix& forces() const { return forces_; }
  /// The work of each column on 1, x and y.
  [[nodiscard]] Matrix resultants() const;

  /// The pressure for some amounts of the columns.
  struct Load {
    Vector terms, lumps;
  };
  [[nodiscard]] Load load(const Vector& amounts) const { return {mix_ * amounts, forces_ * amounts}; }

  /// The deflection of the endless plate and its derivatives. Near the point the cell is halved up to `depth` times
  /// each way.
  [[nodiscard]] kirchhoff::Jet jet(const kirchhoff::Plate& plate, const Vec2& at, const Load& load, int depth) const;

 private:
  Fan fan_;
  int face_, order_;
  std::vector<int> columns_;
  Terms terms_;
  std::vector<AreaPoint> lumps_;
  Matrix mix_, forces_;
};

}  // namespace socle::shell::be
