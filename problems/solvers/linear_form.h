#pragma once

#include <socle/elements/common/vectors.h>

#include <algorithm>
#include <span>
#include <vector>

namespace socle {

/// A linear functional of the unknowns, such as the mean deflection of a footprint. Read as a load, it is the unit
/// force that works on that quantity.
struct LinearForm {
  struct Term {
    int unknown;
    double coefficient;
    bool operator==(const Term&) const = default;
  };
  std::vector<Term> terms;

  [[nodiscard]] static LinearForm of(int unknown, double coefficient = 1) { return {{{unknown, coefficient}}}; }
  /// That of the entries that are not zero.
  [[nodiscard]] static LinearForm of(const Vector& coefficients) {
    LinearForm form;
    for (int i = 0; i < coefficients.size(); ++i) form.add(i, coefficients[i]);
    return form;
  }
  bool operator==(const LinearForm&) const = default;

  LinearForm& add(int unknown, double coefficient) {
    if (coefficient != 0) terms.push_back({unknown, coefficient});
    return *this;
  }
  LinearForm& add(const LinearForm& other, double factor = 1) {
    for (const auto& [unknown, coefficient] : other.terms) add(unknown, factor * coefficient);
    return *this;
  }

  /// Into a numbering in which unknown 0 is `first`.
  LinearForm& shift(int first) {
    for (Term& term : terms) term.unknown += first;
    return *this;
  }
  /// The terms on some of the unknowns: `index_of[i]` is the new number of unknown `first + i`, or -1.
  [[nodiscard]] LinearForm restricted(std::span<const int> index_of, int first = 0) const {
    LinearForm part;
    for (const auto& [unknown, coefficient] : terms)
      if (const int i = unknown - first; 0 <= i && i < std::ssize(index_of) && index_of[i] >= 0)
        part.add(index_of[i], coefficient);
    return part;
  }

  /// Sorts the terms and merges those of one unknown.
  LinearForm& compress();

  [[nodiscard]] double operator()(const Eigen::Ref<const Vector>& x) const {
    double sum = 0;
    for (const auto& [unknown, coefficient] : terms) sum += coefficient * x[unknown];
    return sum;
  }

  void add_to(Eigen::Ref<Vector> forces, double factor) const {
    for (const auto& [unknown, coefficient] : terms) forces[unknown] += factor * coefficient;
  }
};

}  // namespace socle
