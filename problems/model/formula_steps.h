#pragma once

#include <socle/problems/model/formula_pieces.h>
#include <socle/problems/model/formula_range.h>

#include <cmath>
#include <exception>

/// How a formula is cut at its steps, along a line or over a region alike.
namespace socle::formula::steps {

inline constexpr int most_cuts = 2000;
struct TooManySteps : std::exception {};

/// The sign of a guard on some domain. It is zero only where it vanishes throughout.
enum Sign { negative, zero, positive };

/// A switch compares `left` with `right`, and becomes one of the branches by the sign of their difference, the guard.
struct Switch {
  Formula left, right;
  std::array<Formula, 3> branches;
};

/// `box` holds the domain.
[[nodiscard]] Switch switch_of(const Term& term, const std::array<Vec3, 2>& box);

/// To within the rounding of the coordinates.
[[nodiscard]] bool vanishes_at(const Term& guard, const Vec3& at, double size);

/// Shares of a length that no usual formula singles out.
inline constexpr std::array odd_shares{0.0731, 0.2687, 0.4142, 0.6180, 0.9093};

/// Decides the switches from the inside out, and cuts the domain wherever one goes both ways.
template <class Cutter>
class Splitter {
 public:
  using Domain = typename Cutter::Domain;
  explicit Splitter(Cutter cutter) : cutter_(std::move(cutter)) {}

  std::vector<Piece<Domain>> pieces;

  void split(const Formula& formula, const Domain& domain) {
    const Formula term = first_switch(formula);
    if (!term) return pieces.push_back({domain, formula});
    const Switch choice = switch_of(*term, cutter_.box(domain));
    const std::vector<std::pair<Domain, Sign>> parts = signs_of(choice, domain);
    if ((cuts_ += std::ssize(parts) - 1) > most_cuts) throw TooManySteps();
    const bool is_decided = choice.branches[negative] != choice.branches[positive];
    for (const auto& [part, sign] : parts) {
      if (is_decided) decisions_.push_back({choice.left, choice.right, sign});
      split(replaced(formula, term, choice.branches[sign]), part);
      if (is_decided) decisions_.pop_back();
    }
  }

 private:
  struct Decision {
    Formula left, right;
    Sign sign;
  };

  std::vector<std::pair<Domain, Sign>> signs_of(const Switch& choice, const Domain& domain) {
    // A curve that is fitted twice would leave slivers.
    for (const auto& [left, right, sign] : decisions_) {
      if (are_same(left, choice.left) && are_same(right, choice.right)) return {{domain, sign}};
      if (are_same(left, choice.right) && are_same(right, choice.left)) return {{domain, Sign(positive - sign)}};
    }
    const Formula guard = make(Operation::subtract, {choice.left, choice.right});
    if (cutter_.vanishes(*guard, domain)) return {{domain, zero}};
    const auto [low, high] = cutter_.box(domain);
    const Interval bounds = range(*guard, low, high);
    if (!bounds.holds_zero() || choice.branches[negative] == choice.branches[positive])
      return {{domain, bounds.high < 0 ? negative : positive}};
    return cut_by_factors(guard, domain);
  }

  /// The curves of two factors cross, and a contour of their product would round off the crossing.
  std::vector<std::pair<Domain, Sign>> cut_by_factors(const Formula& guard, const Domain& domain) {
    if (guard->is_number()) return {{domain, guard->number < 0 ? negative : positive}};
    const bool is_negation = guard->operation == Operation::subtract && are_same(guard->operands[0], number(0));
    if (!is_negation && guard->operation != Operation::multiply && guard->operation != Operation::divide)
      return cutter_.cut(guard, domain);
    const auto [low, high] = cutter_.box(domain);
    // Where a factor has no value, neither it nor the product counts as negative.
    for (const Formula& factor : guard->operands)
      if (const Interval bounds = range(*factor, low, high); !std::isfinite(bounds.high - bounds.low))
        return cutter_.cut(guard, domain);
    std::vector<std::pair<Domain, Sign>> parts;
    for (const auto& [part, first] : cut_by_factors(is_negation ? number(-1) : guard->operands[0], domain))
      for (const auto& [piece, second] : cut_by_factors(guard->operands[1], part))
        parts.emplace_back(piece, first == second ? positive : negative);
    return parts;
  }

  Cutter cutter_;
  std::vector<Decision> decisions_;  ///< those that led to the present domain
  long cuts_ = 0;
};

}  // namespace socle::formula::steps
