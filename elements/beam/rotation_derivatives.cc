#include <socle/elements/beam/rotation.h>
#include <socle/elements/beam/rotation_derivatives.h>

#include <Sacado_No_Kokkos.hpp>

namespace socle::beam {
namespace {

using Slope = Sacado::Fad::SFad<double, 6>;
using Jet = Sacado::Fad::SFad<Slope, 6>;
using JetVector = std::array<Jet, 3>;

/// The scalar part, then the vector part.
template <class Number>
using Quaternion = std::array<Number, 4>;

double plain(const Jet& x) { return x.val().val(); }

JetVector variables(const Vec3& value, int first) {
  JetVector v;
  for (int i = 0; i < 3; ++i) v[i] = Jet(6, first + i, Slope(6, first + i, value[i]));
  return v;
}

Expansion<6> expansion_of(const JetVector& v) {
  Expansion<6> result;
  for (int k = 0; k < 3; ++k) {
    result.value[k] = plain(v[k]);
    for (int i = 0; i < 6; ++i) {
      result.jacobian(k, i) = v[k].dx(i).val();
      for (int j = 0; j < 6; ++j) result.hessians[k](i, j) = v[k].dx(i).dx(j);
    }
  }
  return result;
}

/// Factors are multiplied two at a time, since Sacado's expression templates would otherwise repeat the inner work.
template <class A, class B>
Quaternion<B> product(const Quaternion<A>& a, const Quaternion<B>& b) {
  Quaternion<B> c;
  c[0] = a[0] * b[0];
  for (int i = 1; i <= 3; ++i) {
    const int j = i % 3 + 1;
    const int k = j % 3 + 1;
    c[0] -= a[i] * b[i];
    c[i] = a[0] * b[i];
    c[i] += a[i] * b[0];
    c[i] += a[j] * b[k];
    c[i] -= a[k] * b[j];
  }
  return c;
}

template <class Number>
Quaternion<Number> conjugate(Quaternion<Number> q) {
  for (int i = 1; i <= 3; ++i) q[i] *= -1.0;
  return q;
}

Jet sum_of_squares(const Jet& a, const Jet& b, const Jet& c) {
  Jet sum = a * a;
  sum += b * b;
  sum += c * c;
  return sum;
}

/// f(x), given f, f' and f'' at the value of x.
Jet chain(const Jet& x, const std::array<double, 3>& f) {
  const Jet step = x - plain(x);
  const Jet slope = f[1] + f[2] / 2 * step;
  return f[0] + slope * step;
}

/// A power series and its first two derivatives; `ratio(k)` is coefficient k over coefficient k - 1.
template <class Ratio>
std::array<double, 3> series(double x, const Ratio& ratio) {
  std::array<double, 3> f{1, 0, 0};
  for (int k = 12; k >= 1; --k)
    f = {1 + ratio(k) * x * f[0], ratio(k) * (f[0] + x * f[1]), ratio(k) * (2 * f[1] + x * f[2])};
  return f;
}

Quaternion<Jet> quaternion_of(const JetVector& theta) {
  const Jet square = sum_of_squares(theta[0], theta[1], theta[2]) / 4.0;
  Jet cosine;
  Jet sinc;
  if (plain(square) < 1) {
    cosine = chain(square, series(plain(square), [](int k) { return -1.0 / (2 * k * (2 * k - 1)); }));
    sinc = chain(square, series(plain(square), [](int k) { return -1.0 / (2 * k * (2 * k + 1)); }));
  } else {
    const Jet half = sqrt(square);
    cosine = cos(half);
    sinc = sin(half);
    sinc /= half;
  }
  sinc *= 0.5;
  return {cosine, Jet(sinc * theta[0]), Jet(sinc * theta[1]), Jet(sinc * theta[2])};
}

/// Of a unit quaternion; no longer than pi.
JetVector rotation_of(Quaternion<Jet> q) {
  if (plain(q[0]) < 0)
    for (Jet& part : q) part *= -1.0;
  const Jet square = sum_of_squares(q[1], q[2], q[3]);
  Jet ratio;  // half the angle over its sine
  if (plain(square) < 0.03) {
    ratio =
        chain(square, series(plain(square), [](int k) { return (2.0 * k - 1) * (2 * k - 1) / (2 * k * (2 * k + 1)); }));
  } else {
    ratio = acos(q[0]);
    ratio /= Jet(sqrt(square));
  }
  ratio *= 2.0;
  return {Jet(ratio * q[1]), Jet(ratio * q[2]), Jet(ratio * q[3])};
}

Corotation differentiate_corotation(const Vec3& first, const Vec3& second) {
  const Quaternion<Jet> a = quaternion_of(variables(first, 0));
  const Quaternion<Jet> b = quaternion_of(variables(second, 3));
  const Quaternion<Jet> difference = product(conjugate(a), b);
  const double side = plain(difference[0]) < 0 ? -1 : 1;
  // The mean is a + b, whose squared length is 2 + 2 a . b.
  const Jet length_squared = 2.0 + 2 * side * difference[0];
  const double shrink = 1 / std::sqrt(plain(length_squared));
  const Jet normalise = chain(length_squared, {shrink, -std::pow(shrink, 3) / 2, 3 * std::pow(shrink, 5) / 4});
  Quaternion<Jet> sum;
  Quaternion<double> mean{};
  for (int i = 0; i < 4; ++i) {
    sum[i] = a[i] + side * b[i];
    mean[i] = shrink * plain(sum[i]);
  }
  // To second order, a small rotation vector is twice the vector part.
  const Quaternion<Jet> onward = product(conjugate(mean), sum);
  const Jet twice = 2.0 * normalise;
  const Mat3 axis = skew({mean[1], mean[2], mean[3]});
  return {2 * mean[0] * axis + 2 * axis * axis, expansion_of(rotation_of(difference)),
          expansion_of({Jet(twice * onward[1]), Jet(twice * onward[2]), Jet(twice * onward[3])})};
}

}  // namespace

Corotation corotate(const Vec3& first, const Vec3& second) {
  static const Corotation at_rest = differentiate_corotation(Vec3::Zero(), Vec3::Zero());
  if (first.isZero(0) && second.isZero(0)) return at_rest;
  // An element's forces and its interior ask for the same state in turn.
  thread_local std::pair<std::array<Vec3, 2>, Corotation> last{{Vec3::Zero(), Vec3::Zero()}, at_rest};
  if (last.first != std::array{first, second}) last = {{first, second}, differentiate_corotation(first, second)};
  return last.second;
}

Expansion<6> compose(const Vec3& first, const Vec3& second) {
  return expansion_of(rotation_of(product(quaternion_of(variables(first, 0)), quaternion_of(variables(second, 3)))));
}

Expansion<6> rotate(const Vec3& theta, const Vec3& v) {
  const Quaternion<Jet> q = quaternion_of(variables(theta, 0));
  const JetVector arm = variables(v, 3);
  const Quaternion<Jet> turned = product(product(q, Quaternion<Jet>{Jet(0.0), arm[0], arm[1], arm[2]}), conjugate(q));
  return expansion_of({turned[1], turned[2], turned[3]});
}

Mat3 conjugate_moment_rate(const Vec3& theta, const Vec3& moment) {
  // The spin is twice the vector part of dq q*.
  const Quaternion<Jet> q = quaternion_of(variables(theta, 0));
  const Quaternion<Slope> back = conjugate(Quaternion<Slope>{q[0].val(), q[1].val(), q[2].val(), q[3].val()});
  Mat3 rate = Mat3::Zero();
  for (int i = 0; i < 3; ++i) {
    const Quaternion<Slope> spin = product(Quaternion<Slope>{q[0].dx(i), q[1].dx(i), q[2].dx(i), q[3].dx(i)}, back);
    for (int j = 0; j < 3; ++j)
      for (int k = 0; k < 3; ++k) rate(i, j) += 2 * moment[k] * spin[k + 1].dx(j);
  }
  return rate;
}

}  // namespace socle::beam
