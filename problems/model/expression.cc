#include <fmt/format.h>
#include <muParser.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/expression.h>
#include <socle/problems/model/limits.h>

#include <cmath>
#include <numbers>

namespace socle::model {
namespace {

/// muparser would take `x = 1` as an assignment.
bool has_assignment(std::string_view formula) {
  for (std::size_t i = 0; i < formula.size(); ++i) {
    const bool pair = std::string_view("<>!=").find(formula[i]) != std::string_view::npos;
    if (pair && formula.substr(i + 1, 1) == "=")
      ++i;
    else if (formula[i] == '=')
      return true;
  }
  return false;
}

std::string in_lower_case(std::string formula) {
  for (char& c : formula)
    if ('A' <= c && c <= 'Z') c += 'a' - 'A';
  return formula;
}

}  // namespace

struct Expression::Formula {
  mu::Parser parser;
  Vec3 at = Vec3::Zero();  ///< the parser reads its variables here
  std::string title;
  int line = 0;

  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(line, title + " " + cause); }
};

Expression::Expression(const std::string& formula, const std::string& key, int line)
    : formula_(std::make_shared<Formula>()) {
  if (formula.size() > limits::expression_length)
    throw InputError(line, fmt::format("{}: the expression is longer than the limit of {} characters", key,
                                       limits::expression_length));
  formula_->title = fmt::format("{}: the expression \"{}\"", key, formula);
  formula_->line = line;
  if (has_assignment(formula)) formula_->refuse("has a lone =; leave it out, or compare with ==");
  mu::Parser& parser = formula_->parser;
  try {
    parser.DefineVar("x", &formula_->at.x());
    parser.DefineVar("y", &formula_->at.y());
    parser.DefineVar("z", &formula_->at.z());
    parser.ClearConst();  // its own pi has 13 digits
    parser.DefineConst("pi", std::numbers::pi);
    parser.SetExpr(in_lower_case(formula));
    const double value = parser.Eval();
    if (parser.GetNumResults() != 1) formula_->refuse("has a comma; write decimals with a point, as in 0.25");
    if (!parser.GetUsedVar().empty()) return;
    if (!std::isfinite(value)) formula_->refuse("is not finite");
    constant_ = value;
  } catch (const mu::Parser::exception_type& error) {
    const bool has_comma = formula.find(',') != std::string::npos;
    formula_->refuse(fmt::format("cannot be read: {} (it may use x, y, z and pi, but no units{})", error.GetMsg(),
                                 has_comma ? "; write decimals with a point, as in 0.25" : ""));
  }
  formula_ = nullptr;
}

double Expression::evaluate(const Vec3& at) const {
  formula_->at = at;
  const double value = formula_->parser.Eval();
  if (!std::isfinite(value)) formula_->refuse("is not finite at " + to_text(at));
  return value;
}

}  // namespace socle::model
