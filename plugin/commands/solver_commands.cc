#include <socle/plugin/commands/commands.h>
#include <socle/plugin/commands/format.h>
#include <socle/plugin/commands/mpi_start.h>

#include <chrono>
#include <cmath>
#include <iostream>
#include <thread>

namespace socle {
namespace {

Exit on_all_ranks(int argc, char** argv, const std::function<Exit(const Communicator&, const Console&)>& command) {
  const auto runtime = start_mpi(argc, argv);
  const Communicator communicator;
  if (communicator.size() == 1 && launcher_rank() == 1)
    std::cerr << "socle: warning: the launcher does not belong to the MPI that socle was built with, so each process "
                 "works alone; use that MPI's mpirun, or srun --mpi=pmix\n";
  std::ostream mute(nullptr);
  try {
    const Exit exit =
        command(communicator, communicator.is_first() ? Console{std::cout, std::cerr} : Console{mute, mute});
    std::cout.flush();
    return exit;
  } catch (const std::exception& fault) {
    // The others may be waiting for this rank, so it must end them. If several have the fault, the lowest does so
    // before the rest can repeat its message.
    std::this_thread::sleep_for(std::chrono::duration<double>(2 * std::log2(1 + communicator.rank())));
    const Exit exit = report_fault(fault);
    if (communicator.size() > 1) MPI_Abort(communicator.handle(), static_cast<int>(exit));
    return exit;
  }
}

}  // namespace

Exit carry_out(const SolverCommand& command, int argc, char** argv) {
  using enum SolverCommand::Name;
  if (command.name == run || command.name == verify)
    return on_all_ranks(argc, argv, [&command](const Communicator& communicator, const Console& console) {
      return command.name == run ? run_command(command, communicator, console)
                                 : verify_command(command.cases, command.markdown, communicator, console);
    });
  if (!is_first_process()) return Exit::ok;
  if (command.name == check) return check_command(command.model, command.out, {std::cout, std::cerr});
  std::cout << (command.markdown ? key_reference() : model_schema());
  return Exit::ok;
}

}  // namespace socle
