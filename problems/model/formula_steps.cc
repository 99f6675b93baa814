#include <socle/problems/model/formula_steps.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::formula {
namespace steps {
namespace {

/// The whole numbers that rint may give are halved.
Switch rounding_switch(const Term& term, const Interval& bounds) {
  const Formula& a = term.operands[0];
  const double high = std::clamp(std::floor(bounds.high + 0.5), term.operands[1]->number, term.operands[2]->number);
  const double low = std::clamp(std::floor(bounds.low + 0.5), term.operands[1]->number, term.operands[2]->number);
  if (!(high - low < most_cuts && std::abs(low) < 1e15)) throw TooManySteps();
  const auto between = [&a](double from, double to) {
    return from >= to ? number(to) : make(Operation::rint, {a, number(from), number(to)});
  };
  const double middle = std::floor((low + high) / 2);
  const Formula upper = between(middle + 1, high);
  return {a, number(middle + 0.5), {between(low, middle), upper, upper}};
}

class PathCutter {
 public:
  using Domain = Span;
  PathCutter(const Path& path, double reach) : path_(path), gap_(reach / path.length) {}

  [[nodiscard]] std::array<Vec3, 2> box(const Span& span) const {
    const Vec3 from = path_.point(span[0]);
    const Vec3 to = path_.point(span[1]);
    const Vec3 sagitta = Vec3::Constant(std::pow(span[1] - span[0], 2) * path_.length * std::abs(path_.angle) / 8);
    return {from.cwiseMin(to) - sagitta, from.cwiseMax(to) + sagitta};
  }

  [[nodiscard]] bool vanishes(const Term& guard, const Span& span) const {
    return std::ranges::all_of(odd_shares, [&](double share) {
      return vanishes_at(guard, path_.point(std::lerp(span[0], span[1], share)), path_.length);
    });
  }

  [[nodiscard]] std::vector<std::pair<Span, Sign>> cut(const Formula& guard, const Span& span) const {
    const auto sign_at = [&](double t) { return value(*guard, path_.point(t)) < 0 ? negative : positive; };
    std::vector<double> ends{span[0]};
    for (auto [from, to] : brackets(*guard, span)) {
      const Sign first = sign_at(from);
      if (first == sign_at(to)) continue;
      while (to - from > 2e-16) (sign_at((from + to) / 2) == first ? from : to) = (from + to) / 2;
      if (to - ends.back() > gap_ && span[1] - to > gap_) ends.push_back(to);
    }
    ends.push_back(span[1]);
    std::vector<std::pair<Span, Sign>> parts;
    for (std::size_t i = 0; i + 1 < ends.size(); ++i)
      parts.emplace_back(Span{ends[i], ends[i + 1]}, sign_at(std::lerp(ends[i], ends[i + 1], odd_shares[2])));
    return parts;
  }

 private:
  /// Short spans that hold all the roots.
  [[nodiscard]] std::vector<Span> brackets(const Term& guard, const Span& whole) const {
    std::vector<Span> spans{whole};
    while (!spans.empty() && spans.size() < 10 * most_cuts && spans[0][1] - spans[0][0] > std::max(gap_, 1e-12)) {
      std::vector<Span> halves;
      for (const auto& [from, to] : spans)
        for (const Span& half : {Span{from, (from + to) / 2}, Span{(from + to) / 2, to}})
          if (const auto [low, high] = box(half); range(guard, low, high).holds_zero()) halves.push_back(half);
      spans = std::move(halves);
    }
    return spans;
  }

  const Path& path_;
  double gap_;
};

}  // namespace

Switch switch_of(const Term& term, const std::array<Vec3, 2>& box) {
  const Formula no = number(0);
  const Formula yes = number(1);
  const Formula& a = term.operands[0];
  const Formula& b = term.operands.size() > 1 ? term.operands[1] : no;
  switch (term.operation) {
    case Operation::less:
      return {a, b, {yes, no, no}};
    case Operation::less_equal:
      return {a, b, {yes, yes, no}};
    case Operation::equal:
      return {a, b, {no, yes, no}};
    case Operation::choice:
      return {a, no, {b, term.operands[2], b}};
    case Operation::min:
      return {a, b, {a, a, b}};
    case Operation::max:
      return {a, b, {b, a, a}};
    case Operation::abs:
      return {a, no, {negated(a), no, a}};
    case Operation::sign:
      return {a, no, {number(-1), no, yes}};
    case Operation::rint:
      return rounding_switch(term, range(*a, box[0], box[1]));
    default: {
      // Each half of the plane gets a form of atan2 whose cut lies in the other.
      const auto upper = [&b](const Formula& height) {
        return make(Operation::subtract, {number(std::numbers::pi / 2), make(Operation::angle, {b, height})});
      };
      return {a, no, {negated(upper(negated(a))), upper(a), upper(a)}};
    }
  }
}

bool vanishes_at(const Term& guard, const Vec3& at, double size) {
  const Vec3 noise = Vec3::Constant(1e-14 * (at.norm() + size));
  const Interval bounds = range(guard, at - noise, at + noise);
  return bounds.holds_zero() && std::isfinite(bounds.high - bounds.low);
}

}  // namespace steps

std::optional<std::vector<Piece<Span>>> pieces_along(const Formula& formula, const Path& path, const Span& span,
                                                     double reach) try {
  steps::Splitter splitter(steps::PathCutter(path, reach));
  splitter.split(formula, span);
  std::vector<Piece<Span>> pieces;
  for (const Piece<Span>& piece : splitter.pieces)
    if (!pieces.empty() && are_same(pieces.back().formula, piece.formula))
      pieces.back().domain[1] = piece.domain[1];
    else
      pieces.push_back(piece);
  return pieces;
} catch (const steps::TooManySteps&) {
  return {};
}

}  // namespace socle::formula
