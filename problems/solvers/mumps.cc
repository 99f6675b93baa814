#include <dmumps_c.h>
#include <fmt/format.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/mumps.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>
#include <array>

namespace socle {
namespace {

enum MumpsJob { initialise = -1, release = -2, analyse = 1, factor = 2, substitute = 3 };

/// Pivoting can need more room than the analysis foresaw.
bool is_short_of_workspace(int code) {
  constexpr std::array codes{-8, -9, -11, -12, -14, -15, -17, -20};
  return std::find(codes.begin(), codes.end(), code) != codes.end();
}

}  // namespace

/// Controls and results are numbered from 1, as in the MUMPS manual.
struct Mumps::Instance : DMUMPS_STRUC_C {
  int& control(int i) { return icntl[i - 1]; }
  [[nodiscard]] int result(int i) const { return infog[i - 1]; }
};

Mumps::Mumps(const Team& team) : team_(team), instance_(std::make_unique<Instance>()) {
  Instance& mumps = *instance_;
  mumps.comm_fortran = MPI_Comm_c2f(team.communicator());
  mumps.par = 1;
  mumps.sym = 2;
  run(initialise);
  check();
  for (const int stream : {1, 2, 3}) mumps.control(stream) = -1;
  mumps.control(4) = 0;
  mumps.control(6) = 0;    // no matching, which needs the matrix on one rank
  mumps.control(7) = 6;    // minimum degree that sets dense rows aside; PORD ends the process on some graphs
  mumps.control(8) = 7;    // equilibrate, since forces and displacements have different units
  mumps.control(12) = 1;   // order the graph as it is
  mumps.control(13) = 1;   // no ScaLAPACK at the root, which would not count its pivots
  mumps.control(14) = 40;  // spare workspace, in per cent
  mumps.control(18) = 3;   // each rank gives its own entries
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

void Mumps::factorise(int size, Entries entries) {
  Instance& mumps = *instance_;
  const bool same =
      analysed_ && size == mumps.n && entries.rows == entries_.rows && entries.columns == entries_.columns;
  entries_ = std::move(entries);
  mumps.n = size;
  if (size == 0) return;
  mumps.nnz_loc = std::ssize(entries_.values);
  mumps.irn_loc = entries_.rows.data();
  mumps.jcn_loc = entries_.columns.data();
  mumps.a_loc = entries_.values.data();
  if (team_.max(same ? 0 : 1) > 0) {
    const Phase phase("order");
    analysed_ = false;
    run(analyse);
    check();
    analysed_ = true;
  }
  const Phase phase("factorise");
  run(factor);
  while (is_short_of_workspace(mumps.result(1)) && mumps.control(14) < 100000) {
    mumps.control(14) *= 3;
    run(factor);
  }
  check();
}

int Mumps::negative_pivots() const { return instance_->n == 0 ? 0 : instance_->result(12); }

void Mumps::solve(Matrix& columns) {
  if (columns.size() == 0) return;
  Instance& mumps = *instance_;
  mumps.rhs = columns.data();
  mumps.nrhs = static_cast<int>(columns.cols());
  mumps.lrhs = mumps.n;
  run(substitute);
  check();
  MPI_Bcast(columns.data(), static_cast<int>(columns.size()), MPI_DOUBLE, 0, team_.communicator());
}

}  // namespace socle
