#pragma once

#include <socle/problems/solvers/communicator.h>
#include <socle/problems/solvers/sparse_share.h>

#include <vector>

namespace socle {

/// The entries of a matrix that touch some unknowns, such as one connected piece of a rank's interior. It refers to
/// the values of the matrix's blocks, and has its own numbers for the unknowns.
struct PieceEntries {
  /// As for `for_each_in_block`. It may hold entries between other unknowns too.
  struct Block {
    std::vector<int> unknowns;
    const double* upper;
    double factor;
  };
  std::vector<Block> blocks;
  std::vector<MatrixEntries::Entry> singles;

  /// Those that touch the unknowns of which this rank is among the `owners`, whichever rank has them. Collective.
  [[nodiscard]] static PieceEntries of_interior(const SparseShare& entries, const std::vector<int>& owners,
                                                const Communicator& communicator);

  /// Deals them to `count` pieces, by the piece of each unknown, which is negative for one that is in none.
  [[nodiscard]] std::vector<PieceEntries> split(const std::vector<int>& piece_of, int count) &&;

  /// Calls `visit(unknown)` on a reference to each, as often as it is named.
  template <class Visit>
  void for_each_unknown(const Visit& visit) {
    for (Block& block : blocks)
      for (int& unknown : block.unknowns)
        if (unknown >= 0) visit(unknown);
    for (MatrixEntries::Entry& entry : singles) {
      visit(entry.row);
      visit(entry.column);
    }
  }
};

}  // namespace socle
