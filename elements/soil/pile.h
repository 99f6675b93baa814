#pragma once

#include <socle/elements/soil/patch.h>
#include <socle/elements/soil/radial_table.h>
#include <socle/elements/soil/strata.h>
#include <socle/elements/soil/tensor.h>

#include <functional>
#include <vector>

namespace socle::soil {

/// A vertical elastic pile with rigid sections. Its shapes are the tractions that the ground puts on it, with z up.
/// Each is a term round the axis times a depth shape: on each segment the three loads of a Span, and last a unit force
/// on the toe. With (c, s) for the cosine and sine of the angle on the shaft, and for twice (x, y) / radius on the toe,
/// the terms are
///
///     (0, 0, 1);    (0, 0, 2 c), (0, 0, 2 s);    (1, 0, 0), (0, 1, 0), (c, -s, 0), (s, c, 0), (-s, c, 0), (c, s, 0)
///
/// The first has the segments of `cuts`. The others, its side terms, have those of `side_cuts`: two in smooth contact,
/// where the pile is a bar whose sections stay level, and all in bonded contact, where it is an Euler-Bernoulli beam.
struct Pile {
  double radius = 0;
  double axial_stiffness = 0;  ///< E A
  /// The depths of the segments' ends, from its top to its toe. Every change of layer is among them.
  std::vector<double> cuts;
  std::vector<double> side_cuts = {};  ///< they end at the toe; none for a friction that is uniform round the shaft
  Bond bond = Bond::smooth;
  double bending_stiffness = 0;    ///< E I, if it is bonded, as are the next
  double torsional_stiffness = 0;  ///< G J
  double free_length = 0;          ///< from its head down to the first cut

  bool operator==(const Pile&) const = default;

  [[nodiscard]] int terms() const { return side_cuts.empty() ? 1 : bond == Bond::bonded ? 9 : 3; }
  [[nodiscard]] int axial_shapes() const { return 3 * static_cast<int>(cuts.size()) - 2; }
  [[nodiscard]] int side_shapes() const { return side_cuts.empty() ? 0 : 3 * static_cast<int>(side_cuts.size()) - 2; }
  /// Those of the first term, and then those of a side term.
  [[nodiscard]] int depth_shapes() const { return axial_shapes() + side_shapes(); }
  [[nodiscard]] int first_shape(int term) const { return term == 0 ? 0 : axial_shapes() + (term - 1) * side_shapes(); }
  [[nodiscard]] int shapes() const { return first_shape(terms()); }
  [[nodiscard]] double head_depth() const { return cuts.front() - free_length; }

  /// A column for each term, at a point (x, y) of the shaft or the toe.
  using Patterns = Eigen::Matrix<double, 3, Eigen::Dynamic, 0, 3, 9>;
  [[nodiscard]] Patterns patterns(const Vec2& at, bool on_toe) const;

  /// The depths between which everything along it is a polynomial, from its head to its toe.
  [[nodiscard]] std::vector<double> stations() const;

  /// A rule for the depth shapes: `weights` belong to three of them from `first` on, or on the toe to one.
  struct DepthSample {
    double depth;
    int first;
    Vec3 weights;
    bool is_toe = false;
  };
  /// It has so many Gauss points between any two cuts or ascending `breaks`.
  [[nodiscard]] std::vector<DepthSample> depth_rule(const std::vector<double>& breaks, int points) const;

  /// What the part below a depth puts on the part above, for each shape: the force, and the moment about the axis
  /// there.
  [[nodiscard]] Eigen::Matrix<double, 6, Eigen::Dynamic> section_forces(double depth) const;
  /// The strain and curvatures under a unit of each of those, which is 0 where it is rigid.
  [[nodiscard]] Vec6 compliances() const;
  /// The compression in the bar at a depth, for each shape. At its top this is the head force.
  [[nodiscard]] Vector axial_forces(double depth) const { return section_forces(depth).row(2); }
  /// How much less than the head the bar settles at a depth, for each shape.
  [[nodiscard]] Vector shortening(double depth) const;
};

/// A pile under given amounts of its shapes, whose head has a given motion. The pile must outlive it.
class LoadedPile {
 public:
  LoadedPile(const Pile& pile, Vector amounts, const Vec6& head_motion);

  [[nodiscard]] Vec6 forces(double depth) const { return pile_.section_forces(depth) * amounts_; }
  /// The displacement and rotation of a section.
  [[nodiscard]] Vec6 motion(double depth) const;
  /// The largest magnitude of the bending moment.
  [[nodiscard]] double largest_moment() const;

 private:
  const Pile& pile_;
  Vector amounts_;
  std::vector<double> stations_;
  std::vector<Vec6> motions_;  ///< at each of them
};

/// @name Flexibility. In smooth contact it is the same for loads and settlements that are positive downward.
/// @{

/// Among the shapes of one pile: that of the ground, plus that of the pile held at its head.
[[nodiscard]] Matrix own_flexibility(const Strata& strata, const Pile& pile);

/// The Parts between the depth shapes of two piles of no thickness, for distances between `from` and `to`. Function
/// i + m (j + n p) belongs to part p, shape i of the m of `a`, and shape j of the n of `b`.
[[nodiscard]] RadialTable between_axes(const Strata& strata, const Pile& a, const Pile& b, double from, double to);

/// Gives the functions of `between_axes` at some nodes of a table.
using NodeValues = std::function<Matrix(int first, int count)>;
/// Between two piles that do not overlap, of which `a` stands `apart` from `b`.
[[nodiscard]] Matrix flexibility(const Pile& a, const Pile& b, const Vec2& apart, const RadialTable& nodes,
                                 const NodeValues& values);

/// The same over the distance up to `reach`, with `a` in the direction x from `b`. Function i + a.shapes() j of the
/// table belongs to shape i of `a` and shape j of `b`.
[[nodiscard]] RadialTable mutual_flexibility(const Strata& strata, const Pile& a, const Pile& b, double reach);

/// The displacement of the ground at a depth under each shape, over the distance along x from the axis up to `reach`.
/// Function i + shapes() j belongs to shape i and direction j of the contact.
[[nodiscard]] RadialTable surface_settlements(const Strata& strata, const Pile& pile, double reach, double depth = 0);

/// Sets `result`, which has a row for each shape and a column for each direction, to those displacements at a point
/// that is `apart` from the axis.
void displace(const RadialTable& settlements, const Pile& pile, const Vec2& apart, Matrix& result);

/// Between the shapes of a pile at `axis` (rows) and those of a cell, given `surface_settlements` at the cell's depth.
[[nodiscard]] Matrix flexibility(const RadialTable& settlements, const Pile& pile, const Vec2& axis, const Patch& cell);
/// The same for a pile without side terms.
[[nodiscard]] Matrix flexibility(const RadialTable& settlements, const Vec2& axis, double radius, const Patch& cell);

/// @}

}  // namespace socle::soil
