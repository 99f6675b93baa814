# How socle's libraries and tests are built.

# Headers sit beside their sources. These links let the build tree include them as <socle/...>, as an install does.
set(SOCLE_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${SOCLE_INCLUDE_DIR}/socle)
foreach(folder elements meshes problems verification plugin tests)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${SOCLE_INCLUDE_DIR}/socle/${folder} SYMBOLIC)
endforeach()

# GNU ld takes most of a minute to link against deal.II; mold and gold take a second or two.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold SOCLE_HAS_MOLD)
check_linker_flag(CXX -fuse-ld=gold SOCLE_HAS_GOLD)

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_DEBUG "-O1 -g1")
set(SOCLE_TEST_ENVIRONMENT OPENBLAS_NUM_THREADS=1)
set(SOCLE_MPI_ENVIRONMENT OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
                          PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_mpi_yield_when_idle=1)
if(SOCLE_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -DNDEBUG")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  # Open MPI does not free what it allocates at its start.
  list(APPEND SOCLE_TEST_ENVIRONMENT ASAN_OPTIONS=detect_leaks=0:malloc_context_size=2)
endif()

function(socle_settings target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${SOCLE_INCLUDE_DIR}>)
  # Designated initialisers leave out members on purpose.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
                                           $<$<BOOL:${SOCLE_WERROR}>:-Werror>)
  # At -O1, GCC takes the payload of an empty std::optional for a variable that is read before it is set.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND (SOCLE_SANITIZE OR CMAKE_BUILD_TYPE STREQUAL "Debug"))
    target_compile_options(${target} PRIVATE -Wno-maybe-uninitialized)
  endif()
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                                             UNITY_BUILD ${SOCLE_UNITY} UNITY_BUILD_MODE GROUP)
  if(SOCLE_HAS_MOLD)
    target_link_options(${target} PRIVATE -fuse-ld=mold)
  elseif(SOCLE_HAS_GOLD)
    target_link_options(${target} PRIVATE -fuse-ld=gold)
  endif()
endfunction()

# The sources below the given folders. Those of one folder form one unity file.
function(socle_sources result)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  list(TRANSFORM ARGN APPEND /*.cc)
  file(GLOB_RECURSE sources RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ${ARGN})
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  if(NOT sources)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cc CONTENT "")
    set(sources ${PROJECT_BINARY_DIR}/empty.cc)
  endif()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

function(socle_layer name)
  cmake_parse_arguments(ARG "" "" "FOLDERS;LINKS" ${ARGN})
  socle_sources(sources ${ARG_FOLDERS})
  add_library(socle_${name} STATIC ${sources})
  socle_settings(socle_${name})
  # Otherwise position-independent code inlines no function that another file could call.
  target_compile_options(socle_${name} PRIVATE -fno-semantic-interposition -fno-math-errno)
  target_link_libraries(socle_${name} PUBLIC ${ARG_LINKS})
endfunction()

# Lets C++ include a text file as one string literal, <socle/embedded/NAME>.
function(socle_embed file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  cmake_path(GET file FILENAME name)
  file(CONFIGURE OUTPUT ${SOCLE_INCLUDE_DIR}/socle/embedded/${name} CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
endfunction()

# One executable a layer, since each start of deal.II costs half a second.
function(socle_tests name)
  cmake_parse_arguments(ARG "" "MAIN" "FOLDERS;LINKS" ${ARGN})
  socle_sources(sources ${ARG_FOLDERS})
  add_executable(test_${name} ${sources} ${ARG_MAIN})
  socle_settings(test_${name})
  target_compile_options(test_${name} PRIVATE -O1)
  target_link_libraries(test_${name} PRIVATE ${ARG_LINKS} GTest::gmock GTest::gtest)
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
    "SOCLE=${PROJECT_BINARY_DIR}/bin/socle;SOCLE_SOURCE=${PROJECT_SOURCE_DIR};${SOCLE_TEST_ENVIRONMENT}" TIMEOUT 3600)
endfunction()

# Runs those tests of an executable that match a filter again on several ranks, as root too and on fewer cores.
function(socle_parallel_tests name ranks filter)
  add_test(NAME ${name}_on_${ranks}_ranks
           COMMAND ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:test_${name}>
                   --gtest_filter=${filter})
  set(environment ${SOCLE_TEST_ENVIRONMENT} ${SOCLE_MPI_ENVIRONMENT})
  set_tests_properties(${name}_on_${ranks}_ranks PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 1800 RUN_SERIAL ON
                                                            FAIL_REGULAR_EXPRESSION "Running 0 tests")
endfunction()
