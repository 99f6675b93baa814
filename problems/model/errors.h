#pragma once

#include <socle/elements/common/vectors.h>

#include <stdexcept>
#include <string>

namespace socle {

/// The model is wrong. `line` is its place in the model file, or 0 if it has none.
class InputError : public std::runtime_error {
 public:
  InputError(int line, const std::string& cause) : std::runtime_error(cause), line_(line) {}
  [[nodiscard]] int line() const { return line_; }

 private:
  int line_;
};

/// An analysis has no answer: a mechanism, a load above buckling, no convergence, overturning.
class NoAnswer : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A discretisation would pass a size limit. The accuracy loop then stops at the level before.
class TooLarge : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A point as messages show it: [0, 0, 5.1].
[[nodiscard]] std::string to_text(const Vec2& point);
[[nodiscard]] std::string to_text(const Vec3& point);

}  // namespace socle
