#include <socle/verification/closed_forms/errors.h>

#include <cmath>
#include <sstream>

namespace socle::hand {
namespace {

std::string number_text(double value) {
  std::ostringstream text;
  text.precision(9);
  text << value;
  return text.str();
}

}  // namespace

Buckled::Buckled(double factor)
    : std::runtime_error("the axial load is at or above buckling: its buckling factor is " + number_text(factor)),
      factor_(factor) {}

void require_stable(double factor) {
  if (factor <= 1 + 1e-12) throw Buckled(factor);
}

void require(bool holds, const char* cause) {
  if (!holds) throw std::invalid_argument(cause);
}

void require_positive(double value, const std::string& name) {
  if (value > 0 && std::isfinite(value)) return;
  throw std::invalid_argument(name + " must be positive and finite, not " + number_text(value));
}

void require_within(double value, double low, double high, const std::string& name) {
  if (value >= low && value <= high) return;
  throw std::invalid_argument(name + " must lie between " + number_text(low) + " and " + number_text(high) + ", not " +
                              number_text(value));
}

}  // namespace socle::hand
