#include <socle/elements/beam/rotation.h>
#include <socle/elements/beam/rotation_derivatives.h>

#include <socle/elements/beam/second_order_jet.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace socle::beam {
namespace {

using Jet = SecondOrderJet<6>;
using JetVector = std::array<Jet, 3>;
/// A function of one of the two vectors, which takes a third of the work.
using HalfJet = SecondOrderJet<3>;

/// The scalar part, then the vector part.
template <class Number>
using Quaternion = std::array<Number, 4>;

Jet of_first(const HalfJet& a) { return Jet::product(a, HalfJet::constant(1)); }
Jet of_second(const HalfJet& b) { return Jet::product(HalfJet::constant(1), b); }

Expansion<6> expansion_of(const JetVector& v) {
  Expansion<6> result;
  for (int k = 0; k < 3; ++k) {
    result.value[k] = v[k].value();
    for (int i = 0; i < 6; ++i) {
      result.jacobian(k, i) = v[k].derivative(i);
      for (int j = 0; j <= i; ++j) result.hessians[k](i, j) = result.hessians[k](j, i) = v[k].derivative(i, j);
    }
  }
  return result;
}

template <class A, class B, class Times = std::multiplies<>>
auto product(const Quaternion<A>& a, const Quaternion<B>& b, const Times& times = {}) {
  const auto term = [&](int i, int j) { return times(a[i], b[j]); };
  const auto part = [&](int i, int j, int k) { return term(0, i) + term(i, 0) + term(j, k) - term(k, j); };
  return std::array{term(0, 0) - term(1, 1) - term(2, 2) - term(3, 3), part(1, 2, 3), part(2, 3, 1), part(3, 1, 2)};
}

/// Of a function of the first vector and one of the second.
Quaternion<Jet> joint_product(const Quaternion<HalfJet>& a, const Quaternion<HalfJet>& b) {
  return product(a, b, [](const HalfJet& x, const HalfJet& y) { return Jet::product(x, y); });
}

template <class Number>
Quaternion<Number> conjugate(const Quaternion<Number>& q) {
  return {q[0], -1.0 * q[1], -1.0 * q[2], -1.0 * q[3]};
}

/// A power series and its first two derivatives; `ratio(k)` is coefficient k over coefficient k - 1.
template <class Ratio>
std::array<double, 3> series(double x, const Ratio& ratio) {
  std::array<double, 3> f{1, 0, 0};
  for (int k = x < 1e-4 ? 6 : 12; k >= 1; --k) {
    const double r = ratio(k);
    f = {1 + r * x * f[0], r * (f[0] + x * f[1]), r * (2 * f[1] + x * f[2])};
  }
  return f;
}

/// With h half the angle, cos h and sin h / h are smooth functions of s = h^2.
Quaternion<HalfJet> quaternion_of(const Vec3& rotation) {
  const std::array theta{HalfJet::variable(0, rotation[0]), HalfJet::variable(1, rotation[1]),
                         HalfJet::variable(2, rotation[2])};
  const HalfJet square = 0.25 * (theta[0] * theta[0] + theta[1] * theta[1] + theta[2] * theta[2]);
  const double s = square.value();
  const double cosine = std::cos(std::sqrt(s));
  std::array<double, 3> sinc{};
  if (s < 1) {
    sinc = series(s, [](int k) { return -1.0 / (2 * k * (2 * k + 1)); });
  } else {
    sinc[0] = std::sin(std::sqrt(s)) / std::sqrt(s);
    sinc[1] = (cosine - sinc[0]) / (2 * s);
    sinc[2] = -(sinc[0] / 2 + 3 * sinc[1]) / (2 * s);
  }
  const HalfJet factor = 0.5 * square.chain(sinc);
  return {square.chain({cosine, -sinc[0] / 2, -sinc[1] / 2}), factor * theta[0], factor * theta[1], factor * theta[2]};
}

/// Of a unit quaternion; no longer than pi.
JetVector rotation_of(const Quaternion<Jet>& q) {
  const double side = q[0].value() < 0 ? -1 : 1;
  const double cosine = side * q[0].value();
  const double square = Vec3(q[1].value(), q[2].value(), q[3].value()).squaredNorm();
  Jet ratio;  // half the angle over its sine
  if (square < 0.03) {
    ratio = (q[1] * q[1] + q[2] * q[2] + q[3] * q[3]).chain(series(square, [](int k) {
      return (2.0 * k - 1) * (2 * k - 1) / (2 * k * (2 * k + 1));
    }));
  } else {
    const double value = std::acos(cosine) / std::sqrt(square);
    const double slope = (cosine * value - 1) / square;
    ratio = (side * q[0]).chain({value, slope, (value + 3 * cosine * slope) / square});
  }
  ratio = 2 * side * ratio;
  return {ratio * q[1], ratio * q[2], ratio * q[3]};
}

[[gnu::flatten]] Corotation differentiate_corotation(const Vec3& first, const Vec3& second) {
  const Quaternion<HalfJet> a = quaternion_of(first);
  const Quaternion<HalfJet> b = quaternion_of(second);
  const Quaternion<Jet> difference = joint_product(conjugate(a), b);
  const double side = difference[0].value() < 0 ? -1 : 1;
  // The mean is a + b, whose squared length is 2 + 2 a . b.
  const Jet length_squared = Jet::constant(2) + 2 * side * difference[0];
  const double shrink = 1 / std::sqrt(length_squared.value());
  const double cube = shrink * shrink * shrink;
  const Jet twice = 2 * length_squared.chain({shrink, -cube / 2, 3 * cube * shrink * shrink / 4});
  Quaternion<Jet> sum;
  Quaternion<double> mean{};
  for (int i = 0; i < 4; ++i) {
    sum[i] = of_first(a[i]) + of_second(side * b[i]);
    mean[i] = shrink * sum[i].value();
  }
  // To second order, a small rotation vector is twice the vector part.
  const Quaternion<Jet> onward = product(conjugate(mean), sum);
  const Mat3 axis = skew({mean[1], mean[2], mean[3]});
  return {2 * mean[0] * axis + 2 * axis * axis, expansion_of(rotation_of(difference)),
          expansion_of({twice * onward[1], twice * onward[2], twice * onward[3]})};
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
  return expansion_of(rotation_of(joint_product(quaternion_of(first), quaternion_of(second))));
}

Expansion<6> rotate(const Vec3& theta, const Vec3& v) {
  const Quaternion<HalfJet> q = quaternion_of(theta);
  const Quaternion<HalfJet> arm{HalfJet::constant(0), HalfJet::variable(0, v[0]), HalfJet::variable(1, v[1]),
                                HalfJet::variable(2, v[2])};
  Quaternion<Jet> back;
  std::ranges::transform(conjugate(q), back.begin(), of_first);
  const Quaternion<Jet> turned = product(joint_product(q, arm), back);
  return expansion_of({turned[1], turned[2], turned[3]});
}

Mat3 conjugate_moment_rate(const Vec3& theta, const Vec3& moment) {
  // The spin is twice the vector part of dq q*.
  const Quaternion<HalfJet> q = quaternion_of(theta);
  const auto part = [&q](const auto& of) { return Quaternion<double>{of(q[0]), of(q[1]), of(q[2]), of(q[3])}; };
  const auto by = [&part](auto... i) { return part([=](const HalfJet& x) { return x.derivative(i...); }); };
  const Quaternion<double> back = conjugate(part([](const HalfJet& x) { return x.value(); }));
  Mat3 rate = Mat3::Zero();
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      for (const Quaternion<double>& term : {product(by(i, j), back), product(by(i), conjugate(by(j)))})
        rate(i, j) += 2 * moment.dot(Vec3(term[1], term[2], term[3]));
  return rate;
}

}  // namespace socle::beam
