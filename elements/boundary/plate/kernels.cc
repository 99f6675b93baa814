#include <socle/elements/boundary/plate/kernels.h>

namespace socle::kirchhoff {
namespace {

using Mat2 = Eigen::Matrix2d;

double floored_square(const Plate& plate, const Vec2& z) {
  const double square = z.squaredNorm();
  return square > 0 ? square : plate.least_square();
}

/// A pair of points in their own frames: x is the target and y the source.
struct Frames {
  Frames(const Plate& plate, const Pairing& pair)
      : radial(plate.radial(floored_square(plate, pair.z))),
        x(pair.z.dot(pair.target_tangent), cross(pair.z, pair.target_tangent)),
        y(pair.z.dot(pair.source_tangent), cross(pair.z, pair.source_tangent)) {
    const double cosine = pair.target_tangent.dot(pair.source_tangent);
    const double sine = cross(pair.target_tangent, pair.source_tangent);
    turn << cosine, sine, -sine, cosine;
  }

  /// The second derivatives of G, from the frame of the source to that of the target.
  [[nodiscard]] Mat2 hessian() const { return 2 * radial.g1 * turn + 4 * radial.g2 * x * y.transpose(); }

  Radial radial;
  Vec2 x, y;  ///< z along the tangent and the normal of each
  Mat2 turn;  ///< the scalar products of the target's axes with the source's
};

Mat3 force_on_force(const Frames& f) {
  Mat3 work;
  work(0, 0) = f.radial.rise;
  work.topRightCorner<1, 2>() = -2 * f.radial.g1 * f.y.transpose();
  work.bottomLeftCorner<2, 1>() = 2 * f.radial.g1 * f.x;
  work.bottomRightCorner<2, 2>() = -f.hessian();
  return work;
}

Work<Layer::force, Layer::cut> force_on_cut(const Plate& plate, const Frames& f) {
  const double d = plate.rigidity();
  const double spread = 2 * d * f.radial.laplacian1;
  Work<Layer::force, Layer::cut> work;
  work.topLeftCorner<1, 3>() << -spread * f.y[1], 0, -d * f.radial.laplacian;
  work.block<2, 1>(1, 0) = plate.bedding() * f.radial.g * f.turn.col(1);
  work.block<2, 1>(1, 1) = spread * left_of(f.x);  // the frame (t, n) is left-handed
  work.block<2, 1>(1, 2) = -spread * f.x;
  work.rightCols<2>() = d * (1 - plate.poisson()) * force_on_force(f).rightCols<2>();
  return work;
}

Work<Layer::cut, Layer::cut> cut_on_cut(const Plate& plate, const Frames& f) {
  const double d = plate.rigidity();
  const double twist = d * (1 - plate.poisson());
  const Mat2 hessian = f.hessian();
  Work<Layer::cut, Layer::cut> work = Work<Layer::cut, Layer::cut>::Zero();
  work.bottomRightCorner<2, 2>() = twist * (2 * d * f.radial.laplacian * f.turn - twist * hessian);
  if (plate.bedding() == 0) return work;

  const double k = plate.bedding();
  const double soil = k * twist * f.radial.g;
  Mat2 crossed;  // of the source's axes with the target's
  crossed << -f.turn(0, 1), f.turn(0, 0), -f.turn(0, 0), -f.turn(0, 1);
  work.block<2, 2>(1, 1) = -soil * f.turn(0, 1) * crossed;
  work.block<2, 1>(3, 0) = soil * f.turn.col(1);
  work.block<1, 2>(0, 3) = soil * f.turn.row(1);
  work(2, 2) -= k * d * f.radial.g;
  work(2, 0) = -2 * k * d * f.radial.g1 * f.y[1];
  work(0, 2) = 2 * k * d * f.radial.g1 * f.x[1];
  work(0, 0) = k * d * hessian(1, 1);
  return work;
}

Density cut_on_area(const Plate& plate, const Frames& f) {
  const double d = plate.rigidity();
  Density work;
  work << -d * f.radial.laplacian * f.turn(1, 1), 0, 2 * d * f.radial.g1 * f.y[1],
      -d * (1 - plate.poisson()) * f.radial.g * f.turn.col(1);
  return work;
}

}  // namespace

template <Layer Target, Layer Origin>
Work<Target, Origin> work_kernel(const Plate& plate, const Pairing& pair) {
  const Frames f(plate, pair);
  if constexpr (Origin == Layer::force)
    return force_on_force(f);
  else if constexpr (Origin == Layer::cut && Target == Layer::force)
    return force_on_cut(plate, f);
  else if constexpr (Origin == Layer::cut)
    return cut_on_cut(plate, f);
  else if constexpr (Target == Layer::force)
    return {-2 * f.radial.potential1 * f.y[1], -f.radial.g * f.turn(0, 1), -f.radial.g * f.turn(1, 1)};
  else if constexpr (Target == Layer::cut)
    return cut_on_area(plate, f);
  else
    return Work<Target, Origin>(-f.radial.potential * f.turn(1, 1));
}

template Work<Layer::force, Layer::force> work_kernel<Layer::force, Layer::force>(const Plate&, const Pairing&);
template Work<Layer::force, Layer::cut> work_kernel<Layer::force, Layer::cut>(const Plate&, const Pairing&);
template Work<Layer::force, Layer::area> work_kernel<Layer::force, Layer::area>(const Plate&, const Pairing&);
template Work<Layer::cut, Layer::cut> work_kernel<Layer::cut, Layer::cut>(const Plate&, const Pairing&);
template Work<Layer::cut, Layer::area> work_kernel<Layer::cut, Layer::area>(const Plate&, const Pairing&);
template Work<Layer::area, Layer::area> work_kernel<Layer::area, Layer::area>(const Plate&, const Pairing&);

}  // namespace socle::kirchhoff
