// The part of the program that loads the libraries. See main.cc.
#include <socle/plugin/commands/commands.h>

int main(int argc, char** argv) {
  return socle::run_program(argc, argv,
                            [&](const socle::SolverCommand& command) { return socle::carry_out(command, argc, argv); });
}
