#include <socle/problems/solvers/sparse_rows.h>

#include <utility>

namespace socle {

void SparseRows::merge_repeats() {
  std::vector<std::size_t> slot(size(), columns.size());
  std::size_t end = 0;
  for (int row = 0; row < size(); ++row) {
    const std::size_t last = starts[row + 1];
    for (std::size_t k = std::exchange(starts[row], end); k < last; ++k)
      if (std::size_t& known = slot[columns[k]]; known >= starts[row] && known < end) {
        values[known] += values[k];
      } else {
        known = end++;
        columns[known] = columns[k];
        values[known] = values[k];
      }
  }
  starts.back() = end;
  columns.resize(end);
  values.resize(end);
  if (end > 0.9 * values.capacity()) return;
  columns.shrink_to_fit();
  values.shrink_to_fit();
}

}  // namespace socle
