# The two executables of the program; see plugin/main.cc.
socle_layer(command_line FOLDERS plugin/command_line LINKS socle_hand)
include(plugin/cmake/starters.cmake)
target_compile_definitions(socle_command_line PRIVATE SOCLE_VERSION="${PROJECT_VERSION}")
socle_layer(commands FOLDERS plugin/commands LINKS socle_command_line socle_calculation pthread)
target_compile_definitions(socle_commands PRIVATE SOCLE_VERSION="${PROJECT_VERSION}")

add_executable(socle_solver plugin/solver_main.cc)
socle_settings(socle_solver)
target_link_libraries(socle_solver PRIVATE socle_commands)
# See plugin/commands/mpi_start.cc.
target_link_options(socle_solver PRIVATE LINKER:--export-dynamic-symbol=_exit,--export-dynamic-symbol=PMIx_Abort)
set_target_properties(socle_solver PROPERTIES OUTPUT_NAME socle RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/socle)
install(TARGETS socle_solver RUNTIME DESTINATION libexec/socle)

# It compiles again the few files that it needs of the other layers, whose archives would bring deal.II with them.
add_executable(socle_program plugin/main.cc elements/common/launcher.cc plugin/reader/names.cc plugin/writers/files.cc
                             plugin/writers/text_table.cc problems/model/formula.cc problems/model/formula_parser.cc
                             problems/model/formula_range.cc problems/model/formula_steps.cc)
socle_settings(socle_program)
target_link_libraries(socle_program PRIVATE socle_command_line ${MUPARSER_LIBRARY})
set_target_properties(socle_program PROPERTIES OUTPUT_NAME socle RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_dependencies(socle_program socle_solver)
install(TARGETS socle_program)
