#include <socle/problems/solvers/linear_form.h>

#include <algorithm>

namespace socle {

LinearForm& LinearForm::compress() {
  if (terms.empty()) return *this;
  const auto [least, greatest] = std::ranges::minmax(terms, {}, &Term::unknown);
  if (const int range = greatest.unknown - least.unknown + 1; range <= std::ssize(terms)) {
    // So many terms on so few unknowns need no sorting.
    std::vector<double> sums(range);
    for (const auto& [unknown, coefficient] : terms) sums[unknown - least.unknown] += coefficient;
    terms.clear();
    for (int i = 0; i < range; ++i) add(least.unknown + i, sums[i]);
    return *this;
  }
  // Most are one compressed form after another.
  const auto rest = std::ranges::is_sorted_until(terms, {}, &Term::unknown);
  if (!std::ranges::is_sorted(rest, terms.end(), {}, &Term::unknown))
    std::ranges::stable_sort(rest, terms.end(), {}, &Term::unknown);
  std::ranges::inplace_merge(terms, rest, {}, &Term::unknown);
  std::size_t kept = 0;
  for (const Term& term : terms)
    if (kept > 0 && terms[kept - 1].unknown == term.unknown)
      terms[kept - 1].coefficient += term.coefficient;
    else
      terms[kept++] = term;
  terms.resize(kept);
  std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
  return *this;
}

}  // namespace socle
