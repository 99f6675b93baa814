#include <fmt/format.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/expression.h>
#include <socle/problems/model/formula_parser.h>
#include <socle/problems/model/limits.h>

#include <cmath>

namespace socle::model {

struct Expression::Source {
  std::string title;
  int line = 0;
  Formula whole;
  std::string text;
};

Expression::Expression(const std::string& text, const std::string& key, int line) {
  if (text.size() > limits::expression_length)
    throw InputError(line, fmt::format("{}: the expression is longer than the limit of {} characters", key,
                                       limits::expression_length));
  const std::string title = fmt::format("{}: the expression \"{}\"", key, text);
  try {
    formula_ = formula::parse(text, {.coordinates = {{"x", 0}, {"y", 1}, {"z", 2}}, .listed = "x, y, z"});
  } catch (const std::invalid_argument& cause) {
    throw InputError(line, title + " " + cause.what());
  }
  if (formula_->is_number() && !std::isfinite(formula_->number)) throw InputError(line, title + " is not finite");
  source_ = std::make_shared<const Source>(Source{title, line, formula_, text});
  *this = on_piece(formula_);
}

Expression Expression::on_piece(Formula branch) const {
  if (branch->is_number() && std::isfinite(branch->number)) return Expression(factor_ * branch->number);
  Expression piece = *this;
  piece.formula_ = std::move(branch);
  return piece;
}

Expression Expression::times(double factor) const {
  if (factor == 0) return Expression(0);
  Expression scaled = *this;
  scaled.constant_ *= factor;
  scaled.factor_ *= factor;
  return scaled;
}

const std::string& Expression::text() const { return source_->text; }

std::string Expression::warning(const std::string& cause) const {
  return fmt::format("line {}: {} {}", source_->line, source_->title, cause);
}

double Expression::evaluate(const Vec3& at) const {
  double value = formula::value(*formula_, at);
  // A rule may have points just beyond the piece, where its branch need not have a value.
  if (!std::isfinite(value)) value = formula::value(*source_->whole, at);
  if (!std::isfinite(value)) throw InputError(source_->line, source_->title + " is not finite at " + to_text(at));
  return factor_ * value;
}

}  // namespace socle::model
