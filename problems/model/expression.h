#pragma once

#include <socle/elements/common/vectors.h>

#include <memory>
#include <string>

namespace socle::model {

/// A load intensity: a number, or a formula in x, y and z.
class Expression {
 public:
  explicit Expression(double value = 0) : constant_(value) {}
  /// `key` and `line` say where it stands in the model. Throws InputError if it does not parse.
  Expression(const std::string& formula, const std::string& key, int line);

  [[nodiscard]] bool is_constant() const { return formula_ == nullptr; }
  [[nodiscard]] bool is_zero() const { return is_constant() && constant_ == 0; }

  /// Throws InputError, naming the point, where the value is not finite.
  [[nodiscard]] double operator()(const Vec3& at) const { return is_constant() ? constant_ : evaluate(at); }

 private:
  struct Formula;
  [[nodiscard]] double evaluate(const Vec3& at) const;

  double constant_ = 0;
  std::shared_ptr<Formula> formula_;
};

}  // namespace socle::model
