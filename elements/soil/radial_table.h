#pragma once

#include <socle/elements/common/vectors.h>

#include <functional>
#include <vector>

namespace socle::soil {

/// Functions of a distance r, tabulated at even steps of asinh((r - focus) / scale): finely round the focus, and in
/// geometric progression away from it. Outside the table they keep their last value.
class RadialTable {
 public:
  static constexpr double step = 0.1;

  /// Interpolation of degree 5: the weights of six nodes.
  struct Stencil {
    int first;
    Vec6 weights;
  };

  RadialTable() = default;
  /// Places the nodes; `values` is still to be filled.
  RadialTable(double from, double to, double focus, double scale);

  /// With the nodes of another, and so many functions that are 0.
  RadialTable(const RadialTable& like, Eigen::Index functions)
      : values(Matrix::Zero(functions, like.nodes_)),
        focus_(like.focus_),
        scale_(like.scale_),
        start_(like.start_),
        nodes_(like.nodes_) {}

  [[nodiscard]] int nodes() const { return nodes_; }
  [[nodiscard]] double distance(int node) const;
  [[nodiscard]] Stencil stencil(double r) const;

  [[nodiscard]] double operator()(int function, const Stencil& at) const {
    return values.row(function).segment<6>(at.first).dot(at.weights);
  }
  [[nodiscard]] Vector operator()(const Stencil& at) const { return values.middleCols<6>(at.first) * at.weights; }

  Matrix values;  ///< a row for each function and a column for each node

 private:
  double focus_ = 0;
  double scale_ = 1;
  double start_ = 0;
  int nodes_ = 0;
};

/// Tabulates 1 / (2 pi) integral f(k) J_0(k r) dk for r between `from` and `to`, by a digital filter: in ln k and ln r
/// the transform is a convolution. The functions f must be bounded, and smooth in ln k. The error is about 1e-9 f / r.
/// With several `orders`, from 0 to 2, f falls into as many equal parts, and each has the Bessel function of its order.
[[nodiscard]] RadialTable hankel_transform(const std::function<Vector(double k)>& f, double from, double to,
                                           const std::vector<int>& orders = {0});

}  // namespace socle::soil
