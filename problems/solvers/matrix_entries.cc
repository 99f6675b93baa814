#include <socle/problems/solvers/matrix_entries.h>

#include <iterator>
#include <utility>

namespace socle {

void MatrixEntries::add(std::span<const int> unknowns, const Eigen::Ref<const Matrix>& block) {
  if (unknowns.empty()) return;
  std::vector<double> upper;
  upper.reserve(unknowns.size() * (unknowns.size() + 1) / 2);
  for (int j = 0; j < std::ssize(unknowns); ++j)
    upper.insert(upper.end(), block.col(j).data(), block.col(j).data() + j + 1);
  blocks.push_back({{unknowns.begin(), unknowns.end()}, std::move(upper)});
}

void MatrixEntries::couple(int unknown, const LinearForm& form, double factor) {
  for (const auto& [other, coefficient] : form.terms) add(unknown, other, factor * coefficient);
}

void MatrixEntries::append(MatrixEntries other, int first) {
  if (first != 0) other.renumber([first](int unknown) { return first + unknown; }, [](int, int, double) {});
  if (singles.empty())
    singles = std::move(other.singles);
  else
    singles.insert(singles.end(), other.singles.begin(), other.singles.end());
  std::ranges::move(other.blocks, std::back_inserter(blocks));
}

void MatrixEntries::negate() {
  for (Entry& entry : singles) entry.value = -entry.value;
  for (Block& block : blocks)
    for (double& value : block.upper) value = -value;
}

void MatrixEntries::add_product(const Matrix& x, Matrix& y) const {
  for (int k = 0; k < x.cols(); ++k)
    for_each([&](int row, int column, double value) {
      y(row, k) += value * x(column, k);
      if (row != column) y(column, k) += value * x(row, k);
    });
}

}  // namespace socle
