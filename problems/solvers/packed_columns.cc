#include <socle/meshes/disjoint_sets.h>
#include <socle/problems/solvers/blas.h>
#include <socle/problems/solvers/packed_columns.h>
#include <socle/problems/solvers/symmetric_eigen.h>
#include <utility>

#include <algorithm>
#include <map>

namespace socle {

RowBlocks independent_blocks(const SymmetricMatrix& matrix, const Communicator& communicator) {
  const int size = matrix.size();
  DisjointSets sets(size);
  matrix.singles().for_each([&sets](int row, int column, double /*value*/) { sets.merge(row, column); });
  for (const MatrixEntries::Block& block : matrix.blocks())
    for (const int last = std::ranges::max(block.unknowns); const int unknown : block.unknowns)
      if (unknown >= 0) sets.merge(unknown, last);
  // Each rank has only some of the entries, so it takes in the sets of the others in turn.
  std::vector<int> roots(size);
  for (int rank = 0; rank < communicator.size(); ++rank) {
    for (int i = 0; i < size; ++i) roots[i] = sets.find(i);
    MPI_Bcast(roots.data(), size, MPI_INT, rank, communicator.handle());
    for (int i = 0; i < size; ++i) sets.merge(i, roots[i]);
  }
  RowBlocks blocks;
  std::map<int, std::size_t> block_of_root;
  for (int i = 0; i < size; ++i) {
    const auto [entry, is_new] = block_of_root.try_emplace(sets.find(i), blocks.size());
    (is_new ? blocks.emplace_back() : blocks[entry->second]).push_back(i);
  }
  return blocks;
}

PackedColumns::PackedColumns(Matrix columns, const RowBlocks& blocks, double cutoff) : count_(columns.cols()) {
  if (blocks.size() == 1) {
    packed_ = std::move(columns);
    return;
  }
  const Vector sizes = columns.colwise().norm().cwiseMax(1e-300);
  std::vector<Matrix> bases;
  Eigen::Index widest = 0;
  for (const std::vector<int>& rows : blocks) {
    const Matrix part = columns(rows, Eigen::all) * sizes.cwiseInverse().asDiagonal();
    Matrix directions;
    if (cutoff > 0) {
      const auto [squares, vectors] = symmetric_eigenpairs(blas::inner_product(part, part));
      directions = vectors.rightCols((squares.array() > cutoff * cutoff).count());
    } else {
      std::vector<int> acting;
      for (int k = 0; k < count_; ++k)
        if (!part.col(k).isZero(0)) acting.push_back(k);
      directions = Matrix(Matrix::Identity(count_, count_))(Eigen::all, acting);
    }
    bases.push_back(blas::product(part, directions));
    mixes_.emplace_back(directions.transpose() * sizes.asDiagonal());
    widest = std::max(widest, directions.cols());
  }
  packed_ = Matrix::Zero(columns.rows(), widest);
  for (std::size_t b = 0; b < blocks.size(); ++b) packed_(blocks[b], Eigen::seqN(0, bases[b].cols())) = bases[b];
}

void PackedColumns::add_unpacked(const Matrix& image, const RowBlocks& blocks, Matrix& sum) const {
  if (mixes_.empty()) sum += image;
  for (std::size_t b = 0; b < mixes_.size(); ++b)
    sum(blocks[b], Eigen::all) += blas::product(Matrix(image(blocks[b], Eigen::seqN(0, mixes_[b].rows()))), mixes_[b]);
}

Matrix PackedColumns::unpacked(Matrix image, const RowBlocks& blocks) const {
  if (mixes_.empty()) return image;
  Matrix columns = Matrix::Zero(image.rows(), count_);
  add_unpacked(image, blocks, columns);
  return columns;
}

}  // namespace socle
