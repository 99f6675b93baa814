#pragma once

#include <socle/elements/common/vectors.h>

#include <memory>
#include <string>

namespace socle::formula {
struct Term;
}  // namespace socle::formula

namespace socle::model {

/// A load intensity: a number, or a formula in x, y and z.
class Expression {
 public:
  using Formula = std::shared_ptr<const formula::Term>;

  explicit Expression(double value = 0) : constant_(value) {}
  /// `key` and `line` say where it stands in the model. Throws InputError if it does not parse.
  Expression(const std::string& text, const std::string& key, int line);

  [[nodiscard]] bool is_constant() const { return formula_ == nullptr; }
  [[nodiscard]] bool is_zero() const { return is_constant() && constant_ == 0; }

  /// Throws InputError, naming the point, where the value is not finite.
  [[nodiscard]] double operator()(const Vec3& at) const { return is_constant() ? constant_ : evaluate(at); }

  /// Multiplied by a number.
  [[nodiscard]] Expression times(double factor) const;

  // These are for one that is not constant.

  [[nodiscard]] const Formula& tree() const { return formula_; }
  /// The expression on a piece between its steps, where it comes down to `branch`.
  [[nodiscard]] Expression on_piece(Formula branch) const;
  /// As it was written.
  [[nodiscard]] const std::string& text() const;
  /// A message about it, with its line and text.
  [[nodiscard]] std::string warning(const std::string& cause) const;

 private:
  struct Source;
  [[nodiscard]] double evaluate(const Vec3& at) const;

  double constant_ = 0;
  double factor_ = 1;  ///< on the formula
  Formula formula_;
  std::shared_ptr<const Source> source_;
};

}  // namespace socle::model
