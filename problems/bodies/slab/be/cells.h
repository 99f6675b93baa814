#pragma once

#include <socle/elements/boundary/plate/kernels.h>
#include <socle/meshes/size_field.h>
#include <socle/problems/bodies/slab/be/layout.h>

#include <functional>
#include <span>
#include <vector>

namespace socle::slab::be {

/// A triangle with one side that may be an arc, and lies anticlockwise as seen from the apex.
struct Fan {
  Vec2 apex;
  Edge side;
};

/// Fans that cover a region. Throws InputError if it cannot be meshed.
[[nodiscard]] std::vector<Fan> fans_of(const Plan& plan, const Region& region, const SizeField& sizes);
/// Likewise for a convex polygon.
[[nodiscard]] std::vector<Fan> fans_of(const std::vector<Vec2>& corners);

/// A product Gauss rule of n by n points.
[[nodiscard]] std::vector<AreaPoint> rule_on(const Fan& fan, int n);

/// Pressures that are not uniform, and so do not reduce to a line integral. They add no unknowns to the boundary
/// problem, in which they act as the point forces of a Gauss rule.
class Cell {
 public:
  /// Sets one value for each column.
  using Pressures = std::function<void(const Vec2& at, std::span<double> values)>;
  struct Lump {
    Vec2 at;
    int face;
  };

  Cell(const Layout& layout, const Fan& fan, int order, std::vector<int> columns, Pressures pressures);

  [[nodiscard]] const std::vector<int>& columns() const { return columns_; }
  [[nodiscard]] const std::vector<Lump>& lumps() const { return lumps_; }
  /// A row for each lump, and a column for each of `columns`.
  [[nodiscard]] const Matrix& forces() const { return forces_; }
  /// The work of one lump's forces on 1, x and y.
  [[nodiscard]] Matrix resultants(int lump) const;

  /// The deflection and its derivatives in one face of the endless plate, under these amounts of the pressures. Near
  /// the point the cell is halved up to `depth` times each way.
  [[nodiscard]] kirchhoff::Jet jet(const Layout& layout, int face, const Vec2& at, const Vector& amounts,
                                   int depth) const;

 private:
  Fan fan_;
  int order_;
  std::vector<int> columns_;
  Pressures pressures_;
  std::vector<AreaPoint> rule_;
  std::vector<Lump> lumps_;
  Matrix forces_;
  bool straddles_ = false;  ///< it lies in more than one face
};

}  // namespace socle::slab::be
