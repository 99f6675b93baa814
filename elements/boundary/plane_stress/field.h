#pragma once

#include <socle/elements/boundary/plane_stress/element.h>

#include <vector>

namespace socle::plane_stress {

/// The displacement throughout a body, from the displacements and tractions of its elements.
class Field {
 public:
  /// `u` and `t` have two entries a node. `weight` is per area. The elements must outlive the field.
  Field(const Sheet& sheet, const std::vector<Element>& elements, const Vector& u, const Vector& t,
        std::vector<Source> sources = {}, double weight = 0);

  /// At any point inside, however near the boundary. A source within `reach` of x is left out.
  [[nodiscard]] State inside(const Vec2& x, double reach = 0) const;
  /// At the point t of an element of the boundary.
  [[nodiscard]] State on_edge(int element, double t) const;

  [[nodiscard]] const std::vector<Source>& sources() const { return sources_; }

 private:
  /// Legendre coefficients, less the particular solution for the weight.
  struct Series {
    Eigen::Matrix<double, 2, max_degree + 3> u, t;
  };
  void close_gaps();

  Sheet sheet_;
  const std::vector<Element>* elements_;
  std::vector<Series> series_;
  std::vector<Source> sources_;
  double weight_;
};

}  // namespace socle::plane_stress
