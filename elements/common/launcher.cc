// Apart from the rest of runtime.h, so that the program's quick commands need no deal.II.
#include <socle/elements/common/runtime.h>

#include <charconv>
#include <cstdlib>
#include <cstring>

namespace socle {

std::optional<int> launcher_rank() {
  // Slurm's comes last: inside a job, the ranks of an mpirun inherit it from the daemon of their node.
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID", "SLURM_PROCID"}) {
    const char* text = std::getenv(name);
    int rank = 0;
    if (text != nullptr && std::from_chars(text, text + std::strlen(text), rank).ec == std::errc()) return rank;
  }
  return std::nullopt;
}

}  // namespace socle
