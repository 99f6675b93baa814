#pragma once

#include <socle/elements/soil/pile.h>

#include <vector>

namespace socle::soil {

/// One side of a flexibility: the shaft or the toe of a pile, or a point with a force in each direction of a contact.
struct Carrier {
  /// Where the `count` depth shapes of a term stand among all shapes, and among the depth shapes.
  struct Term {
    int first;
    int first_in_depth;
    int count;
  };
  std::vector<Term> terms;
  int depth_shapes = 1;

  [[nodiscard]] static Carrier of(const Pile& pile, bool toe);
  [[nodiscard]] static Carrier point(Bond bond);
};

/// The mean of the ground's tensor between the terms of two carriers, over pairs of points in plan. It is gathered as
/// weights on some nodes of a table of `between_axes`, so the depth shapes take no part until the end.
class RingMean {
 public:
  /// The distances will lie between `nearest` and `furthest`. The table must outlive it.
  RingMean(const RadialTable& table, double nearest, double furthest, Bond bond, Carrier rows, Carrier columns);

  [[nodiscard]] int first_node() const { return first_; }
  [[nodiscard]] int nodes() const { return static_cast<int>(weights_.cols()); }

  /// The point of `rows` lies `apart` from that of `columns`.
  void add(const Vec2& apart, const Pile::Patterns& rows, const Pile::Patterns& columns, double weight);
  /// Adds its entries to the block of all shapes, given the table's values at its nodes.
  void add_to(const Eigen::Ref<const Matrix>& values, Matrix& block) const;

 private:
  const RadialTable& table_;
  int parts_;
  Carrier rows_;
  Carrier columns_;
  int first_;
  Matrix weights_;  ///< a row for each pair of terms and each part
};

}  // namespace socle::soil
