#pragma once

#include <socle/problems/solvers/matrix_entries.h>
#include <socle/problems/solvers/sparse_rows.h>

#include <memory>

namespace socle {

/// This rank's share of a symmetric matrix. The matrix is the sum of the ranks' shares and is never put together:
/// each is factorised where it is, and a product needs only one sum over the ranks. Copies share their entries.
class SymmetricMatrix {
 public:
  SymmetricMatrix(int size, MatrixEntries entries);

  /// y += factor (this share) x
  void add_product(const Vector& x, Vector& y, double factor = 1) const;
  /// (this share) x
  [[nodiscard]] Matrix product(const Matrix& x) const;

  [[nodiscard]] const Vector& diagonal() const { return diagonal_; }
  [[nodiscard]] const SparseRows& upper() const { return *upper_; }

 private:
  std::shared_ptr<const SparseRows> upper_;
  Vector diagonal_;
};

}  // namespace socle
