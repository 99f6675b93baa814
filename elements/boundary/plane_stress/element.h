#pragma once

#include <socle/elements/boundary/plane_stress/sheet.h>

#include <array>
#include <vector>

namespace socle::plane_stress {

inline constexpr int max_degree = 12;

/// The Lagrange polynomials through the degree + 1 Gauss points of [0, 1], at t.
[[nodiscard]] std::array<double, max_degree + 1> shape_values(int degree, double t);

/// A straight or exactly circular element, with t from 0 to 1 along it. Its nodes are its Gauss points. None is shared,
/// so tractions and conditions may jump between any two elements.
struct Element {
  Vec2 start = Vec2::Zero();
  Vec2 heading = Vec2::UnitX();  ///< the tangent at the start
  double length = 1;
  double turn = 0;  ///< of the tangent from end to end, anticlockwise; at most a right angle
  int degree = 2;
  /// If so, the body is on its left. Otherwise it is a line inside the body, and its traction a force on that line.
  bool on_boundary = true;
  std::array<int, 2> joints{};  ///< its ends, numbered alike by the elements that meet there

  [[nodiscard]] int nodes() const { return degree + 1; }
  [[nodiscard]] Vec2 tangent(double t) const;
  [[nodiscard]] Vec2 normal(double t) const { return -left_of(tangent(t)); }
  /// From the point t to the point t + step, with full precision however short.
  [[nodiscard]] Vec2 chord(double t, double step) const;
  [[nodiscard]] Vec2 point(double t) const { return start + chord(0, t); }
  [[nodiscard]] double nearest(const Vec2& x) const;
  [[nodiscard]] double distance(const Vec2& x) const { return (point(nearest(x)) - x).norm(); }

  struct Sample {
    double t, weight;
    Vec2 r;  ///< from x to the point
    Vec2 normal;
  };
  /// Fills `samples` with a rule for a polynomial of degree `order` times a kernel that is singular at x, good to about
  /// 1e-11 wherever x lies. With x on the element, the kernel may be no worse than a logarithm.
  void rule(const Vec2& x, int order, std::vector<Sample>& samples) const;
};

/// Two rows of the matrices in  H u = G t,  with two columns for each node, element by element.
struct CollocationRows {
  Eigen::Matrix<double, 2, Eigen::Dynamic> h, g;
};

/// Somigliana's identity at x, which is node `node` in the numbering of all elements. Its own block of H, the free term
/// and the principal value, follows from a rigid translation being free of traction.
[[nodiscard]] CollocationRows collocate(const Sheet& sheet, const std::vector<Element>& elements, int node,
                                        const Vec2& x);

}  // namespace socle::plane_stress
