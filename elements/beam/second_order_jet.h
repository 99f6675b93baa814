#pragma once

#include <socle/elements/common/vectors.h>

#include <array>

namespace socle::beam {

/// A number with its first and second derivatives by some variables, for automatic differentiation. It keeps one
/// triangle of the Hessian, and is several times as fast as Sacado's nested types.
template <int variables>
class SecondOrderJet {
 public:
  SecondOrderJet() = default;
  [[nodiscard]] static SecondOrderJet constant(double value) { return SecondOrderJet(value * Terms::Unit(0)); }
  [[nodiscard]] static SecondOrderJet variable(int i, double value) {
    return SecondOrderJet(value * Terms::Unit(0) + Terms::Unit(1 + i));
  }

  /// The product of a function of the first half of the variables and one of the second half.
  template <class Half>
  [[nodiscard]] static SecondOrderJet product(const Half& a, const Half& b) {
    constexpr int half = variables / 2;
    SecondOrderJet c;
    c.terms_[0] = a.value() * b.value();
#pragma GCC unroll 3
    for (int i = 0; i < half; ++i) {
      c.terms_[1 + i] = a.derivative(i) * b.value();
      c.terms_[1 + half + i] = a.value() * b.derivative(i);
#pragma GCC unroll 3
      for (int j = 0; j < half; ++j) {
        c.terms_[place(half + i, j)] = a.derivative(j) * b.derivative(i);
        if (j > i) continue;
        c.terms_[place(i, j)] = a.derivative(i, j) * b.value();
        c.terms_[place(half + i, half + j)] = a.value() * b.derivative(i, j);
      }
    }
    return c;
  }

  [[nodiscard]] double value() const { return terms_[0]; }
  [[nodiscard]] double derivative(int i) const { return terms_[1 + i]; }
  [[nodiscard]] double derivative(int i, int j) const { return terms_[i < j ? place(j, i) : place(i, j)]; }

  friend SecondOrderJet operator+(const SecondOrderJet& a, const SecondOrderJet& b) {
    return SecondOrderJet(a.terms_ + b.terms_);
  }
  friend SecondOrderJet operator-(const SecondOrderJet& a, const SecondOrderJet& b) {
    return SecondOrderJet(a.terms_ - b.terms_);
  }
  friend SecondOrderJet operator*(double a, const SecondOrderJet& b) { return SecondOrderJet(a * b.terms_); }
  friend SecondOrderJet operator*(const SecondOrderJet& a, const SecondOrderJet& b) {
    SecondOrderJet c(a.value() * b.terms_ + b.value() * a.terms_);
    c.terms_[0] = a.value() * b.value();
#pragma GCC unroll 6
    for (int i = 0; i < variables; ++i)
#pragma GCC unroll 6
      for (int j = 0; j <= i; ++j)
        c.terms_[place(i, j)] += a.derivative(i) * b.derivative(j) + a.derivative(j) * b.derivative(i);
    return c;
  }

  /// f of it, given f, f' and f'' at its value.
  [[nodiscard]] SecondOrderJet chain(const std::array<double, 3>& f) const {
    SecondOrderJet result(f[1] * terms_);
    result.terms_[0] = f[0];
#pragma GCC unroll 6
    for (int i = 0; i < variables; ++i)
#pragma GCC unroll 6
      for (int j = 0; j <= i; ++j) result.terms_[place(i, j)] += f[2] * derivative(i) * derivative(j);
    return result;
  }

 private:
  using Terms = Eigen::Matrix<double, (variables + 1) * (variables + 2) / 2, 1>;

  template <class Expression>
  explicit SecondOrderJet(const Eigen::MatrixBase<Expression>& terms) : terms_(terms) {}
  /// For j <= i.
  [[nodiscard]] static constexpr int place(int i, int j) { return 1 + variables + i * (i + 1) / 2 + j; }

  Terms terms_;
};

}  // namespace socle::beam
