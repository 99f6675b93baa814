#pragma once

#include <socle/problems/solvers/communicator.h>
#include <socle/problems/solvers/sparsity.h>

#include <cstdint>
#include <memory>
#include <vector>

namespace socle {

/// The LDL^T factors of a symmetric, possibly indefinite matrix, spread over the ranks by MUMPS. All is collective.
class Mumps {
 public:
  static constexpr double usual_pivot_threshold = 0.01;

  /// A matrix that is `likely_definite` is first tried without pivoting, which is faster and then just as stable.
  /// A pivot is put off while it is under `pivot_threshold` times the largest entry of its column.
  Mumps(const Communicator& communicator, bool likely_definite, double pivot_threshold = usual_pivot_threshold);
  ~Mumps();
  Mumps(const Mumps&) = delete;
  Mumps& operator=(const Mumps&) = delete;

  /// Keeps the ordering if the pattern is that of the last call. Throws NoAnswer if the matrix is singular.
  void factorise(int size, Triplets entries);

  /// By Sylvester's law, the number of negative eigenvalues.
  [[nodiscard]] int negative_pivots() const;

  /// Those of the last factorisation, and the entries of its factors.
  [[nodiscard]] double operations() const;
  [[nodiscard]] double entries() const;

  /// In per cent of what the ordering foresaw. It grows whenever a factorisation runs short and is repeated.
  [[nodiscard]] int spare_workspace() const;

  /// Replaces each column by its solution, on every rank.
  void solve(Matrix& columns);

 private:
  struct Instance;
  void run(int job);
  void check() const;
  void set_pivoting(bool pivots);
  void order(const Triplets& entries);
  void factorise_in_enough_room();

  Communicator communicator_;
  double pivot_threshold_;
  std::uint64_t pattern_ = 0;  ///< a hash of the last one
  std::vector<int> block_starts_;
  bool analysed_ = false;
  bool pivots_ = true;
  std::unique_ptr<Instance> instance_;
};

}  // namespace socle
