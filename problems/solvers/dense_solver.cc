#include <fmt/core.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/dense_solver.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>

// ScaLAPACK installs no header.
extern "C" {
int Csys2blacs_handle(MPI_Comm);
void Cblacs_gridinit(int* context, const char* order, int rows, int columns);
void Cblacs_gridexit(int context);
void pdgetrf_(const int* m, const int* n, double* a, const int* ia, const int* ja, const int* layout, int* pivots,
              int* info);
void pdgetrs_(const char* transpose, const int* n, const int* count, const double* a, const int* ia, const int* ja,
              const int* layout_a, const int* pivots, double* b, const int* ib, const int* jb, const int* layout_b,
              int* info, std::size_t transpose_length);
void pdgecon_(const char* norm, const int* n, const double* a, const int* ia, const int* ja, const int* layout,
              const double* norm_a, double* reciprocal, double* work, const int* work_size, int* integers,
              const int* integers_size, int* info, std::size_t norm_length);
}

namespace socle {
namespace {

constexpr int dense_block = 64;
constexpr int fortran_first = 1;

/// Those of `count` items that fall to a rank when blocks of them are dealt round the communicator.
std::vector<int> dealt_to(int rank, const Communicator& communicator, int count) {
  std::vector<int> its;
  for (int i = 0; i < count; ++i)
    if (i / dense_block % communicator.size() == rank) its.push_back(i);
  return its;
}

/// The first row of each rank, and then the size. Collective.
std::vector<int> starts_of(const Communicator& communicator, const DenseSolver::Rows& rows) {
  std::vector<int> starts(communicator.size() + 1);
  const int count = static_cast<int>(rows.rows());
  MPI_Allgather(&count, 1, MPI_INT, &starts[1], 1, MPI_INT, communicator.handle());
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (communicator.max(starts.back() != rows.cols() ? 1.0 : 0.0) > 0)
    throw std::logic_error("a dense matrix is not square");
  return starts;
}

/// A power of two, so that scaling rounds nothing.
double scale_to_one(double largest) { return std::isnormal(largest) ? std::ldexp(1.0, -std::ilogb(largest)) : 1; }

}  // namespace

/// The ranks in one row, so that each search for a pivot stays on one rank.
struct DenseSolver::Grid {
  explicit Grid(const Communicator& communicator) : context(Csys2blacs_handle(communicator.handle())) {
    Cblacs_gridinit(&context, "R", 1, communicator.size());
  }
  ~Grid() {
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (finalized == 0) Cblacs_gridexit(context);
  }
  Grid(const Grid&) = delete;
  Grid& operator=(const Grid&) = delete;

  [[nodiscard]] std::array<int, 9> layout(int rows, int columns) const {
    return {1, context, rows, columns, dense_block, dense_block, 0, 0, rows};
  }

  int context;
};

Communicator::Range DenseSolver::share(const Communicator& communicator, int size) {
  const int round = dense_block * communicator.size();
  const auto start = [&](int of) { return size / round * dense_block * of + std::min(size % round, dense_block * of); };
  return {start(communicator.rank()), start(communicator.rank() + 1)};
}

DenseSolver::DenseSolver(const Communicator& communicator, Rows rows, const std::string& subject,
                         double worst_condition)
    : communicator_(communicator), size_(static_cast<int>(rows.cols())) {
  const std::vector<int> starts = starts_of(communicator, rows);
  if (size_ == 0) return;
  if (communicator.max(rows.allFinite() ? 0.0 : 1.0) > 0)
    throw NoAnswer(fmt::format("the equations of {} hold a number that is not finite", subject));

  grid_ = std::make_shared<const Grid>(communicator);
  const double norm = equilibrate(rows, starts[communicator.rank()]);
  deal(std::move(rows), starts);
  factorise(norm);
  if (condition_ > worst_condition)
    throw NoAnswer(fmt::format("the equations of {} are singular, or too nearly so to trust (condition number {:.1e})",
                               subject, condition_));
}

/// Returns the largest sum of magnitudes in a row.
double DenseSolver::equilibrate(Rows& rows, int first_row) {
  row_scales_ = Vector::Zero(size_);
  column_scales_ = Vector::Zero(size_);
  for (int i = 0; i < rows.rows(); ++i) {
    row_scales_[first_row + i] = scale_to_one(rows.row(i).cwiseAbs().maxCoeff());
    rows.row(i) *= row_scales_[first_row + i];
    column_scales_ = column_scales_.cwiseMax(rows.row(i).cwiseAbs().transpose());
  }
  communicator_.sum(row_scales_);
  communicator_.max(std::span(column_scales_.data(), column_scales_.size()));
  for (double& scale : column_scales_) scale = scale_to_one(scale);
  double norm = 0;
  for (int i = 0; i < rows.rows(); ++i) {
    rows.row(i).array() *= column_scales_.transpose().array();
    norm = std::max(norm, rows.row(i).cwiseAbs().sum());
  }
  return communicator_.max(norm);
}

// The order of the equations is free, so each rank keeps its rows, and only passes on those that it has too many.
void DenseSolver::deal(Rows rows, const std::vector<int>& starts) {
  struct Move {
    int from, row, to, slot;
  };
  std::vector<Move> moves;
  std::vector<std::vector<int>> places;
  for (int rank = 0; rank < communicator_.size(); ++rank) {
    const std::vector<int>& wanted = places.emplace_back(dealt_to(rank, communicator_, size_));
    for (int row = static_cast<int>(wanted.size()); row < starts[rank + 1] - starts[rank]; ++row)
      moves.push_back({rank, row});
  }
  equation_at_.resize(size_);
  auto next = moves.begin();
  for (int rank = 0; rank < communicator_.size(); ++rank)
    for (int slot = 0; slot < std::ssize(places[rank]); ++slot) {
      Move move{rank, slot};
      if (slot >= starts[rank + 1] - starts[rank]) {
        std::tie(next->to, next->slot) = std::pair(rank, slot);
        move = *next++;
      }
      equation_at_[places[rank][slot]] = starts[move.from] + move.row;
    }

  // ScaLAPACK wants a valid address even from a rank that holds nothing.
  factors_ = std::move(rows);
  factors_.conservativeResize(std::max({Eigen::Index{1}, factors_.rows(), std::ssize(places[communicator_.rank()])}),
                              size_);
  std::vector<MPI_Request> requests;
  for (const auto& [from, row, to, slot] : moves) {
    if (to == communicator_.rank())
      MPI_Irecv(&factors_(slot, 0), size_, MPI_DOUBLE, from, 0, communicator_.handle(), &requests.emplace_back());
    if (from == communicator_.rank())
      MPI_Isend(&factors_(row, 0), size_, MPI_DOUBLE, to, 0, communicator_.handle(), &requests.emplace_back());
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void DenseSolver::factorise(double norm) {
  const std::array<int, 9> layout = grid_->layout(size_, size_);
  pivots_.resize(size_ + dense_block);
  int info = 0;
  pdgetrf_(&size_, &size_, factors_.data(), &fortran_first, &fortran_first, layout.data(), pivots_.data(), &info);
  condition_ = std::numeric_limits<double>::infinity();
  if (communicator_.max(std::abs(info)) > 0) return;

  std::vector<double> work(1);
  std::vector<int> integers(1);
  double reciprocal = 0;
  const auto estimate = [&](int work_size, int integers_size) {
    pdgecon_("1", &size_, factors_.data(), &fortran_first, &fortran_first, layout.data(), &norm, &reciprocal,
             work.data(), &work_size, integers.data(), &integers_size, &info, 1);
  };
  estimate(-1, -1);  // asks for the sizes
  work.resize(static_cast<std::size_t>(work[0]) + size_);
  integers.resize(integers[0] + size_);
  estimate(static_cast<int>(work.size()), static_cast<int>(integers.size()));
  condition_ = communicator_.max(reciprocal > 0 ? 1 / reciprocal : condition_);
}

Matrix DenseSolver::substitute(const char* transpose, const Vector& before, const Matrix& b,
                               const Vector& after) const {
  if (b.rows() != size_) throw std::logic_error("a right-hand side does not fit its dense matrix");
  if (b.size() == 0) return b;
  const int count = static_cast<int>(b.cols());
  const std::vector<int> mine = dealt_to(communicator_.rank(), communicator_, count);
  Matrix local = Matrix::Zero(size_, std::max<Eigen::Index>(1, std::ssize(mine)));
  for (int j = 0; j < std::ssize(mine); ++j) local.col(j) = before.cwiseProduct(b.col(mine[j]));
  int info = 0;
  pdgetrs_(transpose, &size_, &count, factors_.data(), &fortran_first, &fortran_first,
           grid_->layout(size_, size_).data(), pivots_.data(), local.data(), &fortran_first, &fortran_first,
           grid_->layout(size_, count).data(), &info, 1);
  if (info != 0) throw std::logic_error("ScaLAPACK refused a right-hand side");
  Matrix x = Matrix::Zero(size_, count);
  for (int j = 0; j < std::ssize(mine); ++j) x.col(mine[j]) = after.cwiseProduct(local.col(j));
  communicator_.sum(std::span(x.data(), x.size()));
  return x;
}

Matrix DenseSolver::solve(const Matrix& b) const {
  if (b.rows() != size_) throw std::logic_error("a right-hand side does not fit its dense matrix");
  return substitute("T", row_scales_(equation_at_), b(equation_at_, Eigen::all), column_scales_);
}

Matrix DenseSolver::solve_transposed(const Matrix& b) const {
  Matrix x(b.rows(), b.cols());
  x(equation_at_, Eigen::all) = substitute("N", column_scales_, b, row_scales_(equation_at_));
  return x;
}

void add_transpose(const Communicator& communicator, DenseSolver::Rows& rows) {
  const std::vector<int> starts = starts_of(communicator, rows);
  const int first = starts[communicator.rank()];
  for (int tile = 0; tile < rows.rows(); tile += dense_block)
    for (int i = tile; i < rows.rows(); ++i)
      for (int j = tile; j <= std::min(i, tile + dense_block - 1); ++j)
        rows(i, first + j) = rows(j, first + i) += rows(i, first + j);
  // In each round the ranks pair off, and swap the blocks that mirror each other.
  for (int round = 0; round < communicator.size(); ++round) {
    const int other = (round - communicator.rank() + communicator.size()) % communicator.size();
    if (other == communicator.rank()) continue;
    // The lower rank's rows are taken a slice at a time, so that the buffer stays small.
    const bool is_lower = communicator.rank() < other;
    auto block = rows.middleCols(starts[other], starts[other + 1] - starts[other]);
    for (Eigen::Index at = 0, count = is_lower ? block.rows() : block.cols(); at < count; at += dense_block) {
      const Eigen::Index width = std::min<Eigen::Index>(dense_block, count - at);
      auto slice = is_lower ? block.block(at, 0, width, block.cols()) : block.block(0, at, block.rows(), width);
      DenseSolver::Rows mirror = slice.transpose();
      MPI_Sendrecv_replace(mirror.data(), static_cast<int>(mirror.size()), MPI_DOUBLE, other, 0, other, 0,
                           communicator.handle(), MPI_STATUS_IGNORE);
      slice += Eigen::Map<DenseSolver::Rows>(mirror.data(), slice.rows(), slice.cols());
    }
  }
}

}  // namespace socle
