#include <socle/problems/solvers/piece_entries.h>

#include <algorithm>
#include <utility>

namespace socle {
namespace {

/// Sends the other ranks the entries that touch their interiors, and adds those that come.
void add_foreign_entries(const SparseShare& entries, const std::vector<int>& owners, const Communicator& communicator,
                         std::vector<MatrixEntries::Entry>& singles) {
  const auto is_foreign = [&](int unknown) { return owners[unknown] >= 0 && owners[unknown] != communicator.rank(); };
  std::vector<std::vector<double>> foreign(communicator.size());
  entries.for_each_at(is_foreign, [&](int row, int column, double value) {
    std::vector<double>& list = foreign[owners[is_foreign(row) ? row : column]];
    list.insert(list.end(), {1.0 * row, 1.0 * column, value});
  });
  const std::vector<double> received = communicator.exchange(foreign);
  for (std::size_t k = 0; k < received.size(); k += 3)
    singles.push_back({static_cast<int>(received[k]), static_cast<int>(received[k + 1]), received[k + 2]});
}

}  // namespace

PieceEntries PieceEntries::of_interior(const SparseShare& entries, const std::vector<int>& owners,
                                       const Communicator& communicator) {
  const auto is_own = [&](int unknown) { return unknown >= 0 && owners[unknown] == communicator.rank(); };
  PieceEntries own;
  for (const ScaledMatrix& term : entries.sum) {
    term.matrix.singles().for_each([&](int i, int j, double value) {
      const int row = entries.numbers[i];
      const int column = entries.numbers[j];
      if (row >= 0 && column >= 0 && (is_own(row) || is_own(column)))
        own.singles.push_back({row, column, term.factor * value});
    });
    for (const MatrixEntries::Block& block : term.matrix.blocks()) {
      std::vector<int> unknowns = block.unknowns;
      for (int& unknown : unknowns) unknown = unknown < 0 ? -1 : entries.numbers[unknown];
      if (std::ranges::any_of(unknowns, is_own))
        own.blocks.push_back({std::move(unknowns), block.upper.data(), term.factor});
    }
  }
  if (communicator.size() > 1) add_foreign_entries(entries, owners, communicator, own.singles);
  return own;
}

std::vector<PieceEntries> PieceEntries::split(const std::vector<int>& piece_of, int count) && {
  std::vector<PieceEntries> pieces(count);
  for (Block& block : std::exchange(blocks, {})) {
    int piece = -1;
    for (const int unknown : block.unknowns)
      if (unknown >= 0) piece = std::max(piece, piece_of[unknown]);
    if (piece >= 0) pieces[piece].blocks.push_back(std::move(block));
  }
  for (const MatrixEntries::Entry& entry : std::exchange(singles, {}))
    if (const int piece = std::max(piece_of[entry.row], piece_of[entry.column]); piece >= 0)
      pieces[piece].singles.push_back(entry);
  return pieces;
}

}  // namespace socle
