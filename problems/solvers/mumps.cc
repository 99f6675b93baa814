#include <dmumps_c.h>
#include <fmt/format.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/mumps.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace socle {
namespace {

enum MumpsJob { initialise = -1, release = -2, analyse = 1, factor = 2, substitute = 3 };

/// Pivoting can need more room than the analysis foresaw.
bool is_short_of_workspace(int code) {
  constexpr std::array codes{-8, -9, -11, -12, -14, -15, -17, -20};
  return std::find(codes.begin(), codes.end(), code) != codes.end();
}

/// The runs of unknowns that have the same neighbours on all ranks together, numbered from 1.
std::vector<int> blocks_of(int size, const Triplets& entries, const Communicator& communicator) {
  Neighbours neighbours(size);
  entries.for_each([&neighbours](int row, int column, double /*value*/) { neighbours.add(row, column); });
  MPI_Allreduce(MPI_IN_PLACE, neighbours.hashes.data(), size, MPI_UINT64_T, MPI_SUM, communicator.handle());
  std::vector<int> starts = neighbours.runs();
  for (int& start : starts) ++start;
  return starts;
}

/// A hash of the places of the entries, in their order.
std::uint64_t pattern_of(const Triplets& entries, int size) {
  std::uint64_t sum = size;
  std::uint64_t odd = 1;
  entries.for_each([&](int row, int column, double /*value*/) {
    sum += (odd += 2) * Neighbours::hash(static_cast<std::uint64_t>(row + 1) << 32 | column);
  });
  return sum;
}

/// Minimum fill needs down to a third of the operations of minimum degree on buildings, but its own time grows with the
/// square of the longest rows, which the other sets aside. PORD ends the process on some graphs.
int ordering_for(int size, const Triplets& entries, const Communicator& communicator) {
  constexpr int minimum_fill = 2;
  constexpr int minimum_degree = 6;
  Vector lengths = Vector::Zero(size);
  entries.for_each([&lengths](int row, int column, double /*value*/) {
    ++lengths[row];
    ++lengths[column];
  });
  communicator.sum(lengths);
  return lengths.maxCoeff() <= 50'000 ? minimum_fill : minimum_degree;
}

}  // namespace

/// Controls and results are numbered from 1, as in the MUMPS manual.
struct Mumps::Instance : DMUMPS_STRUC_C {
  int& control(int i) { return icntl[i - 1]; }
  [[nodiscard]] int result(int i) const { return infog[i - 1]; }
};

Mumps::Mumps(const Communicator& communicator, bool likely_definite, double pivot_threshold)
    : communicator_(communicator), pivot_threshold_(pivot_threshold), instance_(std::make_unique<Instance>()) {
  Instance& mumps = *instance_;
  mumps.comm_fortran = MPI_Comm_c2f(communicator.handle());
  mumps.par = 1;
  mumps.sym = 2;
  run(initialise);
  check();
  for (const int stream : {1, 2, 3}) mumps.control(stream) = -1;
  mumps.control(4) = 0;
  mumps.control(6) = 0;    // no matching, which needs the matrix on one rank
  mumps.control(12) = 1;   // order the graph as it is
  mumps.control(13) = 1;   // no ScaLAPACK at the root, which would not count its pivots
  mumps.control(14) = 40;  // spare workspace, in per cent
  mumps.control(18) = 3;   // each rank gives its own entries
  set_pivoting(!likely_definite);
}

void Mumps::set_pivoting(bool pivots) {
  pivots_ = pivots;
  instance_->cntl[0] = pivots ? pivot_threshold_ : 0;
  instance_->control(8) = pivots ? 7 : 0;  // equilibrate, since forces and displacements have different units
}

Mumps::~Mumps() { run(release); }

void Mumps::run(int job) {
  instance_->job = job;
  dmumps_c(instance_.get());
}

void Mumps::check() const {
  const int code = instance_->result(1);
  if (code == -6 || code == -10) throw NoAnswer("the stiffness matrix is singular");
  if (code == -5 || code == -7 || code == -13) throw TooLarge("the factorisation needs more memory than there is");
  if (code < 0) throw NoAnswer(fmt::format("MUMPS failed with error {} ({})", code, instance_->result(2)));
}

void Mumps::factorise(int size, Triplets entries) {
  Instance& mumps = *instance_;
  const std::uint64_t pattern = pattern_of(entries, size);
  const bool same = std::exchange(pattern_, pattern) == pattern && analysed_;
  mumps.n = size;
  if (size == 0) return;
  // Substitution does not read the entries, so they need not outlive this call.
  mumps.nnz_loc = std::ssize(entries.values);
  mumps.irn_loc = entries.rows.data();
  mumps.jcn_loc = entries.columns.data();
  mumps.a_loc = entries.values.data();
  if (communicator_.max(same ? 0 : 1) > 0) order(entries);
  factorise_in_enough_room();
  if (!pivots_ && (mumps.result(1) < 0 || negative_pivots() > 0)) {
    set_pivoting(true);
    order(entries);
    factorise_in_enough_room();
  }
  check();
}

void Mumps::order(const Triplets& entries) {
  const Phase phase("order");
  Instance& mumps = *instance_;
  block_starts_ = blocks_of(mumps.n, entries, communicator_);
  mumps.nblk = static_cast<int>(block_starts_.size()) - 1;
  mumps.blkptr = block_starts_.data();
  mumps.control(7) = ordering_for(mumps.n, entries, communicator_);
  mumps.control(15) = mumps.n > 2000 ? 1 : 0;  // order the much smaller graph of the blocks
  analysed_ = false;
  run(analyse);
  check();
  analysed_ = true;
}

void Mumps::factorise_in_enough_room() {
  run(factor);
  while (is_short_of_workspace(instance_->result(1)) && spare_workspace() < 100000) {
    instance_->control(14) *= 3;
    run(factor);
  }
}

double Mumps::operations() const { return instance_->n == 0 ? 0 : instance_->rinfog[2]; }

double Mumps::entries() const {
  const int count = instance_->n == 0 ? 0 : instance_->result(29);
  return count < 0 ? -1e6 * count : count;
}

int Mumps::spare_workspace() const { return instance_->control(14); }

int Mumps::negative_pivots() const { return instance_->n == 0 ? 0 : instance_->result(12); }

void Mumps::solve(Matrix& columns) {
  if (columns.size() == 0) return;
  Instance& mumps = *instance_;
  mumps.rhs = columns.data();
  mumps.nrhs = static_cast<int>(columns.cols());
  mumps.lrhs = mumps.n;
  run(substitute);
  check();
  MPI_Bcast(columns.data(), static_cast<int>(columns.size()), MPI_DOUBLE, 0, communicator_.handle());
}

}  // namespace socle
