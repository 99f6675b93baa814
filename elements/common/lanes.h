#pragma once

#include <complex>
#include <cstdint>
#include <numbers>

/// Compiles a function, with all that it calls, also for AVX2, and lets the loader choose. Fused products stay out, so
/// that every machine rounds alike.
#if defined(__x86_64__) && !defined(__clang__)
#define SOCLE_VECTORISED [[gnu::flatten, gnu::target_clones("avx2", "default")]]
#else
#define SOCLE_VECTORISED [[gnu::flatten]]
#endif

namespace socle {

/// Four numbers that one instruction works on. Eigen's arrays are only as wide as the oldest processor allows.
class Lanes {
 public:
  static constexpr int size = 4;

  Lanes(double each = 0) : values_{each, each, each, each} {}
  // With a trivial copy, code for AVX2 would pass it in a register where other code expects it in memory.
  Lanes(const Lanes& other) : values_(other.values_) {}  // NOLINT(modernize-use-equals-default)
  Lanes& operator=(const Lanes&) = default;

  [[nodiscard]] double operator[](int lane) const { return values_[lane]; }
  void set(int lane, double value) { values_[lane] = value; }
  [[nodiscard]] double sum() const { return (values_[0] + values_[1]) + (values_[2] + values_[3]); }
  /// With `other` in place of each zero.
  [[nodiscard]] Lanes nonzero_or(double other) const { return Lanes(values_ != 0 ? values_ : Lanes(other).values_); }

  friend Lanes operator-(const Lanes& a) { return Lanes(-a.values_); }
  friend Lanes operator+(const Lanes& a, const Lanes& b) { return Lanes(a.values_ + b.values_); }
  friend Lanes operator-(const Lanes& a, const Lanes& b) { return Lanes(a.values_ - b.values_); }
  friend Lanes operator*(const Lanes& a, const Lanes& b) { return Lanes(a.values_ * b.values_); }
  friend Lanes operator/(const Lanes& a, const Lanes& b) { return Lanes(a.values_ / b.values_); }
  Lanes& operator+=(const Lanes& other) { return *this = *this + other; }
  Lanes& operator-=(const Lanes& other) { return *this = *this - other; }

  /// Of positive, normal numbers. With x = 2^e m and m within a factor sqrt(2) of 1, it is e ln 2 + 2 artanh s, where
  /// s = (m - 1) / (m + 1) is so small that ten terms of the series reach the rounding.
  friend Lanes log(const Lanes& x) {
    constexpr std::uint64_t bias = 1023;
    const Bits bits = reinterpret_cast<Bits>(x.values_);
    const Bits root_of_half = reinterpret_cast<Bits>(Lanes(std::numbers::sqrt2 / 2).values_);
    const Bits biased = (bits - root_of_half + (bias << 52)) >> 52;
    const Lanes m(reinterpret_cast<Doubles>(bits - ((biased - bias) << 52)));
    // The last bits of 2^52 count units.
    const Lanes e = Lanes(reinterpret_cast<Doubles>(biased | ((bias + 52) << 52))) - (0x1p52 + bias);
    const Lanes s = (m - 1) / (m + 1);
    const Lanes s2 = s * s;
    const Lanes s4 = s2 * s2;
    const Lanes s8 = s4 * s4;
    const auto pair = [&s2](int power) { return 2.0 / power + 2.0 / (power + 2) * s2; };
    return e * std::numbers::ln2 + s * (pair(1) + s4 * pair(5) + s8 * (pair(9) + s4 * pair(13) + s8 * pair(17)));
  }

 private:
  using Doubles [[gnu::vector_size(8 * size), gnu::aligned(8)]] = double;
  using Bits [[gnu::vector_size(8 * size), gnu::aligned(8)]] = std::uint64_t;
  explicit Lanes(const Doubles& values) : values_(values) {}

  Doubles values_;
};

/// Four complex numbers.
struct ComplexLanes {
  Lanes real, imag;

  [[nodiscard]] std::complex<double> sum() const { return {real.sum(), imag.sum()}; }

  friend ComplexLanes conj(const ComplexLanes& z) { return {z.real, -z.imag}; }
  friend ComplexLanes operator+(const ComplexLanes& a, const ComplexLanes& b) {
    return {a.real + b.real, a.imag + b.imag};
  }
  friend ComplexLanes operator*(const Lanes& a, const ComplexLanes& z) { return {a * z.real, a * z.imag}; }
  friend ComplexLanes operator*(const ComplexLanes& a, const ComplexLanes& b) {
    return {a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real};
  }
  ComplexLanes& operator+=(const ComplexLanes& other) { return *this = *this + other; }
  ComplexLanes& operator-=(const ComplexLanes& other) { return *this = {real - other.real, imag - other.imag}; }
};

}  // namespace socle
