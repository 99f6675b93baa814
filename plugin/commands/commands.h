#pragma once

#include <socle/plugin/calculation/calculation.h>
#include <socle/plugin/command_line/command_line.h>

#include <filesystem>
#include <vector>

namespace socle {

/// Collective.
[[nodiscard]] Exit run_command(const SolverCommand& options, const Communicator& communicator, const Console& console);
/// Draws the model in `page`; if that is empty, in MODEL.check.html in the current folder.
[[nodiscard]] Exit check_command(const std::filesystem::path& file, const std::filesystem::path& page,
                                 const Console& console);
/// Runs the cases in these files and folders; with none, those that come with the program. Collective.
[[nodiscard]] Exit verify_command(std::vector<std::filesystem::path> paths, bool as_markdown,
                                  const Communicator& communicator, const Console& console);

/// Starts MPI if the command needs it.
[[nodiscard]] Exit carry_out(const SolverCommand& command, int argc, char** argv);

}  // namespace socle
