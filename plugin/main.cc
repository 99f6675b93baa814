#include <socle/plugin/commands/commands.h>

int main(int argc, char** argv) { return socle::run_program(argc, argv); }
