cmake_minimum_required(VERSION 3.22)
if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, or Debug for deal.II's assertions" FORCE)
endif()
project(socle VERSION 0.1.0 DESCRIPTION "Structural mechanics for deal.II" LANGUAGES C CXX)

option(SOCLE_PROGRAM "Build the socle program as well as the library socle::socle" ${PROJECT_IS_TOP_LEVEL})
option(SOCLE_PYTHON_MODULE "Build the Python package" OFF)
option(SOCLE_SOLVER "Put the boundary-element regions, the solver, the reader and the writers into socle::socle" OFF)
if(SOCLE_PROGRAM OR SOCLE_PYTHON_MODULE)
  set(SOCLE_SOLVER ON)
endif()
option(SOCLE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
# Each compiler has false warnings of its own, so they stop the build only with that of continuous integration.
set(strict OFF)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12[.]")
  set(strict ${PROJECT_IS_TOP_LEVEL})
endif()
option(SOCLE_WERROR "Treat compiler warnings as errors" ${strict})
option(SOCLE_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(SOCLE_UNITY "Compile each folder as one file: faster from clean, slower after an edit" ON)

include(GNUInstallDirs)
include(plugin/cmake/dependencies.cmake)
include(plugin/cmake/targets.cmake)

# Each layer links only those below it, so includes can point one way only.
socle_layer(closed_forms FOLDERS verification/closed_forms)
socle_layer(elements FOLDERS elements LINKS Eigen3::Eigen socle_deal_ii)
if(SOCLE_SOLVER)
  socle_layer(meshes FOLDERS meshes LINKS socle_elements fmt::fmt ${GMSH_LIBRARY})
  socle_layer(model FOLDERS problems/model LINKS socle_meshes ${MUPARSER_LIBRARY})
  socle_layer(problems FOLDERS problems/solvers problems/components problems/connections problems/assembly
                                problems/results problems/analyses
              LINKS socle_model ${CHOLMOD_LIBRARY} ${MUMPS_LIBRARY})
  target_include_directories(socle_problems SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
  socle_layer(regions FOLDERS plugin/regions LINKS socle_problems)
  socle_layer(checks FOLDERS verification/checks LINKS socle_model socle_closed_forms)
  socle_layer(reader FOLDERS plugin/reader LINKS socle_model tomlplusplus::tomlplusplus ${DXFLIB_LIBRARY})
  socle_layer(calculation FOLDERS plugin/writers plugin/calculation
              LINKS socle_problems socle_checks socle_reader $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  socle_embed(plugin/writers/view.py)
  socle_embed(plugin/writers/report/style.css)
  target_compile_definitions(socle_calculation PRIVATE SOCLE_VERSION="${PROJECT_VERSION}")
endif()
include(plugin/cmake/library.cmake)
if(SOCLE_PROGRAM OR SOCLE_PYTHON_MODULE)
  # Whatever links it must also give it the formulas of socle_model.
  socle_layer(hand FOLDERS plugin/hand LINKS socle_closed_forms Eigen3::Eigen fmt::fmt CLI11::CLI11)
endif()
if(SOCLE_PYTHON_MODULE)
  include(plugin/cmake/python.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(plugin/cmake/install.cmake)
endif()
if(NOT SOCLE_PROGRAM)
  return()
endif()

include(plugin/cmake/program.cmake)
# `socle verify` finds its cases relative to the program, in the build tree as in an install.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/socle)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/verification/cases ${PROJECT_BINARY_DIR}/share/socle/cases SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/examples ${PROJECT_BINARY_DIR}/share/socle/examples SYMBOLIC)

add_executable(solid_foundation EXCLUDE_FROM_ALL verification/references/solid_foundation.cc)
socle_settings(solid_foundation)
target_link_libraries(solid_foundation PRIVATE socle_deal_ii)

if(SOCLE_TESTS)
  enable_testing()
  find_package(GTest REQUIRED)
  socle_tests(closed_forms FOLDERS tests/verification/closed_forms tests/plugin/hand
              LINKS socle_hand socle_model GTest::gtest_main)
  socle_tests(elements FOLDERS tests/elements MAIN tests/main.cc LINKS socle_elements)
  socle_parallel_tests(elements 3 "Distributed.*")
  socle_tests(model FOLDERS tests/meshes tests/model tests/plugin/reader MAIN tests/main.cc LINKS socle_reader)
  socle_tests(problems FOLDERS tests/problems tests/verification/checks MAIN tests/main.cc
              LINKS socle_problems socle_checks socle_reader)
  socle_parallel_tests(problems 3 "Distributed.*:TowerOnRaft.*:SlabSupports.CrossingWalls*:Pile.UnequalPiles*")
  socle_tests(library FOLDERS tests/plugin/library MAIN tests/main.cc LINKS socle::socle)
  socle_parallel_tests(library 3 "Distributed.*")
  socle_tests(program FOLDERS tests/plugin/program LINKS nlohmann_json::nlohmann_json fmt::fmt GTest::gtest_main)
  add_dependencies(test_program socle_program)
  socle_tests(writers FOLDERS tests/plugin/writers LINKS fmt::fmt GTest::gtest_main ${CMAKE_DL_LIBS})
  target_sources(test_writers PRIVATE plugin/writers/files.cc plugin/writers/results_folder.cc)
  add_test(NAME verify COMMAND socle_program verify)
  add_test(NAME random_buildings COMMAND python3 ${PROJECT_SOURCE_DIR}/verification/random_buildings.py
                                         $<TARGET_FILE:socle_program> --seeds 0:6 --tolerance 1e-2)
  set_tests_properties(verify random_buildings PROPERTIES ENVIRONMENT "${SOCLE_TEST_ENVIRONMENT}" TIMEOUT 3600)

  if(SOCLE_PYTHON_MODULE)
    add_test(NAME python COMMAND ${SOCLE_PYTHON} -B -m unittest discover -v -s ${PROJECT_SOURCE_DIR}/tests/python)
    set_tests_properties(python PROPERTIES TIMEOUT 1800 ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;SOCLE=${PROJECT_BINARY_DIR}/bin/socle;${SOCLE_MPI_ENVIRONMENT}")
  endif()

  # The tutorials are projects of their own. This puts them in the compile database, for the linter.
  file(GLOB tutorials CONFIGURE_DEPENDS examples/*/*.cc)
  add_library(socle_tutorials OBJECT EXCLUDE_FROM_ALL ${tutorials})
  socle_settings(socle_tutorials)
  target_link_libraries(socle_tutorials PRIVATE socle::socle)
endif()
