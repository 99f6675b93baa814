#include <deal.II/base/mpi.h>
#include <deal.II/base/multithread_info.h>
#include <dlfcn.h>
#include <socle/elements/common/kept_environment.h>
#include <socle/elements/common/runtime.h>

#include <array>
#include <cstdlib>
#include <stdexcept>

namespace socle {
namespace {

/// Without a launcher there is one rank, and Open MPI need not spend half a second probing for networks.
void shorten_lone_start() {
  if (launcher_rank()) return;
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
}

/// Null for another BLAS. A module of an interpreter does not see its own libraries among the global symbols.
template <class Function>
Function* openblas_function(const char* name) {
  static void* const library = dlopen("libopenblas.so.0", RTLD_LAZY | RTLD_NOLOAD);
  return reinterpret_cast<Function*>(dlsym(library != nullptr ? library : RTLD_DEFAULT, name));
}

}  // namespace

SingleBlasThread::SingleBlasThread() {
  auto* const threads = openblas_function<int()>("openblas_get_num_threads");
  if (threads == nullptr || std::getenv("OPENBLAS_NUM_THREADS") != nullptr) return;
  before_ = threads();
  openblas_function<void(int)>("openblas_set_num_threads")(1);
}

SingleBlasThread::~SingleBlasThread() {
  if (before_ > 1) openblas_function<void(int)>("openblas_set_num_threads")(before_);
}

bool start_mpi_if_needed() {
  int state = 0;
  MPI_Finalized(&state);
  if (state != 0) throw std::runtime_error("MPI has been finalised, and cannot be started again");
  MPI_Initialized(&state);
  if (state != 0) return false;
  std::optional<KeptEnvironment> environment;
  if (!launcher_rank()) environment.emplace();
  shorten_lone_start();
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &state);
  dealii::MultithreadInfo::set_thread_limit(1);
  return true;
}

/// The libraries get the program's name alone: PETSc would take its flags for options, and warn that they are unused.
struct Runtime::Libraries {
  explicit Libraries(char* program) : arguments{program, nullptr}, mpi(argc, argv, 1) {}
  std::array<char*, 2> arguments;
  int argc = 1;
  char** argv = arguments.data();
  dealii::Utilities::MPI::MPI_InitFinalize mpi;
};

Runtime::Runtime(int& /*argc*/, char**& argv) {
  shorten_lone_start();
  libraries_ = std::make_unique<Libraries>(argv[0]);
}

Runtime::~Runtime() = default;

}  // namespace socle
