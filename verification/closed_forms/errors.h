#pragma once

#include <stdexcept>
#include <string>

/// Hand methods, on the standard library alone. Input outside a method's range throws std::invalid_argument.
namespace socle::hand {

/// The axial load is at or above buckling, where the formulas would go on giving finite numbers.
class Buckled : public std::runtime_error {
 public:
  explicit Buckled(double factor);
  [[nodiscard]] double factor() const { return factor_; }

 private:
  double factor_;
};

/// Throws Buckled unless the buckling `factor` exceeds 1 by more than rounding.
void require_stable(double factor);

void require(bool holds, const char* cause);

/// Positive and finite.
void require_positive(double value, const std::string& name);

void require_within(double value, double low, double high, const std::string& name);

}  // namespace socle::hand
