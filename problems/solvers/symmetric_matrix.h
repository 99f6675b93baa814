#pragma once

#include <socle/problems/solvers/matrix_entries.h>
#include <socle/problems/solvers/sparse_rows.h>

#include <memory>

namespace socle {

/// This rank's share of a symmetric matrix. The matrix is the sum of the ranks' shares and is never put together:
/// each is factorised where it is, and a product needs only one sum over the ranks. Nor are the element matrices
/// assembled before a factorisation asks for them in its own order. Copies share their entries.
class SymmetricMatrix {
 public:
  SymmetricMatrix(int size, MatrixEntries entries);

  /// y += factor (this share) x
  void add_product(const Vector& x, Vector& y, double factor = 1) const;
  /// (this share) x
  [[nodiscard]] Matrix product(const Matrix& x) const;

  [[nodiscard]] int size() const { return stored_->size; }
  [[nodiscard]] Vector diagonal() const;
  /// It is the sum of these two. The first is an upper triangle, and has no rows if it has no entries.
  [[nodiscard]] const SparseRows& singles() const { return stored_->singles; }
  [[nodiscard]] const std::vector<MatrixEntries::Block>& blocks() const { return stored_->blocks; }

  /// Calls `visit(row, column, value)` for the entries of the upper triangle whose row or column `is_chosen`.
  template <class Test, class Visit>
  void for_each_at(const Test& is_chosen, const Visit& visit) const {
    const auto visit_if_chosen = [&](int row, int column, double value) {
      if (is_chosen(row) || is_chosen(column)) visit(row, column, value);
    };
    singles().for_each(visit_if_chosen);
    for (const auto& [unknowns, upper] : blocks())
      if (std::ranges::any_of(unknowns, [&](int unknown) { return unknown >= 0 && is_chosen(unknown); }))
        for_each_in_block(unknowns, upper.data(), visit_if_chosen);
  }

 private:
  struct Stored {
    SparseRows singles;
    std::vector<MatrixEntries::Block> blocks;
    int size;
  };
  std::shared_ptr<const Stored> stored_;
};

}  // namespace socle
