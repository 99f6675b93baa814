#include <deal.II/base/mpi.h>
#include <dlfcn.h>
#include <socle/elements/common/runtime.h>

#include <cstdlib>

namespace socle {
namespace {

/// Without a launcher there is one rank, and Open MPI need not spend half a second probing for networks.
void shorten_lone_start() {
  for (const char* launcher : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"})
    if (std::getenv(launcher) != nullptr) return;
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
}

/// OpenBLAS takes every core on every rank unless told otherwise, which more than doubles a factorisation's time.
void limit_blas_threads() {
  if (std::getenv("OPENBLAS_NUM_THREADS") != nullptr) return;
  if (void* set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads"))
    reinterpret_cast<void (*)(int)>(set_threads)(1);
}

}  // namespace

struct Runtime::Libraries {
  Libraries(int& argc, char**& argv) : mpi(argc, argv, 1) {}
  dealii::Utilities::MPI::MPI_InitFinalize mpi;
};

Runtime::Runtime(int& argc, char**& argv) {
  shorten_lone_start();
  limit_blas_threads();
  libraries_ = std::make_unique<Libraries>(argc, argv);
}

Runtime::~Runtime() = default;

}  // namespace socle
