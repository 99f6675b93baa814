#pragma once

#include <socle/problems/solvers/communicator.h>

#include <memory>
#include <string>
#include <vector>

namespace socle {

/// The LU factors of a dense square matrix, shared out among the ranks of a communicator (ScaLAPACK). Rows and columns
/// are equilibrated first, so their units do not matter.
class DenseSolver {
 public:
  using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

  /// The rows that this rank should hold of a matrix of this size, so that they are factorised where they are.
  [[nodiscard]] static Communicator::Range share(const Communicator& communicator, int size);

  /// `rows` are this rank's, at full width. The ranks' rows follow each other in rank order, in any numbers including
  /// none; with more or fewer than its `share`, a rank may copy them once. Throws NoAnswer, naming `subject` (wall
  /// "core"), if the matrix is singular or its condition number passes `worst_condition`. Collective.
  DenseSolver(const Communicator& communicator, Rows rows, const std::string& subject, double worst_condition = 1e14);

  /// X with A X = B. Every rank gives the whole of B and gets the whole of X. Collective.
  [[nodiscard]] Matrix solve(const Matrix& b) const;
  /// Likewise with the transpose of A.
  [[nodiscard]] Matrix solve_transposed(const Matrix& b) const;

  [[nodiscard]] int size() const { return size_; }
  /// An estimate for the equilibrated matrix.
  [[nodiscard]] double condition() const { return condition_; }

 private:
  struct Grid;

  [[nodiscard]] double equilibrate(Rows& rows, int first_row);
  void deal(Rows rows, const std::vector<int>& starts);
  void factorise(double norm);
  [[nodiscard]] Matrix substitute(const char* transpose, const Vector& before, const Matrix& b,
                                  const Vector& after) const;

  Communicator communicator_;
  int size_;
  std::shared_ptr<const Grid> grid_;
  Vector row_scales_, column_scales_;
  Rows factors_;  ///< blocks of rows dealt round the ranks, which ScaLAPACK reads as columns of the transpose
  std::vector<int> equation_at_;  ///< the row of A at each place in that order
  std::vector<int> pivots_;
  double condition_ = 1;
};

/// A += A^T, for a square matrix whose rows the ranks hold as for DenseSolver. Collective.
void add_transpose(const Communicator& communicator, DenseSolver::Rows& rows);

}  // namespace socle
